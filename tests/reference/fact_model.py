"""The graphs and labels of a state, and their eight trees."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from .edits import UNNAMED, Edit
from .encoding import require, text, varint
from .labels import Label
from .memberships import fact_keys, graph_id, membership_leaf
from .schema import SECTIONS, Tree
from .tree import Leaves


class Facts:
    def __init__(self) -> None:
        self.graphs: dict[str, frozenset[bytes]] = {}
        self.labels: dict[bytes, Label] = {}
        self.attributes: set[bytes] = set()

    def unite(self, content: Iterable[bytes]) -> None:
        """Under rules 1."""
        self.graphs[UNNAMED] = self.graphs.get(UNNAMED, frozenset()).union(content)

    def edit(self, edit: Edit) -> None:
        """Under rules 2."""
        facts = self.graphs.get(edit.graph, frozenset())
        require(facts.isdisjoint(edit.added), "a commit adds a fact that its graph has")
        require(facts.issuperset(edit.removed), "a commit removes a fact that its graph lacks")
        self.graphs[edit.graph] = facts.difference(edit.removed).union(edit.added)

    def learn(self, labels: Iterable[tuple[bytes, Label]]) -> None:
        for id, label in labels:
            self.labels[id] = label.merge(self.labels.get(id, label))
            if key := label.attribute_key(id):
                self.attributes.add(key)

    def trees(self) -> dict[Tree, Leaves]:
        holders: defaultdict[bytes, set[bytes]] = defaultdict(set)
        for name, facts in self.graphs.items():
            id = graph_id(name)
            for fact in facts:
                holders[fact].add(id)
        named = [(graph_id(name), name, facts) for name, facts in self.graphs.items() if name != UNNAMED and facts]
        about = Counter(id + fact[:16] for id, _, facts in named for fact in facts)
        keys = [*map(fact_keys, holders)]
        return {
            **{tree: {each[tree]: b"" for each in keys} for tree in SECTIONS["facts"]},
            Tree.LABELS: {id: label.encode() for id, label in self.labels.items()},
            Tree.ATTRIBUTES: {key: b"" for key in self.attributes},
            Tree.GRAPHS: {id: text(name) + varint(len(facts)) for id, name, facts in named},
            Tree.GRAPH_ENTITIES: {key: varint(count) for key, count in about.items()},
            Tree.MEMBERSHIPS: {fact: leaf for fact, ids in holders.items() if (leaf := membership_leaf(ids))},
        }
