"""Hash domains and the ids made from them, in the blake3 suite."""

from enum import IntEnum
from functools import lru_cache

from .blake3 import blake3, keyed_blake3
from .encoding import u8

SUITE = 1


class Domain(IntEnum):
    CONTENT = 0
    EMPTY_TREE = 1
    LEAF = 2
    FORK = 3
    SECTION = 4
    CHECKPOINT = 5
    GENESIS = 6
    NEURON = 7
    AXON = 8
    SIGNAL = 9
    BATCH = 10
    BLINDING = 11
    RECORD = 12
    CLAIM = 13


# Trees are hashed from scratch for every commit, and most of their nodes have not changed.
@lru_cache(maxsize=1 << 16)
def H(domain: Domain, data: bytes) -> bytes:
    if domain == Domain.CONTENT:
        return blake3(data)
    return keyed_blake3(b"bbg domain v1" + bytes(18) + u8(domain), data)


def text_cid(text: str) -> bytes:
    return H(Domain.CONTENT, text.encode())


def axon_cid(source: bytes, target: bytes) -> bytes:
    return H(Domain.AXON, source + target)


def neuron_id(public_key: bytes) -> bytes:
    return H(Domain.NEURON, public_key)


def signal_id(body: bytes) -> bytes:
    return H(Domain.SIGNAL, H(Domain.CONTENT, body))


def batch_hash(batch: bytes) -> bytes:
    return H(Domain.BATCH, H(Domain.CONTENT, batch))
