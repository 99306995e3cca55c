"""The claim `changes`: its hint, and the rows that undoing the hint's changes proves."""

from collections.abc import Iterator
from dataclasses import dataclass

from .checkpoint import Checkpoint
from .edits import UNNAMED, Edit, encode_edits, read_edits
from .encoding import Reader, ascending, be64, decode, present, require, sized, u8
from .fact_answers import FIELDS, fact_row, sorted_rows
from .leaves import Edge, Particle, Snapshot
from .memberships import edited_memberships, membership_leaf
from .question import Question
from .schema import Tree
from .source import Row
from .tree import Changes
from .witness import KeyRange


def link_tree(edges_only: bool) -> Tree:
    return Tree.AXONS_OUT if edges_only else Tree.PARTICLES


@dataclass(frozen=True)
class ChangesHint:
    position: int
    old: Checkpoint
    edits: list[Edit]
    old_links: Changes  # The old value of each leaf of the link tree that differs.

    @staticmethod
    def read(reader: Reader, edges_only: bool) -> "ChangesHint":
        position, old, edits = reader.be64(), decode(reader.sized(), Checkpoint.read), read_edits(reader)
        leaves = reader.until_end(lambda r: (r.take(link_tree(edges_only).key_size), r.maybe(Reader.sized)))
        require(ascending([key for key, _ in leaves]), "the changed leaves are out of order")
        return ChangesHint(position, old, edits, dict(leaves))

    def encode(self) -> bytes:
        leaves = (key + (u8(0) if old is None else u8(1) + sized(old)) for key, old in sorted(self.old_links.items()))
        return be64(self.position) + sized(self.old.encode()) + encode_edits(self.edits) + b"".join(leaves)


def answer_changes(question: Question, old_root: str) -> list[Row]:
    source, edges_only = question.source, question.claim.edges_only
    if old_root == source.checkpoint.root().hex():
        require(question.hint == b"", "a root does not differ from itself")
        return []
    hint = decode(question.hint, lambda reader: ChangesHint.read(reader, edges_only))
    ancestor = present(question.find(Tree.ACCUMULATOR, be64(hint.position), Snapshot.read), "the hint is past the end")
    require(ancestor.hash.hex() == old_root, "the root is not where the hint says")
    require(hint.old.root().hex() == old_root, "the old checkpoint has another root")

    facts = edited_memberships(source, (Edit(edit.graph, edit.removed, edit.added) for edit in hint.edits))
    links = link_tree(edges_only)
    new_links = {key: source.read(links, KeyRange.single(key)).get(key) for key in hint.old_links}
    require(all(new_links[key] != old for key, old in hint.old_links.items()), "a listed leaf has not changed")
    undone: dict[Tree, Changes] = {
        Tree.FACTS_EAV: {fact: b"" if was else None for fact, (now, was) in facts.items() if not now or not was},
        Tree.MEMBERSHIPS: {fact: membership_leaf(was) for fact, (_, was) in facts.items()},
        links: hint.old_links,
    }
    for tree, changes in undone.items():
        require(source.root_after(tree, changes) == hint.old.tree_root(tree), "the listed changes are not all")

    link_rows = (_edge_rows if edges_only else _axon_rows)(question, hint.old_links, new_links)
    fact_rows = _fact_rows(question, hint.edits)
    return sorted_rows(fact_rows, ("graph", *FIELDS, "change")) + sorted_rows(link_rows, ("from", "to"))


def _fact_rows(question: Question, edits: list[Edit]) -> Iterator[Row]:
    for edit in edits:
        graph: Row = {} if edit.graph == UNNAMED else {"graph": edit.graph}
        for change, facts in (("added", edit.added), ("removed", edit.removed)):
            for fact in facts:
                yield graph | fact_row(question.source, fact) | {"change": change}


def _edge_rows(question: Question, old: Changes, new: Changes) -> Iterator[Row]:
    for key in old:
        edges = [decode(leaf, Edge.read) for leaf in (old[key], new[key]) if leaf is not None]
        if len(edges) == 1:
            yield {
                "change": "added" if old[key] is None else "removed",
                "from": question.name(key[:32], edges[0].source_has_text),
                "to": question.name(key[32:], edges[0].target_has_text),
            }


def _axon_rows(question: Question, old: Changes, new: Changes) -> Iterator[Row]:
    def name(cid: bytes) -> str:
        now = question.find(Tree.PARTICLES, cid, Particle.read) or Particle()
        return question.name(cid, now.has_text or _particle(old.get(cid)).has_text)

    for cid in old:
        was, now = _particle(old[cid]).axon, _particle(new[cid]).axon
        old_weight, weight = (axon.totals.weight if axon else 0 for axon in (was, now))
        if old_weight != weight and (axon := now or was):
            change = "added" if old_weight == 0 else "removed" if weight == 0 else "changed"
            ends = {"from": name(axon.source), "to": name(axon.target)}
            yield {"change": change, **ends, "old_weight": old_weight, "weight": weight}


def _particle(leaf: bytes | None) -> Particle:
    return Particle() if leaf is None else decode(leaf, Particle.read)
