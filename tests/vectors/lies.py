"""Dishonest proofs of `changes`. Each has exactly the witnesses that its lie needs, so only one rule can refuse it."""

from collections.abc import Iterator
from dataclasses import replace

from reference.changes import ChangesHint
from reference.claim import Claim
from reference.edits import Edit
from reference.history import History
from reference.history_proofs import changes_hint
from reference.leaves import Snapshot
from reference.model import State
from reference.proof import Proof
from reference.prover import Prover
from reference.schema import Tree
from reference.tree import Changes
from reference.witness import KeyRange

ABOUT = {
    "hidden-addition": "An added fact is left out",
    "hidden-removal": "A removed fact is left out",
    "hidden-graph-addition": "A fact that a named graph gained is left out",
    "hidden-graph-removal": "A fact that a named graph lost is left out",
    "hidden-link": "A changed leaf of the links is left out",
    "invented-addition": "A fact that was there before is listed as added",
    "other-graph": "Removed facts are said to be of another graph",
}


class _Liar(Prover):
    """Reads what a verifier would, but takes the hint's word for the old state."""

    def __init__(self, history: History, state: State, hint: ChangesHint) -> None:
        super().__init__(state.checkpoint(), state.trees(), state.world.graph.texts, history.pile.blobs)
        self._old = hint.old

    def read(self, tree: Tree, keys: KeyRange) -> dict[bytes, bytes]:
        leaves = super().read(tree, keys)
        return {keys.low: Snapshot(self._old.root(), self._old.t).encode()} if tree is Tree.ACCUMULATOR else leaves

    def root_after(self, tree: Tree, changes: Changes) -> bytes:
        super().root_after(tree, changes)
        return self._old.tree_root(tree)


def prove_hint(history: History, state: State, hint: ChangesHint, edges_only: bool = False) -> Proof:
    claim = Claim.of("changes", hint.old.root().hex(), edges_only=edges_only)
    return _Liar(history, state, hint).prove(claim, None, hint.encode())


def without_each_fact(edits: list[Edit]) -> Iterator[tuple[str, list[Edit]]]:
    """The edits with one fact left out, in every way, each with the kind of change that it hides."""
    for place, edit in enumerate(edits):
        shorter = [("addition", replace(edit, added=[f for f in edit.added if f != fact])) for fact in edit.added]
        shorter += [("removal", replace(edit, removed=[f for f in edit.removed if f != fact])) for fact in edit.removed]
        for kind, rest in shorter:
            kept = [rest] if rest.added or rest.removed else []
            yield f"{'graph-' if edit.graph else ''}{kind}", [*edits[:place], *kept, *edits[place + 1:]]


def false_changes(history: History, old: State, new: State, edges_only: bool) -> Iterator[tuple[str, Proof]]:
    """Proofs whose hints differ from the true one in one place, each with its lie's name in ABOUT."""
    true = changes_hint(old, new, edges_only)
    hints = [(f"hidden-{kind}", replace(true, edits=edits)) for kind, edits in without_each_fact(true.edits)]
    for key in sorted(true.old_links):
        hints.append(("hidden-link", replace(true, old_links={k: v for k, v in true.old_links.items() if k != key})))
    for place, edit in enumerate(true.edits):
        kept = sorted(new.facts.graphs[edit.graph].difference(edit.added))
        for fact in kept[:1]:
            invented = replace(edit, added=sorted([*edit.added, fact]))
            hints.append(("invented-addition", replace(true, edits=[*true.edits[:place], invented, *true.edits[place + 1:]])))
    if true.edits and true.edits[-1].removed:
        *others, last = true.edits
        rest = [replace(last, removed=[])] if last.added else []
        hints.append(("other-graph", replace(true, edits=[*others, *rest, Edit(last.graph + "2", [], last.removed)])))
    return ((name, prove_hint(history, new, hint, edges_only)) for name, hint in hints)
