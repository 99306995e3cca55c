"""CMake projects outside bbg build against the installed packages."""

import os
from pathlib import Path

from installed import EXAMPLES, PREFIX, InstalledTest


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
    def test_it_commits_and_merges(self):
        self.configure("library")
        self.tool("cmake", "--build", "build")
        self.assertEqual(self.tool("build/library"), "Dune\nEmma\n")

    def test_a_missing_library_is_named(self):
        self.assertIn("libsqlite3-dev", self.configure("library", *self.only_the_verifiers_libraries(), status=1))
