"""The layout of a proof. Reading one checks its form, and nothing that it says."""

from dataclasses import dataclass

from .blake3 import blake3
from .checkpoint import Checkpoint
from .claim import Claim
from .encoding import Reader, ascending, counted, decode, require, sized, text, u8, u64
from .hashes import Domain, H, text_cid
from .schema import MAX_TEXT_SIZE
from .signatures import HEAD_TAG, check_tagged

MAGIC = b"bbg-proof"


@dataclass(frozen=True)
class SignedHead:
    branch: str
    public_key: bytes
    signature: bytes

    @staticmethod
    def read(reader: Reader) -> "SignedHead":
        return SignedHead(reader.text(), reader.take(32), reader.take(64))

    def encode(self) -> bytes:
        return text(self.branch) + self.public_key + self.signature

    def check(self, checkpoint: Checkpoint) -> None:
        payload = checkpoint.genesis_id + text(self.branch) + u64(checkpoint.t) + checkpoint.root()
        check_tagged(self.public_key, self.signature, HEAD_TAG, payload)


@dataclass(frozen=True)
class Proof:
    claim: Claim
    checkpoint: Checkpoint
    head: SignedHead | None
    hint: bytes
    witnesses: list[tuple[int, bytes]]  # Each with its tree's number.
    texts: list[str]
    strings: list[bytes]

    @staticmethod
    def read(reader: Reader) -> "Proof":
        require(reader.take(len(MAGIC)) == MAGIC, "not a proof")
        version, claim = reader.u8(), decode(reader.sized(), Claim.read)
        require(version == _version(claim), "the proof has the wrong version")
        checkpoint = decode(reader.sized(), Checkpoint.read)
        require(reader.take(8) == _checksum(claim), "the claim is damaged")
        head = SignedHead.read(reader) if reader.flag() else None
        hint = reader.sized()
        witnesses = reader.counted(lambda r: (r.u8(), r.sized()))
        require(ascending([number for number, _ in witnesses]), "witnesses are out of order")
        texts = reader.counted(Reader.text)
        require(all(0 < len(t.encode()) <= MAX_TEXT_SIZE for t in texts), "a text is empty or too long")
        require(ascending([text_cid(each) for each in texts]), "texts are out of order")
        strings = reader.counted(Reader.sized)
        require(ascending([blake3(each) for each in strings]), "strings are out of order")
        return Proof(claim, checkpoint, head, hint, witnesses, texts, strings)

    def encode(self) -> bytes:
        fields = [
            MAGIC + u8(_version(self.claim)),
            sized(self.claim.encode()),
            sized(self.checkpoint.encode()),
            _checksum(self.claim),
            u8(1) + self.head.encode() if self.head else u8(0),
            sized(self.hint),
            counted([u8(number) + sized(witness) for number, witness in self.witnesses]),
            counted([text(each) for each in self.texts]),
            counted([sized(each) for each in self.strings]),
        ]
        return b"".join(fields)


def _version(claim: Claim) -> int:
    """The only transitions that the reference knows are those under rules 2."""
    return 2 if claim.kind == "transition" else 1


def _checksum(claim: Claim) -> bytes:
    return H(Domain.CLAIM, claim.encode())[:8]
