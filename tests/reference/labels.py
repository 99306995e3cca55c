"""Labels: what the state knows about an id, and how they are found in an archive."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum

from .blake3 import blake3
from .encoding import Reader, require, text, u8
from .hashes import text_cid
from .schema import MAX_TEXT_SIZE
from .tribles import Attribute, derive_id
from .values import GEN_ID, SHORT_STRING

HANDLE_TAG = bytes.fromhex("9A169BF2383E7B1A3E019808DFE3C2EB")
NUMBER_MARK = b"\xff" * 32


class Flavour(IntEnum):
    PLAIN = 0
    DATATYPE = 1
    LANGUAGE = 2
    NUMBER = 3


@dataclass(frozen=True)
class Label:
    name: str = ""
    intrinsic: bool = False
    schema: bytes = b""
    flavour: Flavour = Flavour.PLAIN
    qualifier: str = ""

    @staticmethod
    def read(reader: Reader) -> "Label":
        name, intrinsic = reader.text(), reader.flag()
        if reader.at_end():
            return Label(name, intrinsic)
        schema, flavour = reader.take(16), reader.u8()
        require(any(schema), "a label's schema is zero")
        require(flavour <= Flavour.NUMBER, "a label has an unknown flavour")
        return Label(name, intrinsic, schema, Flavour(flavour), reader.text())

    def encode(self) -> bytes:
        typed = self.schema + u8(self.flavour) + text(self.qualifier) if self.schema else b""
        return text(self.name) + u8(self.intrinsic) + typed

    def is_entity_label(self) -> bool:
        return self.intrinsic and not self.schema

    def attribute_key(self, id: bytes) -> bytes | None:
        """The key that it adds to the tree `attributes`, if any."""
        return text_cid(self.name) + id if self.name and not self.is_entity_label() else None

    def derived_id(self) -> bytes:
        pairs = [Attribute.NAME.id + blake3(self.name.encode())]
        if self.schema:
            pairs.append(Attribute.VALUE_SCHEMA.id + bytes(16) + self.schema)
        if self.flavour == Flavour.NUMBER:
            pairs.append(Attribute.NUMBER.id + NUMBER_MARK)
        elif self.flavour != Flavour.PLAIN:
            attribute = Attribute.DATATYPE if self.flavour == Flavour.DATATYPE else Attribute.LANGUAGE
            pairs.append(attribute.id + blake3(self.qualifier.encode()))
        return derive_id(pairs)

    def merge(self, other: "Label") -> "Label":
        if self.intrinsic or other.intrinsic:
            return self if self.intrinsic else other
        # Code points sort as their UTF-8 does.
        name = min(filter(None, (self.name, other.name)), default="")
        return Label(name, False, min(filter(None, (self.schema, other.schema)), default=b""))


def entity_id(name: str) -> bytes:
    return Label(name).derived_id()


def handle_schema(blob_schema: bytes, hash_schema: bytes) -> bytes:
    ids = {Attribute.BLOB_SCHEMA: blob_schema, Attribute.HASH_SCHEMA: hash_schema, Attribute.TAG: HANDLE_TAG}
    return derive_id(attribute.id + bytes(16) + id for attribute, id in ids.items())


def find_labels(tribles: list[bytes], blob: Callable[[bytes], bytes]) -> Iterator[tuple[bytes, Label]]:
    """Each label of one archive, with the id that it belongs to."""
    entities: defaultdict[bytes, dict[bytes, bytes]] = defaultdict(dict)
    for trible in sorted(tribles):
        entities[trible[:16]].setdefault(trible[16:32], trible[32:])
    for entity, lowest in entities.items():
        id, label = _Fields(lowest, blob).label(entity)
        if label.name or label.schema:
            yield id, label


@dataclass(frozen=True)
class _Fields:
    """One entity's lowest value for each attribute. What does not count reads as empty."""

    values: dict[bytes, bytes]
    blob: Callable[[bytes], bytes]

    def label(self, entity: bytes) -> tuple[bytes, Label]:
        name = self._text(Attribute.NAME) or self._text(Attribute.IRI)
        name = name or SHORT_STRING.text(self.values.get(Attribute.OLD_NAME.id, b"")) or ""
        schema = self._id(Attribute.VALUE_SCHEMA)
        if schema and (blob_schema := self._id(Attribute.OLD_BLOB_SCHEMA)):
            schema = handle_schema(blob_schema, schema)
        label = Label(name, True, schema, *self._flavour()) if schema else Label(name, True)
        if owner := self._id(Attribute.ATTRIBUTE):
            return owner, Label(name)
        return entity, label if name and label.derived_id() == entity else Label(name, False, schema)

    def _flavour(self) -> tuple[Flavour, str]:
        if Attribute.NUMBER.id in self.values:
            return Flavour.NUMBER, ""
        if language := self._text(Attribute.LANGUAGE):
            return Flavour.LANGUAGE, language
        datatype = self._text(Attribute.DATATYPE)
        return Flavour.DATATYPE if datatype else Flavour.PLAIN, datatype

    def _text(self, attribute: Attribute) -> str:
        data = self.blob(self.values[attribute.id]) if attribute.id in self.values else b""
        try:
            return data.decode() if len(data) <= MAX_TEXT_SIZE else ""
        except UnicodeDecodeError:
            return ""

    def _id(self, attribute: Attribute) -> bytes:
        value = self.values.get(attribute.id, b"")
        return value[16:] if GEN_ID.is_valid(value) else b""
