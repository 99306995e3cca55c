"""The Debian package depends on all that the command loads."""

import re
from pathlib import Path

from harness import BINARY
from installed import InstalledTest


class Package(InstalledTest):
    def needs_of(self, package):
        return re.findall(r"(?:^|, )([^ ,:]+)", self.tool("dpkg-query", "-W", "-f=${Depends}", package))

    def test_every_library_that_the_binary_names_comes_with_it(self):
        direct = self.needs_of("bbg")
        # The server's module also names the C++ runtime, which cpp-httplib brings.
        [httplib] = [package for package in direct if "httplib" in package]
        files = self.tool("dpkg-query", "-L", *direct, *self.needs_of(httplib))
        # The compiler folds serd's name into instructions, so the loader is asked for that one.
        self.bbg("init")
        loaded = self.bbg("add", self.write("a.nt", "<urn:a> <urn:b> <urn:c> .\n"), env={"LD_DEBUG": "files"}).err
        libraries = set(re.findall(rb"lib[\w+-]+\.so(?:\.\d+)+", Path(BINARY).read_bytes() + loaded.encode()))
        self.assertLessEqual({b"libcurl.so.4", b"libserd-0.so.0"}, libraries)
        self.assertEqual([library for library in libraries if f"/{library.decode()}\n" not in files], [])
