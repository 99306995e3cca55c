"""A checkpoint lists the roots of all trees; its hash is the root that users pin."""

from collections.abc import Mapping
from dataclasses import dataclass

from .encoding import Reader, ascending, counted, require, text, u8, u64
from .hashes import SUITE, Domain, H
from .schema import SECTIONS, Tree
from .tree import EMPTY_ROOT

MAGIC = b"bbg-checkpoint"


@dataclass(frozen=True)
class Checkpoint:
    genesis_id: bytes
    t: int
    sections: dict[str, list[bytes]]  # As listed: ascending, and with any unknown ones.

    @staticmethod
    def of(genesis_id: bytes, t: int, roots: Mapping[Tree, bytes]) -> "Checkpoint":
        sections = {name: [roots[tree] for tree in SECTIONS[name]] for name in sorted(SECTIONS)}
        return Checkpoint(genesis_id, t, {name: each for name, each in sections.items() if _in_use(each)})

    @staticmethod
    def read(reader: Reader) -> "Checkpoint":
        reader.header(MAGIC)
        require(reader.u8() == SUITE, "an unknown hash suite")
        genesis_id, t = reader.hash(), reader.u64()
        sections = reader.until_end(lambda r: (r.text(), r.counted(Reader.hash)))
        require(ascending([name.encode() for name, _ in sections]), "sections are out of order")
        for name, roots in sections:
            require(name != "", "a section has no name")
            require(_in_use(roots), "an empty section is listed")
            require(name not in SECTIONS or len(roots) == len(SECTIONS[name]), "a section has the wrong size")
        return Checkpoint(genesis_id, t, dict(sections))

    def encode(self) -> bytes:
        return self._header() + b"".join(text(name) + counted(roots) for name, roots in self.sections.items())

    def tree_root(self, tree: Tree) -> bytes:
        return self._roots(tree.section)[SECTIONS[tree.section].index(tree)]

    def section_hash(self, name: str) -> bytes:
        return H(Domain.SECTION, b"".join(self._roots(name)))

    def root(self) -> bytes:
        sections = b"".join(text(name) + self.section_hash(name) for name in self.sections)
        return H(Domain.CHECKPOINT, self._header() + sections)

    def _roots(self, name: str) -> list[bytes]:
        return self.sections[name] if name in self.sections else [EMPTY_ROOT] * len(SECTIONS[name])

    def _header(self) -> bytes:
        return MAGIC + u8(1) + u8(SUITE) + self.genesis_id + u64(self.t)


def _in_use(roots: list[bytes]) -> bool:
    return any(root != EMPTY_ROOT for root in roots)
