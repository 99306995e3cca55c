"""A plain model of facts that change: a set of facts for each commit, and three-way merges of such sets."""

import json
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

UNNAMED = ""


class Fact(NamedTuple):
    """A fact in one graph. An empty field is one that a row leaves out."""

    graph: str
    e: str
    a: str
    lang: str
    v: str  # As JSON, since Python takes 1 and true to be equal.
    type: str = ""
    datatype: str = ""

    @staticmethod
    def of(row):
        optional = {field: row.get(field, "") for field in ("graph", "lang", "type", "datatype")}
        return Fact(e=row["e"], a=row["a"], v=json.dumps(row["v"]), **optional)

    def row(self):
        """In the facts form, which has no graph."""
        fields = {field: value for field, value in self._asdict().items() if value and field != "graph"}
        return fields | {"v": json.loads(self.v)}

    @property
    def cell(self):
        """What an update replaces, and a merge settles, as one."""
        return self.graph, self.e, self.a, self.lang

    @property
    def word(self):
        """Its value as a command line spells it."""
        value = json.loads(self.v)
        return value if isinstance(value, str) else self.v


def moved(facts, graph):
    return {fact._replace(graph=graph) for fact in facts}


def in_graph(facts, graph):
    return {fact for fact in facts if fact.graph == graph}


def by_cell(facts):
    cells = defaultdict(set)
    for fact in facts:
        cells[fact.cell].add(fact)
    return cells


def differences(old, new):
    return sorted([("added", fact) for fact in new - old] + [("removed", fact) for fact in old - new])


class ThreeWay:
    """Sorts the cells of a merge into clean ones, conflicts, and those that are united with a warning."""

    def __init__(self, base, ours, theirs):
        self.base, self.ours, self.theirs = sides = [*map(by_cell, (base, ours, theirs))]
        self.clean = (ours & theirs) | (ours - base) | (theirs - base)
        entities = [{fact.cell[:2] for fact in side} for side in (base, ours, theirs)]
        deleted = entities[0] - (entities[1] & entities[2])
        contested = deleted & {fact.cell[:2] for fact in (ours | theirs) - base}

        self.conflicts, united = set(), set()
        for cell in {*self.ours, *self.theirs}:
            b, o, t = (side[cell] for side in sides)
            if o != t and (b - o - t or cell[:2] in contested):
                self.conflicts.add(cell)
            elif b <= o & t and o - t and t - o:
                united.add(cell)
        many_valued = {_column(cell) for cell, facts in by_cell(self.clean).items() if len(facts) > 1 and cell not in united}
        self.doubtful = {cell for cell in united if _column(cell) not in many_valued}

    def side(self, cell, name):
        return {"ours": self.ours[cell], "theirs": self.theirs[cell], "both": self.ours[cell] | self.theirs[cell]}[name]

    def settled(self, chosen):
        """The result, given the facts to keep in each cell that conflicts."""
        return {fact for fact in self.clean if fact.cell not in chosen}.union(*chosen.values())


def _column(cell):
    graph, _, a, lang = cell
    return graph, a, lang


@dataclass(frozen=True)
class Commit:
    hash: str
    root: str
    t: int
    time: int
    parents: tuple
    facts: frozenset


class Commits(dict):
    """By their hashes."""

    def ancestors(self, *hashes):
        """With those commits themselves."""
        found, waiting = set(), set(hashes)
        while waiting:
            found |= waiting
            waiting = {parent for each in waiting for parent in self[each].parents} - found
        return found

    def first_parent_line(self, hash):
        return [hash, *(self.first_parent_line(self[hash].parents[0]) if self[hash].parents else [])]

    def merge_bases(self, ours, theirs):
        """`ours` is a list of commits."""
        common = self.ancestors(*ours) & self.ancestors(theirs)
        older = self.ancestors(*(parent for each in common for parent in self[each].parents))
        return sorted(common - older, key=lambda each: (self[each].t, each))

    def base_facts(self, ours, theirs):
        bases = self.merge_bases(ours, theirs)
        facts = self[bases[0]].facts
        for count, base in enumerate(bases[1:], start=1):
            merge = ThreeWay(self.base_facts(bases[:count], base), facts, self[base].facts)
            facts = merge.settled({cell: merge.side(cell, "both") for cell in merge.conflicts})
        return facts

    def blame(self, hash, fact):
        holder = next((parent for parent in self[hash].parents if fact in self[parent].facts), None)
        return self[hash] if holder is None else self.blame(holder, fact)
