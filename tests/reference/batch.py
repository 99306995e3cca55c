"""A batch: signals, an epoch, or twins."""

from dataclasses import dataclass

from .encoding import Reader, decode, require
from .hashes import batch_hash
from .sealed import Sealed
from .signals import Signal, decode_signal
from .twins import Twins

SIGNAL, SEALED, EPOCH, TWINS = 1, 2, 3, 5
MAX_SIZE = 4 << 30
MAX_LINKS = 10**9

Entry = Signal | Sealed


@dataclass(frozen=True)
class SignalBatch:
    hash: bytes
    entries: list[Entry]


@dataclass(frozen=True)
class EpochBatch:
    hash: bytes
    number: int


@dataclass(frozen=True)
class TwinBatch:
    hash: bytes
    pairs: list[Twins]


Batch = SignalBatch | EpochBatch | TwinBatch


def decode_batch(data: bytes) -> Batch:
    """Also checks each signal's signature."""
    require(len(data) <= MAX_SIZE, "a batch is over 4 GiB")
    reader = Reader(data)
    reader.header(b"bbg-batch")
    read = reader.until_end(_entry)
    if len(read) == 1 and isinstance(read[0], list):
        require(len(read[0]) > 0, "a list of twins is empty")
        return TwinBatch(batch_hash(data), read[0])
    if len(read) == 1 and isinstance(read[0], int):
        return EpochBatch(batch_hash(data), read[0])
    entries = [each for each in read if isinstance(each, (Signal, Sealed))]
    require(len(read) > 0, "a batch is empty")
    require(len(entries) == len(read), "an epoch or a list of twins is not alone")
    require(all(isinstance(each, Signal) for each in entries[1:]), "sealed signals are not first")
    links = sum(len(each.links) if isinstance(each, Signal) else len(each.records) for each in entries)
    require(links <= MAX_LINKS, "a batch has too many links")
    return SignalBatch(batch_hash(data), entries)


def _entry(reader: Reader) -> Entry | int | list[Twins]:
    """An epoch is its number."""
    kind = reader.u8()
    if kind == EPOCH:
        return reader.varint()
    if kind == TWINS:
        return reader.counted(Twins.read)
    if kind == SEALED:
        return decode(reader.sized(), Sealed.read)
    require(kind == SIGNAL, "an unknown kind of batch entry")
    signal = decode_signal(reader.sized())
    require(not signal.private, "a private signal is not sealed")
    return signal
