"""Opens the notes of a sealed entry, as their owner does."""

from dataclasses import dataclass

from nacl.exceptions import CryptoError
from nacl.public import Box
from nacl.signing import SigningKey, VerifyKey

from .encoding import Reader, decode, require
from .records import Ends, link_opening
from .sealed import Sealed, SealedRecord


@dataclass(frozen=True)
class Note:
    ends: Ends
    amount: int
    valence: int
    time: int
    blinding: bytes

    def opening(self, neuron: bytes) -> bytes:
        return link_opening(neuron, self.ends, self.amount, self.valence, self.time, 0, self.blinding)


def open_note(entry: Sealed, record: SealedRecord, seed: bytes) -> Note | None:
    """None if the note is not for the key with this seed."""
    owner, sender = SigningKey(seed), VerifyKey(entry.sender)
    box = Box(owner.to_curve25519_private_key(), sender.to_curve25519_public_key())
    try:
        plain = box.decrypt(record.note, record.commitment[: Box.NONCE_SIZE])
    except CryptoError:
        return None

    def read(reader: Reader) -> Note:
        place = reader.u64()
        require(place < len(entry.axons), "a note names no axon")
        axon = entry.axons[place]
        ends = entry.particles[axon.source].cid, entry.particles[axon.target].cid
        return Note(ends, reader.u64(), reader.u8() - 1, reader.u64(), reader.hash())

    return decode(plain, read)
