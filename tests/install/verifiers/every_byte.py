"""Prints the answer of a proof, and then a line for each change of one byte: "refused", or the answer.

Usage: every_byte.py PROOF ROOT WORD...
"""

import json
import sys
from pathlib import Path

from bbg_verify import ProofRefused, verify


def check(proof: bytes) -> None:
    try:
        print(json.dumps(verify(proof, sys.argv[3:], sys.argv[2])))
    except ProofRefused:
        print("refused")


honest = Path(sys.argv[1]).read_bytes()
check(honest)
for i, byte in enumerate(honest):
    for mask in (0x01, 0x80, 0xFF):
        check(honest[:i] + bytes([byte ^ mask]) + honest[i + 1:])
