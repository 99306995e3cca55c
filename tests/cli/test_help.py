"""What `bbg --help` and each command's help show."""

import os
import subprocess

import help_text
from harness import BINARY, BbgTest


class Help(BbgTest):
    def test_each_command_is_in_one_small_group(self):
        commands = help_text.top_commands()
        self.assertEqual(len(commands), len(set(commands)))
        for title, names in help_text.groups().items():
            self.assertLessEqual(len(names), 10, title)

    def test_everyday_commands_come_first(self):
        start, add, ask, *_, last = help_text.groups().values()
        self.assertEqual(start, ["init", "clone"])
        self.assertLessEqual({"ingest", "add", "commit"}, set(add))
        self.assertLessEqual({"get", "prove", "verify"}, set(ask))
        self.assertIn("pile", last)

    def test_the_overview_is_in_plain_words_and_fits_a_terminal(self):
        overview = help_text.text()
        without_names = overview.replace("\n  signal ", "\n")
        self.assertNotRegex(without_names, "(?i)neuron|signal|spen[dt]|axon|particle|trible")
        self.assertLessEqual(max(map(len, overview.splitlines())), 100)

    def test_the_first_steps_end_in_a_verified_answer(self):
        steps = next(iter(help_text.sections().values()))
        env = self.env | {"PATH": os.path.dirname(BINARY) + os.pathsep + os.environ["PATH"]}
        result = subprocess.run(["sh", "-e", "-c", steps], cwd=self.folder, env=env, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("bbg verify", steps.splitlines()[-1])
        self.assertIn("curl", result.stdout.splitlines()[-1])

    def test_every_command_has_an_example(self):
        for command in help_text.top_commands():
            self.assertRegex(help_text.text(command), f"Example:\n  .*bbg {command}")

    def test_choices_follow_the_help_of_an_option(self):
        self.assertIn(": csv (the default), jsonl, dot or graphml\n", help_text.text("export"))
        self.assertIn("The hash suite: blake3 (the default) or hemera\n", help_text.text("hash"))
