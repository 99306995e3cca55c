"""Records: their openings and commitments, and the bits that spending one sets."""

from .encoding import Reader, u8, u64
from .hashes import Domain, H

FOCUS_TOKEN = bytes(32)
WINDOW_BITS = 1 << 20
CHUNK_BITS = 1 << 12
RECORDS_PER_CHUNK = 8
REMOVAL_BITS = 45

Ends = tuple[bytes, bytes]  # The cids that a link is from and to.


def blinding(source: bytes, number: int) -> bytes:
    """`source` is the signal's id, or the salt of a private signal."""
    return H(Domain.BLINDING, source + u64(number))


def link_opening(
    neuron: bytes, ends: Ends, amount: int, valence: int, time: int, epoch: int, blinded_by: bytes
) -> bytes:
    fields = neuron + b"".join(ends) + FOCUS_TOKEN + u64(amount) + u8(valence % 256) + u64(time) + u64(epoch)
    return H(Domain.RECORD, u8(1) + fields + blinded_by)


def coins_opening(owner: bytes, coin: bytes, amount: int, blinded_by: bytes) -> bytes:
    return H(Domain.RECORD, u8(2) + owner + coin + u64(amount) + blinded_by)


def private_commitment(opening: bytes) -> bytes:
    return H(Domain.RECORD, u8(3) + opening)


def window(position: int) -> range:
    start = position // RECORDS_PER_CHUNK * CHUNK_BITS
    return range(start, start + WINDOW_BITS)


def removal(opening: bytes, position: int) -> list[int]:
    """In ascending order."""
    stream = b"".join(H(Domain.REMOVAL, opening + u64(position) + u8(k)) for k in range(4))
    words = Reader(stream).until_end(Reader.u64)
    numbers = [(word >> shift) % WINDOW_BITS for word in words for shift in (0, 20, 40)]
    return sorted(window(position)[number] for number in numbers[:REMOVAL_BITS])


def removal_key(bits: list[int]) -> bytes:
    return H(Domain.REMOVAL, H(Domain.CONTENT, b"".join(map(u64, bits))))


def archived_chunks(records: int) -> int:
    return max(records - 1, 0) // RECORDS_PER_CHUNK
