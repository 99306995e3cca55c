"""The facts and labels of a state, and their five trees."""

from collections.abc import Callable

from .hashes import text_cid
from .labels import Label, find_labels
from .schema import Tree
from .tree import Leaves


class Facts:
    def __init__(self) -> None:
        self.tribles: set[bytes] = set()
        self.labels: dict[bytes, Label] = {}
        self.attributes: set[bytes] = set()

    def add(self, content: list[bytes], metadata: list[bytes], blob: Callable[[bytes], bytes]) -> None:
        self.tribles.update(content)
        for id, label in (*find_labels(content, blob), *find_labels(metadata, blob)):
            self.labels[id] = label.merge(self.labels.get(id, label))
            if label.name and not label.is_entity_label():
                self.attributes.add(text_cid(label.name) + id)

    def trees(self) -> dict[Tree, Leaves]:
        return {
            Tree.FACTS_EAV: {trible: b"" for trible in self.tribles},
            Tree.FACTS_AVE: {trible[16:] + trible[:16]: b"" for trible in self.tribles},
            Tree.FACTS_VEA: {trible[32:] + trible[:32]: b"" for trible in self.tribles},
            Tree.LABELS: {id: label.encode() for id, label in self.labels.items()},
            Tree.ATTRIBUTES: {key: b"" for key in self.attributes},
        }
