"""BLAKE3 with 32 bytes of output, plain and keyed, in the recursive form of its specification."""

import struct
from collections.abc import Sequence

IV = (0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19)
PERMUTATION = (2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8)
COLUMNS = ((0, 4, 8, 12), (1, 5, 9, 13), (2, 6, 10, 14), (3, 7, 11, 15))
DIAGONALS = ((0, 5, 10, 15), (1, 6, 11, 12), (2, 7, 8, 13), (3, 4, 9, 14))
CHUNK_START, CHUNK_END, PARENT, ROOT, KEYED_HASH = 1, 2, 4, 8, 16
BLOCK_SIZE, CHUNK_SIZE = 64, 1024
WORD = 0xFFFFFFFF


def blake3(data: bytes) -> bytes:
    return _subtree(data, 0, struct.pack("<8I", *IV), 0, ROOT)


def keyed_blake3(key: bytes, data: bytes) -> bytes:
    return _subtree(data, 0, key, KEYED_HASH, ROOT)


def _subtree(data: bytes, first_chunk: int, key: bytes, mode: int, root: int) -> bytes:
    if len(data) <= CHUNK_SIZE:
        return _chunk(data, first_chunk, key, mode, root)
    # The left side takes the largest power of two of chunks that leaves a byte for the right.
    chunks = 1
    while 2 * chunks * CHUNK_SIZE < len(data):
        chunks *= 2
    left = _subtree(data[: chunks * CHUNK_SIZE], first_chunk, key, mode, 0)
    right = _subtree(data[chunks * CHUNK_SIZE :], first_chunk + chunks, key, mode, 0)
    return _compress(key, left + right, 0, mode | PARENT | root)


def _chunk(data: bytes, number: int, key: bytes, mode: int, root: int) -> bytes:
    chain = key
    # Empty input is still one block.
    for start in range(0, max(len(data), 1), BLOCK_SIZE):
        flags = mode
        if start == 0:
            flags |= CHUNK_START
        if start + BLOCK_SIZE >= len(data):
            flags |= CHUNK_END | root
        chain = _compress(chain, data[start : start + BLOCK_SIZE], number, flags)
    return chain


def _compress(chain: bytes, block: bytes, counter: int, flags: int) -> bytes:
    v = [*struct.unpack("<8I", chain), *IV[:4], counter & WORD, counter >> 32, len(block), flags]
    m: Sequence[int] = struct.unpack("<16I", block.ljust(BLOCK_SIZE, b"\0"))
    for _ in range(7):
        for i, (a, b, c, d) in enumerate(COLUMNS + DIAGONALS):
            v[a], v[b], v[c], v[d] = _mix(v[a], v[b], v[c], v[d], m[2 * i], m[2 * i + 1])
        m = [m[i] for i in PERMUTATION]
    return struct.pack("<8I", *(v[i] ^ v[i + 8] for i in range(8)))


def _mix(a: int, b: int, c: int, d: int, x: int, y: int) -> tuple[int, int, int, int]:
    for word, first_rotation, second_rotation in ((x, 16, 12), (y, 8, 7)):
        a = (a + b + word) & WORD
        d ^= a
        d = (d >> first_rotation | d << 32 - first_rotation) & WORD
        c = (c + d) & WORD
        b ^= c
        b = (b >> second_rotation | b << 32 - second_rotation) & WORD
    return a, b, c, d
