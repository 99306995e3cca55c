"""The operations of a signal, and the form of each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from .encoding import Reader, require
from .leaves import FileCommitment, read_coordinates
from .mention import Mention
from .schema import LAST_TIME, MAX_AMOUNT, MAX_SHORT_TEXT_SIZE


@dataclass(frozen=True)
class RecordName:
    signal: bytes
    number: int


@dataclass(frozen=True)
class Payment:
    owner: bytes
    amount: int


@dataclass(frozen=True)
class Link:
    valence: int
    source: int  # The ends are places in the signal's particle list.
    target: int
    amount: int


@dataclass(frozen=True)
class Salt:
    salt: bytes
    private: bool


@dataclass(frozen=True)
class Grant:
    public_key: bytes
    allowed: bool


@dataclass(frozen=True)
class Principal:
    neuron: bytes


@dataclass(frozen=True)
class Mark:
    pass


@dataclass(frozen=True)
class Unlink:
    record: RecordName
    source: bytes
    target: bytes
    amount: int
    valence: int
    time: int
    blinding: bytes | None


@dataclass(frozen=True)
class CreateCoin:
    symbol: str
    authority: bytes
    cap: int


@dataclass(frozen=True)
class MintCoins:
    coin: bytes
    payment: Payment


@dataclass(frozen=True)
class SpendCoins:
    coin: bytes
    inputs: list[tuple[RecordName, int]]
    payments: list[Payment]
    bridged: int


@dataclass(frozen=True)
class MintCard:
    content: Mention
    metadata: str


@dataclass(frozen=True)
class TransferCard:
    card: bytes
    owner: bytes


@dataclass(frozen=True)
class SetName:
    name: str
    target: Mention


@dataclass(frozen=True)
class SetLocation:
    latitude: int
    longitude: int


@dataclass(frozen=True)
class PutFile:
    cid: bytes
    commitment: FileCommitment


@dataclass(frozen=True)
class ReclaimFile:
    cid: bytes


# What acts as its signal is admitted. Links wait for the end of the batch, and a salt does nothing.
Action = (
    Unlink
    | CreateCoin
    | MintCoins
    | SpendCoins
    | MintCard
    | TransferCard
    | SetName
    | SetLocation
    | PutFile
    | ReclaimFile
)
Operation = Link | Action | Grant | Principal | Mark | Salt


def read_operation(reader: Reader) -> Operation:
    code = reader.u8()
    require(code in OPERATIONS, "an unknown operation")
    return OPERATIONS[code](reader)


def read_time(reader: Reader) -> int:
    time = reader.varint()
    require(time <= LAST_TIME, "a time is after the year 9999")
    return time


def read_amount(reader: Reader) -> int:
    amount = reader.varint()
    require(1 <= amount <= MAX_AMOUNT, "an amount is out of range")
    return amount


def _short_text(reader: Reader, least: int) -> str:
    text = reader.text()
    require(least <= len(text.encode()) <= MAX_SHORT_TEXT_SIZE, "a text is empty or over 4,096 bytes")
    return text


def _short_mention(reader: Reader) -> Mention:
    mention = Mention.read(reader)
    require(len((mention.text or "").encode()) <= MAX_SHORT_TEXT_SIZE, "a text is over 4,096 bytes")
    return mention


def read_record_name(reader: Reader) -> RecordName:
    return RecordName(reader.hash(), reader.varint())


def _payment(reader: Reader) -> Payment:
    return Payment(reader.hash(), read_amount(reader))


def _link(valence: int, reader: Reader) -> Link:
    return Link(valence, reader.varint(), reader.varint(), read_amount(reader))


def _unlink(reader: Reader) -> Unlink:
    record, source, target, amount = read_record_name(reader), reader.hash(), reader.hash(), read_amount(reader)
    valence, time = reader.svarint(), read_time(reader)
    require(abs(valence) <= 1, "a valence is out of range")
    return Unlink(record, source, target, amount, valence, time, reader.maybe(Reader.hash))


def _spend_coins(reader: Reader) -> SpendCoins:
    coin, inputs = reader.hash(), reader.counted(lambda r: (read_record_name(r), read_amount(r)))
    payments, bridged = reader.counted(_payment), reader.varint()
    total = sum(amount for _, amount in inputs)
    require(1 <= total <= MAX_AMOUNT, "a spend's inputs are out of range")
    require(total == sum(payment.amount for payment in payments) + bridged, "a spend does not balance")
    return SpendCoins(coin, inputs, payments, bridged)


OPERATIONS: dict[int, Callable[[Reader], Operation]] = {
    1: partial(_link, -1),
    2: partial(_link, 0),
    3: partial(_link, 1),
    4: lambda r: Salt(r.take(32), r.flag()),
    5: lambda r: Grant(r.take(32), r.flag()),
    6: lambda r: Principal(r.hash()),
    7: lambda _: Mark(),
    16: _unlink,
    17: lambda r: CreateCoin(_short_text(r, 1), r.hash(), read_amount(r)),
    18: lambda r: MintCoins(r.hash(), _payment(r)),
    19: _spend_coins,
    20: lambda r: MintCard(_short_mention(r), _short_text(r, 0)),
    21: lambda r: TransferCard(r.hash(), r.hash()),
    22: lambda r: SetName(_short_text(r, 1), _short_mention(r)),
    23: lambda r: SetLocation(*read_coordinates(r)),
    24: lambda r: PutFile(r.hash(), FileCommitment.read(r)),
    25: lambda r: ReclaimFile(r.hash()),
}
