"""Hash domains and the ids made from them, in the suite that BBG_TEST_HASH names."""

import os
from enum import IntEnum
from functools import lru_cache

from .blake3 import blake3, keyed_blake3
from .encoding import u8
from .hemera import P, sponge, tree_hash

BLAKE3, HEMERA = 1, 2
SUITE = HEMERA if os.environ.get("BBG_TEST_HASH") == "hemera" else BLAKE3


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
    REMOVAL = 14
    CANDIDATES = 15


# Trees are hashed from scratch for every commit, and most of their nodes have not changed.
@lru_cache(maxsize=1 << 16)
def H(domain: Domain, data: bytes) -> bytes:
    if SUITE == HEMERA:
        return tree_hash(data) if domain == Domain.CONTENT else sponge(data, 0x62626700 + domain)
    if domain == Domain.CONTENT:
        return blake3(data)
    return keyed_blake3(b"bbg domain v1" + bytes(18) + u8(domain), data)


def is_digest(data: bytes) -> bool:
    return SUITE == BLAKE3 or all(int.from_bytes(data[i : i + 8], "little") < P for i in range(0, 32, 8))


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
