"""Equal links of marked signals that both sides of a merge added, and that count once."""

from dataclasses import dataclass, replace

from .actions import find_link, take_back
from .encoding import Invalid, Reader, require
from .mutator_set import Place
from .operations import Unlink, read_amount, read_record_name
from .world import World


@dataclass(frozen=True)
class Twins:
    neuron: bytes
    newer: Unlink
    older: Unlink

    @staticmethod
    def read(reader: Reader) -> "Twins":
        neuron, record, source, target = reader.hash(), read_record_name(reader), reader.hash(), reader.hash()
        newer = Unlink(record, source, target, read_amount(reader), reader.svarint(), reader.varint(), None)
        require(abs(newer.valence) <= 1, "a valence is out of range")
        return Twins(neuron, newer, replace(newer, record=read_record_name(reader), time=reader.varint()))


def apply_twins(world: World, pairs: list[Twins], first_brought: int) -> None:
    require(len({pair.older.record for pair in pairs}) == len(pairs), "a twin is listed twice")
    for pair in pairs:
        newer, older = _find(world, pair)
        require(older[0] < first_brought <= newer[0], "twins are not from the two sides of a merge")
        require(not world.mutator_set.is_spent(older[0]), "a twin is spent")
        _spend(world, pair, newer, older)


def merge_twins(world: World, pairs: list[Twins], first_brought: int) -> None:
    for pair in pairs:
        try:
            places = _find(world, pair)
        except Invalid:
            continue
        first, second = map(world.mutator_set.last_twin, places)
        if first == second or all(position < first_brought for position, _ in places):
            continue
        if not world.mutator_set.is_spent(first[0]):
            _spend(world, pair, first, second)
        elif not world.mutator_set.is_spent(second[0]):
            _spend(world, pair, second, first)


def _find(world: World, pair: Twins) -> tuple[Place, Place]:
    require({pair.newer.record.signal, pair.older.record.signal} <= world.marked, "a twin is not marked")
    return find_link(world, pair.neuron, pair.newer), find_link(world, pair.neuron, pair.older)


def _spend(world: World, pair: Twins, place: Place, twin: Place) -> None:
    take_back(world, pair.neuron, pair.newer, place)
    world.mutator_set.spent_public[place[0]] = twin
