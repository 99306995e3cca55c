"""The value schemas: which 32 bytes are valid, and the one text of each valid value."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from .floats import f64_bytes, f64_text, f256_bytes, f256_text

Order = Literal["big", "little"]
# How to write a value and how to read a text. Either may raise ValueError or OverflowError.
Form = tuple[Callable[[bytes], str], Callable[[str], bytes]]


@dataclass(frozen=True)
class Schema:
    name: str
    id: bytes
    form: Form
    is_valid: Callable[[bytes], bool]

    def text(self, value: bytes) -> str | None:
        """None if the value is not valid."""
        try:
            return self.form[0](value) if self.is_valid(value) else None
        except ValueError:
            return None

    def value(self, text: str) -> bytes | None:
        """The value whose text is exactly this."""
        try:
            value = self.form[1](text)
        except (ValueError, OverflowError):
            return None
        return value if len(value) == 32 and self.text(value) == text else None


def _integer(order: Order, signed: bool) -> Form:
    return (
        lambda value: str(int.from_bytes(value, order, signed=signed)),
        lambda text: int(text).to_bytes(32, order, signed=signed),
    )


def _halves(value: bytes, order: Order) -> list[int]:
    return [int.from_bytes(half, order, signed=True) for half in (value[:16], value[16:])]


def _pair(order: Order, separator: str) -> Form:
    return (
        lambda value: separator.join(map(str, _halves(value, order))),
        lambda text: b"".join(int(half).to_bytes(16, order, signed=True) for half in text.split(separator)),
    )


def _through(change: Callable[[bytes], bytes], form: Form) -> Form:
    """`change` must be its own inverse."""
    return lambda value: form[0](change(value)), lambda text: change(form[1](text))


def _reverse(value: bytes) -> bytes:
    return value[::-1]


def _flip_top_bits(value: bytes) -> bytes:
    return bytes(byte ^ 0x80 if i % 16 == 0 else byte for i, byte in enumerate(value))


def _has_no_inner_zero(value: bytes) -> bool:
    return 0 not in value.rstrip(b"\0")


def _is_ratio(order: Order) -> Callable[[bytes], bool]:
    return lambda value: _halves(value, order)[1] > 0 and math.gcd(*_halves(value, order)) == 1


def _is_on_curve(value: bytes) -> bool:
    p = 2**255 - 19
    y, d = int.from_bytes(value, "little") % 2**255, -121665 * pow(121666, -1, p)
    # There is an x if (y^2 - 1) / (d y^2 + 1) is a square, and so if their product is.
    return pow((y * y - 1) * (d * y * y + 1), (p - 1) // 2, p) in (0, 1)


_HEX: Form = bytes.hex, bytes.fromhex
_ID: Form = lambda value: value[16:].hex(), lambda text: bytes(16) + bytes.fromhex(text)
_STRING: Form = lambda value: value.rstrip(b"\0").decode(), lambda text: text.encode().ljust(32, b"\0")
_BOOLEAN: Form = lambda value: str(any(value)).lower(), lambda text: bytes([255 * (text == "true")]) * 32
_F64: Form = lambda value: f64_text(value[7::-1]), lambda text: f64_bytes(text)[::-1] + bytes(24)
_F256: Form = f256_text, f256_bytes
_INTERVAL = _through(_flip_top_bits, _pair("big", ".."))

SCHEMAS: dict[bytes, Schema] = {}


def _add(name: str, id: str, form: Form = _HEX, is_valid: Callable[[bytes], bool] = lambda _: True) -> Schema:
    return SCHEMAS.setdefault(bytes.fromhex(id), Schema(name, bytes.fromhex(id), form, is_valid))


GEN_ID = _add("GenId", "B08EE1D45EB081E8C47618178AFE0D81", _ID, lambda v: not any(v[:16]) and any(v))
SHORT_STRING = _add("ShortString", "2D848DB0AF112DB226A6BF1A3640D019", _STRING, _has_no_inner_zero)
BOOLEAN = _add("Boolean", "73B414A3E25B0C0F9E4D6B0694DC33C5", _BOOLEAN, lambda v: set(v) in ({0}, {255}))
_add("U256BE", "DC3CFB719B05F019FB8101A6F471A982", _integer("big", signed=False))
_add("U256LE", "49E70B4DBD84DC7A3E0BDDABEC8A8C6E", _integer("little", signed=False))
_add("I256BE", "CE3A7839231F1EB390E9E8E13DAED782", _integer("big", signed=True))
_add("I256LE", "DB94325A37D96037CBFC6941A4C3B66D", _integer("little", signed=True))
_add("R256BE", "CA5EAF567171772C1FFD776E9C7C02D1", _pair("big", "/"), _is_ratio("big"))
_add("R256LE", "0A9B43C5C2ECD45B257CDEFC16544358", _pair("little", "/"), _is_ratio("little"))
_add("F64", "C80A60F4A6F2FBA5A8DB2531A923EC70", _F64, lambda v: not any(v[8:]))
_add("F256BE", "A629176D4656928D96B155038F9F2220", _F256)
_add("F256LE", "D9A419D3CAA0D8E05D8DAB950F5E80F2", _through(_reverse, _F256))
_add("NsTAIInterval", "2170014368272A2B1B18B86B1F1F1CB5", _INTERVAL, lambda v: v[:16] <= v[16:])
_add("LegacyNsTAIInterval", "675A2E885B12FCBC0EEC01E6AEDD8AA8", _pair("little", ".."))
_add("Blake3", "4160218D6C8F620652ECFBD7FDC7BDB3")
_add("Blake2b", "91F880222412A49F012BE999942E6199")
_add("ED25519R", "995A86FFC83DB95ECEAA17E226208897")
_add("ED25519S", "10D35B0B628E9E409C549D8EC1FB3598")
_add("ED25519PublicKey", "69A872254E01B4C1ED36E08E40445E93", _HEX, _is_on_curve)
LONG_STRING = _add("LongString", "C7F6BEDB2BB70DCD769EA439A43FB75B")
_add("SimpleArchive", "FF4C729BA012C2BB5595690B6200026F")
_add("Blob", "1752F17FB067698896B5ACA70D5E4D59")
UNKNOWN = _add("Unknown", "4EC697E8599AC79D667C722E2C8BEBF4")
