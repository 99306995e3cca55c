"""Every command and format has a man page that is well formed."""

import re

import help_text
from installed import SHARE, InstalledTest


class Manual(InstalledTest):
    def page(self, name):
        return " ".join(re.sub(".\b", "", self.tool("mandoc", "-Tutf8", *SHARE.glob(f"man/man?/{name}.?.gz"))).split())

    def test_every_command_has_its_options_and_its_example(self):
        overview = self.page("bbg")
        for command in help_text.commands():
            with self.subTest(command):
                page, usage = self.page("bbg-" + command[0]), self.bbg(*command, "--help").out
                self.assertIn(f"bbg-{command[0]}(1)", overview)
                [example] = re.findall(r"Example:\n  (.*bbg .*)", usage)
                self.assertIn(example, page)
                for option in set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", usage, re.MULTILINE)) - {"--help"}:
                    self.assertIn(option, page)

    def test_the_overview_has_the_groups_of_the_help(self):
        overview = self.page("bbg")
        for title, names in help_text.groups().items():
            self.assertIn(f"{title} bbg-{names[0]}(1)", overview)

    def test_every_format_keeps_all_its_code(self):
        formats = list(SHARE.glob("doc/bbg/docs/reference/formats/*.md"))
        self.assertTrue(formats)
        for source in formats:
            with self.subTest(source.name):
                page = self.page("bbg-format-" + source.stem)
                for code in re.findall(r"`([^`]*)`", source.read_text().replace("```", "`")):
                    self.assertIn("".join(code.replace("\\|", "|").split()), page.replace(" ", ""))

    def test_no_page_has_a_warning(self):
        pages = list(SHARE.glob("man/man?/bbg*"))
        self.assertTrue(pages)
        for page in pages:
            self.assertEqual(self.tool("mandoc", "-Tlint", "-Wwarning", page), "")

    def test_man_finds_them(self):
        self.assertIn("everything that links to P", self.tool("man", "bbg", "prove"))
        self.assertIn("append-only", self.tool("man", "5", "bbg-format-pile"))
