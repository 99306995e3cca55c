"""SimpleArchives, derived ids and the value schemas of tribles v0.46.4 that commits use."""

from collections.abc import Iterable
from enum import Enum

from .blake3 import blake3
from .encoding import Reader, ascending, require
from .schema import LAST_TIME

# From 1900 to 1970, and TAI's lead over UTC since 2017, which bbg uses for earlier times too.
TAI_SECONDS_AT_UNIX_ZERO = 2208988800 + 37


class Attribute(Enum):
    CONTENT = "4DD4DDD05CC31734B03ABB4E43188B1F"
    METADATA = "88B59BD497540AC5AECDB7518E737C87"
    PARENT = "317044B612C690000D798CA660ECFD2A"
    MESSAGE = "B59D147839100B6ED4B165DF76EDF3BB"
    CREATED_AT = "9B1E79DFD065F643954141593CD8B9E0"
    SIGNED_BY = "ADB4FFAD247C886848161297EFF5A05B"
    SIGNATURE_R = "9DF34F84959928F93A3C40AEB6E9E499"
    SIGNATURE_S = "1ACE03BF70242B289FDF00E4327C3BC6"
    BRANCH = "8694CC73AF96A5E1C7635C677D1B928A"
    NAME = "7FB28C0B48E1924687857310EE230414"
    HEAD = "272FBC56108F336C4D2E17289468C35F"
    UPDATED_AT = "93B7372E3443063392CD801B03A8D390"
    # In labels and the ids of schemas.
    IRI = "325F05DB88184B4540AAEEFAE1E9667F"
    VALUE_SCHEMA = "213F89E3F49628A105B3830BD3A6612C"
    BLOB_SCHEMA = "43C134652906547383054B1E31E23DF4"
    HASH_SCHEMA = "51C08CFABB2C848CE0B4A799F0EFE5EA"
    TAG = "91C50E9FBB1F73E892EBD5FFDE46C251"
    ATTRIBUTE = "F10DE6D8E60E0E86013F1B867173A85C"
    OLD_NAME = "2E26F8BA886495A8DF04ACF0ED3ACBD4"
    OLD_BLOB_SCHEMA = "02FAF947325161918C6D2E7D9DBA3485"
    # Added by bbg.
    DATATYPE = "69573F932C20F02EBCC0511304405C74"
    LANGUAGE = "EF7F85A588E4EA8BEAC629176A5EFF8D"
    NUMBER = "159E9EA14BB40BC65A0C9502B3597757"
    UPSTREAM = "4E7C4194DEE999FC1A36131DCA456488"
    FIRST_PARENT = "AA15DFC9634A297E2859E4C8587CC95C"
    T = "114F0EF6276309A3527EE4BCB1CC90A1"
    CHECKPOINT = "C367E007D6D0F214D87605C817DFEA68"
    GENESIS = "3C5867EF48BFF09C4E8BC34B314C13C2"
    BATCH = "056639BD6F02FBA2C3828C30C515ADB1"
    MANIFEST = "7AB38F1C716D1CFA05068BCC6F714583"
    RULES = "7D2C5A90E41B36F8A0C95E17B4D3682F"
    GRAPH_LIST = "E85B1F47C20D93A6517F8E3AB96C04D2"
    GRAPH_NAME = "2A97D4C85E6F10B3C7481D9F63E0A5B8"
    ADDED = "91F3086DB7A452EC3D60C2F81A9E47B5"
    REMOVED = "5C0EA7319D84F6B2E8153B7AD04F9C61"
    SEAL_R = "3538588485561C100DB506285085A0E2"
    SEAL_S = "12A127D2AE2ABC0BAA97ADA01B4F7B84"
    HEAD_R = "B18B3B3E24045351D53B7F4251CD604E"
    HEAD_S = "339D38FE5E8B23F39F574EF3494E2C0C"

    @property
    def id(self) -> bytes:
        return bytes.fromhex(self.value)


def read_archive(data: bytes) -> list[bytes]:
    """Its tribles: 16 bytes of entity, 16 of attribute and 32 of value."""
    tribles = Reader(data).until_end(lambda reader: reader.take(64))
    require(ascending(tribles), "tribles are out of order")
    require(all(any(trible[:16]) and any(trible[16:32]) for trible in tribles), "an id is zero")
    return tribles


def derive_id(pairs: Iterable[bytes]) -> bytes:
    return blake3(b"".join(sorted(set(pairs))))[16:]


def unix_seconds(interval: bytes) -> int:
    require(interval[:16] == interval[16:], "a time is not an instant")
    # Flipping the top bit of a two's complement number adds 2^127.
    nanoseconds = int.from_bytes(interval[:16], "big") - 2**127
    seconds = nanoseconds // 10**9 - TAI_SECONDS_AT_UNIX_ZERO
    require(0 <= seconds <= LAST_TIME, "a time is not between 1970 and 9999")
    return seconds


class Entity:
    """An archive of one entity: a commit, or a branch's metadata."""

    def __init__(self, data: bytes) -> None:
        tribles = read_archive(data)
        self.pairs = [trible[16:] for trible in tribles]
        entities = {trible[:16] for trible in tribles}
        require(len(entities) == 1, "an archive is not of one entity")
        [self.id] = entities

    def require_derived_id(self) -> None:
        """The older form has random ids instead."""
        require(self.id == derive_id(self.pairs), "an entity's id is not derived from its pairs")

    def all(self, attribute: Attribute) -> list[bytes]:
        return [pair[16:] for pair in self.pairs if pair[:16] == attribute.id]

    def one(self, attribute: Attribute) -> bytes:
        values = self.all(attribute)
        require(len(values) == 1, f"expected one {attribute.name.lower()}")
        return values[0]

    def optional(self, attribute: Attribute) -> bytes | None:
        return self.one(attribute) if self.all(attribute) else None
