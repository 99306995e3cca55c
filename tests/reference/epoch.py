"""An epoch: decay, pruning, rank and karma."""

from collections import Counter

from .graph import Graph
from .leaves import Totals
from .world import World

DAMPING = (2**64 - 1) // 100 * 85
ALL_RANK = 10**18
SETTLED = 10**9
MAX_ROUNDS = 200
RANK_UNIT = 10**6


def run_epoch(world: World) -> None:
    world.epoch += 1
    _decay(world)
    world.graph.recount_energy()
    ranks = _ranks(world.graph)
    for cid, particle in world.graph.particles.items():
        particle.rank = ranks.get(cid, 0)
    for id, neuron in world.neurons.items():
        neuron.karma = sum(ranks.get(target, 0) for backer, target in world.backing if backer == id)


def _decay(world: World) -> None:
    decayed = world.genesis.decayed
    for axon in world.graph.axons():
        old = axon.totals
        axon.totals = Totals(decayed(old.weight), decayed(old.yes), decayed(old.no), old.meta_score)
        if axon.totals.weight == 0 or axon.totals.weight < world.genesis.prune_below:
            world.graph.remove(axon)
            world.decay_pool += old.weight
        else:
            world.decay_pool += old.weight - axon.totals.weight


def _ranks(graph: Graph) -> dict[bytes, int]:
    ranked = [cid for cid, particle in graph.particles.items() if particle.energy > 0]
    outgoing: Counter[bytes] = Counter()
    for axon in graph.axons():
        outgoing[axon.source] += axon.totals.weight
    shares = [(a.source, a.target, a.totals.weight * DAMPING // outgoing[a.source]) for a in graph.axons()]

    ranks = {cid: ALL_RANK // len(ranked) for cid in ranked}
    for _ in range(MAX_ROUNDS):
        carried: Counter[bytes] = Counter()
        for source, target, share in shares:
            carried[target] += ranks[source] * share // 2**64
        rest = ALL_RANK - carried.total()
        previous, ranks = ranks, {cid: carried[cid] + rest // len(ranked) for cid in ranked}
        if sum(abs(ranks[cid] - previous[cid]) for cid in ranked) < SETTLED:
            break
    return {cid: rank // RANK_UNIT for cid, rank in ranks.items()}
