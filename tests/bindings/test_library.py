"""What libbbg-verify.so offers and needs, by its symbols."""

import os
import re
import subprocess
import unittest

LIBRARY = os.environ["BBG_LIBRARY"]

# All of the C library that it may use. None of it reaches a file, a thread, a clock, the environment or randomness.
PURE_C = re.compile(r"""
    malloc | realloc | free | (__)?mem(chr|cmp|cpy|mem|move|set)(_chk)? | (__)?explicit_bzero(_chk)? | bcmp
    | str(cmp|len|chr|tod|tol|toll|toull) | (__)?snprintf(_chk)? | localeconv
    | sqrt | fmod | floor | ceil | round | trunc | fe[gs]etenv
    # libsodium's guarded allocator, which shares a file with its comparisons.
    | mmap | munmap | mprotect | madvise | mlock | munlock | sysconf | raise
    | abort | __assert_fail | __errno_location | __tls_get_addr | __stack_chk_(fail|guard)
    | __libc_single_threaded | __cxa_(atexit|finalize)
""", re.VERBOSE)
IMPURE_CXX = re.compile(r"thread|chrono|random|filesystem|fstream|filebuf|ios_base::Init|std::c(in|out|err|log)\b")


def symbols(*options):
    lines = subprocess.check_output(["nm", "--dynamic", "--demangle", *options, LIBRARY], text=True).splitlines()
    return [re.split(r" +", line.lstrip("0123456789abcdef").strip(), maxsplit=1) for line in lines]


class Symbols(unittest.TestCase):
    def test_it_exports_its_interface_alone(self):
        functions = {f"{name}@@BBG_VERIFY_1" for name in ("bbg_verify", "bbg_verify_free", "bbg_verify_version")}
        self.assertEqual({name for _, name in symbols("--defined-only")}, functions | {"BBG_VERIFY_1"})

    def test_it_imports_nothing_that_reaches_the_machine(self):
        imports = [name.partition("@") for kind, name in symbols("--undefined-only") if kind == "U"]
        of_c = [name for name, _, version in imports if not version.startswith(("GLIBCXX", "CXXABI", "GCC"))]
        self.assertIn("malloc", of_c)
        self.assertEqual([name for name in of_c if not PURE_C.fullmatch(name)], [])
        self.assertEqual([name for name, _, _ in imports if name not in of_c and IMPURE_CXX.search(name)], [])

    def test_it_has_its_soname_and_needs_only_the_runtimes(self):
        dynamic = subprocess.check_output(["objdump", "--private-headers", LIBRARY], text=True)
        self.assertEqual(re.findall(r"SONAME +(\S+)", dynamic), ["libbbg-verify.so.1"])
        needed = {name for name in re.findall(r"NEEDED +(\S+?)\.so", dynamic) if not name.startswith("ld-")}
        self.assertLessEqual(needed, {"libc", "libm", "libgcc_s", "libstdc++"})
