"""The examples in the README and the manual work as they are written, and their links lead somewhere."""

import itertools
import os
import re
import subprocess
import unittest
from pathlib import Path

from harness import BINARY, PROJECT, BbgTest

PAGES = {str(path.relative_to(PROJECT)): path.read_text() for path in [*PROJECT.glob("*.md"), *PROJECT.glob("docs/**/*.md")]}

# Blocks that build or install the project, or need a real cloud: by page, a text that each one holds.
NOT_RUN = {
    "README.md": ["scripts/test.sh"],
    "docs/guides/install.md": ["scripts/package.sh", "cmake --install"],
    "docs/guides/remotes.md": ["s3://graphs/deps"],
}

# What a page's examples must print, beyond succeeding.
PRINTS = {
    "README.md": [r'\n~ curl version "8.4" to "8.5"\n', r"\ncurl\ngit\nProved .*: 1 row, "],
    "docs/guides/archives.md": [r": no damage\n", r"\ngit\tcurl\t1\n", r"\ncurl\tTransfers data by URL\ngit\tA fast, .* system\n\Z"],
    "docs/guides/assets.md": [r'(?s)"supply":80,"burned":20.*\ntea\n.*"rows":\[\].*\t47.3769\t8.5417\t'],
    "docs/guides/changes.md": [r'\n~ AUS runways "2" to "3"\n- TXL city "Berlin"\n- TXL runways "2"\n', r"\nTXL\tcity\tBerlin\n",
                               r'\n{"change":"added","graph":"traffic","e":"ZRH","a":"passengers","v":"31000000"}\nStaged '],
    "docs/guides/ci.md": [r"\ntrue\ntrue\nRefused, with status 1\n", r"\ncurl\nwget\n", r"\nAuthor: job\n\Z"],
    "docs/reference/claims.md": [r"\n\w{64}\t\w{64}\n\Z"],
    "docs/reference/edgesets.md": [r"\n\[2,2,3\]\n2\t2\n"],
    "docs/guides/facts.md": [r"\nrunways +2 +string", r"ZRH,Zürich,3\nAUS,Austin,2\n\Z"],
    "docs/guides/files.md": [r"(?s)confidence 99\.99.*Restored \d+ shares.*correctly encoded.*shares of 1 file\n\Z"],
    "docs/guides/getting-started.md": [r"\ncurl\ngit\n", r"\n- vim -> libc6: weight 1 to 0\n"],
    "docs/guides/history.md": [r"~ a -> b: weight 5 to 1\n", r"(?s)Status 3\n.*\na\tname\tAlef\n", r"\n\w{64}\nWould drop "],
    "docs/guides/json.md": [r'\n3\n2\n\w{64}\n\["curl","git"\]\n\[{"p":"curl","size":1},{"p":"git","size":44}\]\nadded ', r"\] 2 links"],
    "docs/reference/lattice.md": [r"(?s)\ndog\tn\tperro\n.*\nv\trun\n.*\nfelino\tpequeño\n.*Grafted 9 records"],
    "docs/guides/links.md": [r"link\tgit\tlibc6\t50\t50\nlink\tvim\tlibc6\t20\t20\n", r"private\tbest-drink\ttea\t5\t5\n",
                             r"epoch 1.*\ngit\tlibc6\t45\n\Z"],
    "docs/reference/link-rules.md": [r"\n\w{64}\t0\tfalse\tfalse\n\Z"],
    "docs/reference/nameservice.md": [r"search:main\tconfig\tupdated\n\Z"],
    "docs/reference/nouns.md": [r"\n\[\[1 2\] word:7 1 2\]\nword:7\n"],
    "docs/guides/queries.md": [r"\ngit\nvim\ngit\t44\ncurl\ngit\np,size\ncurl,1\ngit,44\n",
                               r"\ntig\nNothing needs the old library\n"],
    "docs/guides/remotes.md": [r"\n(\w+\tlibc6\t1\n){4}\Z"],
    "docs/guides/repair.md": [r"(?s)damaged at offset 0.*, mended 1 .*no damage\ngit\tlibc6\t1\n\Z"],
    "docs/guides/search.md": [r"Built 'glosses:main' to t 1: 117659 new values.*\nn14915184\t", r"\nhusky\t", r"\nbrick\t",
                              r"\nice\t1\.0\tspanish\thielo\tmodifier\n", r"\nthe coldest season of the year;",
                              r"\nwinter\tspanish\tinvierno\n", r"\nperro\tdog\tspanish\tperro\n"],
    "docs/guides/tags.md": [r"\ncurl\tlibssl3\t1\n\+ wget", r"\nv1.0\t\w{12}\tThe winter release\n", r"status 3\n", r"\nNew tag v2.0\nFetched"],
    "docs/reference/server.md": [r'libc6\n{"result":"updated"}\n.*\n2\n\Z'],
}


