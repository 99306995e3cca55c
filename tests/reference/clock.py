"""Where a commit falls in each unit of time."""

from datetime import date, timedelta

from .encoding import be64, u8
from .schema import UNITS


def time_indices(t: int, clock: int) -> dict[str, int]:
    return {
        "steps": t,
        "seconds": clock,
        "hours": clock // 3600,
        "days": clock // 86400,
        "weeks": (clock + 259200) // 604800,
        "moons": (clock + 1958943) // 2551443,
        "years": (date(1970, 1, 1) + timedelta(days=clock // 86400)).year,
    }


def time_keys(t: int, clock: int) -> list[bytes]:
    return [u8(UNITS.index(unit)) + be64(index) for unit, index in time_indices(t, clock).items()]
