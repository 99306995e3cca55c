"""What the binary says that it can do, so that tests notice a new command or claim."""

import re
import subprocess

from harness import BINARY


def text(*command):
    return subprocess.run([BINARY, *command, "--help"], capture_output=True, text=True, check=True).stdout


def sections(*command):
    """The indented lines under each heading."""
    return dict(re.findall(r"^(\S.*):\n((?:  .*\n)+)", text(*command), re.MULTILINE))


def first_words(section):
    return re.findall(r"^  (\S+)", section, re.MULTILINE)


def listed(heading, *command):
    return first_words(sections(*command).get(heading, ""))


def groups():
    """The commands under each heading of `bbg --help`, between the first steps and the options."""
    _, *found, _ = sections().items()
    return {title: first_words(section) for title, section in found}


def top_commands():
    return [name for names in groups().values() for name in names]


def commands(*parent):
    """Every command that has no subcommands, as a tuple of words."""
    names = listed("Commands", *parent) if parent else top_commands()
    return [command for name in names for command in commands(*parent, name)] if names else [parent]


def claims():
    return set(listed("Claims", "verify"))
