"""A C, a Python and a node program, set up in an empty folder from the packages, check the README's two proofs."""

import json
import re
import shlex
import shutil
from pathlib import Path

from installed import PREFIX, SHARE, InstalledTest

PROGRAMS = Path(__file__).parent / "verifiers"
# scripts/test-install.sh copies these beside the tests.
PACKAGES = Path(__file__).parents[1] / "packages"
NODE_TOOLS = Path(__file__).parents[1] / "node_modules"

README = (SHARE / "doc/bbg/README.md").read_text()
GUIDE = (SHARE / "doc/bbg/docs/guides/verifiers.md").read_text()


class VerifierTest(InstalledTest):
    def setUp(self):
        super().setUp()
        script = "".join(block for block in re.findall(r"```sh\n(.*?)```", README, re.DOTALL) if "bbg prove" in block)
        (self.top / "publisher").mkdir()
        self.tool("bash", "-euo", "pipefail", "-c", f"cd ../publisher\n{script}cp *.proof ../../work\nbbg root >../../root")
        shutil.rmtree(self.top / "publisher")
        self.trusted = (self.top / "root").read_text().strip()
        self.claims = {file: shlex.split(claim) for claim, file in re.findall(r"^bbg prove (.*) -o (\S+)$", script, re.MULTILINE)}
        self.assertEqual([claim[0] for claim in self.claims.values()], ["in", "query"])

    def check_every_byte(self, *program, root):
        for file, claim in self.claims.items():
            expected = self.json("verify", file, *claim, "--root", self.trusted)
            self.assertTrue(expected["rows"])
            honest, *changed = self.tool(*program, file, root, *claim).splitlines()
            self.assertEqual(json.loads(honest), expected)
            proof = (self.folder / file).read_bytes()
            self.assertEqual(len(changed), 3 * len(proof))
            accepted = {number // 3: line for number, line in enumerate(changed) if line != "refused"}
            self.assertLessEqual(set(accepted), set(plan_in(proof)) if claim[0] == "query" else set())
            self.assertLessEqual(set(accepted.values()), {honest})

    def check_guide(self, language, file, *command):
        """The guide's program prints who links to libc6."""
        self.write(file, re.search(rf"```{language}\n(.*?)```", GUIDE, re.DOTALL)[1])
        self.assertEqual(re.findall(r"\b(?:curl|git)\b", self.tool(*command, self.trusted)), ["curl", "git"])


def plan_in(proof):
    """The positions of a signed proof's hint."""
    def sized(at):
        size = shift = 0
        while True:
            size, shift, at = size | (proof[at] & 0x7F) << shift, shift + 7, at + 1
            if proof[at - 1] < 0x80:
                return range(at, at + size)

    checkpoint = sized(sized(len(b"bbg-proof") + 1).stop)
    branch = sized(checkpoint.stop + 8 + 1)
    return sized(branch.stop + 32 + 64)


class C(VerifierTest):
    def test_it_builds_with_pkg_config_and_refuses_changed_bytes(self):
        [description] = [*PREFIX.glob("lib*/pkgconfig/bbg-verify.pc"), *PREFIX.glob("lib/*/pkgconfig/bbg-verify.pc")]
        if PREFIX != Path("/usr"):
            self.env |= {"PKG_CONFIG_PATH": str(description.parent), "LD_LIBRARY_PATH": str(description.parents[1])}
        flags = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
        flags += self.tool("pkg-config", "--cflags", "--libs", "bbg-verify").split()
        self.tool("cc", PROGRAMS / "every_byte.c", "-o", "every_byte", *flags)
        self.check_every_byte("./every_byte", root=f"root={self.trusted}")

        self.tool("cc", SHARE / "doc/bbg/examples/verify.c", "-o", "verify", *flags)
        folder = SHARE / "bbg/vectors/v1"
        for vector in json.loads((folder / "index.json").read_text())["vectors"]:
            options = [f"{name}={value}" for name, value in vector["options"].items()]
            printed = self.tool("./verify", *options, "--", *vector["claim"], stdin=(folder / vector["proof"]).read_bytes(),
                                status={"verified": 0, "refused": 1}[vector["verdict"]])
            self.assertEqual(json.loads(printed) if "answer" in vector else printed.strip(), vector.get("answer") or vector["reason"])

        self.check_guide("c", "check.c", "sh", "-c", f'cc check.c -o check {shlex.join(flags)} && ./check "$0"')


class Python(VerifierTest):
    def test_it_installs_with_pip_and_refuses_changed_bytes(self):
        [wheel] = PACKAGES.glob("bbg_verify-*.whl")
        self.tool("python3", "-m", "pip", "install", "--no-index", "--target", "site", wheel)
        self.assertTrue((self.folder / "site/bbg_verify/py.typed").exists())
        self.env["PYTHONPATH"] = "site"
        self.check_every_byte("python3", PROGRAMS / "every_byte.py", root=self.trusted)
        self.check_guide("python", "check.py", "python3", "check.py")


class Node(VerifierTest):
    def test_it_installs_with_npm_and_refuses_changed_bytes(self):
        [tarball] = PACKAGES.glob("bbg-verify-*.tgz")
        self.tool("npm", "install", "--offline", "--no-audit", "--no-fund", "--prefix", ".", tarball)
        shutil.copy(PROGRAMS / "every_byte.mts", self.folder)
        self.tool(NODE_TOOLS / ".bin/tsc", "--strict", "--module", "nodenext", "--types", "node",
                  "--typeRoots", NODE_TOOLS / "@types", "every_byte.mts")
        self.check_every_byte("node", "every_byte.mjs", root=self.trusted)
        self.check_guide("js", "check.mjs", "node", "check.mjs")

        same = 'import("bbg-verify").then((imported) => console.log(imported.ProofRefused === require("bbg-verify").ProofRefused))'
        self.assertEqual(self.tool("node", "--eval", same), "true\n")
        # A bundler for browsers takes the other file of the package, and needs no settings.
        self.tool(NODE_TOOLS / ".bin/esbuild", "check.mjs", "--bundle", "--format=esm", "--external:node:fs", "--outfile=web.mjs")
        self.assertIn("bbg-verify/index.mjs", (self.folder / "web.mjs").read_text())
        self.assertEqual(self.tool("node", "web.mjs", self.trusted), self.tool("node", "check.mjs", self.trusted))
