"""The vectors are complete and well formed, and the command passes them."""

import json
import re
from decimal import Decimal

from harness import BbgTest
from json_schemas import faults
from published import FOLDER, INDEX, VECTORS, proof_of


class Vectors(BbgTest):
    def test_the_command_passes_each(self):
        for name, vector in VECTORS.items():
            with self.subTest(name):
                flags = [f"--{option}={value}" for option, value in vector["options"].items()]
                done = self.bbg("verify", "--json", *flags, "--", "-", *vector["claim"], stdin=proof_of(vector),
                                status={"verified": 0, "refused": 1}[vector["verdict"]])
                if done.status == 0:
                    self.assertEqual(json.loads(done.out, parse_float=Decimal), vector["answer"])
                else:
                    self.assertEqual(done.out, "")
                    self.assertTrue(done.err.endswith(f" is refused: {vector['reason']}\n"), done.err)

    def test_every_claim_has_good_and_forged_proofs_in_both_suites(self):
        kinds = re.search(r"start with one of: (.*)", self.bbg("verify", "-", "?", "--root", "0" * 64, status=2).err)[1]
        honest_files = {vector["proof"] for vector in VECTORS.values() if vector["verdict"] == "verified"}

        def sort_of(vector):
            if vector["verdict"] == "verified":
                return "by root" if "root" in vector["options"] else "by key"
            return "mistrusted" if vector["proof"] in honest_files else "forged"

        found = {(name.split("/")[0], *vector["claim"][:1], sort_of(vector)) for name, vector in VECTORS.items()}
        wanted = {(suite, kind, sort) for suite in ("blake3", "hemera") for kind in kinds.split(", ")
                  for sort in ("by root", "by key", "mistrusted", "forged")}
        self.assertEqual(wanted - found, set())

    def test_the_index_fits_its_schema_and_lists_each_file(self):
        index = json.loads(INDEX)
        self.assertEqual(faults("vectors", index), [])
        self.assertEqual(len(index["vectors"]), len(VECTORS))
        self.assertEqual({FOLDER / vector["proof"] for vector in VECTORS.values()}, set(FOLDER.glob("*/*")))
