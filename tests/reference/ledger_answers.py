"""The rows of the claims `ledger` and `record`."""

from collections import Counter

from .encoding import Reader, be64, decode, present, require
from .leaves import Record, read_chunk
from .question import Question
from .records import CHUNK_BITS, archived_chunks, private_commitment, removal, removal_key
from .schema import LAST_TIME, LATEST_RULES, MILLION, Ledger, Tree
from .source import Row, decimal
from .witness import KeyRange


def answer_ledger(question: Question) -> list[Row]:
    numbers = read_ledger(question)
    return [
        {
            "epoch": numbers[Ledger.EPOCH],
            "issued_focus": numbers[Ledger.ISSUED],
            "decay_pool": numbers[Ledger.DECAY_POOL],
            "records": numbers[Ledger.CYBERLINKS_LENGTH],
            "staked": numbers[Ledger.STAKED] == 1,
            "decay": decimal(MILLION - numbers[Ledger.DECAY], 6),
            "prune_below": numbers[Ledger.PRUNE_BELOW],
        }
    ]


def records_named(word: str) -> list[Record]:
    """The leaves that a word can stand for: it is a commitment, or the opening of a private record."""
    named = bytes.fromhex(word)
    return [Record(named), Record(named, private=True), Record(private_commitment(named), private=True)]


def answer_record(question: Question, word: str) -> list[Row]:
    if question.hint == b"":
        everything = KeyRange.namespace(b"", Tree.CYBERLINKS.key_size)
        leaves = question.scan(Tree.CYBERLINKS, everything, Record.read)
        require(not any(leaf in records_named(word) for leaf in leaves.values()), "a record needs a hint")
        return []
    position = decode(question.hint, Reader.be64)
    leaf = present(question.find(Tree.CYBERLINKS, question.hint, Record.read), "the hint is past the end")
    require(leaf in records_named(word), "the record is not where the hint says")
    row: Row = {"commitment": leaf.commitment.hex(), "position": position, "private": leaf.private}
    if leaf.private and leaf.commitment.hex() == word:
        return [row]
    return [row | {"spent": _is_spent(question, bytes.fromhex(word), position, leaf.private)}]


def _is_spent(question: Question, opening: bytes, position: int, private: bool) -> bool:
    ledger, bits = read_ledger(question), removal(opening, position)
    windowed = ledger[Ledger.FROZEN_RECORDS if ledger[Ledger.RULES] else Ledger.CYBERLINKS_LENGTH]
    if ledger[Ledger.RULES]:
        tree, key = (Tree.SPENT_PRIVATE, removal_key(bits)) if private else (Tree.SPENT_PUBLIC, be64(position))
        if question.source.read(tree, KeyRange.single(key)):
            return True
        if not private and position >= windowed:
            return False
    archived = archived_chunks(windowed)
    for bit in bits:
        chunk, offset = divmod(bit, CHUNK_BITS)
        tree = Tree.SPENT if chunk < archived else Tree.BALANCE
        if offset not in (question.find(tree, be64(chunk), read_chunk) or []):
            return False
    return True


def read_ledger(question: Question) -> Counter[int]:
    """Its numbers, by entry."""
    numbers: Counter[int] = Counter()
    for (entry,), value in question.source.read(Tree.LEDGER, KeyRange.namespace(b"", 1)).items():
        require(entry in list(Ledger), "an unknown ledger entry")
        if entry == Ledger.FOUNDER:
            decode(value, Reader.hash)
        else:
            numbers[entry] = decode(value, Reader.varint)
            require(numbers[entry] != 0, "a ledger entry of 0 has a leaf")
    require(numbers[Ledger.CLOCK] <= LAST_TIME, "the clock is after the year 9999")
    require(numbers[Ledger.STAKED] <= 1 and numbers[Ledger.DECAY] < MILLION, "a rule is out of range")
    require(numbers[Ledger.RULES] in (0, *range(2, LATEST_RULES + 1)), "the ledger has unknown rules")
    most_frozen = numbers[Ledger.CYBERLINKS_LENGTH] if numbers[Ledger.RULES] else 0
    require(numbers[Ledger.FROZEN_RECORDS] <= most_frozen, "too many records are frozen")
    return numbers
