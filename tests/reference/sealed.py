"""The entry that stands for a batch's private signals, and its form."""

from collections.abc import Sequence
from dataclasses import dataclass

from .encoding import Reader, ascending, require
from .leaves import Totals
from .mention import Mention
from .records import REMOVAL_BITS, window
from .schema import MAX_AMOUNT

NOTE_SIZE = 73


@dataclass(frozen=True)
class Account:
    neuron: bytes
    staked: int
    released: int
    refunded: int


@dataclass(frozen=True)
class SealedAxon:
    source: int  # The ends are places in the entry's particle list.
    target: int
    totals: Totals


@dataclass(frozen=True)
class SealedRecord:
    commitment: bytes
    note: bytes


@dataclass(frozen=True)
class Withdrawal:
    source: bytes
    target: bytes
    born: int
    totals: Totals


@dataclass(frozen=True)
class Spends:
    epoch: int
    length: int
    candidates_hash: bytes
    removals: list[list[int]]
    withdrawals: list[Withdrawal]

    @staticmethod
    def read(reader: Reader) -> "Spends":
        epoch, length, candidates_hash = reader.varint(), reader.varint(), reader.hash()
        removals = reader.counted(lambda r: r.counted(Reader.varint))
        withdrawals = reader.counted(lambda r: Withdrawal(r.hash(), r.hash(), r.varint(), Totals.read(r)))
        return Spends(epoch, length, candidates_hash, removals, withdrawals)

    def candidates(self, removal: list[int]) -> list[int]:
        return [at for at in range(self.length) if all(bit in window(at) for bit in removal)]


@dataclass(frozen=True)
class Sealed:
    ids: list[bytes]
    accounts: list[Account]
    particles: list[Mention]
    axons: list[SealedAxon]
    sender: bytes
    records: list[SealedRecord]
    spends: Spends | None

    @staticmethod
    def read(reader: Reader) -> "Sealed":
        entry = Sealed(
            reader.counted(Reader.hash),
            reader.counted(lambda r: Account(r.hash(), r.varint(), r.varint(), r.varint())),
            reader.counted(Mention.read),
            reader.counted(lambda r: SealedAxon(r.varint(), r.varint(), Totals.read(r))),
            reader.take(32),
            reader.counted(lambda r: SealedRecord(r.hash(), r.take(NOTE_SIZE))),
            reader.maybe(Spends.read),
        )
        check_form(entry)
        return entry


def check_form(entry: Sealed) -> None:
    require(ascending(entry.ids), "signals are out of order")
    require(bool(entry.records or entry.spends), "a sealed entry does nothing")
    _check_accounts(entry)
    _check_links(entry)
    refunded = sum(account.refunded for account in entry.accounts)
    if entry.spends is not None:
        _check_spends(entry.spends, refunded)


def _check_accounts(entry: Sealed) -> None:
    accounts = entry.accounts
    require(ascending([each.neuron for each in accounts]), "neurons are out of order")
    require(len(accounts) <= len(entry.ids), "there are more neurons than signals")
    require(all(each.staked or each.released for each in accounts), "a neuron does nothing")
    require(all(each.refunded <= each.released for each in accounts), "a refund is above what is released")
    released = sum(each.released for each in accounts)
    require(released <= MAX_AMOUNT, "too much is released")
    require((released > 0) == (entry.spends is not None), "what is released does not go with the spends")


def _check_links(entry: Sealed) -> None:
    require(ascending([each.cid for each in entry.particles]), "particles are out of order")
    require(ascending([each.commitment for each in entry.records]), "records are out of order")
    ends = [(axon.source, axon.target) for axon in entry.axons]
    require(ascending(ends), "axons are out of order")
    used = {place for pair in ends for place in pair}
    require(used == set(range(len(entry.particles))), "the axons' ends are not the particles")
    require(all(axon.totals.weight > 0 for axon in entry.axons), "an axon has no weight")
    staked = sum(each.staked for each in entry.accounts)
    _check_totals([axon.totals for axon in entry.axons], staked, len(entry.records))
    require(staked >= len(entry.records), "there are more records than weight")


def _check_spends(spends: Spends, refunded: int) -> None:
    require(ascending(spends.removals), "removals are out of order")
    for removal in spends.removals:
        # Two of a removal's numbers can be the same bit.
        require(len(removal) == REMOVAL_BITS and removal == sorted(removal), "a removal is malformed")
        require(bool(spends.candidates(removal)), "a removal has no candidate")
    ends = [each.source + each.target for each in spends.withdrawals]
    require(ascending(ends), "withdrawals are out of order")
    _check_totals([each.totals for each in spends.withdrawals], refunded, len(spends.removals))


def _check_totals(totals: Sequence[Totals], weight: int, links: int) -> None:
    """That so many links of this weight in all could add up to `totals`."""
    require(sum(each.weight for each in totals) == weight <= MAX_AMOUNT, "the weights do not add up")
    require(all(each.yes + each.no <= each.weight for each in totals), "yes and no are above the weight")
    require(len(totals) <= links, "there are more axons than links")
    require(sum(abs(each.meta_score) for each in totals) <= links, "the meta-scores are above the links")
