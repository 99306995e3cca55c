"""What the binary says that it can do, so that tests notice a new command or claim."""

import re
import subprocess

from harness import BINARY


def listed(heading, *command):
    text = subprocess.run([BINARY, *command, "--help"], capture_output=True, text=True, check=True).stdout
    section = re.search(rf"^{heading}:\n((?:  .*\n)+)", text, re.MULTILINE)
    return re.findall(r"^  (\S+)", section[1], re.MULTILINE) if section else []


def commands(*parent):
    """Every command that has no subcommands, as a tuple of words."""
    names = listed("Commands", *parent)
    return [command for name in names for command in commands(*parent, name)] if names else [parent]


def claims():
    return set(listed("Claims", "verify"))
