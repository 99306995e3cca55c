"""The state as plain dictionaries, and a commit's transition. Every root is computed from scratch."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import assert_never

from .batch import Batch, Genesis, Link, Signal
from .checkpoint import Checkpoint
from .commits import Commit
from .encoding import Invalid, be64, require, u8, u64, varint
from .hashes import Domain, H, axon_cid
from .leaves import Axon, BatchSummary, Edge, Neuron, Particle, Snapshot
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
        self.cyberlinks: list[bytes] = []
        self.time: dict[bytes, Snapshot] = {}
        self.batches: list[BatchSummary] = []
        self.accumulator: list[Snapshot] = []
        self.applied: dict[bytes, bytes] = {}

    def commit(self, t: int, time: int, batch: Batch | None) -> None:
        """Turns the first parent's state into the commit's. After a refusal the state is of no use."""
        parent = self.checkpoint()
        self.t = t
        self.clock = max(self.clock, time)
        if batch is not None:
            for signal in batch.signals:
                self._signal(signal)
            self.batches.append(BatchSummary(batch.hash, t, len(batch.signals)))
        snapshot = Snapshot(parent.section_hash("bbg_root"), parent.t)
        for unit, index in time_indices(t, self.clock).items():
            self.time.setdefault(u8(UNITS.index(unit)) + be64(index), snapshot)
        self.accumulator.append(Snapshot(parent.root(), parent.t))

    def _signal(self, signal: Signal) -> None:
        require(signal.genesis_id == self.genesis_id, "a signal is for another repository")
        require(signal.id not in self.applied, "a signal is applied twice")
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
        records = len(self.cyberlinks) - first
        self.applied[signal.id] = u8(0) + varint(self.epoch) + varint(first) + varint(records)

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

        record = u8(1) + signal.neuron + source + target + FOCUS_TOKEN + u64(link.amount)
        record += u8(link.valence % 256) + u64(signal.time) + u64(self.epoch)
        self.cyberlinks.append(H(Domain.RECORD, record + H(Domain.BLINDING, signal.id + u64(position))))

    def _stake(self, neuron: Neuron, amount: int) -> None:
        lacking = max(amount - neuron.focus, 0)
        self.issued += lacking
        require(self.issued < 2**63, "too much focus is issued")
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
            Tree.APPLIED: dict(self.applied),
            Tree.LEDGER: {u8(entry): varint(value) for entry, value in ledger.items() if value != 0},
        }
        return {tree: trees.get(tree, {}) for tree in Tree}

    def checkpoint(self) -> Checkpoint:
        roots = {tree: tree_hash(leaves) for tree, leaves in self.trees().items()}
        return Checkpoint.of(self.genesis_id, self.t, roots)


def replay(commits: Sequence[Commit]) -> Iterator[State]:
    """The state after each commit of a first-parent line. It is one object, changed in place."""
    if commits[0].genesis is None:
        raise Invalid("the history does not start at a genesis")
    state = State(commits[0].genesis)
    yield state
    for commit in commits[1:]:
        require(len(commit.parents) == 1 and commit.content == b"", "a commit is a merge or has facts")
        state.commit(commit.t, commit.time, commit.batch)
        yield state


def _list(values: Sequence[bytes]) -> Leaves:
    return {be64(position): value for position, value in enumerate(values)}
