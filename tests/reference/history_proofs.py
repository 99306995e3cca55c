"""Proves the claims that compare two states: `changes` and `transition`."""

from dataclasses import replace

from .changes import ChangesHint, link_tree
from .claim import Claim
from .commits import Commit
from .edits import edits_between
from .encoding import present
from .history import History
from .model import State
from .proof import Proof, SignedHead
from .prover import Prover
from .transition import TransitionHint


def changes_hint(old: State, new: State, edges_only: bool) -> ChangesHint:
    """`old` is on the line of first parents that leads to `new`."""
    was, now = (state.trees()[link_tree(edges_only)] for state in (old, new))
    old_links = {key: was.get(key) for key in {*was, *now} if was.get(key) != now.get(key)}
    edits = edits_between(old.facts.graphs, new.facts.graphs)
    return ChangesHint(len(old.accumulator), old.checkpoint(), edits, old_links)


def prove_changes(history: History, old: bytes, new: bytes, edges_only: bool, head: SignedHead | None) -> Proof:
    """`old` and `new` are commits."""
    old_state, state = history.state(old), history.state(new)
    claim = Claim.of("changes", old_state.checkpoint().root().hex(), edges_only=edges_only)
    hint = b"" if old == new else changes_hint(old_state, state, edges_only).encode()
    return _prover(history, state).prove(claim, head, hint)


def prove_transition(history: History, commit: Commit, head: SignedHead | None) -> Proof:
    old = history.state(present(commit.first_parent, "a genesis has no transition"))
    labels = sorted(set(history.labels(commit)), key=lambda pair: (pair[0], pair[1].encode()))
    hint = TransitionHint(history.pile.blob(commit.handle), old.checkpoint(), commit.time, commit.edits, labels)
    proof = _prover(history, old).prove(Claim.of("transition", commit.handle.hex()), head, hint.encode())
    return replace(proof, checkpoint=history.state(commit.handle).checkpoint())


def _prover(history: History, state: State) -> Prover:
    return Prover(state.checkpoint(), state.trees(), state.world.graph.texts, history.pile.blobs)
