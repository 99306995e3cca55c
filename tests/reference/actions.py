"""What each operation needs and does. One that fails raises, and may leave the world half changed."""

from collections import Counter
from typing import assert_never

from .encoding import present, require
from .hashes import text_cid
from .leaves import Card, Coin, File, Location, Record, Totals
from .mention import Mention
from .mutator_set import Place
from .operations import (
    Action,
    CreateCoin,
    MintCard,
    MintCoins,
    Payment,
    PutFile,
    ReclaimFile,
    RecordName,
    SetLocation,
    SetName,
    SpendCoins,
    TransferCard,
    Unlink,
)
from .records import blinding, coins_opening, link_opening
from .schema import NAME_PREFIX
from .signals import Signal
from .world import World


def perform(world: World, signal: Signal, action: Action, merging: bool) -> None:
    signer = signal.neuron
    match action:
        case Unlink():
            _unlink(world, signer, action, may_be_gone=merging and world.rules > 1)
        case CreateCoin(symbol, authority, cap):
            require(text_cid(symbol) not in world.coins, "the coin exists")
            world.coins[text_cid(symbol)] = Coin(symbol, authority, cap)
        case MintCoins():
            _mint_coins(world, signer, action)
        case SpendCoins():
            _spend_coins(world, signer, action)
        case MintCard(content, metadata):
            require(content.cid not in world.cards, "the card exists")
            world.cards[content.cid] = Card(signer, content, metadata)
        case TransferCard(cid, owner):
            _own_card(world, signer, cid).owner = owner
        case SetName(name, target):
            content = Mention.of(NAME_PREFIX + name)
            world.cards.setdefault(content.cid, Card(signer, content, ""))
            card = _own_card(world, signer, content.cid)
            card.content, card.target = content, target
        case SetLocation(latitude, longitude):
            if signer not in world.locations or world.locations[signer].time <= signal.time:
                world.locations[signer] = Location(latitude, longitude, signal.time, signal.id)
        case PutFile(cid, commitment):
            if cid not in world.files or world.files[cid].commitment != commitment:
                require(cid not in world.files or world.files[cid].publisher == signer, "not the publisher")
                world.files[cid] = File(commitment, signer)
        case ReclaimFile(cid):
            if cid in world.files:
                require(world.files[cid].publisher == signer, "not the publisher")
                require(cid not in world.graph.particles, "the file is linked")
                del world.files[cid]
        case _:
            assert_never(action)


def payments(action: Action) -> list[tuple[bytes, Payment]]:
    """Those that become records, each with its coin."""
    if isinstance(action, MintCoins):
        return [(action.coin, action.payment)]
    return [(action.coin, payment) for payment in action.payments] if isinstance(action, SpendCoins) else []


def _locate(world: World, name: RecordName) -> Place:
    leaf = present(world.applied.get(name.signal), "a record's signal was not applied")
    require(name.number < leaf.records, "a signal has no such record")
    return leaf.first_record + name.number, leaf.epoch


def _open(world: World, opening: bytes, position: int) -> None:
    # The records of this batch are not in the list yet.
    require(world.mutator_set.records[position : position + 1] == [Record(opening)], "a record does not open")


def _unlink(world: World, signer: bytes, link: Unlink, may_be_gone: bool) -> None:
    if may_be_gone and link.record.signal in world.applied and world.applied[link.record.signal] is None:
        return
    position, epoch = world.mutator_set.last_twin(find_link(world, signer, link))
    if not (may_be_gone and world.mutator_set.is_spent(position)):
        take_back(world, signer, link, (position, epoch))


def find_link(world: World, signer: bytes, link: Unlink) -> Place:
    position, epoch = _locate(world, link.record)
    ends, blinded_by = (link.source, link.target), blinding(link.record.signal, link.record.number)
    opening = link_opening(signer, ends, link.amount, link.valence, link.time, epoch, blinded_by)
    _open(world, opening, position)
    return position, epoch


def take_back(world: World, signer: bytes, link: Unlink, place: Place) -> None:
    position, epoch = place
    world.mutator_set.spend_public(position)
    neuron, axon = world.neuron(signer), world.graph.axon(link.source, link.target)
    if axon is not None and axon.born <= epoch:
        worth = min(world.genesis.decayed(link.amount, world.epoch - epoch), axon.totals.weight)
        world.graph.withdraw(axon, Totals.of_link(worth, link.valence))
        neuron.focus += worth
    neuron.stake = max(neuron.stake - link.amount, 0)
    # Subtracting a Counter drops the counts that reach 0.
    world.backing -= Counter([(signer, link.target)])


def _mint_coins(world: World, signer: bytes, mint: MintCoins) -> None:
    coin = present(world.coins.get(mint.coin), "there is no such coin")
    require(coin.authority == signer, "not the coin's authority")
    require(coin.supply + coin.burned + mint.payment.amount <= coin.cap, "the coin's cap is passed")
    coin.supply += mint.payment.amount


def _spend_coins(world: World, signer: bytes, spend: SpendCoins) -> None:
    coin = present(world.coins.get(spend.coin), "there is no such coin")
    for name, amount in spend.inputs:
        position, _ = _locate(world, name)
        _open(world, coins_opening(signer, spend.coin, amount, blinding(name.signal, name.number)), position)
        world.mutator_set.spend_public(position)
    if spend.bridged > 0:
        require(not world.genesis.staked or coin.authority == world.founder, "not a coin of the founder")
        coin.supply -= spend.bridged
        coin.burned += spend.bridged
        world.issue(world.neuron(signer), spend.bridged)


def _own_card(world: World, signer: bytes, cid: bytes) -> Card:
    card = present(world.cards.get(cid), "there is no such card")
    require(card.owner == signer, "not the card's owner")
    return card
