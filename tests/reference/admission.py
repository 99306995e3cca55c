"""Admits the entries of one batch. What they add waits in `Arrivals` until the last is in."""

from dataclasses import dataclass, field

from .actions import payments, perform
from .batch import Entry
from .encoding import present, require, sized
from .hashes import Domain, H
from .leaves import Applied, Record, Totals
from .mention import Mention
from .records import blinding, coins_opening, link_opening
from .sealed import Sealed, Spends
from .signals import Signal
from .world import World


@dataclass
class Arrivals:
    records: list[Record] = field(default_factory=list)
    links: list[tuple[Mention, Mention, Totals]] = field(default_factory=list)
    backing: list[tuple[bytes, bytes]] = field(default_factory=list)

    def join(self, world: World) -> None:
        world.mutator_set.records += self.records
        world.backing.update(self.backing)
        for source, target, totals in self.links:
            world.graph.add(source, target, totals, world.epoch)


def admit(world: World, arrivals: Arrivals, entry: Entry, merging: bool = False) -> None:
    """A refusal raises, and may leave both half changed."""
    require(not any(id in world.applied for id in entry.ids), "a signal is applied twice")
    waiting = len(arrivals.records)
    if isinstance(entry, Signal):
        _admit_signal(world, arrivals, entry, merging)
    else:
        _admit_sealed(world, arrivals, entry)
    leaf = Applied(world.epoch, len(world.mutator_set.records) + waiting, len(arrivals.records) - waiting)
    world.applied.update(dict.fromkeys(entry.ids, leaf))


def _admit_signal(world: World, arrivals: Arrivals, signal: Signal, merging: bool) -> None:
    require(signal.genesis_id == world.genesis.id, "a signal is for another repository")
    require(world.rules > 1 or not (signal.grants or signal.delegate or signal.marked), "a signal needs rules 2")
    if signal.delegate is not None:
        require(signal.neuron + signal.delegate in world.delegates, "the signer is no delegate")
    for action in signal.actions:
        perform(world, signal, action, merging)
    for grant in signal.grants:
        (world.delegates.add if grant.allowed else world.delegates.discard)(signal.neuron + grant.public_key)
    if signal.marked:
        world.marked.add(signal.id)
    world.pay(world.neuron(signal.neuron), sum(link.amount for link in signal.links))

    for number, link in enumerate(signal.links):
        source, target = signal.particles[link.source], signal.particles[link.target]
        ends, blinded_by = (source.cid, target.cid), blinding(signal.id, number)
        opening = link_opening(
            signal.neuron, ends, link.amount, link.valence, signal.time, world.epoch, blinded_by
        )
        arrivals.records.append(Record(opening))
        arrivals.links.append((source, target, Totals.of_link(link.amount, link.valence)))
        arrivals.backing.append((signal.neuron, target.cid))
    paid = [each for action in signal.actions for each in payments(action)]
    for number, (coin, payment) in enumerate(paid, start=len(signal.links)):
        opening = coins_opening(payment.owner, coin, payment.amount, blinding(signal.id, number))
        arrivals.records.append(Record(opening))


def _admit_sealed(world: World, arrivals: Arrivals, entry: Sealed) -> None:
    if entry.spends is not None:
        _spend_sealed(world, entry.spends)
    for account in entry.accounts:
        neuron = world.neuron(account.neuron)
        require(neuron.stake >= account.released, "a neuron releases more than its stake")
        neuron.stake -= account.released
        neuron.focus += account.refunded
        world.pay(neuron, account.staked)
    arrivals.records += [Record(each.commitment, True, world.epoch) for each in entry.records]
    arrivals.links += [(entry.particles[a.source], entry.particles[a.target], a.totals) for a in entry.axons]


def _spend_sealed(world: World, spends: Spends) -> None:
    records = world.mutator_set.records
    require(spends.epoch == world.epoch, "sealed spends are of another epoch")
    require(spends.length <= len(records), "sealed spends are of records to come")
    candidates = sorted({position for removal in spends.removals for position in spends.candidates(removal)})
    values = b"".join(sized(records[position].encode()) for position in candidates)
    found = H(Domain.CANDIDATES, H(Domain.CONTENT, values))
    require(found == spends.candidates_hash, "the candidates differ")
    for removal in spends.removals:
        world.mutator_set.spend_private(removal)
    for withdrawal in spends.withdrawals:
        axon = present(world.graph.axon(withdrawal.source, withdrawal.target), "a withdrawal finds no axon")
        require(axon.born == withdrawal.born, "a withdrawal's axon has another birth")
        require(axon.totals.weight >= withdrawal.totals.weight, "a withdrawal is above its axon's weight")
        world.graph.withdraw(axon, withdrawal.totals)
