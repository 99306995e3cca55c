"""Makes the one proof of a claim. It takes any trees, so tests can prove from states that bbg never makes."""

from collections.abc import Mapping

from .answers import answer
from .checkpoint import Checkpoint
from .claim import Claim
from .encoding import sized, u8, varint
from .ledger_answers import records_named
from .proof import Proof, SignedHead
from .schema import Tree
from .tree import Changes, Leaves, changed, split, to_bytes, tree_hash
from .witness import FORK, HIDDEN, LEAF, KeyRange


def write_witness(leaves: Leaves, reads: list[KeyRange], slot: str = "") -> bytes:
    reads = [keys for keys in reads if keys.overlaps(slot)]
    if not reads:
        return u8(HIDDEN) + tree_hash(leaves)
    rest = len(slot) // 8
    if len(leaves) == 1:
        [(key, value)] = leaves.items()
        return u8(LEAF) + key[rest:] + sized(value)
    prefix, left, right = split(leaves)
    children = write_witness(left, reads, prefix + "0") + write_witness(right, reads, prefix + "1")
    return u8(FORK) + varint(len(prefix)) + to_bytes(prefix)[rest:] + children


class Prover:
    def __init__(
        self,
        checkpoint: Checkpoint,
        trees: Mapping[Tree, Leaves],
        texts: Mapping[bytes, str],
        blobs: Mapping[bytes, bytes],
    ) -> None:
        self.checkpoint = checkpoint
        self._trees = trees
        self._texts = texts
        self._blobs = blobs
        self._reads: dict[Tree, list[KeyRange]] = {}
        self._named: set[bytes] = set()
        self._handles: set[bytes] = set()

    def prove(self, claim: Claim, head: SignedHead | None = None, hint: bytes | None = None) -> Proof:
        """A claim about two states needs its `hint` given."""
        self._reads, self._named, self._handles = {}, set(), set()
        hint = self._hint(claim) if hint is None else hint
        answer(claim, hint, self)
        witnesses = [
            (tree.number, write_witness(self._trees[tree], reads))
            for tree, reads in self._reads.items()
            if self._trees[tree]
        ]
        texts = [self._texts[cid] for cid in sorted(self._named)]
        strings = [self._blobs[handle] for handle in sorted(self._handles)]
        return Proof(claim, self.checkpoint, head, hint, sorted(witnesses), texts, strings)

    def read(self, tree: Tree, keys: KeyRange) -> dict[bytes, bytes]:
        self._reads.setdefault(tree, []).append(keys)
        return dict(sorted(leaf for leaf in self._trees[tree].items() if keys.holds(leaf[0])))

    def root_after(self, tree: Tree, changes: Changes) -> bytes:
        for key in changes:
            self.read(tree, KeyRange.single(key))
        return tree_hash(changed(self._trees[tree], changes))

    def text(self, cid: bytes) -> str:
        self._named.add(cid)
        return self._texts[cid]

    def string(self, handle: bytes) -> bytes:
        self._handles.add(handle)
        return self._blobs[handle]

    def _hint(self, claim: Claim) -> bytes:
        if claim.kind == "record":
            named = [record.encode() for record in records_named(claim.arguments[0])]
            records = self._trees[Tree.CYBERLINKS]
            return min((position for position, leaf in records.items() if leaf in named), default=b"")
        if claim.kind != "history":
            return b""
        old_root = bytes.fromhex(claim.arguments[0])
        accumulator = self._trees[Tree.ACCUMULATOR]
        return next((position for position, leaf in accumulator.items() if leaf[:32] == old_root), b"")
