"""The constants of the state: its limits, trees, sections, ledger entries and units of time."""

from enum import Enum, IntEnum

MAX_TEXT_SIZE = 1 << 20
MAX_SHORT_TEXT_SIZE = 4096
MAX_FILE_SIZE = 1 << 40
MAX_AMOUNT = 2**63 - 1
MILLION = 10**6
LATEST_RULES = 2
NAME_PREFIX = "name:"
DEGREE_DECIMALS = 7
DEGREE: int = 10**DEGREE_DECIMALS
MAX_LATITUDE = 90 * DEGREE
MAX_LONGITUDE = 180 * DEGREE
LAST_TIME = 253402300799  # 9999-12-31T23:59:59Z


class Tree(Enum):
    PARTICLES = 0, "bbg_root", 32
    AXONS_OUT = 1, "bbg_root", 64
    AXONS_IN = 2, "bbg_root", 64
    NEURONS = 3, "bbg_root", 32
    LOCATIONS = 4, "bbg_root", 32
    COINS = 5, "bbg_root", 32
    CARDS = 6, "bbg_root", 32
    FILES = 7, "bbg_root", 32
    CYBERLINKS = 8, "bbg_root", 8
    SPENT = 9, "bbg_root", 8
    BALANCE = 10, "bbg_root", 8
    TIME = 11, "bbg_root", 9
    SIGNALS = 12, "bbg_root", 8
    ACCUMULATOR = 13, "accumulator", 8
    APPLIED = 14, "applied", 32
    LEDGER = 15, "ledger", 1
    FACTS_EAV = 16, "facts", 64
    FACTS_AVE = 17, "facts", 64
    FACTS_VEA = 18, "facts", 64
    LABELS = 19, "labels", 16
    ATTRIBUTES = 20, "labels", 48
    BACKING = 21, "backing", 64
    PLACES = 22, "places", 37
    GRAPHS = 26, "graphs", 16
    GRAPH_ENTITIES = 27, "graphs", 32
    MEMBERSHIPS = 28, "graphs", 64
    SPENT_PUBLIC = 29, "spends", 8
    SPENT_PRIVATE = 30, "spends", 32
    DELEGATES = 31, "delegates", 64
    MARKED = 32, "marked", 32

    def __init__(self, number: int, section: str, key_size: int) -> None:
        self.number = number
        self.section = section
        self.key_size = key_size


TREES_BY_NUMBER = {tree.number: tree for tree in Tree}
SECTIONS = {tree.section: [other for other in Tree if other.section == tree.section] for tree in Tree}


class Ledger(IntEnum):
    CLOCK = 0
    EPOCH = 1
    ISSUED = 2
    DECAY_POOL = 3
    CYBERLINKS_LENGTH = 4
    SIGNALS_LENGTH = 5
    ACCUMULATOR_LENGTH = 6
    STAKED = 16
    DECAY = 17
    PRUNE_BELOW = 18
    FOUNDER = 19
    RULES = 20
    FROZEN_RECORDS = 21


# A unit's number is its place here.
UNITS = ("steps", "seconds", "hours", "days", "weeks", "moons", "years")
