"""Commits and branches, checked against the rules of tribles and bbg's additions."""

from dataclasses import dataclass

import zstandard

from .batch import Batch, decode_batch
from .checkpoint import Checkpoint
from .edits import UNNAMED, Edit, read_graph_list
from .encoding import Invalid, decode, require, utf8
from .genesis import Genesis, decode_genesis
from .pile import Pile
from .proof import SignedHead
from .schema import LATEST_RULES
from .signatures import COMMIT_TAG, check_plain, check_tagged
from .tribles import Attribute, Entity, read_archive, unix_seconds
from .values import GEN_ID


@dataclass(frozen=True)
class Commit:
    handle: bytes
    parents: list[bytes]
    first_parent: bytes | None
    t: int
    time: int
    author: bytes
    message: str
    content: list[bytes]
    metadata: list[bytes]
    attached: list[bytes]  # The handles in its manifest.
    checkpoint: Checkpoint
    genesis: Genesis | None
    batch: Batch | None
    rules: int
    edits: list[Edit]  # Under rules 2, how its graphs differ from its first parent's.


@dataclass(frozen=True)
class ForeignCommit:
    """One that the Rust crate made, in either form."""

    parents: list[bytes]
    content: list[bytes]
    metadata: list[bytes]


@dataclass(frozen=True)
class Branch:
    id: bytes
    name: str
    head: bytes | None
    signed_head: SignedHead | None
    upstream: "Branch | None"  # What a tracking branch tracks.


def read_branches(pile: Pile) -> dict[str, Branch]:
    branches = [_branch(pile, Entity(pile.blob(handle))) for handle in pile.branches.values()]
    require([branch.id for branch in branches] == list(pile.branches), "a branch's metadata names another id")
    return {branch.name: branch for branch in branches}


def first_parent_line(pile: Pile, head: bytes) -> list[Commit]:
    """From the genesis to `head`."""
    line = [read_commit(pile, head)]
    while line[-1].first_parent is not None:
        line.append(read_commit(pile, line[-1].first_parent))
    return line[::-1]


def read_any_commit(pile: Pile, handle: bytes) -> Commit | ForeignCommit:
    entity = Entity(pile.blob(handle))
    if entity.all(Attribute.T):
        return read_commit(pile, handle)
    if content := entity.optional(Attribute.CONTENT):
        check_plain(entity.one(Attribute.SIGNED_BY), _tribles_signature(entity), pile.blob(content))
    archives = [_archive(pile, entity, attribute) for attribute in (Attribute.CONTENT, Attribute.METADATA)]
    return ForeignCommit(entity.all(Attribute.PARENT), *archives)


def read_commit(pile: Pile, handle: bytes) -> Commit:
    entity = Entity(pile.blob(handle))
    entity.require_derived_id()
    author = entity.one(Attribute.SIGNED_BY)
    check_plain(author, _tribles_signature(entity), pile.blob(entity.one(Attribute.CONTENT)))
    _check_seal(entity, author)

    parents, first_parent = entity.all(Attribute.PARENT), entity.optional(Attribute.FIRST_PARENT)
    require(first_parent in parents if parents else first_parent is None, "the first parent is not a parent")
    t, checkpoint = _t(entity), _checkpoint(pile, entity)
    highest = max((_highest_t(pile, parent) for parent in parents), default=-1)
    require(t == highest + 1 == checkpoint.t, "a commit has the wrong t")
    genesis = entity.optional(Attribute.GENESIS)
    require((genesis is not None) == (t == 0), "the genesis record is not at t 0")
    attached = [trible[32:] for trible in _archive(pile, entity, Attribute.MANIFEST)]
    require(all(each in pile.blobs for each in attached), "a blob of the manifest is missing")

    return Commit(
        handle=handle,
        parents=parents,
        first_parent=first_parent,
        t=t,
        time=unix_seconds(entity.one(Attribute.CREATED_AT)),
        author=author,
        message=utf8(pile.blob(entity.one(Attribute.MESSAGE))),
        content=_archive(pile, entity, Attribute.CONTENT),
        metadata=read_archive(pile.blob(entity.one(Attribute.METADATA))),
        attached=attached,
        checkpoint=checkpoint,
        genesis=decode_genesis(pile.blob(genesis)) if genesis else None,
        batch=_batch(pile, entity),
        rules=declared_rules(entity),
        edits=_edits(pile, entity),
    )


def declared_rules(commit: Entity) -> int:
    value = commit.optional(Attribute.RULES)
    if value is None:
        return 1
    rules = int.from_bytes(value, "big")
    require(2 <= rules <= LATEST_RULES, "a commit declares unknown rules")
    require(_t(commit) > 0, "a genesis declares rules")
    return rules


