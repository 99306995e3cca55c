"""The state as plain dictionaries, and a commit's transition. Every root is computed from scratch."""

from collections.abc import Sequence
from copy import deepcopy

from .admission import Arrivals, admit
from .batch import Batch, EpochBatch, SignalBatch, TwinBatch
from .checkpoint import Checkpoint
from .clock import time_keys
from .encoding import Invalid, require, u8, varint
from .epoch import run_epoch
from .fact_model import Facts
from .genesis import Genesis
from .leaves import BatchSummary, Snapshot
from .schema import Ledger, Tree
from .tree import Leaves, as_list, tree_hash
from .twins import apply_twins, merge_twins
from .world import World


class State:
    def __init__(self, genesis: Genesis) -> None:
        self.t = 0
        self.clock = genesis.time
        self.world = World(genesis)
        self.time: dict[bytes, Snapshot] = {}
        self.batches: list[BatchSummary] = []
        self.accumulator: list[Snapshot] = []
        self.facts = Facts()

    def commit(self, t: int, time: int, merged: Sequence[Batch], batch: Batch | None, rules: int = 1) -> None:
        """Turns the first parent's state into the commit's, but for its facts. A refusal ruins the state."""
        parent = self.checkpoint()
        require(rules >= self.world.rules, "a commit has earlier rules than its parent")
        if self.world.rules == 1 and rules > 1:
            self.world.mutator_set.frozen = len(self.world.mutator_set.records)
        self.t, self.world.rules = t, rules
        self.clock = max(self.clock, time)
        first_brought = len(self.world.mutator_set.records)
        for each in merged:
            if isinstance(each, SignalBatch):
                self._merge_signals(each)
            elif isinstance(each, TwinBatch):
                merge_twins(self.world, each.pairs, first_brought)
            elif each.number == self.world.epoch + 1:
                self._apply_epoch(each)
        if isinstance(batch, SignalBatch):
            self._apply_signals(batch)
        elif isinstance(batch, TwinBatch):
            apply_twins(self.world, batch.pairs, first_brought)
            self.batches.append(BatchSummary(batch.hash, self.t, 0))
        elif batch is not None:
            self._apply_epoch(batch)
        snapshot = Snapshot(parent.section_hash("bbg_root"), parent.t)
        for key in time_keys(t, self.clock):
            self.time.setdefault(key, snapshot)
        self.accumulator.append(Snapshot(parent.root(), parent.t))

    def _apply_epoch(self, batch: EpochBatch) -> None:
        require(batch.number == self.world.epoch + 1, "an epoch is not the next")
        run_epoch(self.world)
        self.batches.append(BatchSummary(batch.hash, self.t, 0))

    def _apply_signals(self, batch: SignalBatch) -> None:
        arrivals = Arrivals()
        for entry in batch.entries:
            admit(self.world, arrivals, entry)
        arrivals.join(self.world)
        self.batches.append(BatchSummary(batch.hash, self.t, sum(len(entry.ids) for entry in batch.entries)))

    def _merge_signals(self, batch: SignalBatch) -> None:
        arrivals, count = Arrivals(), 0
        for entry in batch.entries:
            before = deepcopy((self.world, arrivals))
            try:
                admit(self.world, arrivals, entry, merging=True)
                count += len(entry.ids)
            except Invalid:
                self.world, arrivals = before
                for id in entry.ids:
                    self.world.applied.setdefault(id, None)
        arrivals.join(self.world)
        if count > 0:
            self.batches.append(BatchSummary(batch.hash, self.t, count))

    def trees(self) -> dict[Tree, Leaves]:
        trees: dict[Tree, Leaves] = {
            Tree.TIME: {key: leaf.encode() for key, leaf in self.time.items()},
            Tree.SIGNALS: as_list([leaf.encode() for leaf in self.batches]),
            Tree.ACCUMULATOR: as_list([leaf.encode() for leaf in self.accumulator]),
            Tree.LEDGER: self._ledger(),
        }
        return trees | self.world.trees() | self.facts.trees()

    def checkpoint(self) -> Checkpoint:
        roots = {tree: tree_hash(leaves) for tree, leaves in self.trees().items()}
        return Checkpoint.of(self.world.genesis.id, self.t, roots)

    def _ledger(self) -> Leaves:
        world, genesis = self.world, self.world.genesis
        numbers = {
            Ledger.CLOCK: self.clock,
            Ledger.EPOCH: world.epoch,
            Ledger.ISSUED: world.issued,
            Ledger.DECAY_POOL: world.decay_pool,
            Ledger.CYBERLINKS_LENGTH: len(world.mutator_set.records),
            Ledger.SIGNALS_LENGTH: len(self.batches),
            Ledger.ACCUMULATOR_LENGTH: len(self.accumulator),
            Ledger.STAKED: int(genesis.staked),
            Ledger.DECAY: genesis.decay,
            Ledger.PRUNE_BELOW: genesis.prune_below,
            Ledger.RULES: world.rules if world.rules > 1 else 0,
            Ledger.FROZEN_RECORDS: world.mutator_set.frozen or 0,
        }
        leaves = {u8(entry): varint(value) for entry, value in numbers.items() if value != 0}
        return leaves | {u8(Ledger.FOUNDER): world.founder} if genesis.staked else leaves
