"""The hash of a binary Patricia trie. Prefixes and slots are strings of '0' and '1'."""

from collections.abc import Mapping, Sequence

from .encoding import be64, u16
from .hashes import Domain, H

Leaves = Mapping[bytes, bytes]
Changes = Mapping[bytes, bytes | None]  # The new value of each key, or None to remove it.

EMPTY_ROOT = H(Domain.EMPTY_TREE, b"")


def as_list(values: Sequence[bytes]) -> Leaves:
    return {be64(position): value for position, value in enumerate(values)}


def to_bits(data: bytes) -> str:
    return bin(int.from_bytes(b"\1" + data, "big"))[3:]


def to_bytes(bits: str) -> bytes:
    """Pads with zero bits."""
    return bytes(int(bits[i : i + 8].ljust(8, "0"), 2) for i in range(0, len(bits), 8))


def leaf_hash(key: bytes, value: bytes) -> bytes:
    return H(Domain.LEAF, key + value)


def fork_hash(left: bytes, right: bytes, prefix: str) -> bytes:
    return H(Domain.FORK, left + right + u16(len(prefix)) + to_bytes(prefix))


def split(leaves: Leaves) -> tuple[str, Leaves, Leaves]:
    """The prefix that two or more keys share, and the leaves whose next bit is 0 and 1."""
    # What the lowest and the highest key share, all share.
    lowest, highest = to_bits(min(leaves)), to_bits(max(leaves))
    n = next(i for i in range(len(lowest)) if lowest[i] != highest[i])
    sides: tuple[dict[bytes, bytes], dict[bytes, bytes]] = ({}, {})
    for key, value in leaves.items():
        sides[key[n // 8] >> (7 - n % 8) & 1][key] = value
    return lowest[:n], *sides


def changed(leaves: Leaves, changes: Changes) -> Leaves:
    kept = {key: value for key, value in leaves.items() if key not in changes}
    return kept | {key: value for key, value in changes.items() if value is not None}


def tree_hash(leaves: Leaves) -> bytes:
    if not leaves:
        return EMPTY_ROOT
    if len(leaves) == 1:
        [(key, value)] = leaves.items()
        return leaf_hash(key, value)
    prefix, left, right = split(leaves)
    return fork_hash(tree_hash(left), tree_hash(right), prefix)
