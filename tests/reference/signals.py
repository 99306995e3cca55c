"""A signed signal, and the rules of form that span its operations."""

from dataclasses import dataclass
from functools import partial

from .encoding import Reader, decode, require
from .hashes import neuron_id, signal_id
from .mention import Mention
from .operations import Action, Grant, Link, Mark, Principal, Salt, Unlink, read_operation, read_time
from .schema import MAX_AMOUNT
from .signatures import SIGNAL_TAG, check_tagged

SIGNATURE_SIZE = 64


@dataclass(frozen=True)
class Signal:
    id: bytes
    genesis_id: bytes
    neuron: bytes
    made_on: bytes
    sequence: int
    time: int
    particles: list[Mention]
    links: list[Link]
    actions: list[Action]
    salt: Salt | None
    grants: list[Grant]
    delegate: bytes | None  # The signer's public key, if it acts for another neuron.
    marked: bool

    @property
    def private(self) -> bool:
        return self.salt is not None and self.salt.private

    @property
    def ids(self) -> list[bytes]:
        """As a sealed entry has them."""
        return [self.id]


def decode_signal(data: bytes) -> Signal:
    """Also checks the signature."""
    body, signature = data[:-SIGNATURE_SIZE], data[-SIGNATURE_SIZE:]
    signal = decode(body, partial(_read, signal_id(body), signature))
    require(bool(signal.links or signal.actions or signal.grants), "a signal has no operation")
    require(sum(link.amount for link in signal.links) <= MAX_AMOUNT, "a signal's links weigh too much")
    first_uses = list(dict.fromkeys(place for link in signal.links for place in (link.source, link.target)))
    require(first_uses == list(range(len(signal.particles))), "particles are not in order of first use")
    for action in signal.actions:
        blinded = isinstance(action, Unlink) and action.blinding is not None
        require(blinded == signal.private, "a signal mixes private and public operations")
    if signal.delegate is not None:
        only_links = not signal.grants and all(isinstance(each, Unlink) for each in signal.actions)
        require(only_links and not signal.private, "a delegate signs more than public links and unlinks")
    return signal


def _read(id: bytes, signature: bytes, reader: Reader) -> Signal:
    reader.header(b"bbg-signal")
    genesis_id, public_key, made_on = reader.hash(), reader.take(32), reader.hash()
    check_tagged(public_key, signature, SIGNAL_TAG, id)
    sequence, time = reader.varint(), read_time(reader)
    particles, operations = reader.counted(Mention.read), reader.counted(read_operation)
    links = [each for each in operations if isinstance(each, Link)]
    actions = [each for each in operations if not isinstance(each, (Link, Grant, Principal, Mark, Salt))]
    grants = [each for each in operations if isinstance(each, Grant)]
    principals = [each for each in operations if isinstance(each, Principal)]
    salts = [each for each in operations if isinstance(each, Salt)]
    marks = [each for each in operations if isinstance(each, Mark)]
    in_order = [*links, *actions, *grants, *principals[:1], *marks[:1], *salts[:1]]
    require(operations == in_order, "operations are out of order")
    neuron, delegate = (principals[0].neuron, public_key) if principals else (neuron_id(public_key), None)
    salt = salts[0] if salts else None
    return Signal(
        id, genesis_id, neuron, made_on, sequence, time, particles, links, actions, salt, grants, delegate, bool(marks)
    )
