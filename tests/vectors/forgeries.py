"""Takes proofs apart and puts them together dishonestly. BBG_TEST_HASH names the hash suite."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from nacl.signing import SigningKey
from reference.blake3 import blake3
from reference.checkpoint import Checkpoint
from reference.encoding import Reader, counted, decode, sized, text, u8, u64, varint
from reference.hashes import Domain, H
from reference.proof import MAGIC, SignedHead
from reference.schema import TREES_BY_NUMBER
from reference.signatures import HEAD_TAG
from reference.tree import to_bytes
from reference.witness import FORK, HIDDEN, LEAF, Fork, Hidden, Leaf, Node, Witness

ED25519_ORDER = 2**252 + 27742317777372353535851937790883648493


@dataclass(frozen=True)
class Parts:
    """Unlike the reference's Proof, this takes any claim and checks nothing."""

    version: int
    claim: bytes
    checkpoint: Checkpoint
    head: SignedHead | None
    hint: bytes
    witnesses: list[tuple[int, bytes]]
    texts: list[bytes]
    strings: list[bytes]

    @staticmethod
    def of(proof: bytes) -> "Parts":
        reader = Reader(proof)
        version = reader.take(len(MAGIC) + 1)[-1]
        claim, checkpoint = reader.sized(), decode(reader.sized(), Checkpoint.read)
        reader.take(8)
        head, hint = reader.maybe(SignedHead.read), reader.sized()
        witnesses = reader.counted(lambda r: (r.u8(), r.sized()))
        texts, strings = reader.counted(Reader.sized), reader.counted(Reader.sized)
        return Parts(version, claim, checkpoint, head, hint, witnesses, texts, strings)

    def up_to_witnesses(self) -> bytes:
        start = MAGIC + u8(self.version) + sized(self.claim) + sized(self.checkpoint.encode())
        return start + H(Domain.CLAIM, self.claim)[:8] + (u8(1) + self.head.encode() if self.head else u8(0)) + sized(self.hint)

    def encode(self) -> bytes:
        witnesses = counted([u8(number) + sized(witness) for number, witness in self.witnesses])
        return self.up_to_witnesses() + witnesses + b"".join(counted([*map(sized, each)]) for each in (self.texts, self.strings))

    def signed_head(self) -> SignedHead:
        assert self.head is not None
        return self.head


def _encode_node(node: Node, slot_bits: int = 0) -> bytes:
    if isinstance(node, Hidden):
        return u8(HIDDEN) + node.hash
    if isinstance(node, Leaf):
        return u8(LEAF) + node.key[slot_bits // 8:] + sized(node.value)
    children = b"".join(_encode_node(child, len(node.prefix) + 1) for child in (node.left, node.right))
    return u8(FORK) + varint(len(node.prefix)) + to_bytes(node.prefix)[slot_bits // 8:] + children


def _shows_leaf(node: Node) -> bool:
    return isinstance(node, Leaf) or (isinstance(node, Fork) and (_shows_leaf(node.left) or _shows_leaf(node.right)))


def _with_first_leaf(node: Node, change: Callable[[Leaf], Node | None]) -> Node | None:
    """A leaf that becomes None is cut out, and its sibling takes the place of their fork."""
    if not isinstance(node, Fork):
        return change(node) if isinstance(node, Leaf) else node
    if _shows_leaf(node.left):
        left = _with_first_leaf(node.left, change)
        return replace(node, left=left) if left else node.right
    right = _with_first_leaf(node.right, change)
    return replace(node, right=right) if right else node.left


def change_first_leaf(parts: Parts, change: Callable[[Leaf], Node | None]) -> Parts:
    """In the first witness. Only a proof about one state will do, since the witness is read under its checkpoint."""
    (number, witness), *others = parts.witnesses
    tree = TREES_BY_NUMBER[number]
    top = _with_first_leaf(Witness(witness, tree.key_size, parts.checkpoint.tree_root(tree)).top, change)
    assert top is not None
    return replace(parts, witnesses=[(number, _encode_node(top)), *others])


def hide_leaf(parts: Parts) -> Parts:
    """The witness still hashes to its root."""
    return change_first_leaf(parts, lambda leaf: Hidden(leaf.hash))


def flip(data: bytes, position: int) -> bytes:
    changed = bytearray(data)
    changed[position] ^= 1
    return bytes(changed)


def change_witness(parts: Parts) -> Parts:
    """The last byte of a witness is of a value or of a hash."""
    (number, witness), *others = parts.witnesses
    return replace(parts, witnesses=[(number, flip(witness, -1)), *others])


def change_transition(parts: Parts, position: int) -> Parts:
    """Changes a byte of the hint, and mends the checksum that comes first in it."""
    rest = flip(parts.hint[8:], position)
    return replace(parts, hint=blake3(rest)[:8] + rest)


def relabel(parts: Parts, *words: str, edges_only: bool = False) -> Parts:
    return replace(parts, claim=u8(edges_only) + b"".join(map(text, words)))


def sign(parts: Parts, seed: bytes, branch: str) -> Parts:
    key, checkpoint = SigningKey(seed), parts.checkpoint
    payload = checkpoint.genesis_id + text(branch) + u64(checkpoint.t) + checkpoint.root()
    return replace(parts, head=SignedHead(branch, bytes(key.verify_key), key.sign(HEAD_TAG + blake3(payload)).signature))


def add_order_to_signature(parts: Parts) -> Parts:
    """The equation of Ed25519 still holds, but the scalar is no longer reduced."""
    head = parts.signed_head()
    scalar = int.from_bytes(head.signature[32:], "little") + ED25519_ORDER
    return replace(parts, head=replace(head, signature=head.signature[:32] + scalar.to_bytes(32, "little")))


def sign_with_neutral_point(parts: Parts) -> Parts:
    """With that point as the key, the equation of Ed25519 holds for this signature and every message."""
    neutral = u8(1) + bytes(31)
    return replace(parts, head=SignedHead("main", neutral, neutral + bytes(32)))
