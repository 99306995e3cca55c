"""Which graphs have a fact, and the leaves that say so."""

from collections.abc import Iterable, Set

from .edits import UNNAMED, Edit
from .encoding import Reader, ascending, decode, require
from .labels import entity_id
from .schema import Tree
from .source import Source
from .witness import KeyRange

UNNAMED_ID = bytes(16)


def graph_id(name: str) -> bytes:
    return UNNAMED_ID if name == UNNAMED else entity_id(name)


def membership_leaf(ids: Set[bytes]) -> bytes | None:
    """None unless a named graph is among them."""
    return b"".join(sorted(ids)) if ids - {UNNAMED_ID} else None


def fact_keys(fact: bytes) -> dict[Tree, bytes]:
    return {Tree.FACTS_EAV: fact, Tree.FACTS_AVE: fact[16:] + fact[:16], Tree.FACTS_VEA: fact[32:] + fact[:32]}


def graphs_with(source: Source, fact: bytes) -> set[bytes]:
    """Their ids."""
    leaf = source.read(Tree.MEMBERSHIPS, KeyRange.single(fact)).get(fact)
    if leaf is None:
        return {UNNAMED_ID} if source.read(Tree.FACTS_EAV, KeyRange.single(fact)) else set()
    ids = decode(leaf, lambda reader: reader.until_end(_read_id))
    require(ascending(ids) and membership_leaf(set(ids)) is not None, "a fact's graphs are out of order, or none is named")
    return set(ids)


def edited_memberships(source: Source, edits: Iterable[Edit]) -> dict[bytes, tuple[set[bytes], set[bytes]]]:
    """For each fact of the edits, the ids of the graphs that have it in `source`, and of those that have it after them."""
    found: dict[bytes, tuple[set[bytes], set[bytes]]] = {}
    for edit in edits:
        id = graph_id(edit.graph)
        for facts, is_added in ((edit.added, True), (edit.removed, False)):
            for fact in facts:
                if fact not in found:
                    ids = graphs_with(source, fact)
                    found[fact] = ids, set(ids)
                before, after = found[fact]
                require((id in before) != is_added, "a graph gains a fact that it has, or loses one that it lacks")
                after ^= {id}
    return found


def _read_id(reader: Reader) -> bytes:
    return reader.take(16)
