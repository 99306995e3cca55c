"""The records of a pile. This checks what a writer left, so a torn tail is an error like any other."""

from .blake3 import blake3
from .encoding import Reader, require

BLOB = bytes.fromhex("1E08B022FF2F47B6EBACF1D68EB35D96")
BRANCH = bytes.fromhex("2BC991A7F5D5D2A3A468C53B0AA03504")
TOMBSTONE = bytes.fromhex("E888CC787202D2AE4C654BFE9699C430")
ALIGNMENT = 64


class Pile:
    def __init__(self, data: bytes) -> None:
        self.blobs: dict[bytes, bytes] = {}
        self.branches: dict[bytes, bytes] = {}  # From id to the handle of the metadata.
        Reader(data).until_end(self._record)

    def blob(self, handle: bytes) -> bytes:
        require(handle in self.blobs, f"blob {handle.hex()} is missing")
        return self.blobs[handle]

    def _record(self, reader: Reader) -> None:
        marker = reader.take(16)
        if marker == BLOB:
            _, length, handle = reader.u64(), reader.u64(), reader.hash()
            payload = reader.take(length)
            require(blake3(payload) == handle, "a blob fails its hash")
            require(not any(reader.take(-length % ALIGNMENT)), "a blob's padding is not zero")
            self.blobs[handle] = payload
            return
        require(marker in (BRANCH, TOMBSTONE), "an unknown marker")
        branch_id, handle = reader.take(16), reader.hash()
        require(any(branch_id), "a branch id is zero")
        if marker == BRANCH:
            self.branches[branch_id] = handle
        else:
            require(not any(handle), "a tombstone is not zero")
            self.branches.pop(branch_id, None)
