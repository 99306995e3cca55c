"""The rows of each claim. The verifier and the prover both run this, on different sources."""

from collections.abc import Callable

from .asset_answers import (
    answer_card,
    answer_coin,
    answer_file,
    answer_location,
    answer_locations,
    answer_name,
)
from .changes import answer_changes
from .claim import Claim, word_cid
from .encoding import Invalid, Reader, be64, decode, require, u8
from .fact_answers import answer_facts
from .hashes import axon_cid
from .leaves import BatchSummary, Edge, Neuron, Particle, Snapshot, read_outcome
from .ledger_answers import answer_ledger, answer_record
from .question import Question
from .schema import UNITS, Tree
from .source import Row, Source
from .transition import answer_transition
from .witness import KeyRange

HINTED = ("history", "record", "changes", "transition")


def answer(claim: Claim, hint: bytes, source: Source) -> list[Row]:
    require(hint == b"" or claim.kind in HINTED, "this claim takes no hint")
    return ANSWERS[claim.kind](Question(claim, hint, source), *claim.arguments)


def _out(question: Question, source: str) -> list[Row]:
    return _edges(question, Tree.AXONS_OUT, word_cid(source))


def _in(question: Question, target: str) -> list[Row]:
    return _edges(question, Tree.AXONS_IN, word_cid(target))


def _axon(question: Question, source: str, target: str) -> list[Row]:
    return _edges(question, Tree.AXONS_OUT, word_cid(source) + word_cid(target))


def _edges(question: Question, tree: Tree, start: bytes) -> list[Row]:
    rows = []
    for key, edge in question.scan(tree, KeyRange.namespace(start, tree.key_size), Edge.read).items():
        source, target = (key[:32], key[32:]) if tree is Tree.AXONS_OUT else (key[32:], key[:32])
        row: Row = {
            "from": question.name(source, edge.source_has_text),
            "to": question.name(target, edge.target_has_text),
            "from_cid": source.hex(),
            "to_cid": target.hex(),
            "axon": axon_cid(source, target).hex(),
        }
        rows.append(row if question.claim.edges_only else row | _weights(question, source, target))
    return sorted(rows, key=lambda row: (str(row["from"]).encode(), str(row["to"]).encode()))


def _weights(question: Question, source: bytes, target: bytes) -> Row:
    particle = question.find(Tree.PARTICLES, axon_cid(source, target), Particle.read)
    if particle is None or particle.axon is None:
        raise Invalid("an edge has no axon in particles")
    totals = particle.axon.totals
    return {"weight": totals.weight, "yes": totals.yes, "no": totals.no, "meta_score": totals.meta_score}


def _particle(question: Question, word: str) -> list[Row]:
    cid = word_cid(word)
    leaf = question.find(Tree.PARTICLES, cid, Particle.read)
    if leaf is None:
        return []
    name = question.name(cid, leaf.has_text)
    return [{"name": name, "cid": cid.hex(), "energy": leaf.energy, "rank": leaf.rank}]


def _neuron(question: Question, neuron: str) -> list[Row]:
    leaf = question.find(Tree.NEURONS, bytes.fromhex(neuron), Neuron.read)
    if leaf is None:
        return []
    return [{"neuron": neuron, "focus": leaf.focus, "karma": leaf.karma, "stake": leaf.stake}]


def _delegates(question: Question, neuron: str) -> list[Row]:
    keys = KeyRange.namespace(bytes.fromhex(neuron), Tree.DELEGATES.key_size)
    return [{"neuron": neuron, "public_key": key[32:].hex()} for key in question.source.read(Tree.DELEGATES, keys)]


def _batch(question: Question, position: str) -> list[Row]:
    leaf = question.find(Tree.SIGNALS, be64(int(position)), BatchSummary.read)
    if leaf is None:
        return []
    return [{"batch": int(position), "t": leaf.t, "signals": leaf.signals, "hash": leaf.hash.hex()}]


def _time(question: Question, unit: str, first: str, last: str) -> list[Row]:
    if int(first) > int(last):
        return []
    start = u8(UNITS.index(unit))
    keys = KeyRange(start + be64(int(first)), start + be64(int(last)))
    return [
        {"unit": unit, "index": decode(key[1:], Reader.be64), "t": leaf.t, "bbg_root": leaf.hash.hex()}
        for key, leaf in question.scan(Tree.TIME, keys, Snapshot.read).items()
    ]


def _signal(question: Question, id: str) -> list[Row]:
    leaves = question.scan(Tree.APPLIED, KeyRange.single(bytes.fromhex(id)), read_outcome)
    return [{"signal": id, "outcome": "applied" if leaf else "skipped"} for leaf in leaves.values()]


def _facts(question: Question, entity: str, attribute: str, value: str) -> list[Row]:
    return answer_facts(question.source, entity, attribute, value)


def _history(question: Question, old_root: str) -> list[Row]:
    checkpoint = question.source.checkpoint
    if old_root == checkpoint.root().hex():
        require(question.hint == b"", "a root is in its own history without a hint")
        return [{"old_root": old_root}]
    if question.hint == b"":
        # The accumulator is keyed by position, so only all of it shows that a root is absent.
        everything = KeyRange.namespace(b"", Tree.ACCUMULATOR.key_size)
        leaves = question.scan(Tree.ACCUMULATOR, everything, Snapshot.read).values()
        require(all(leaf.hash.hex() != old_root for leaf in leaves), "an ancestor needs a hint")
        return []
    require(len(question.hint) == Tree.ACCUMULATOR.key_size, "the hint is not a position")
    leaf = question.find(Tree.ACCUMULATOR, question.hint, Snapshot.read)
    if leaf is None or leaf.hash.hex() != old_root:
        raise Invalid("the root is not where the hint says")
    return [{"old_root": old_root}]


# Each takes the question, and then the claim's arguments.
ANSWERS: dict[str, Callable[..., list[Row]]] = {
    "out": _out,
    "in": _in,
    "axon": _axon,
    "particle": _particle,
    "neuron": _neuron,
    "delegates": _delegates,
    "batch": _batch,
    "time": _time,
    "signal": _signal,
    "facts": _facts,
    "ledger": answer_ledger,
    "coin": answer_coin,
    "card": answer_card,
    "name": answer_name,
    "location": answer_location,
    "locations": answer_locations,
    "file": answer_file,
    "history": _history,
    "record": answer_record,
    "changes": answer_changes,
    "transition": answer_transition,
}
