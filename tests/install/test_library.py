"""CMake projects outside bbg build against the installed packages."""

import os
import re
from pathlib import Path

from installed import EXAMPLES, PREFIX, InstalledTest
from released import included_by, program_using, read_interface


class OutsideProject(InstalledTest):
    def configure(self, name, *options, status=0):
        return self.tool("cmake", "-GNinja", "-S", Path(__file__).parent / name, "-B", "build",
                         f"-DCMAKE_PREFIX_PATH={PREFIX}", f"-DEXAMPLES={EXAMPLES}", *options, status=status)

    def only_the_verifiers_libraries(self):
        """Options that confine find_library to a folder with libsodium and xxHash."""
        (self.top / "root" / "lib").mkdir(parents=True)
        for library in ("libsodium.so", "libxxhash.so"):
            (self.top / "root" / "lib" / library).symlink_to(self.tool("c++", f"-print-file-name={library}").strip())
        return f"-DCMAKE_FIND_ROOT_PATH={self.top / 'root'}", "-DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY"


class Verifier(OutsideProject):
    def test_it_verifies_without_the_other_libraries(self):
        self.configure("verifier", *self.only_the_verifiers_libraries())
        commands = self.tool("cmake", "--build", "build", "--verbose")
        self.assertNotRegex(commands, "sqlite|zstd|curl|serd|httplib|-Werror|-Wall|pch")

        root, proof = self.prove_users_of_libc6()
        users = self.tool("build/verifier", root, "libc6", stdin=proof).split()
        self.assertEqual(users, [row["from"] for row in self.rows("in", "libc6")])
        self.assertIn("refused", self.tool("build/verifier", root, "libc6", stdin=proof[:-1], status=1))

    def test_the_package_files_do_not_name_the_checkout(self):
        files = list(PREFIX.glob("lib*/cmake/bbg/*")) + list(PREFIX.glob("lib/*/cmake/bbg/*"))
        self.assertTrue(files)
        for file in files:
            for path in (os.environ["CHECKOUT"] + "/", "/clone/", "/usr/include"):
                self.assertNotIn(path, file.read_text(), file)


class Library(OutsideProject):
    def test_the_example_runs_and_the_libraries_link_into_a_shared_one(self):
        self.configure("library")
        self.tool("cmake", "--build", "build")
        self.assertIn("curl 7.88.1\ngit 2.39.5\n", self.tool("build/publish", "deps"))

    def test_a_missing_library_is_named(self):
        self.assertIn("libsqlite3-dev", self.configure("library", *self.only_the_verifiers_libraries(), status=1))


class FirstRelease(OutsideProject):
    fixture = Path(__file__).parent / "v1"
    interface = read_interface(fixture / "interface.txt")
    old_includes = {rest.split()[0]: rest.split()[1:] for kind, rest in interface if kind == "header"}

    def test_its_examples_and_every_declaration_still_build(self):
        uses = self.write("uses.cpp", program_using(self.interface) + "int main() {}\n")
        self.configure("first_release", f"-DEXAMPLES={self.fixture / 'examples'}", f"-DUSES={uses}")
        self.tool("cmake", "--build", "build")
        self.assertEqual(self.tool("build/workspace"), "Dune\nEmma\n")
        root, proof = self.prove_users_of_libc6()
        self.assertIn("curl", self.tool("build/verify", root, "libc6", stdin=proof).split())

    def test_each_header_still_brings_all_that_it_did(self):
        def new_includes(header):
            return re.findall(r'#include "(bbg/.*)"', (PREFIX / "include" / header).read_text())

        for header in self.old_includes:
            self.assertLessEqual(included_by(header, self.old_includes.get), included_by(header, new_includes), header)

    def test_no_internal_header_has_been_added(self):
        installed = {str(path.relative_to(PREFIX / "include")) for path in PREFIX.glob("include/bbg/**/*.h")}
        self.assertEqual(installed - set(self.old_includes), {"bbg/bbg.h", "bbg/verify.h"})
