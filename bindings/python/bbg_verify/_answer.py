"""The JSON of an answer as Python values, with no number rounded."""

import json
from decimal import Context, Decimal, InvalidOperation
from typing import Any, TypeAlias, TypedDict

# None, bool, int, float, Decimal, str or a list of these. The claim decides which, so a union would only force casts.
Value: TypeAlias = Any

# Python can be set to refuse longer digit strings in int(), since converting them takes quadratic time.
_LONGEST_INT = 640


class _FieldsOfEveryAnswer(TypedDict):
    claim: str
    root: str
    t: int
    rows: list[dict[str, Value]]


class Answer(_FieldsOfEveryAnswer, total=False):
    """All that the state under `root` holds about `claim`. No rows means that it holds nothing.

    Only edgeset, edge and cross-index have `covers`, the `t` that their rows are about. Only an older proof of a
    transition has `unchecked`, the rules that it does not show to hold, such as "long strings".
    """

    covers: int
    unchecked: list[str]


def parse_answer(text: str) -> Answer:
    # A query has only floats, so its 1e999 is infinity. In a fact it is the number that was written.
    is_query = text.startswith('{"claim":"query ')
    answer: Answer = json.loads(text, parse_int=_integer, parse_float=float if is_query else _fraction)
    return answer


def _integer(text: str) -> int | Decimal:
    return int(text) if len(text) <= _LONGEST_INT else Decimal(text)


def _fraction(text: str) -> float | Decimal | str:
    """A float, if that prints as the same number."""
    try:
        exact = Decimal(text, Context(traps=[InvalidOperation]))
    except InvalidOperation:
        return text  # Its exponent has more than 18 digits.
    nearest = float(text)
    return nearest if Decimal(repr(nearest)) == exact else exact
