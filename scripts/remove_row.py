#!/usr/bin/env python3
"""Plays the cheat in the demo: cuts one row out of an edges-only proof of `in P` or `out P`.

The result is well formed: it is the witness of the same tree without that row.
Usage: remove_row.py CID NAME < PROOF > FORGED
"""

import io
import sys
from dataclasses import dataclass

HIDDEN, LEAF, FORK = range(3)
KEY_SIZE = 64


@dataclass
class Node:
    kind: int
    path: bytes = b""  # A leaf's key or a fork's prefix.
    bits: int = 0
    body: bytes = b""  # A hidden node's hash or a leaf's value.
    children: tuple["Node", ...] = ()


class Reader(io.BytesIO):
    def varint(self) -> int:
        byte = self.read(1)[0]
        return byte if byte < 0x80 else byte - 0x80 + (self.varint() << 7)

    def sized(self) -> bytes:
        return self.read(self.varint())

    def node(self, known: bytes = b"") -> Node:
        kind = self.read(1)[0]
        if kind == HIDDEN:
            return Node(kind, body=self.read(32))
        if kind == LEAF:
            return Node(kind, known + self.read(KEY_SIZE - len(known)), body=self.sized())
        bits = self.varint()
        path = known + self.read((bits + 7) // 8 - len(known))
        whole = path[: (bits + 1) // 8]
        right = whole[:-1] + bytes([whole[-1] | 1]) if bits % 8 == 7 else whole
        return Node(kind, path, bits, children=(self.node(whole), self.node(right)))


def varint(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + varint(number >> 7)


def sized(data: bytes) -> bytes:
    return varint(len(data)) + data


def encode(node: Node, known: int = 0) -> bytes:
    if node.kind == HIDDEN:
        return bytes([HIDDEN]) + node.body
    if node.kind == LEAF:
        return bytes([LEAF]) + node.path[known:] + sized(node.body)
    children = b"".join(encode(child, (node.bits + 1) // 8) for child in node.children)
    return bytes([FORK]) + varint(node.bits) + node.path[known:] + children


def without(node: Node, cid: bytes) -> Node:
    kept = [child for child in node.children if not (child.kind == LEAF and child.path.endswith(cid))]
    if len(kept) == 1:
        return kept[0]
    return Node(node.kind, node.path, node.bits, node.body, tuple(without(child, cid) for child in kept))


def main() -> None:
    cid, name = bytes.fromhex(sys.argv[1]), sys.argv[2].encode()
    proof = Reader(sys.stdin.buffer.read())
    head = proof.read(10) + sized(proof.sized()) + sized(proof.sized()) + proof.read(8) + proof.read(1)
    if head[-1]:
        head += sized(proof.sized()) + proof.read(96)
    head += sized(proof.sized()) + proof.read(2)  # The hint, and the count and tree of the one witness.
    witness = encode(without(Reader(proof.sized()).node(), cid))
    texts = [text for _ in range(proof.varint()) if (text := proof.sized()) != name]
    tail = varint(len(texts)) + b"".join(map(sized, texts)) + proof.read()
    sys.stdout.buffer.write(head + sized(witness) + tail)


if __name__ == "__main__":
    main()
