"""A witness: the part of one tree that some reads passed through."""

from dataclasses import dataclass
from os.path import commonprefix

from .encoding import Invalid, Reader, decode, require
from .tree import EMPTY_ROOT, Changes, fork_hash, leaf_hash, to_bits, to_bytes

HIDDEN, LEAF, FORK = 0, 1, 2


@dataclass(frozen=True)
class KeyRange:
    """Both ends are whole keys, and both are included."""

    low: bytes
    high: bytes

    @staticmethod
    def single(key: bytes) -> "KeyRange":
        return KeyRange(key, key)

    @staticmethod
    def namespace(start: bytes, key_size: int) -> "KeyRange":
        return KeyRange(start.ljust(key_size, b"\x00"), start.ljust(key_size, b"\xff"))

    def holds(self, key: bytes) -> bool:
        return self.low <= key <= self.high

    def overlaps(self, slot: str) -> bool:
        return to_bits(self.low)[: len(slot)] <= slot <= to_bits(self.high)[: len(slot)]


@dataclass
class Hidden:
    hash: bytes


@dataclass
class Leaf:
    hash: bytes
    key: bytes
    value: bytes


@dataclass
class Fork:
    hash: bytes
    prefix: str
    left: "Node"
    right: "Node"


Node = Hidden | Leaf | Fork


class Witness:
    def __init__(self, data: bytes, key_size: int, root: bytes) -> None:
        self._key_size = key_size
        self._unread: set[str] = set()  # The slots of shown nodes that no read has reached.
        self.top = decode(data, lambda reader: self._node(reader, ""))
        require(not isinstance(self.top, Hidden), "a witness shows nothing")
        require(self.top.hash == root, "a witness does not hash to its tree's root")

    def read(self, keys: KeyRange) -> dict[bytes, bytes]:
        """Every leaf of the tree that is in the range, in key order."""
        return self._read(keys, self.top, "")

    def root_after(self, changes: Changes) -> bytes:
        """The root of the changed tree. Every changed key must have been read, so that none is below a hidden node."""
        tips = _tips(self.top, "")
        for key, value in changes.items():
            tips.pop(to_bits(key), None)
            if value is not None:
                tips[to_bits(key)] = leaf_hash(key, value)
        return _join(tips) if tips else EMPTY_ROOT

    def require_all_read(self) -> None:
        require(not self._unread, "a witness shows a node that no read reaches")

    def _read(self, keys: KeyRange, node: Node, slot: str) -> dict[bytes, bytes]:
        if not keys.overlaps(slot):
            return {}
        if isinstance(node, Hidden):
            raise Invalid("a read reaches a hidden node")
        self._unread.discard(slot)
        if isinstance(node, Leaf):
            return {node.key: node.value} if keys.holds(node.key) else {}
        left = self._read(keys, node.left, node.prefix + "0")
        return left | self._read(keys, node.right, node.prefix + "1")

    # Slots grow at each fork, so the recursion is no deeper than a key has bits.
    def _node(self, reader: Reader, slot: str) -> Node:
        kind = reader.u8()
        if kind == HIDDEN:
            return Hidden(reader.hash())
        self._unread.add(slot)
        if kind == LEAF:
            key = to_bytes(_extend(reader, slot, 8 * self._key_size))
            value = reader.sized()
            return Leaf(leaf_hash(key, value), key, value)
        require(kind == FORK, "an unknown kind of node")
        n = reader.varint()
        require(len(slot) <= n < 8 * self._key_size, "a fork's prefix has an impossible length")
        prefix = _extend(reader, slot, n)
        left = self._node(reader, prefix + "0")
        right = self._node(reader, prefix + "1")
        return Fork(fork_hash(left.hash, right.hash, prefix), prefix, left, right)


def _tips(node: Node, slot: str) -> dict[str, bytes]:
    """The hashes of the leaves by their keys, and of the hidden nodes by their slots."""
    if isinstance(node, Fork):
        return _tips(node.left, node.prefix + "0") | _tips(node.right, node.prefix + "1")
    return {to_bits(node.key) if isinstance(node, Leaf) else slot: node.hash}


def _join(tips: dict[str, bytes]) -> bytes:
    # A node's hash does not depend on its slot, so a hidden node can move up when its sibling goes.
    if len(tips) == 1:
        return next(iter(tips.values()))
    prefix = commonprefix([*tips])
    left, right = ({bits: hash for bits, hash in tips.items() if bits[len(prefix)] == side} for side in "01")
    return fork_hash(_join(left), _join(right), prefix)


def _extend(reader: Reader, slot: str, length: int) -> str:
    """Reads "the rest" of a key or prefix of `length` bits, and returns all of its bits."""
    whole_bytes = len(slot) // 8
    bits = slot[: 8 * whole_bytes] + to_bits(reader.take((length + 7) // 8 - whole_bytes))
    require(bits.startswith(slot), "a node is outside its slot")
    require("1" not in bits[length:], "a prefix has a padding bit set")
    return bits[:length]