def _branch(pile: Pile, entity: Entity) -> Branch:
    id = entity.one(Attribute.BRANCH)
    require(GEN_ID.is_valid(id), "a branch's id is not valid")
    name, head = _branch_name(pile, entity), entity.optional(Attribute.HEAD)
    if head is not None:
        check_plain(entity.one(Attribute.SIGNED_BY), _tribles_signature(entity), pile.blob(head))
    signed_head = None
    if head is not None and entity.all(Attribute.HEAD_R):
        signature = entity.one(Attribute.HEAD_R) + entity.one(Attribute.HEAD_S)
        signed_head = SignedHead(name, entity.one(Attribute.SIGNED_BY), signature)
        signed_head.check(_checkpoint(pile, Entity(pile.blob(head))))
    upstream = _upstream(pile, entity)
    require((upstream is not None) == name.startswith("remotes/"), "only a tracking branch has an upstream")
    return Branch(id[16:], name, head, signed_head, upstream)


def _branch_name(pile: Pile, entity: Entity) -> str:
    if not entity.all(Attribute.NAME):
        return utf8(entity.one(Attribute.OLD_NAME).rstrip(b"\0"))
    entity.require_derived_id()
    # The older form has no time for a tracking branch to repeat.
    if entity.all(Attribute.UPDATED_AT) or not entity.all(Attribute.UPSTREAM):
        unix_seconds(entity.one(Attribute.UPDATED_AT))
    return utf8(pile.blob(entity.one(Attribute.NAME)))


def _upstream(pile: Pile, entity: Entity) -> Branch | None:
    handle = entity.optional(Attribute.UPSTREAM)
    if handle is None:
        return None
    tracked = Entity(pile.blob(handle))
    require(not entity.all(Attribute.HEAD_R), "a tracking branch has a signed head")
    for attribute in (Attribute.HEAD, Attribute.UPDATED_AT, Attribute.SIGNED_BY, Attribute.SIGNATURE_R):
        require(entity.all(attribute) == tracked.all(attribute), "a tracking branch is not as its upstream")
    return _branch(pile, tracked)


def _archive(pile: Pile, entity: Entity, attribute: Attribute) -> list[bytes]:
    handle = entity.optional(attribute)
    return read_archive(pile.blob(handle)) if handle else []


def _edits(pile: Pile, entity: Entity) -> list[Edit]:
    content = _archive(pile, entity, Attribute.CONTENT)
    if entity.optional(Attribute.GRAPH_LIST) is None:
        return [Edit(UNNAMED, content, [])] if content else []
    require(declared_rules(entity) >= 2, "a commit has a graph list under rules 1")
    edits = read_graph_list(_archive(pile, entity, Attribute.GRAPH_LIST), pile.blob)
    require({fact for edit in edits for fact in edit.added} == set(content), "the content is not the added facts")
    return edits


def _highest_t(pile: Pile, handle: bytes) -> int:
    entity = Entity(pile.blob(handle))
    if entity.all(Attribute.T):
        return _t(entity)
    return max((_highest_t(pile, parent) for parent in entity.all(Attribute.PARENT)), default=-1)


def _check_seal(entity: Entity, author: bytes) -> None:
    # The signature of tribles covers only the content, which leaves the parents and the batch unsigned.
    sealed = [pair for pair in entity.pairs if pair[:16] not in (Attribute.SEAL_R.id, Attribute.SEAL_S.id)]
    seal = entity.one(Attribute.SEAL_R) + entity.one(Attribute.SEAL_S)
    check_tagged(author, seal, COMMIT_TAG, b"".join(sealed))


def _batch(pile: Pile, entity: Entity) -> Batch | None:
    handle = entity.optional(Attribute.BATCH)
    if handle is None:
        return None
    require(entity.optional(Attribute.MANIFEST) is not None, "a commit has a batch but no manifest")
    stream = zstandard.ZstdDecompressor().stream_reader(pile.blob(handle), read_across_frames=True)
    try:
        data = stream.readall()
    except zstandard.ZstdError:
        raise Invalid("a batch does not decompress") from None
    require(len(data) <= 64 * len(pile.blob(handle)), "a batch expands more than 64-fold")
    return decode_batch(data)


def _tribles_signature(entity: Entity) -> bytes:
    return entity.one(Attribute.SIGNATURE_R) + entity.one(Attribute.SIGNATURE_S)


def _t(entity: Entity) -> int:
    return int.from_bytes(entity.one(Attribute.T), "big")


def _checkpoint(pile: Pile, entity: Entity) -> Checkpoint:
    return decode(pile.blob(entity.one(Attribute.CHECKPOINT)), Checkpoint.read)
