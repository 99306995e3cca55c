"""The values that claims read from the trees."""

from dataclasses import dataclass

from .encoding import Reader, require, svarint, u8, varint


def _two_flags(reader: Reader) -> tuple[bool, bool]:
    flags = reader.u8()
    require(flags <= 3, "a leaf has an unknown flag")
    return bool(flags & 1), bool(flags & 2)


@dataclass
class Axon:
    source: bytes
    target: bytes
    weight: int = 0
    yes: int = 0
    no: int = 0
    meta_score: int = 0
    born: int = 0
    last_linked: int = 0

    @staticmethod
    def read(reader: Reader) -> "Axon":
        source, target = reader.hash(), reader.hash()
        weight, yes, no, meta_score = reader.varint(), reader.varint(), reader.varint(), reader.svarint()
        return Axon(source, target, weight, yes, no, meta_score, reader.varint(), reader.varint())

    def encode(self) -> bytes:
        totals = varint(self.weight) + varint(self.yes) + varint(self.no) + svarint(self.meta_score)
        return self.source + self.target + totals + varint(self.born) + varint(self.last_linked)


@dataclass
class Particle:
    has_text: bool = False
    energy: int = 0
    rank: int = 0
    axon: Axon | None = None

    @staticmethod
    def read(reader: Reader) -> "Particle":
        has_text, is_axon = _two_flags(reader)
        return Particle(has_text, reader.varint(), reader.varint(), Axon.read(reader) if is_axon else None)

    def encode(self) -> bytes:
        common = u8(self.has_text + 2 * (self.axon is not None)) + varint(self.energy) + varint(self.rank)
        return common + (self.axon.encode() if self.axon else b"")


@dataclass
class Edge:
    """In axons_out and axons_in. The flags follow the link's direction, not the order of the key."""

    source_has_text: bool
    target_has_text: bool

    @staticmethod
    def read(reader: Reader) -> "Edge":
        return Edge(*_two_flags(reader))

    def encode(self) -> bytes:
        return u8(self.source_has_text + 2 * self.target_has_text)


@dataclass
class Neuron:
    focus: int = 0
    karma: int = 0
    stake: int = 0

    @staticmethod
    def read(reader: Reader) -> "Neuron":
        return Neuron(reader.varint(), reader.varint(), reader.varint())

    def encode(self) -> bytes:
        return varint(self.focus) + varint(self.karma) + varint(self.stake)


@dataclass
class Snapshot:
    """An earlier state: its bbg_root in time, and its root in accumulator."""

    hash: bytes
    t: int

    @staticmethod
    def read(reader: Reader) -> "Snapshot":
        return Snapshot(reader.hash(), reader.varint())

    def encode(self) -> bytes:
        return self.hash + varint(self.t)


@dataclass
class Applied:
    """In applied, for a signal that was not skipped."""

    epoch: int
    first_record: int
    records: int


def read_outcome(reader: Reader) -> Applied | None:
    """None for a skipped signal."""
    return None if reader.flag() else Applied(reader.varint(), reader.varint(), reader.varint())


def encode_outcome(leaf: Applied | None) -> bytes:
    return u8(0) + varint(leaf.epoch) + varint(leaf.first_record) + varint(leaf.records) if leaf else u8(1)


@dataclass
class BatchSummary:
    """In signals."""

    hash: bytes
    t: int
    signals: int

    @staticmethod
    def read(reader: Reader) -> "BatchSummary":
        return BatchSummary(reader.hash(), reader.varint(), reader.varint())

    def encode(self) -> bytes:
        return self.hash + varint(self.t) + varint(self.signals)
