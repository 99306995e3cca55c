"""Claims, and the one spelling of each of their words."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from .encoding import Reader, require, text, u8
from .fact_words import is_name, is_value
from .hashes import text_cid
from .schema import DEGREE, MAX_LATITUDE, MAX_LONGITUDE, MAX_SHORT_TEXT_SIZE, MAX_TEXT_SIZE, UNITS

PREFIXES = ("cid:", "text:")


def spell(particle_text: str) -> str:
    return "text:" + particle_text if particle_text.startswith(PREFIXES) else particle_text


def word_text(particle: str) -> str | None:
    return None if particle.startswith("cid:") else particle.removeprefix("text:")


def word_cid(particle: str) -> bytes:
    spelled = word_text(particle)
    return bytes.fromhex(particle.removeprefix("cid:")) if spelled is None else text_cid(spelled)


def word_degrees(word: str) -> int:
    return int(Fraction(word) * DEGREE)


def is_hash(word: str) -> bool:
    return re.fullmatch("[0-9a-f]{64}", word) is not None


def is_number(word: str) -> bool:
    return re.fullmatch("0|[1-9][0-9]{0,19}", word) is not None and int(word) < 2**64


def is_unit(word: str) -> bool:
    return word in UNITS


def is_particle(word: str) -> bool:
    spelled = word_text(word)
    if spelled is None:
        return is_hash(word.removeprefix("cid:"))
    return 0 < len(spelled.encode()) <= MAX_TEXT_SIZE and spell(spelled) == word


def is_asset(word: str) -> bool:
    """A coin, a card or a file. Bare hex digits would be typed for its cid, so as a text they are escaped."""
    if re.fullmatch("(text:)?[0-9a-fA-F]{64}", word):
        return word.startswith("text:")
    return is_particle(word)


def is_card_name(word: str) -> bool:
    return 0 < len(word.encode()) <= MAX_SHORT_TEXT_SIZE


def is_latitude(word: str) -> bool:
    return _is_degrees(word) and abs(word_degrees(word)) <= MAX_LATITUDE


def is_longitude(word: str) -> bool:
    return _is_degrees(word) and abs(word_degrees(word)) <= MAX_LONGITUDE


def _is_degrees(word: str) -> bool:
    return word != "-0" and re.fullmatch(r"-?(0|[1-9][0-9]{0,2})(\.[0-9]{0,6}[1-9])?", word) is not None


PARTICLE_WORDS = (is_particle, is_asset)
GRAMMAR: dict[str, tuple[Callable[[str], bool], ...]] = {
    "out": (is_particle,),
    "in": (is_particle,),
    "axon": (is_particle, is_particle),
    "particle": (is_particle,),
    "neuron": (is_hash,),
    "delegates": (is_hash,),
    "batch": (is_number,),
    "time": (is_unit, is_number, is_number),
    "signal": (is_hash,),
    "facts": (is_name, is_name, is_value),
    "ledger": (),
    "coin": (is_asset,),
    "card": (is_asset,),
    "name": (is_card_name,),
    "location": (is_hash,),
    "locations": (is_latitude, is_longitude, is_latitude, is_longitude),
    "file": (is_asset,),
    "history": (is_hash,),
    "record": (is_hash,),
    "changes": (is_hash,),
    "transition": (is_hash,),
}
MAY_BE_EDGES_ONLY = ("out", "in", "axon", "changes")


def _delimited(word: str) -> str:
    plain = word != "" and " " not in word and "'" not in word
    return word if plain else "'" + word.replace("'", "'\\''") + "'"


@dataclass(frozen=True)
class Claim:
    kind: str
    arguments: tuple[str, ...]
    edges_only: bool = False

    @staticmethod
    def of(*words: str, edges_only: bool = False) -> "Claim":
        require(len(words) > 0 and words[0] in GRAMMAR, "an unknown claim")
        kind, arguments = words[0], words[1:]
        require(len(arguments) == len(GRAMMAR[kind]), "a claim has the wrong number of words")
        require(all(fits(word) for fits, word in zip(GRAMMAR[kind], arguments)), "a word is misspelled")
        require(not edges_only or kind in MAY_BE_EDGES_ONLY, "this claim cannot be edges only")
        return Claim(kind, arguments, edges_only)

    @staticmethod
    def read(reader: Reader) -> "Claim":
        edges_only = reader.flag()
        return Claim.of(*reader.until_end(Reader.text), edges_only=edges_only)

    def encode(self) -> bytes:
        return u8(self.edges_only) + b"".join(map(text, (self.kind, *self.arguments)))

    def same_question(self, other: "Claim") -> bool:
        return self._by_cid() == other._by_cid()

    def words(self) -> list[str]:
        return [self.kind, *self.arguments, *self._flag()]

    def texts(self) -> dict[bytes, str]:
        """The texts that the claim spells out, by cid."""
        spelled = [word_text(word) for fits, word in self._typed_arguments() if fits in PARTICLE_WORDS]
        return {text_cid(each): each for each in spelled if each is not None}

    def __str__(self) -> str:
        return " ".join(map(_delimited, self.words()))

    def _flag(self) -> list[str]:
        """Edges only is part of the question just for `changes`, where it leaves out whole rows."""
        return ["--edges-only"] if self.edges_only and self.kind == "changes" else []

    def _by_cid(self) -> list[str]:
        typed = self._typed_arguments()
        words = [word_cid(word).hex() if fits in PARTICLE_WORDS else word for fits, word in typed]
        return [self.kind, *words, *self._flag()]

    def _typed_arguments(self) -> list[tuple[Callable[[str], bool], str]]:
        return list(zip(GRAMMAR[self.kind], self.arguments))
