"""Commits and branches as bbg writes them, checked against the rules of tribles and bbg's additions."""

from dataclasses import dataclass

import zstandard

from .batch import Batch, Genesis, decode_batch, decode_genesis
from .checkpoint import Checkpoint
from .encoding import Invalid, decode, require, utf8
from .pile import Pile
from .proof import SignedHead
from .signatures import COMMIT_TAG, check_plain, check_tagged
from .tribles import Attribute, Entity, read_archive, unix_seconds


@dataclass(frozen=True)
class Commit:
    handle: bytes
    parents: list[bytes]
    first_parent: bytes | None
    t: int
    time: int
    author: bytes
    message: str
    content: bytes
    checkpoint: Checkpoint
    genesis: Genesis | None
    batch: Batch | None


@dataclass(frozen=True)
class Branch:
    id: bytes
    name: str
    head: bytes
    signed_head: SignedHead


def read_branches(pile: Pile) -> dict[str, Branch]:
    branches = [_branch(pile, id, Entity(pile.blob(handle))) for id, handle in pile.branches.items()]
    return {branch.name: branch for branch in branches}


def first_parent_line(pile: Pile, head: bytes) -> list[Commit]:
    """From the genesis to `head`."""
    line = [read_commit(pile, head)]
    while line[-1].first_parent is not None:
        line.append(read_commit(pile, line[-1].first_parent))
    return line[::-1]


def read_commit(pile: Pile, handle: bytes) -> Commit:
    entity = Entity(pile.blob(handle))
    author = entity.one(Attribute.SIGNED_BY)
    content = pile.blob(entity.one(Attribute.CONTENT))
    read_archive(content)
    read_archive(pile.blob(entity.one(Attribute.METADATA)))
    check_plain(author, _tribles_signature(entity), content)
    _check_seal(entity, author)

    parents, first_parent = entity.all(Attribute.PARENT), entity.optional(Attribute.FIRST_PARENT)
    require(first_parent in parents if parents else first_parent is None, "the first parent is not a parent")
    t, checkpoint = _t(entity), _checkpoint(pile, entity)
    highest = max((_t(Entity(pile.blob(parent))) for parent in parents), default=-1)
    require(t == highest + 1 == checkpoint.t, "a commit has the wrong t")
    genesis = entity.optional(Attribute.GENESIS)
    require((genesis is not None) == (t == 0), "the genesis record is not at t 0")

    return Commit(
        handle=handle,
        parents=parents,
        first_parent=first_parent,
        t=t,
        time=unix_seconds(entity.one(Attribute.CREATED_AT)),
        author=author,
        message=utf8(pile.blob(entity.one(Attribute.MESSAGE))),
        content=content,
        checkpoint=checkpoint,
        genesis=decode_genesis(pile.blob(genesis)) if genesis else None,
        batch=_batch(pile, entity),
    )


def _branch(pile: Pile, id: bytes, entity: Entity) -> Branch:
    require(entity.one(Attribute.BRANCH) == bytes(16) + id, "a branch's metadata names another id")
    unix_seconds(entity.one(Attribute.UPDATED_AT))
    name = utf8(pile.blob(entity.one(Attribute.NAME)))
    head, signer = entity.one(Attribute.HEAD), entity.one(Attribute.SIGNED_BY)
    check_plain(signer, _tribles_signature(entity), pile.blob(head))
    signed_head = SignedHead(name, signer, entity.one(Attribute.HEAD_R) + entity.one(Attribute.HEAD_S))
    signed_head.check(_checkpoint(pile, Entity(pile.blob(head))))
    return Branch(id, name, head, signed_head)


def _check_seal(entity: Entity, author: bytes) -> None:
    # The signature of tribles covers only the content, which leaves the parents and the batch unsigned.
    sealed = [pair for pair in entity.pairs if pair[:16] not in (Attribute.SEAL_R.id, Attribute.SEAL_S.id)]
    seal = entity.one(Attribute.SEAL_R) + entity.one(Attribute.SEAL_S)
    check_tagged(author, seal, COMMIT_TAG, b"".join(sealed))


def _batch(pile: Pile, entity: Entity) -> Batch | None:
    handle = entity.optional(Attribute.BATCH)
    if handle is None:
        return None
    for trible in read_archive(pile.blob(entity.one(Attribute.MANIFEST))):
        pile.blob(trible[32:])
    stream = zstandard.ZstdDecompressor().stream_reader(pile.blob(handle), read_across_frames=True)
    try:
        data = stream.readall()
    except zstandard.ZstdError:
        raise Invalid("a batch does not decompress") from None
    return decode_batch(data)


def _tribles_signature(entity: Entity) -> bytes:
    return entity.one(Attribute.SIGNATURE_R) + entity.one(Attribute.SIGNATURE_S)


def _t(entity: Entity) -> int:
    return int.from_bytes(entity.one(Attribute.T), "big")


def _checkpoint(pile: Pile, entity: Entity) -> Checkpoint:
    return decode(pile.blob(entity.one(Attribute.CHECKPOINT)), Checkpoint.read)
