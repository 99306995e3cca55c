"""The words of the claim `facts`, and the names in its rows."""

import re

ANY = "_"


def word_id(word: str) -> bytes | None:
    """The id that is spelled `id:HEX`."""
    id = bytes.fromhex(word[3:]) if re.fullmatch("id:[0-9a-f]{32}", word) else b""
    return id if any(id) else None


def spell_name(name: str) -> str:
    """As in a row. A claim also escapes `_`."""
    return "text:" + name if name.startswith("text:") or word_id(name[:3] + name[3:].lower()) else name


def unescape(word: str) -> str:
    return word.removeprefix("text:")


def is_name(word: str) -> bool:
    if word in (ANY, "text:" + ANY) or word_id(word):
        return True
    return unescape(word) != "" and spell_name(unescape(word)) == word


def is_value(word: str) -> bool:
    text = unescape(word)
    return text == word or text == ANY or text.startswith("text:")
