"""The Python module, as scripts/build-bindings.sh lays it out for the wheel."""

import json
import math
import pickle
import subprocess
import sys
import unittest
from decimal import Decimal

import bbg_verify
from bbg_verify import ProofRefused, TrustedKey, verify
from harness import PROJECT, BbgTest
from published import INDEX, VECTORS, proof_of


def verify_vector(vector):
    options = vector["options"]
    numbers = {name.replace("-", "_"): int(options[name]) for name in ("min-t", "max-steps", "max-memory", "security")
               if name in options}
    if "root" in options:
        return verify(proof_of(vector), vector["claim"], options["root"], **numbers)
    key = TrustedKey(key=options["trust"], repo=options["repo"], branch=options.get("branch"), min_t=numbers.pop("min_t", None))
    return verify(proof_of(vector), vector["claim"], key, **numbers)


class Vectors(unittest.TestCase):
    def test_each_gives_what_parsing_the_commands_output_gives(self):
        for vector in json.loads(INDEX)["vectors"]:
            with self.subTest(vector["name"]):
                if vector["verdict"] == "refused":
                    with self.assertRaises(ProofRefused) as caught:
                        verify_vector(vector)
                    self.assertEqual(caught.exception.reason, vector["reason"])
                elif vector["name"] != "blake3/exact-numbers":
                    # Comparing text tells 1 from 1.0.
                    self.assertEqual(repr(verify_vector(vector)), repr(vector["answer"]))

    def test_no_number_is_rounded(self):
        values = {row["a"]: row["v"] for row in verify_vector(VECTORS["blake3/exact-numbers"])["rows"]}
        expected = {"safe": 2**53 - 1, "unsafe": 2**53 + 1, "negative": -2**53 - 1, "wide": 2**64, "price": 19.99,
                    "scaled": 1250.0, "precise": Decimal("0.1234567890123456789012345"), "huge": Decimal("1e999"),
                    "tiny": Decimal("-1e-999"), "digits": '9007199254740993 " 1e999 \\'}
        self.assertEqual({a: repr(v) for a, v in values.items()}, {a: repr(v) for a, v in expected.items()})
        self.assertIn({"x": math.inf}, verify_vector(VECTORS["blake3/query-float-arithmetic"])["rows"])


class Arguments(unittest.TestCase):
    vector = VECTORS["blake3/in"]
    proof, claim, root = proof_of(vector), vector["claim"], vector["options"]["root"]

    def test_any_buffer_and_sequence_will_do(self):
        for proof in (bytearray(self.proof), memoryview(b"?" + self.proof)[1:]):
            self.assertEqual(verify(proof, tuple(self.claim), f" {self.root.upper()}\n"), self.vector["answer"])

    def test_a_name_may_hold_nul(self):
        vector = VECTORS["blake3/nul-in-name"]
        self.assertEqual(verify_vector(vector | {"claim": ["out", "nul\0name"]})["rows"], vector["answer"]["rows"])

    def test_a_key_can_be_trusted_for_a_tag(self):
        folder = PROJECT / "tests" / "fixtures" / "tags"
        tag, proof = json.loads((folder / "tag.json").read_text()), (folder / "tagged.proof").read_bytes()
        key = {"key": tag["signer"], "repo": (folder / "repo.txt").read_text()}
        self.assertEqual(verify(proof, ["out", "a"], key | {"tag": tag["name"]})["root"], tag["root"])
        with self.assertRaisesRegex(ProofRefused, "not for branch"):
            verify(proof, ["out", "a"], key | {"branch": tag["name"]})

    def test_a_mistake_is_named_and_is_no_refusal(self):
        key = {"key": self.root, "repo": self.root}
        for error, message, changed in [
            (TypeError, "proof is bytes", {"proof": "users.proof"}),
            (TypeError, "proof is bytes", {"proof": 5}),
            (TypeError, "list of words", {"claim": "in libc6"}),
            (TypeError, "list of words", {"claim": ["batch", 1]}),
            (TypeError, "list of words", {"claim": None}),
            (TypeError, "root is a str", {"root": bytes.fromhex(self.root)}),
            (TypeError, "max-steps cannot be a float", {"max_steps": 1.5}),
            (ValueError, "is not a claim", {"claim": ["inn", "libc6"]}),
            (ValueError, "surrogate", {"claim": ["in", "\ud800"]}),
            (ValueError, "64 hex digits", {"root": ""}),
            (ValueError, "NUL", {"root": self.root + "\0"}),
            (ValueError, "has no 'minT'", {"root": key | {"minT": 5}}),
            (ValueError, "both key and repo", {"root": {"key": self.root}}),
            (ValueError, "whole number", {"root": key | {"min_t": -1}}),
            (ValueError, "whole number", {"max_memory": True}),
            (ValueError, "100 or 128", {"security": 64}),
        ]:
            with self.subTest(changed), self.assertRaisesRegex(error, message):
                verify(**{"proof": self.proof, "claim": self.claim, "root": self.root} | changed)

    def test_a_refusal_can_cross_between_processes(self):
        with self.assertRaises(ProofRefused) as caught:
            verify(self.proof, self.claim, "0" * 64)
        self.assertEqual(str(pickle.loads(pickle.dumps(caught.exception))),
                         "the proof is refused: it was made under another root")


HUNGRY = """
import resource, sys, bbg_verify
hungry, modest, root = open("hungry.proof", "rb").read(), open("modest.proof", "rb").read(), sys.argv[1]
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + (16 << 20), resource.RLIM_INFINITY))
try:
    bbg_verify.verify(hungry, [], root)
except MemoryError as error:
    print(error)
print(bbg_verify.verify(modest, [], root)["rows"])
"""


class BesideTheCommand(BbgTest):
    def test_it_has_the_same_version(self):
        self.assertIn(bbg_verify.__version__, self.bbg("--version").out.split())

    def test_numbers_too_long_for_pythons_own_types_keep_their_digits(self):
        digits, power = "7" * 5000, "1e" + "9" * 20
        self.bbg("init")
        self.bbg("add", "-", stdin=f'{{"id": "e", "digits": {digits}, "power": {power}}}')
        self.bbg("commit", "-m", "Add numbers")
        rows = verify(self.bbg("prove", "facts", "e", "_", "_").raw, [], self.root())["rows"]
        self.assertEqual({row["a"]: row["v"] for row in rows}, {"digits": Decimal(digits), "power": power})

    def test_the_process_goes_on_after_memory_runs_out(self):
        self.bbg("init")
        self.bbg("prove", "query", "?[n] := n = length(int_range(1000000))", "-o", "hungry.proof")
        self.bbg("prove", "query", "?[n] := n = 1", "-o", "modest.proof")
        printed = subprocess.check_output([sys.executable, "-B", "-c", HUNGRY, self.root()], cwd=self.folder, text=True)
        self.assertEqual(printed, "out of memory\n[{'n': 1}]\n")
