"""Particles and the axons between them."""

from .hashes import axon_cid
from .leaves import Axon, Edge, Particle, Totals
from .mention import Mention
from .schema import Tree
from .tree import Leaves


class Graph:
    def __init__(self) -> None:
        self.particles: dict[bytes, Particle] = {}
        self.texts: dict[bytes, str] = {}  # All that links ever gave; a leaf says whether its text counts.

    def axons(self) -> list[Axon]:
        return [leaf.axon for leaf in self.particles.values() if leaf.axon]

    def axon(self, source: bytes, target: bytes) -> Axon | None:
        return self.particles.get(axon_cid(source, target), Particle()).axon

    def add(self, source: Mention, target: Mention, totals: Totals, epoch: int) -> None:
        for end in (source, target):
            leaf = self.particles.setdefault(end.cid, Particle())
            if end.text is not None:
                self.texts[end.cid] = end.text
                leaf.has_text = True
        # An axon's cid can be linked to before the axon exists, and then it keeps that energy.
        leaf = self.particles.setdefault(axon_cid(source.cid, target.cid), Particle())
        axon = leaf.axon = leaf.axon or Axon(source.cid, target.cid, born=epoch)
        axon.totals = axon.totals.plus(totals)
        axon.last_linked = epoch
        self._energize(axon, totals.weight)

    def withdraw(self, axon: Axon, totals: Totals) -> None:
        axon.totals = axon.totals.minus(totals)
        self._energize(axon, -totals.weight)
        if axon.totals.weight == 0:
            self.remove(axon)
        self._drop_idle()

    def remove(self, axon: Axon) -> None:
        self.particles[axon_cid(axon.source, axon.target)].axon = None

    def recount_energy(self) -> None:
        for leaf in self.particles.values():
            leaf.energy = 0
        for axon in self.axons():
            self._energize(axon, axon.totals.weight)
        self._drop_idle()

    def trees(self) -> dict[Tree, Leaves]:
        # Deriving the directional trees anew keeps their flags right when a particle gains a text.
        ends = [(axon.source, axon.target) for axon in self.axons()]
        named = {cid for cid, leaf in self.particles.items() if leaf.has_text}
        edges = {(p, q): Edge(p in named, q in named).encode() for p, q in ends}
        return {
            Tree.PARTICLES: {cid: leaf.encode() for cid, leaf in self.particles.items()},
            Tree.AXONS_OUT: {p + q: edge for (p, q), edge in edges.items()},
            Tree.AXONS_IN: {q + p: edge for (p, q), edge in edges.items()},
        }

    def _energize(self, axon: Axon, change: int) -> None:
        for end in {axon.source, axon.target}:
            self.particles[end].energy += change

    def _drop_idle(self) -> None:
        self.particles = {cid: leaf for cid, leaf in self.particles.items() if leaf.energy or leaf.axon}
