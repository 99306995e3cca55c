"""The text forms of F64 and F256, as big-endian bytes. The readers may take texts that are not canonical."""

import math
import re
import struct
from decimal import Decimal

FRACTION_BITS = 236
BIAS = 262143
SPECIAL = 2**19 - 1  # The exponent field of infinities and NaNs.


def f64_text(data: bytes) -> str:
    [number] = struct.unpack(">d", data)
    if math.isnan(number):
        return "nan:" + data.hex()
    sign = "-" * (data[0] >> 7)
    if math.isinf(number):
        return sign + "inf"
    shortest = Decimal(repr(abs(number))).normalize()
    return sign + format(shortest, "f" if -6 <= shortest.adjusted() <= 20 else "e")


def f64_bytes(text: str) -> bytes:
    return bytes.fromhex(text[4:]) if text.startswith("nan:") else struct.pack(">d", float(text))


def f256_text(data: bytes) -> str:
    exponent, fraction = divmod(int.from_bytes(data, "big") % 2**255, 2**FRACTION_BITS)
    sign = "-" * (data[0] >> 7)
    if exponent == SPECIAL:
        return "nan:" + data.hex() if fraction else sign + "inf"
    point = f".{fraction:059x}".rstrip("0").rstrip(".")
    if exponent == 0:
        return sign + (f"0x0{point}p{1 - BIAS}" if fraction else "0x0p+0")
    return f"{sign}0x1{point}p{exponent - BIAS:+}"


def f256_bytes(text: str) -> bytes:
    if text.startswith("nan:"):
        return bytes.fromhex(text[4:])
    exponent, fraction = SPECIAL, 0
    if parts := re.fullmatch(r"-?0x([01])\.?([0-9a-f]*)p([-+][0-9]+)", text):
        exponent = int(parts[3]) + BIAS if parts[1] == "1" else 0
        fraction = int(parts[2].ljust(59, "0"), 16)
    return (text.startswith("-") << 255 | exponent << FRACTION_BITS | fraction).to_bytes(32, "big")
