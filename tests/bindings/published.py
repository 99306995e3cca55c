"""The published test vectors."""

import json
from decimal import Decimal

from harness import PROJECT

FOLDER = PROJECT / "vectors" / "v1"
INDEX = (FOLDER / "index.json").read_text()
# With Decimal, no number is rounded.
VECTORS = {vector["name"]: vector for vector in json.loads(INDEX, parse_float=Decimal)["vectors"]}


def proof_of(vector):
    return (FOLDER / vector["proof"]).read_bytes()
