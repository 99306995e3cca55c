"""The encoding `particle`: a text, or only a cid."""

from dataclasses import dataclass

from .encoding import Reader, require, text
from .hashes import is_digest, text_cid
from .schema import MAX_TEXT_SIZE


@dataclass(frozen=True)
class Mention:
    cid: bytes
    text: str | None

    @staticmethod
    def of(spelled: str) -> "Mention":
        return Mention(text_cid(spelled), spelled)

    @staticmethod
    def read(reader: Reader) -> "Mention":
        spelled = reader.text()
        require(len(spelled.encode()) <= MAX_TEXT_SIZE, "a text is over 1 MiB")
        mention = Mention.of(spelled) if spelled else Mention(reader.hash(), None)
        require(is_digest(mention.cid), "a cid is not a digest of the suite")
        return mention

    def encode(self) -> bytes:
        return text(self.text) if self.text else text("") + self.cid
