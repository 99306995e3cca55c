"""The claim `transition`, for a commit under rules 2 that has and merges no batch. Its source is the old state."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from .blake3 import blake3
from .checkpoint import Checkpoint
from .clock import time_keys
from .edits import UNNAMED, Edit, encode_edits, read_edits
from .encoding import Reader, be64, decode, require, sized, text, u8, varint
from .fact_answers import read_by
from .labels import Label
from .leaves import Snapshot
from .ledger_answers import read_ledger
from .memberships import edited_memberships, fact_keys, graph_id, membership_leaf
from .question import Question
from .schema import LAST_TIME, SECTIONS, Ledger, Tree
from .source import Row
from .tribles import Attribute, Entity
from .values import LONG_STRING
from .witness import KeyRange

Writes = defaultdict[Tree, dict[bytes, bytes | None]]


@dataclass(frozen=True)
class TransitionHint:
    commit: bytes
    old: Checkpoint
    time: int
    edits: list[Edit]
    labels: list[tuple[bytes, Label]]

    @staticmethod
    def of(hint: bytes) -> "TransitionHint":
        require(hint[:8] == blake3(hint[8:])[:8], "the hint is damaged")
        reader = Reader(hint[8:])
        commit, old, time = reader.sized(), decode(reader.sized(), Checkpoint.read), reader.varint()
        require(reader.varint() == 0 and not reader.flag(), "the reference checks no transition that has a batch")
        edits = read_edits(reader)
        labels = reader.until_end(lambda r: (r.take(16), decode(r.sized(), Label.read)))
        return TransitionHint(commit, old, time, edits, labels)

    def encode(self) -> bytes:
        no_batches = varint(0) + u8(0)
        rest = sized(self.commit) + sized(self.old.encode()) + varint(self.time) + no_batches + encode_edits(self.edits)
        rest += b"".join(id + sized(label.encode()) for id, label in self.labels)
        return blake3(rest)[:8] + rest


def answer_transition(question: Question, commit_hash: str) -> list[Row]:
    hint = TransitionHint.of(question.hint)
    require(blake3(hint.commit).hex() == commit_hash, "the hint has another commit")
    commit, old = Entity(hint.commit), hint.old
    t, rules = (int.from_bytes(commit.one(each), "big") for each in (Attribute.T, Attribute.RULES))
    require(rules == 2, "the reference checks only transitions under rules 2")
    require(old.t < t and hint.time <= LAST_TIME, "the commit's t or time is out of range")
    require(set(old.sections) <= set(SECTIONS), "the old checkpoint has an unknown section")

    writes: Writes = defaultdict(dict)
    _advance(question, writes, t, hint.time, rules)
    _edit_graphs(question, writes, hint.edits)
    _learn_labels(question, writes, hint.labels)
    _show_long_strings(question, writes)
    new = Checkpoint.of(old.genesis_id, t, {tree: question.source.root_after(tree, writes[tree]) for tree in Tree})
    require(blake3(new.encode()) == commit.one(Attribute.CHECKPOINT), "the changes lead to another checkpoint")
    return [{"old_root": old.root().hex(), "new_root": new.root().hex()}]


def _advance(question: Question, writes: Writes, t: int, time: int, rules: int) -> None:
    old, ledger = question.source.checkpoint, read_ledger(question)
    clock, length = max(ledger[Ledger.CLOCK], time), ledger[Ledger.ACCUMULATOR_LENGTH]
    for entry, value in ((Ledger.CLOCK, clock), (Ledger.ACCUMULATOR_LENGTH, length + 1), (Ledger.RULES, rules)):
        writes[Tree.LEDGER][u8(entry)] = varint(value) if value else None
    if not ledger[Ledger.RULES] and (records := ledger[Ledger.CYBERLINKS_LENGTH]):
        writes[Tree.LEDGER][u8(Ledger.FROZEN_RECORDS)] = varint(records)
    for key in time_keys(t, clock):
        if question.find(Tree.TIME, key, Snapshot.read) is None:
            writes[Tree.TIME][key] = Snapshot(old.section_hash("bbg_root"), old.t).encode()
    writes[Tree.ACCUMULATOR][be64(length)] = Snapshot(old.root(), old.t).encode()


def _edit_graphs(question: Question, writes: Writes, edits: list[Edit]) -> None:
    for fact, (was, now) in edited_memberships(question.source, edits).items():
        writes[Tree.MEMBERSHIPS][fact] = membership_leaf(now)
        if not was or not now:
            for tree, key in fact_keys(fact).items():
                writes[tree][key] = b"" if now else None
    for edit in edits:
        if edit.graph == UNNAMED:
            continue
        id = graph_id(edit.graph)
        _, size = question.find(Tree.GRAPHS, id, lambda reader: (reader.text(), reader.varint())) or ("", 0)
        size += len(edit.added) - len(edit.removed)
        require(size >= 0, "a graph loses more facts than it has")
        writes[Tree.GRAPHS][id] = text(edit.graph) + varint(size) if size else None
        gains = Counter(id + fact[:16] for fact in edit.added)
        gains.subtract(id + fact[:16] for fact in edit.removed)
        for key, gain in gains.items():
            count = (question.find(Tree.GRAPH_ENTITIES, key, Reader.varint) or 0) + gain
            require(count >= 0, "an entity loses more facts than it has")
            writes[Tree.GRAPH_ENTITIES][key] = varint(count) if count else None


def _learn_labels(question: Question, writes: Writes, labels: list[tuple[bytes, Label]]) -> None:
    for id, label in labels:
        writes[Tree.LABELS][id] = label.merge(_new_label(question, writes, id)).encode()
        if key := label.attribute_key(id):
            writes[Tree.ATTRIBUTES][key] = b""


def _show_long_strings(question: Question, writes: Writes) -> None:
    """Those of the facts that no graph had, and of the kept facts whose attribute becomes a LongString."""
    pairs = {fact[16:] for fact, leaf in writes[Tree.FACTS_EAV].items() if leaf is not None}
    for id in writes[Tree.LABELS]:
        was = question.find(Tree.LABELS, id, Label.read) or Label()
        if _is_long(_new_label(question, writes, id)) and not _is_long(was):
            keys = question.source.read(Tree.FACTS_AVE, KeyRange.namespace(id, Tree.FACTS_AVE.key_size))
            pairs |= {key[:48] for key in keys if key not in writes[Tree.FACTS_AVE]}
    for pair in pairs:
        if _is_long(_new_label(question, writes, pair[:16])):
            question.source.string(pair[16:])


def _is_long(label: Label) -> bool:
    return read_by(label, bytes(32)) is LONG_STRING


def _new_label(question: Question, writes: Writes, id: bytes) -> Label:
    written = writes[Tree.LABELS].get(id)
    return decode(written, Label.read) if written else question.find(Tree.LABELS, id, Label.read) or Label()
