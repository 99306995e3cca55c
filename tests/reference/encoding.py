"""The encodings. Each value has exactly one, and `Reader` refuses any other."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

T = TypeVar("T")
Ordered = TypeVar("Ordered", bytes, int, tuple[int, int], list[int])


class Invalid(Exception):
    """The input breaks a rule of the formats."""


def require(condition: bool, cause: str) -> None:
    if not condition:
        raise Invalid(cause)


def present(value: T | None, cause: str) -> T:
    if value is None:
        raise Invalid(cause)
    return value


def ascending(items: Sequence[Ordered]) -> bool:
    """Strictly, so that a repeated item is out of order too."""
    return all(before < after for before, after in pairwise(items))


def u8(value: int) -> bytes:
    return value.to_bytes(1, "little")


def u16(value: int) -> bytes:
    return value.to_bytes(2, "little")


def u64(value: int) -> bytes:
    return value.to_bytes(8, "little")


def be64(value: int) -> bytes:
    return value.to_bytes(8, "big")


def varint(value: int) -> bytes:
    return u8(value) if value < 0x80 else u8(value & 0x7F | 0x80) + varint(value >> 7)


def svarint(value: int) -> bytes:
    return varint(2 * value if value >= 0 else -2 * value - 1)


def sized(data: bytes) -> bytes:
    return varint(len(data)) + data


def text(value: str) -> bytes:
    return sized(value.encode())


def counted(items: Sequence[bytes]) -> bytes:
    return varint(len(items)) + b"".join(items)


def utf8(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise Invalid("a text is not UTF-8") from None


class Reader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._offset = 0

    def at_end(self) -> bool:
        return self._offset == len(self._data)

    def take(self, size: int) -> bytes:
        require(self._offset + size <= len(self._data), "the bytes end too soon")
        self._offset += size
        return self._data[self._offset - size : self._offset]

    def header(self, magic: bytes) -> None:
        require(self.take(len(magic)) == magic, f"not a {magic.decode()}")
        require(self.u8() == 1, f"an unknown version of {magic.decode()}")

    def u8(self) -> int:
        return self.take(1)[0]

    def u16(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def u64(self) -> int:
        return int.from_bytes(self.take(8), "little")

    def be64(self) -> int:
        return int.from_bytes(self.take(8), "big")

    def varint(self) -> int:
        value = 0
        for shift in range(0, 64, 7):
            byte = self.u8()
            value |= (byte & 0x7F) << shift
            if byte < 0x80:
                require(byte != 0 or shift == 0, "a varint is not in its shortest form")
                require(value < 2**64, "a varint is over 64 bits")
                return value
        raise Invalid("a varint is over 64 bits")

    def svarint(self) -> int:
        half, negative = divmod(self.varint(), 2)
        return -half - 1 if negative else half

    def flag(self) -> bool:
        byte = self.u8()
        require(byte <= 1, "a flag is not 0 or 1")
        return byte == 1

    def sized(self) -> bytes:
        return self.take(self.varint())

    def text(self) -> str:
        return utf8(self.sized())

    def hash(self) -> bytes:
        return self.take(32)

    def counted(self, item: Callable[["Reader"], T]) -> list[T]:
        # The count is untrusted, so nothing is allocated for it: the bytes run out first.
        return [item(self) for _ in range(self.varint())]

    def maybe(self, item: Callable[["Reader"], T]) -> T | None:
        return item(self) if self.flag() else None

    def until_end(self, item: Callable[["Reader"], T]) -> list[T]:
        items = []
        while not self.at_end():
            items.append(item(self))
        return items


def decode(data: bytes, read: Callable[[Reader], T]) -> T:
    """Reads one value that must fill `data`."""
    reader = Reader(data)
    value = read(reader)
    require(reader.at_end(), "bytes are left over")
    return value
