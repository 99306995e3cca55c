"""The rows of the claim `facts`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from .blake3 import blake3
from .encoding import decode, require
from .fact_words import ANY, spell_name, unescape, word_id
from .hashes import text_cid
from .labels import Flavour, Label, entity_id
from .schema import Tree
from .source import Field, Number, Row, Source
from .values import BOOLEAN, GEN_ID, LONG_STRING, SCHEMAS, SHORT_STRING, UNKNOWN, Schema
from .witness import KeyRange

FIELDS = ("e", "a", "v", "type", "datatype", "lang")
JSON_NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?"
QUALIFIERS = {Flavour.DATATYPE: "datatype", Flavour.LANGUAGE: "lang"}

Reading = tuple[Schema, bytes]


def answer_facts(source: Source, e: str, a: str, v: str) -> list[Row]:
    # An empty part of a fact stands for any.
    entity = b"" if e == ANY else word_id(e) or entity_id(unescape(e))
    wanted = None if v == ANY else readings(unescape(v))
    found = {
        fact
        for attribute in _attributes(source, a)
        for value in _values(source, attribute, wanted)
        for fact in _try(source, entity, attribute, value)
    }
    rows = []
    for entity, attribute, value in found:
        label = _label(source, attribute)
        if wanted is None or (read_by(label, value), value) in wanted:
            rows.append(fact_row(source, entity + attribute + value))
    return sorted_rows(rows, FIELDS)


def fact_row(source: Source, fact: bytes) -> Row:
    entity, attribute, value = fact[:16], fact[16:32], fact[32:]
    label = _label(source, attribute)
    name = "" if label.is_entity_label() else label.name
    row: Row = {"e": _entity_name(source, entity), "a": _name(attribute, name)}
    return row | _value_fields(source, label, value)


def sorted_rows(rows: Iterable[Row], fields: Sequence[str]) -> list[Row]:
    return sorted(rows, key=lambda row: [_rank(row.get(field)) for field in fields])


def readings(text: str) -> set[Reading]:
    ids = (entity_id(text) if text else None, word_id(text))
    found = {(LONG_STRING, blake3(text.encode())), *((GEN_ID, bytes(16) + id) for id in ids if id)}
    others = [schema for schema in SCHEMAS.values() if schema is not GEN_ID]
    return found | {(schema, value) for schema in others if (value := schema.value(text))}


def read_by(label: Label, value: bytes) -> Schema:
    schema = SCHEMAS.get(label.schema, UNKNOWN)
    return schema if label.name and schema.text(value) is not None else UNKNOWN


def _keys(source: Source, tree: Tree, start: bytes) -> list[bytes]:
    leaves = source.read(tree, KeyRange.namespace(start, tree.key_size))
    require(not any(leaves.values()), "a leaf that should be empty has a value")
    return list(leaves)


def _label(source: Source, id: bytes) -> Label:
    leaf = source.read(Tree.LABELS, KeyRange.single(id)).get(id)
    return Label() if leaf is None else decode(leaf, Label.read)


def _attributes(source: Source, word: str) -> list[bytes]:
    if word == ANY:
        return [b""]
    if id := word_id(word):
        return [id]
    ids = [key[32:] for key in _keys(source, Tree.ATTRIBUTES, text_cid(unescape(word)))]
    return [id for id in ids if _label(source, id).name == unescape(word)]


def _values(source: Source, attribute: bytes, wanted: set[Reading] | None) -> set[bytes]:
    if wanted is None:
        return {b""}
    if not attribute:
        return {value for _, value in wanted}
    label = _label(source, attribute)
    return {value for schema, value in wanted if read_by(label, value) is schema}


def _try(source: Source, e: bytes, a: bytes, v: bytes) -> Iterator[tuple[bytes, bytes, bytes]]:
    if a and not e:
        return ((key[48:], key[:16], key[16:48]) for key in _keys(source, Tree.FACTS_AVE, a + v))
    if v and not a:
        return ((key[32:48], key[48:], key[:32]) for key in _keys(source, Tree.FACTS_VEA, v + e))
    return ((key[:16], key[16:32], key[32:]) for key in _keys(source, Tree.FACTS_EAV, e + a + v))


def _name(id: bytes, name: str) -> str:
    return spell_name(name) if name else "id:" + id.hex()


def _entity_name(source: Source, id: bytes) -> str:
    label = _label(source, id)
    return _name(id, label.name if label.is_entity_label() else "")


def _value_fields(source: Source, label: Label, value: bytes) -> Row:
    schema = read_by(label, value)
    if schema is GEN_ID:
        return {"v": _entity_name(source, value[16:]), "type": "entity"}
    if schema is BOOLEAN:
        return {"v": any(value)}
    text = _string(source, schema, value)
    if text is None:
        return {"v": schema.form[0](value), "type": schema.name}
    if label.flavour in QUALIFIERS:
        return {"v": text, QUALIFIERS[label.flavour]: label.qualifier}
    is_number = label.flavour == Flavour.NUMBER and re.fullmatch(JSON_NUMBER, text)
    return {"v": Number(text) if is_number else text}


def _string(source: Source, schema: Schema, value: bytes) -> str | None:
    if schema is not LONG_STRING:
        return schema.text(value) if schema is SHORT_STRING else None
    try:
        return source.string(value).decode()
    except UnicodeDecodeError:
        return None


def _rank(field: Field | None) -> tuple[int, bytes]:
    if isinstance(field, str):
        return 0, field.encode()
    if isinstance(field, Number):
        return 1, field.text.encode()
    return (3, b"") if field is None else (2, bytes([field]))
