"""Checks JSON against schemas/."""

import json
from functools import cache

from harness import PROJECT
from jsonschema import Draft202012Validator as Validator

SCHEMAS = PROJECT / "schemas"


def names_in(folder):
    return {f"{folder}/{path.stem}" for path in (SCHEMAS / folder).glob("*.json")}


def inlined(node, path):
    """Replaces each reference by its target, since versions of jsonschema resolve them in different ways."""
    if isinstance(node, list):
        return [inlined(item, path) for item in node]
    if not isinstance(node, dict):
        return node
    result = {key: inlined(value, path) for key, value in node.items() if key not in ("$ref", "$defs", "$schema")}
    if "$ref" in node:
        file, _, pointer = node["$ref"].partition("#")
        result.setdefault("allOf", []).append(load((path.parent / file).resolve() if file else path, pointer))
    return result


@cache
def load(path, pointer=""):
    node = json.loads(path.read_text())
    for key in pointer.split("/")[1:]:
        node = node[key]
    return inlined(node, path)


def _parts(schema, value):
    """The schema, and all of its parts that describe this value."""
    yield schema
    parts = list(schema.get("allOf", []))
    parts += [part for part in schema.get("oneOf", []) + schema.get("anyOf", []) if Validator(part).is_valid(value)]
    if "if" in schema and Validator(schema["if"]).is_valid(value):
        parts.append(schema["then"])
    for part in parts:
        yield from _parts(part, value)


def _unlisted(schemas, value, path):
    """The paths of the fields that are allowed only because schemas leave room for later releases."""
    if not isinstance(value, dict | list):
        return
    parts = [part for schema in schemas for part in _parts(schema, value)]
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(value, dict):
            found = [part["properties"][key] for part in parts if key in part.get("properties", {})]
            found = found or [part["additionalProperties"] for part in parts if "additionalProperties" in part]
        else:
            found = [part["items"] for part in parts if "items" in part]
        if isinstance(value, dict) and not found:
            yield f"{path}/{key}"
        elif True not in found:
            yield from _unlisted(found, child, f"{path}/{key}")


def faults(name, value):
    """Why `value` does not fit schemas/NAME.json, or has fields that it does not list."""
    schema = load(SCHEMAS / f"{name}.json")
    errors = [f"{list(error.absolute_path)}: {error.message}" for error in Validator(schema).iter_errors(value)]
    return errors or [f"{path} is not listed" for path in sorted(_unlisted([schema], value, ""))]
