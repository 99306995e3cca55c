"""The values that claims read from the trees."""

from dataclasses import dataclass, field

from .encoding import Reader, ascending, require, svarint, text, u8, varint
from .mention import Mention
from .records import CHUNK_BITS
from .schema import DEGREE, MAX_FILE_SIZE, MAX_LATITUDE, MAX_LONGITUDE


def _two_flags(reader: Reader) -> tuple[bool, bool]:
    flags = reader.u8()
    require(flags <= 3, "a leaf has an unknown flag")
    return bool(flags & 1), bool(flags & 2)


@dataclass(frozen=True)
class Totals:
    """What some links between the same ends add up to."""

    weight: int = 0
    yes: int = 0
    no: int = 0
    meta_score: int = 0

    @staticmethod
    def of_link(amount: int, valence: int) -> "Totals":
        return Totals(amount, amount if valence == 1 else 0, amount if valence == -1 else 0, valence)

    @staticmethod
    def read(reader: Reader) -> "Totals":
        return Totals(reader.varint(), reader.varint(), reader.varint(), reader.svarint())

    def encode(self) -> bytes:
        return varint(self.weight) + varint(self.yes) + varint(self.no) + svarint(self.meta_score)

    def plus(self, other: "Totals") -> "Totals":
        yes, no = self.yes + other.yes, self.no + other.no
        return Totals(self.weight + other.weight, yes, no, self.meta_score + other.meta_score)

    def minus(self, other: "Totals") -> "Totals":
        yes, no = max(self.yes - other.yes, 0), max(self.no - other.no, 0)
        return Totals(self.weight - other.weight, yes, no, self.meta_score - other.meta_score)


@dataclass
class Axon:
    source: bytes
    target: bytes
    totals: Totals = Totals()
    born: int = 0
    last_linked: int = 0

    @staticmethod
    def read(reader: Reader) -> "Axon":
        return Axon(reader.hash(), reader.hash(), Totals.read(reader), reader.varint(), reader.varint())

    def encode(self) -> bytes:
        return self.source + self.target + self.totals.encode() + varint(self.born) + varint(self.last_linked)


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


@dataclass(frozen=True)
class Record:
    """In cyberlinks."""

    commitment: bytes
    private: bool = False
    epoch: int = field(default=0, compare=False)  # Of a private record's arrival.

    @staticmethod
    def read(reader: Reader) -> "Record":
        commitment, private = reader.hash(), not reader.at_end()
        return Record(commitment, private, reader.varint() if private else 0)

    def encode(self) -> bytes:
        return self.commitment + (varint(self.epoch) if self.private else b"")


def read_chunk(reader: Reader) -> list[int]:
    offsets = reader.until_end(Reader.u16)
    require(ascending([*offsets, CHUNK_BITS]), "a chunk's offsets are out of order or range")
    return offsets


@dataclass
class Coin:
    symbol: str
    authority: bytes
    cap: int
    supply: int = 0
    burned: int = 0

    @staticmethod
    def read(reader: Reader) -> "Coin":
        return Coin(reader.text(), reader.hash(), reader.varint(), reader.varint(), reader.varint())

    def encode(self) -> bytes:
        amounts = varint(self.cap) + varint(self.supply) + varint(self.burned)
        return text(self.symbol) + self.authority + amounts


@dataclass
class Card:
    owner: bytes
    content: Mention
    metadata: str
    target: Mention | None = None

    @staticmethod
    def read(reader: Reader) -> "Card":
        return Card(reader.hash(), Mention.read(reader), reader.text(), reader.maybe(Mention.read))

    def encode(self) -> bytes:
        target = u8(1) + self.target.encode() if self.target else u8(0)
        return self.owner + self.content.encode() + text(self.metadata) + target


def read_coordinates(reader: Reader) -> tuple[int, int]:
    latitude, longitude = reader.svarint(), reader.svarint()
    require(abs(latitude) <= MAX_LATITUDE and abs(longitude) <= MAX_LONGITUDE, "a location is out of range")
    return latitude, longitude


@dataclass(frozen=True)
class Location:
    """In locations and places."""

    latitude: int
    longitude: int
    time: int
    signal: bytes

    @staticmethod
    def read(reader: Reader) -> "Location":
        return Location(*read_coordinates(reader), reader.varint(), reader.hash())

    def encode(self) -> bytes:
        return svarint(self.latitude) + svarint(self.longitude) + varint(self.time) + self.signal


def place_key(latitude: int, longitude: int, neuron: bytes) -> bytes:
    return u8((latitude + MAX_LATITUDE) // DEGREE) + (longitude + MAX_LONGITUDE).to_bytes(4, "big") + neuron


@dataclass(frozen=True)
class FileCommitment:
    size: int
    shares_root: bytes
    body: bytes

    @staticmethod
    def read(reader: Reader) -> "FileCommitment":
        require(reader.u8() == 1, "an unknown version of a file's commitment")
        commitment = FileCommitment(reader.varint(), reader.hash(), reader.hash())
        require(commitment.size <= MAX_FILE_SIZE, "a file is too large")
        return commitment

    def encode(self) -> bytes:
        return u8(1) + varint(self.size) + self.shares_root + self.body


@dataclass(frozen=True)
class File:
    commitment: FileCommitment
    publisher: bytes

    @staticmethod
    def read(reader: Reader) -> "File":
        return File(FileCommitment.read(reader), reader.hash())

    def encode(self) -> bytes:
        return self.commitment.encode() + self.publisher
