"""All records, and which are spent: by the bits that spends set under rules 1, and exactly under rules 2."""

from collections import defaultdict

from .encoding import be64, require, u16, varint
from .leaves import Record
from .records import CHUNK_BITS, archived_chunks, removal, removal_key
from .schema import Tree
from .tree import Leaves, as_list

Place = tuple[int, int]  # A record's position and epoch.


class MutatorSet:
    def __init__(self) -> None:
        self.records: list[Record] = []
        self.bits: set[int] = set()
        self.frozen: int | None = None  # The number of records when rules 2 began.
        self.spent_public: dict[int, Place | None] = {}  # By position, with its twin.
        self.spent_private: set[bytes] = set()

    def is_spent(self, position: int) -> bool:
        """Of a public record."""
        if self.frozen is not None and position >= self.frozen:
            return position in self.spent_public
        return position in self.spent_public or self.bits.issuperset(self._removal_at(position))

    def last_twin(self, place: Place) -> Place:
        twin = self.spent_public.get(place[0])
        return place if twin is None else self.last_twin(twin)

    def spend_public(self, position: int) -> None:
        require(not self.is_spent(position), "a record is already spent")
        if self.frozen is None:
            self.bits.update(self._removal_at(position))
        else:
            self.spent_public[position] = None

    def spend_private(self, bits: list[int]) -> None:
        is_spent = removal_key(bits) in self.spent_private or self.bits.issuperset(bits)
        require(not is_spent, "a record is already spent")
        if self.frozen is None:
            self.bits.update(bits)
        else:
            self.spent_private.add(removal_key(bits))

    def _removal_at(self, position: int) -> list[int]:
        return removal(self.records[position].commitment, position)

    def trees(self) -> dict[Tree, Leaves]:
        chunks: defaultdict[int, bytes] = defaultdict(bytes)
        for bit in sorted(self.bits):
            chunks[bit // CHUNK_BITS] += u16(bit % CHUNK_BITS)
        archived = archived_chunks(len(self.records) if self.frozen is None else self.frozen)
        return {
            Tree.CYBERLINKS: as_list([record.encode() for record in self.records]),
            Tree.SPENT: as_list([chunks.get(number, b"") for number in range(archived)]),
            Tree.BALANCE: {be64(number): chunk for number, chunk in chunks.items() if number >= archived},
            Tree.SPENT_PUBLIC: {
                be64(position): b"".join(map(varint, twin or ())) for position, twin in self.spent_public.items()
            },
            Tree.SPENT_PRIVATE: dict.fromkeys(self.spent_private, b""),
        }
