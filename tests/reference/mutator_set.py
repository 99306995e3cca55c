"""All records, and the bits that spends have set. The window's place follows from the number of records."""

from collections import defaultdict

from .encoding import be64, require, u16
from .leaves import Record
from .records import CHUNK_BITS, archived_chunks
from .schema import Tree
from .tree import Leaves, as_list


class MutatorSet:
    def __init__(self) -> None:
        self.records: list[Record] = []
        self.bits: set[int] = set()

    def remove(self, removal: list[int]) -> None:
        require(not self.bits.issuperset(removal), "a record is already spent")
        self.bits.update(removal)

    def trees(self) -> dict[Tree, Leaves]:
        chunks: defaultdict[int, bytes] = defaultdict(bytes)
        for bit in sorted(self.bits):
            chunks[bit // CHUNK_BITS] += u16(bit % CHUNK_BITS)
        archived = archived_chunks(len(self.records))
        return {
            Tree.CYBERLINKS: as_list([record.encode() for record in self.records]),
            Tree.SPENT: as_list([chunks.get(number, b"") for number in range(archived)]),
            Tree.BALANCE: {be64(number): chunk for number, chunk in chunks.items() if number >= archived},
        }
