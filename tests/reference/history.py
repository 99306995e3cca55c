"""The commits of a pile as a graph, and the model's state at each."""

from copy import deepcopy

from .commits import Commit, ForeignCommit, read_any_commit
from .encoding import Invalid, require
from .labels import Label, find_labels
from .model import State
from .pile import Pile


class History:
    def __init__(self, pile: Pile) -> None:
        self.pile = pile
        self._commits: dict[bytes, Commit | ForeignCommit] = {}
        self._states: dict[bytes, State] = {}

    def commit(self, handle: bytes) -> Commit | ForeignCommit:
        if handle not in self._commits:
            self._commits[handle] = read_any_commit(self.pile, handle)
        return self._commits[handle]

    def ancestors(self, *handles: bytes) -> set[bytes]:
        """With those commits themselves."""
        found, waiting = set(), set(handles)
        while waiting:
            found |= waiting
            waiting = {parent for handle in waiting for parent in self.commit(handle).parents} - found
        return found

    def merged(self, commit: Commit) -> list[Commit | ForeignCommit]:
        before = self.ancestors(commit.first_parent) if commit.first_parent else set()
        return [*map(self.commit, self.ancestors(*commit.parents) - before)]

    def labels(self, commit: Commit) -> list[tuple[bytes, Label]]:
        """All that it brings, its own and the merged commits', each with its id."""
        archives = [archive for each in (*self.merged(commit), commit) for archive in (each.content, each.metadata)]
        return [found for archive in archives for found in find_labels(archive, self.pile.blob)]

    def state(self, handle: bytes) -> State:
        """Computed from the commits' contents, without a look at their checkpoints' roots."""
        if handle not in self._states:
            commit = self.commit(handle)
            if not isinstance(commit, Commit):
                raise Invalid("a commit that bbg did not make has no state")
            self._states[handle] = self._transition(commit)
        return self._states[handle]

    def _transition(self, commit: Commit) -> State:
        if commit.first_parent is None:
            if commit.genesis is None:
                raise Invalid("the history does not start at a genesis")
            return State(commit.genesis)
        state = deepcopy(self.state(commit.first_parent))
        merged = self.merged(commit)
        own = [each for each in merged if isinstance(each, Commit)]
        genesis_id = state.world.genesis.id
        require(all(c.checkpoint.genesis_id == genesis_id for c in own), "a merge joins two histories")
        require(all(c.rules <= commit.rules for c in own), "a merged commit has later rules")
        batches = sorted(((c.t, c.batch) for c in own if c.batch), key=lambda pair: (pair[0], pair[1].hash))
        state.commit(commit.t, commit.time, [batch for _, batch in batches], commit.batch, commit.rules)
        if commit.rules == 1:
            state.facts.unite(fact for each in (*merged, commit) for fact in each.content)
        else:
            for edit in commit.edits:
                state.facts.edit(edit)
        state.facts.learn(self.labels(commit))
        return state
