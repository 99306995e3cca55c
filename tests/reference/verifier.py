"""Checks a proof by answering its claim again, from nothing but the proof."""

from dataclasses import dataclass
from typing import TypedDict

from .answers import answer
from .blake3 import blake3
from .checkpoint import Checkpoint
from .claim import Claim
from .encoding import Invalid, decode, require
from .hashes import text_cid
from .proof import Proof
from .schema import TREES_BY_NUMBER, Tree
from .source import Row
from .transition import TransitionHint
from .tree import EMPTY_ROOT, Changes, changed, tree_hash
from .witness import KeyRange, Witness


@dataclass(frozen=True)
class TrustedRoot:
    root: bytes

    def check(self, proof: Proof) -> None:
        require(proof.checkpoint.root() == self.root, "the proof is for another root")


@dataclass(frozen=True)
class TrustedKey:
    public_key: bytes
    genesis_id: bytes
    branch: str = "main"
    min_t: int = 0

    def check(self, proof: Proof) -> None:
        if proof.head is None:
            raise Invalid("the proof has no signed head")
        require(proof.head.public_key == self.public_key, "the head is signed by another key")
        require(proof.head.branch == self.branch, "the head is of another branch")
        require(proof.checkpoint.genesis_id == self.genesis_id, "the proof is for another repository")
        require(proof.checkpoint.t >= self.min_t, "the head is too old")


class Verified(TypedDict):
    claim: str
    root: str
    t: int
    rows: list[Row]


def verify(data: bytes, trust: TrustedRoot | TrustedKey, asked: Claim | None) -> Verified:
    """What `bbg verify --json` prints. With `asked` None, a valid proof of any claim passes."""
    proof = decode(data, Proof.read)
    trust.check(proof)
    if proof.head is not None:
        proof.head.check(proof.checkpoint)
    require(asked is None or asked.same_question(proof.claim), "the proof answers another claim")
    is_transition = proof.claim.kind == "transition"
    evidence = _Evidence(proof, TransitionHint.of(proof.hint).old if is_transition else proof.checkpoint)
    rows = answer(proof.claim, proof.hint, evidence)
    evidence.require_all_used()
    checkpoint = proof.checkpoint
    require(not is_transition or rows[0]["new_root"] == checkpoint.root().hex(), "the commit has another root")
    return Verified(claim=str(asked or proof.claim), root=checkpoint.root().hex(), t=checkpoint.t, rows=rows)


class _Evidence:
    """A proof's witnesses, texts and strings, as the source of an answer."""

    def __init__(self, proof: Proof, checkpoint: Checkpoint) -> None:
        self.checkpoint = checkpoint
        self._witnesses: dict[Tree, Witness] = {}
        for number, data in proof.witnesses:
            require(number in TREES_BY_NUMBER, "a witness is of an unknown tree")
            tree = TREES_BY_NUMBER[number]
            self._witnesses[tree] = Witness(data, tree.key_size, self.checkpoint.tree_root(tree))
        self._texts = {text_cid(text): text for text in proof.texts}
        self._unused_texts = set(self._texts)
        self._strings = {blake3(string): string for string in proof.strings}
        self._unused_strings = set(self._strings)

    def read(self, tree: Tree, keys: KeyRange) -> dict[bytes, bytes]:
        if self.checkpoint.tree_root(tree) == EMPTY_ROOT:
            return {}
        require(tree in self._witnesses, "a witness is missing")
        return self._witnesses[tree].read(keys)

    def root_after(self, tree: Tree, changes: Changes) -> bytes:
        for key in changes:
            self.read(tree, KeyRange.single(key))
        if tree in self._witnesses:
            return self._witnesses[tree].root_after(changes)
        return tree_hash(changed({}, changes)) if changes else self.checkpoint.tree_root(tree)

    def text(self, cid: bytes) -> str:
        require(cid in self._texts, "a text is withheld")
        self._unused_texts.discard(cid)
        return self._texts[cid]

    def string(self, handle: bytes) -> bytes:
        require(handle in self._strings, "a string is withheld")
        self._unused_strings.discard(handle)
        return self._strings[handle]

    def require_all_used(self) -> None:
        # This covers a witness that was never read, since its top node is shown.
        for witness in self._witnesses.values():
            witness.require_all_read()
        require(not self._unused_texts, "a text is not needed")
        require(not self._unused_strings, "a string is not needed")
