"""How graphs differ between two states, as a commit's graph list and a proof's hint say it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass

from .encoding import Reader, ascending, counted, require, sized, text, utf8
from .schema import MAX_SHORT_TEXT_SIZE
from .tribles import Attribute, read_archive

UNNAMED = ""

Graphs = Mapping[str, Set[bytes]]  # The facts of each graph, by its name.


@dataclass(frozen=True)
class Edit:
    graph: str
    added: list[bytes]
    removed: list[bytes]

    @staticmethod
    def read(reader: Reader) -> "Edit":
        return Edit(reader.text(), read_archive(reader.sized()), read_archive(reader.sized()))

    def encode(self) -> bytes:
        return text(self.graph) + sized(b"".join(self.added)) + sized(b"".join(self.removed))


def edits_between(old: Graphs, new: Graphs) -> list[Edit]:
    # Code points sort as their UTF-8 does.
    sides = [(name, old.get(name, set()), new.get(name, set())) for name in sorted({*old, *new})]
    return [Edit(name, sorted(now - was), sorted(was - now)) for name, was, now in sides if was != now]


def read_edits(reader: Reader) -> list[Edit]:
    return _checked(reader.counted(Edit.read))


def encode_edits(edits: Iterable[Edit]) -> bytes:
    return counted([edit.encode() for edit in edits])


def read_graph_list(tribles: list[bytes], blob: Callable[[bytes], bytes]) -> list[Edit]:
    entities: defaultdict[bytes, dict[bytes, bytes]] = defaultdict(dict)
    for trible in tribles:
        require(trible[16:32] not in entities[trible[:16]], "a graph's entry repeats an attribute")
        entities[trible[:16]][trible[16:32]] = trible[32:]
    edits = []
    for fields in entities.values():
        attributes = (Attribute.GRAPH_NAME, Attribute.ADDED, Attribute.REMOVED)
        name, added, removed = (blob(fields[each.id]) if each.id in fields else b"" for each in attributes)
        edits.append(Edit(utf8(name), read_archive(added), read_archive(removed)))
    return _checked(sorted(edits, key=lambda edit: edit.graph))


def _checked(edits: list[Edit]) -> list[Edit]:
    names = [edit.graph.encode() for edit in edits]
    require(ascending(names), "graphs are out of order, or one is listed twice")
    require(all(len(name) <= MAX_SHORT_TEXT_SIZE for name in names), "a graph's name is too long")
    require(all(edit.added or edit.removed for edit in edits), "a graph is listed with no change")
    return edits
