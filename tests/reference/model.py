"""The state as plain dictionaries, and a commit's transition. Every root is computed from scratch."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import assert_never

from .batch import Batch, Genesis, Link, Signal
from .checkpoint import Checkpoint
from .encoding import be64, require, u8, u64, varint
from .fact_model import Facts
from .hashes import Domain, H, axon_cid
from .leaves import Applied, Axon, BatchSummary, Edge, Neuron, Particle, Snapshot, encode_outcome
from .schema import UNITS, Ledger, Tree
from .tree import Leaves, tree_hash

FOCUS_TOKEN = bytes(32)
RECORDS_PER_CHUNK = 8


def time_indices(t: int, clock: int) -> dict[str, int]:
    return {
        "steps": t,
        "seconds": clock,
        "hours": clock // 3600,
        "days": clock // 86400,
        "weeks": (clock + 259200) // 604800,
        "moons": (clock + 1958943) // 2551443,
        "years": (date(1970, 1, 1) + timedelta(days=clock // 86400)).year,
    }


class State:
    def __init__(self, genesis: Genesis) -> None:
        self.genesis_id = genesis.id
        self.t = 0
        self.clock = genesis.time
        self.epoch = 0
        self.issued = 0
        self.texts: dict[bytes, str] = {}
        self.particles: defaultdict[bytes, Particle] = defaultdict(Particle)
        self.neurons: defaultdict[bytes, Neuron] = defaultdict(Neuron)
        self.backing: Counter[bytes] = Counter()
        self.cyberlinks: list[bytes] = []
        self.time: dict[bytes, Snapshot] = {}
        self.batches: list[BatchSummary] = []
        self.accumulator: list[Snapshot] = []
        self.applied: dict[bytes, Applied | None] = {}  # None for a skipped signal.
        self.facts = Facts()

    def commit(self, t: int, time: int, merged: Sequence[Batch], batch: Batch | None) -> None:
        """Turns the first parent's state into the commit's, but for its facts. A refusal ruins the state."""
        parent = self.checkpoint()
        self.t = t
        self.clock = max(self.clock, time)
        for each in merged:
            self._merge(each)
        if batch is not None:
            for signal in batch.signals:
                require(signal.id not in self.applied, "a signal is applied twice")
                require(self._applies(signal), "a signal is for another repository or issues too much focus")
                self._signal(signal)
            self.batches.append(BatchSummary(batch.hash, t, len(batch.signals)))
        snapshot = Snapshot(parent.section_hash("bbg_root"), parent.t)
        for unit, index in time_indices(t, self.clock).items():
            self.time.setdefault(u8(UNITS.index(unit)) + be64(index), snapshot)
        self.accumulator.append(Snapshot(parent.root(), parent.t))

    def _merge(self, batch: Batch) -> None:
        count = 0
        for signal in batch.signals:
            if signal.id in self.applied:
                continue
            if self._applies(signal):
                self._signal(signal)
                count += 1
            else:
                self.applied[signal.id] = None
        if count > 0:
            self.batches.append(BatchSummary(batch.hash, self.t, count))

    def _applies(self, signal: Signal) -> bool:
        focus = self.neurons.get(signal.neuron, Neuron()).focus
        lacking = max(sum(link.amount for link in signal.operations) - focus, 0)
        return signal.genesis_id == self.genesis_id and self.issued + lacking < 2**63

    def _signal(self, signal: Signal) -> None:
        for mention in signal.particles:
            if mention.text is not None:
                self.texts[mention.cid] = mention.text
                self.particles[mention.cid].has_text = True
        first = len(self.cyberlinks)
        for position, operation in enumerate(signal.operations):
            match operation:
                case Link():
                    self._link(signal, position, operation)
                case _:
                    assert_never(operation)
        self.applied[signal.id] = Applied(self.epoch, first, len(self.cyberlinks) - first)

    def _link(self, signal: Signal, position: int, link: Link) -> None:
        self._stake(self.neurons[signal.neuron], link.amount)
        source, target = signal.particles[link.source].cid, signal.particles[link.target].cid
        for end in {source, target}:
            self.particles[end].energy += link.amount

        # An axon's cid can be linked to before the axon exists, and then it keeps that energy.
        particle = self.particles[axon_cid(source, target)]
        axon = particle.axon = particle.axon or Axon(source, target, born=self.epoch)
        axon.weight += link.amount
        axon.yes += link.amount if link.valence == 1 else 0
        axon.no += link.amount if link.valence == -1 else 0
        axon.meta_score += link.valence
        axon.last_linked = self.epoch
        self.backing[signal.neuron + target] += 1

        record = u8(1) + signal.neuron + source + target + FOCUS_TOKEN + u64(link.amount)
        record += u8(link.valence % 256) + u64(signal.time) + u64(self.epoch)
        self.cyberlinks.append(H(Domain.RECORD, record + H(Domain.BLINDING, signal.id + u64(position))))

    def _stake(self, neuron: Neuron, amount: int) -> None:
        lacking = max(amount - neuron.focus, 0)
        self.issued += lacking
        neuron.focus += lacking - amount
        neuron.stake += amount

    def trees(self) -> dict[Tree, Leaves]:
        # Deriving the directional trees anew keeps their flags right when a particle gains a text.
        ends = [(leaf.axon.source, leaf.axon.target) for leaf in self.particles.values() if leaf.axon]
        edges = {(p, q): Edge(p in self.texts, q in self.texts).encode() for p, q in ends}
        ledger = {
            Ledger.CLOCK: self.clock,
            Ledger.EPOCH: self.epoch,
            Ledger.ISSUED: self.issued,
            Ledger.CYBERLINKS_LENGTH: len(self.cyberlinks),
            Ledger.SIGNALS_LENGTH: len(self.batches),
            Ledger.ACCUMULATOR_LENGTH: len(self.accumulator),
        }
        trees: dict[Tree, Leaves] = {
            Tree.PARTICLES: {cid: leaf.encode() for cid, leaf in self.particles.items()},
            Tree.AXONS_OUT: {p + q: edge for (p, q), edge in edges.items()},
            Tree.AXONS_IN: {q + p: edge for (p, q), edge in edges.items()},
            Tree.NEURONS: {neuron: leaf.encode() for neuron, leaf in self.neurons.items()},
            Tree.CYBERLINKS: _list(self.cyberlinks),
            Tree.SPENT: _list([b""] * (max(len(self.cyberlinks) - 1, 0) // RECORDS_PER_CHUNK)),
            Tree.TIME: {key: leaf.encode() for key, leaf in self.time.items()},
            Tree.SIGNALS: _list([leaf.encode() for leaf in self.batches]),
            Tree.ACCUMULATOR: _list([leaf.encode() for leaf in self.accumulator]),
            Tree.APPLIED: {id: encode_outcome(leaf) for id, leaf in self.applied.items()},
            Tree.LEDGER: {u8(entry): varint(value) for entry, value in ledger.items() if value != 0},
            Tree.BACKING: {key: varint(links) for key, links in self.backing.items()},
            **self.facts.trees(),
        }
        return {tree: trees.get(tree, {}) for tree in Tree}

    def checkpoint(self) -> Checkpoint:
        roots = {tree: tree_hash(leaves) for tree, leaves in self.trees().items()}
        return Checkpoint.of(self.genesis_id, self.t, roots)


def _list(values: Sequence[bytes]) -> Leaves:
    return {be64(position): value for position, value in enumerate(values)}