def blocks_of(page):
    return re.findall(r"^ *```sh\n(.*?)^ *```", PAGES[page], re.DOTALL | re.MULTILINE)


def script_of(page):
    return "".join(block for block in blocks_of(page) if not any(text in block for text in NOT_RUN.get(page, [])))


def markdown_files():
    """All of the project's, and not those that builds and package managers put in its folder."""
    for folder, subfolders, names in os.walk(PROJECT):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "build", "node_modules"))]
        yield from (Path(folder, name) for name in names if name.endswith(".md"))


def prose_of(path):
    return re.sub(r"^ *```.*?^ *```", "", path.read_text(), flags=re.DOTALL | re.MULTILINE)


def anchors_of(path):
    """Those that GitHub gives to the headings. It numbers repeated ones."""
    anchors = set()
    for heading in re.findall(r"^#+ (.*)", prose_of(path), re.MULTILINE):
        plain = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
        numbered = (f"{plain}-{number}" for number in itertools.count(1))
        anchors.add(next(anchor for anchor in itertools.chain([plain], numbered) if anchor not in anchors))
    return anchors


def links_of(path):
    """The file and the anchor of each relative link."""
    for link in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose_of(path))):
        if not re.match(r"\w+:", link):
            file, _, anchor = link.partition("#")
            yield (path.parent / file).resolve() if file else path, anchor


class Examples(BbgTest):
    """Gets a test for each page that has any."""

    def run_page(self, page):
        if page == "docs/guides/search.md" and not os.path.exists("/usr/share/wordnet/data.noun"):
            self.skipTest("it needs wordnet-base and dict-freedict-eng-spa")
        self.assertNotRegex(script_of(page), r"(?m)^ *(sudo|apt|dpkg|cmake|cpack|git clone|scripts/)", "add the block to NOT_RUN")
        (self.top / "bin").mkdir()
        (self.top / "bin" / "bbg").symlink_to(BINARY)
        env = self.env | {"PATH": f"{self.top / 'bin'}:{self.env['PATH']}"}
        command = ["bash", "-euo", "pipefail", "-c", script_of(page)]
        result = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True, check=False)
        self.assertEqual(result.returncode, 0, result.stderr)
        for pattern in PRINTS.get(page, []):
            self.assertRegex(result.stdout, pattern)


for name in filter(script_of, PAGES):
    setattr(Examples, "test_" + re.sub(r"\W", "_", name.removesuffix(".md")), lambda self, page=name: self.run_page(page))


class Pages(unittest.TestCase):
    maxDiff = None

    def test_no_example_escapes_by_another_label(self):
        self.assertEqual([page for page, text in PAGES.items() if re.search(r"```(bash|shell|console)", text)], [])

    def test_every_link_leads_to_a_file_and_a_heading(self):
        broken = [f"{path.relative_to(PROJECT)}: {os.path.relpath(target, PROJECT)}#{anchor}"
                  for path in markdown_files() for target, anchor in links_of(path)
                  if not target.exists() or anchor and anchor not in anchors_of(target)]
        self.assertEqual(broken, [])

    def test_the_index_lists_every_page(self):
        index = PROJECT / "docs" / "README.md"
        listed = {index, *(target for target, _ in links_of(index))}
        self.assertEqual([page for page in PAGES if page.startswith("docs/") and PROJECT / page not in listed], [])

    def test_the_lists_above_are_not_stale(self):
        self.assertEqual([page for page in PRINTS if not script_of(page)], [])
        for page in PAGES:
            for text in NOT_RUN.get(page, []):
                self.assertEqual(sum(text in block for block in blocks_of(page)), 1, f"{page}: {text}")
