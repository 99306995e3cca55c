"""What commits carry: the genesis record, and batches of signals."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from .encoding import Reader, decode, require, utf8
from .hashes import SUITE, Domain, H, batch_hash, is_digest, neuron_id, signal_id, text_cid
from .schema import LAST_TIME, MAX_TEXT_SIZE
from .signatures import SIGNAL_TAG, check_tagged

SIGNATURE_SIZE = 64


@dataclass(frozen=True)
class Genesis:
    id: bytes
    founder: bytes
    time: int
    salt: bytes
    name: str


@dataclass(frozen=True)
class Mention:
    """An entry of a signal's particle list."""

    cid: bytes
    text: str | None


@dataclass(frozen=True)
class Link:
    valence: int
    source: int
    target: int
    amount: int

    def places(self) -> list[int]:
        """The places in the particle list that this operation uses, in order."""
        return [self.source, self.target]


Operation = Link


@dataclass(frozen=True)
class Signal:
    id: bytes
    genesis_id: bytes
    neuron: bytes
    made_on: bytes
    sequence: int
    time: int
    particles: list[Mention]
    operations: list[Operation]


@dataclass(frozen=True)
class Batch:
    hash: bytes
    signals: list[Signal]


def decode_genesis(data: bytes) -> Genesis:
    def read(reader: Reader) -> Genesis:
        reader.header(b"bbg-genesis")
        require(reader.u8() == SUITE, "an unknown hash suite")
        return Genesis(H(Domain.GENESIS, data), reader.take(32), reader.u64(), reader.take(16), reader.text())

    genesis = decode(data, read)
    require(genesis.time <= LAST_TIME, "the genesis is after the year 9999")
    return genesis


def decode_batch(data: bytes) -> Batch:
    """Also checks each signal's signature."""
    reader = Reader(data)
    reader.header(b"bbg-batch")
    signals = reader.until_end(_entry)
    require(len(signals) > 0, "a batch is empty")
    return Batch(batch_hash(data), signals)


def _entry(reader: Reader) -> Signal:
    require(reader.u8() == 1, "an unknown kind of batch entry")
    data = reader.sized()
    body, signature = data[:-SIGNATURE_SIZE], data[-SIGNATURE_SIZE:]
    return decode(body, partial(_signal, signal_id(body), signature))


def _signal(id: bytes, signature: bytes, reader: Reader) -> Signal:
    reader.header(b"bbg-signal")
    genesis_id, public_key, made_on = reader.hash(), reader.take(32), reader.hash()
    check_tagged(public_key, signature, SIGNAL_TAG, id)
    sequence, time = reader.varint(), reader.varint()
    require(time <= LAST_TIME, "a signal is after the year 9999")
    particles, operations = reader.counted(_mention), reader.counted(_operation)
    require(len(operations) > 0, "a signal has no operation")
    first_uses = list(dict.fromkeys(place for operation in operations for place in operation.places()))
    require(first_uses == list(range(len(particles))), "particles are not listed in order of first use")
    return Signal(id, genesis_id, neuron_id(public_key), made_on, sequence, time, particles, operations)


def _mention(reader: Reader) -> Mention:
    data = reader.sized()
    require(len(data) <= MAX_TEXT_SIZE, "a text is over 1 MiB")
    text = utf8(data)
    cid = text_cid(text) if text else reader.hash()
    require(is_digest(cid), "a cid is not a digest of the suite")
    return Mention(cid, text or None)


def _operation(reader: Reader) -> Operation:
    code = reader.u8()
    require(code in OPERATIONS, "an unknown operation")
    return OPERATIONS[code](reader)


def _link(valence: int, reader: Reader) -> Link:
    link = Link(valence, reader.varint(), reader.varint(), reader.varint())
    require(link.amount >= 1, "a link has no amount")
    return link


OPERATIONS: dict[int, Callable[[Reader], Operation]] = {
    1: partial(_link, -1),
    2: partial(_link, 0),
    3: partial(_link, 1),
}
