"""The part of the state that a batch's entries read and change."""

from collections import Counter

from .encoding import require, varint
from .genesis import Genesis
from .graph import Graph
from .hashes import neuron_id
from .leaves import Applied, Card, Coin, File, Location, Neuron, encode_outcome, place_key
from .mutator_set import MutatorSet
from .schema import MAX_AMOUNT, Tree
from .tree import Leaves


class World:
    def __init__(self, genesis: Genesis) -> None:
        self.genesis = genesis
        self.founder = neuron_id(genesis.founder)
        self.rules = 1  # The version that the latest commit declared.
        self.epoch = 0
        self.issued = 0
        self.decay_pool = 0
        self.graph = Graph()
        self.mutator_set = MutatorSet()
        self.neurons: dict[bytes, Neuron] = {}
        self.backing: Counter[tuple[bytes, bytes]] = Counter()  # By neuron and target.
        self.applied: dict[bytes, Applied | None] = {}  # None for a skipped signal.
        self.delegates: set[bytes] = set()  # Each is a neuron and a public key.
        self.marked: set[bytes] = set()  # Ids of signals.
        self.coins: dict[bytes, Coin] = {}
        self.cards: dict[bytes, Card] = {}
        self.locations: dict[bytes, Location] = {}
        self.files: dict[bytes, File] = {}

    def neuron(self, id: bytes) -> Neuron:
        """Gives it a leaf if it has none."""
        return self.neurons.setdefault(id, Neuron())

    def issue(self, neuron: Neuron, amount: int) -> None:
        require(self.issued + amount <= MAX_AMOUNT, "too much focus is issued")
        self.issued += amount
        neuron.focus += amount

    def pay(self, neuron: Neuron, amount: int) -> None:
        if neuron.focus < amount:
            require(not self.genesis.staked, "a neuron has too little focus")
            self.issue(neuron, amount - neuron.focus)
        neuron.focus -= amount
        neuron.stake += amount

    def trees(self) -> dict[Tree, Leaves]:
        return {
            **self.graph.trees(),
            **self.mutator_set.trees(),
            Tree.NEURONS: {id: leaf.encode() for id, leaf in self.neurons.items()},
            Tree.BACKING: {id + target: varint(links) for (id, target), links in self.backing.items()},
            Tree.APPLIED: {id: encode_outcome(leaf) for id, leaf in self.applied.items()},
            Tree.DELEGATES: dict.fromkeys(self.delegates, b""),
            Tree.MARKED: dict.fromkeys(self.marked, b""),
            Tree.COINS: {cid: leaf.encode() for cid, leaf in self.coins.items()},
            Tree.CARDS: {cid: leaf.encode() for cid, leaf in self.cards.items()},
            Tree.FILES: {cid: leaf.encode() for cid, leaf in self.files.items()},
            Tree.LOCATIONS: {id: leaf.encode() for id, leaf in self.locations.items()},
            Tree.PLACES: {
                place_key(leaf.latitude, leaf.longitude, id): leaf.encode()
                for id, leaf in self.locations.items()
            },
        }
