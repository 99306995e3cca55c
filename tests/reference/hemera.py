"""Hemera 0.2, one state at a time."""

P = 2**64 - 2**32 + 1
CHUNK_SIZE = 4096
DIAGONAL = [
    int(word, 16)
    for word in """de9b91a467d6afc0 c5f16b9c76a9be17 0ab0fef2d540ac55 3001d27009d05773
                   ed23b1f906d3d9eb 5ce73743cba97054 1c3bab944af4ba24 2faa105854dbafae
                   53ffb3ae6d421a10 bcda9df8884ba396 fc1273e4a31807bb c77952573d5142c0
                   56683339a819b85e 328fcbd8f0ddc8eb b5101e303fce9cb7 774487b8c40089bb""".split()
]


def sponge(data: bytes, domain_tag: int) -> bytes:
    return _digest(_absorb(data, domain_tag, CONSTANTS))


def tree_hash(data: bytes) -> bytes:
    return _digest(_subtree([data[at : at + CHUNK_SIZE] for at in range(0, len(data) or 1, CHUNK_SIZE)], 0, 1))


def _subtree(chunks: list[bytes], first: int, root: int) -> list[int]:
    if len(chunks) == 1:
        state = _absorb(chunks[0], 0, CONSTANTS)[:4] + [0] * 4 + [first, 4 + root]
    else:
        left = 1 << (len(chunks) - 1).bit_length() - 1
        state = _subtree(chunks[:left], first, 0) + _subtree(chunks[left:], first + left, 0) + [0, 2 + root]
    return _permute(state + [0] * 6, CONSTANTS)[:4]


def _digest(state: list[int]) -> bytes:
    return b"".join(word.to_bytes(8, "little") for word in state[:4])


def _absorb(data: bytes, domain_tag: int, constants: list[int]) -> list[int]:
    state = [0] * 11 + [domain_tag] + [0] * 4
    padded = data + b"\1"
    for start in range(0, len(padded), 56):
        for i in range(8):
            state[i] += int.from_bytes(padded[start + 7 * i : start + 7 * i + 7], "little")
        if start + 56 >= len(padded):
            state[10] = len(data)
        state = _permute(state, constants)
    return state


def _permute(state: list[int], constants: list[int]) -> list[int]:
    state = _mix(state)
    for number in range(8):
        for constant in constants[128:] if number == 4 else []:
            first = (state[0] + constant) % P
            state[0] = first and pow(first, -1, P)
            total = sum(state)
            state = [(factor * word + total) % P for factor, word in zip(DIAGONAL, state)]
        state = _mix([(word + constant) ** 7 % P for word, constant in zip(state, constants[16 * number :])])
    return state


def _mix(state: list[int]) -> list[int]:
    mixed = []
    for start in range(0, 16, 4):
        a, b, c, d = state[start : start + 4]
        mixed += [2 * a + 3 * b + c + d, a + 2 * b + 3 * c + d, a + b + 2 * c + 3 * d, 3 * a + b + c + 2 * d]
    columns = [sum(mixed[i::4]) for i in range(4)]
    return [(word + column) % P for word, column in zip(mixed, columns * 4)]


def _derive_constants() -> list[int]:
    zeros = [0] * 144
    state = _absorb(b"cyber", 0, zeros)
    derived: list[int] = []
    while len(derived) < 144:
        derived += state[:8]
        state = _permute(state, zeros)
    return derived


CONSTANTS = _derive_constants()
