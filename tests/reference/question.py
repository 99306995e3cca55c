"""A claim that is being answered, and the reads that answers share."""

from collections.abc import Callable

from .claim import Claim, spell
from .encoding import Reader, T, decode
from .schema import Tree
from .source import Source
from .witness import KeyRange


class Question:
    def __init__(self, claim: Claim, hint: bytes, source: Source) -> None:
        self.claim = claim
        self.hint = hint
        self.source = source

    def scan(self, tree: Tree, keys: KeyRange, read: Callable[[Reader], T]) -> dict[bytes, T]:
        return {key: decode(value, read) for key, value in self.source.read(tree, keys).items()}

    def find(self, tree: Tree, key: bytes, read: Callable[[Reader], T]) -> T | None:
        return self.scan(tree, KeyRange.single(key), read).get(key)

    def name(self, cid: bytes, has_text: bool) -> str:
        # The leaf decides, so a row is the same however the claim was spelled.
        if not has_text:
            return "cid:" + cid.hex()
        return spell(self.claim.texts().get(cid) or self.source.text(cid))
