"""The rows of the claims about coins, cards, names, files and locations."""

from .claim import spell, word_cid, word_degrees
from .hashes import text_cid
from .leaves import Card, Coin, File, Location, place_key
from .mention import Mention
from .question import Question
from .schema import DEGREE, DEGREE_DECIMALS, MAX_LONGITUDE, NAME_PREFIX, Tree
from .source import Row, decimal
from .witness import KeyRange


def answer_coin(question: Question, word: str) -> list[Row]:
    cid = word_cid(word)
    coin = question.find(Tree.COINS, cid, Coin.read)
    if coin is None:
        return []
    amounts: Row = {"supply": coin.supply, "burned": coin.burned, "cap": coin.cap}
    return [{"symbol": coin.symbol, "coin": cid.hex(), **amounts, "authority": coin.authority.hex()}]


def answer_card(question: Question, word: str) -> list[Row]:
    cid = word_cid(word)
    card = question.find(Tree.CARDS, cid, Card.read)
    if card is None:
        return []
    return [{"content": _spell(card.content), "metadata": card.metadata, **_card_fields(cid, card)}]


def answer_name(question: Question, name: str) -> list[Row]:
    cid = text_cid(NAME_PREFIX + name)
    card = question.find(Tree.CARDS, cid, Card.read)
    return [] if card is None else [{"name": name, **_card_fields(cid, card)}]


def answer_file(question: Question, word: str) -> list[Row]:
    cid = word_cid(word)
    file = question.find(Tree.FILES, cid, File.read)
    if file is None:
        return []
    hashes: Row = {"shares_root": file.commitment.shares_root.hex(), "body": file.commitment.body.hex()}
    return [{"cid": cid.hex(), "size": file.commitment.size, **hashes, "publisher": file.publisher.hex()}]


def answer_location(question: Question, word: str) -> list[Row]:
    neuron = bytes.fromhex(word)
    leaf = question.find(Tree.LOCATIONS, neuron, Location.read)
    return [] if leaf is None else [_location_row(neuron, leaf)]


def answer_locations(question: Question, *box: str) -> list[Row]:
    south, west, north, east = map(word_degrees, box)
    spans = [(west, east)] if west <= east else [(-MAX_LONGITUDE, east), (west, MAX_LONGITUDE)]
    found: dict[bytes, Location] = {}
    for degree in range(south // DEGREE, north // DEGREE + 1):
        for low, high in spans:
            latitude = degree * DEGREE
            keys = KeyRange(place_key(latitude, low, bytes(32)), place_key(latitude, high, b"\xff" * 32))
            found |= question.scan(Tree.PLACES, keys, Location.read)
    rows = [_location_row(key[-32:], leaf) for key, leaf in found.items() if south <= leaf.latitude <= north]
    return sorted(rows, key=lambda row: str(row["neuron"]))


def _spell(mention: Mention) -> str:
    return spell(mention.text) if mention.text else "cid:" + mention.cid.hex()


def _card_fields(cid: bytes, card: Card) -> Row:
    row: Row = {"card": cid.hex(), "owner": card.owner.hex()}
    return row | {"target": _spell(card.target), "target_cid": card.target.cid.hex()} if card.target else row


def _location_row(neuron: bytes, leaf: Location) -> Row:
    return {
        "neuron": neuron.hex(),
        "lat": decimal(leaf.latitude, DEGREE_DECIMALS),
        "lon": decimal(leaf.longitude, DEGREE_DECIMALS),
        "time": leaf.time,
        "signal": leaf.signal.hex(),
    }
