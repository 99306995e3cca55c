"""What an answer is read from, and what it is made of."""

from dataclasses import dataclass
from typing import Protocol

from .checkpoint import Checkpoint
from .schema import Tree
from .tree import Changes
from .witness import KeyRange


@dataclass(frozen=True)
class Number:
    """A JSON number that keeps its digits."""

    text: str


def decimal(units: int, decimals: int) -> int | Number:
    """`units / 10^decimals`, in its shortest spelling."""
    whole, fraction = divmod(abs(units), 10**decimals)
    digits = f"{'-' * (units < 0)}{whole}.{fraction:0{decimals}}".rstrip("0")
    return Number(digits) if fraction else int(digits.removesuffix("."))


Field = str | int | bool | Number
Row = dict[str, Field]


class Source(Protocol):
    checkpoint: Checkpoint

    def read(self, tree: Tree, keys: KeyRange) -> dict[bytes, bytes]:
        """Every leaf in the range, in key order."""

    def root_after(self, tree: Tree, changes: Changes) -> bytes:
        """The root that the tree would have. Each of the keys counts as read."""

    def text(self, cid: bytes) -> str: ...

    def string(self, handle: bytes) -> bytes: ...
