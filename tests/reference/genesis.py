"""The genesis record, and the rules that it fixes."""

from dataclasses import dataclass

from .encoding import Reader, ascending, decode, require
from .hashes import SUITE, Domain, H
from .schema import LAST_TIME, MILLION, Ledger

RULES = (Ledger.STAKED, Ledger.DECAY, Ledger.PRUNE_BELOW)


@dataclass(frozen=True)
class Genesis:
    id: bytes
    founder: bytes  # A public key.
    time: int
    salt: bytes
    name: str
    staked: bool
    decay: int  # What an epoch takes, in millionths.
    prune_below: int

    def decayed(self, weight: int, epochs: int = 1) -> int:
        for _ in range(epochs):
            weight = weight * (MILLION - self.decay) // MILLION
        return weight


def decode_genesis(data: bytes) -> Genesis:
    def read(reader: Reader) -> Genesis:
        reader.header(b"bbg-genesis")
        require(reader.u8() == SUITE, "an unknown hash suite")
        founder, time, salt, name = reader.take(32), reader.u64(), reader.take(16), reader.text()
        require(time <= LAST_TIME, "the genesis is after the year 9999")
        rules = reader.until_end(lambda r: (r.u8(), r.varint()))
        require(ascending([entry for entry, _ in rules]), "rules are out of order")
        require(all(entry in RULES and value != 0 for entry, value in rules), "a rule is unknown or 0")
        staked, decay, prune_below = (dict(rules).get(entry, 0) for entry in RULES)
        require(staked <= 1 and decay < MILLION, "a rule is out of range")
        return Genesis(H(Domain.GENESIS, data), founder, time, salt, name, staked == 1, decay, prune_below)

    return decode(data, read)
