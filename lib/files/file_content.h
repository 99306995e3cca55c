// Puts the content of files in a repository, and reads it back, in bounded memory.
//
//   const PutFile put = put_file(repository, workspace, bytes);
//   commit_file(repository, workspace, put, "A message");
#pragma once

#include "bbg/files/share_store.h"
#include "bbg/repo/workspace.h"

namespace bbg {

/// Fills its buffer unless the content ends first, and returns how many bytes that took.
using ContentReader = std::function<std::size_t(std::span<std::byte> buffer)>;
using ContentWriter = std::function<void(ByteView bytes)>;

/// Gives the blobs of a file to `workspace`, which must belong to `repository`, and returns the operation
/// that lists the file. Full squares go to the store at once. If `shares` is null, the erasure-coded shares
/// are not kept, and are made again when first needed.
[[nodiscard]] PutFile put_file(Repository& repository, Workspace& workspace, const ContentReader& read,
                               const ShareStore* shares = nullptr);
[[nodiscard]] PutFile put_file(Repository& repository, Workspace& workspace, ByteView content);

/// Commits `put`. If the head already lists the file with the same commitment, this only restores the blobs
/// that the pile has lost, and returns false.
bool commit_file(Repository& repository, Workspace& workspace, const PutFile& put, std::string_view message);

/// The manifest for a commit of `files`.
[[nodiscard]] Handle put_manifest(Workspace& workspace, std::span<const PutFile> files);

[[nodiscard]] std::optional<ListedFile> find_file(Repository& repository, const Commit& commit,
                                                  const Cid& cid);

/// Passes a file's content to `write`, in order. Throws `damaged` if a chunk is missing, or at the end if the
/// content does not hash to the file's cid.
void read_file(BlobSource& blobs, const ListedFile& file, const ContentWriter& write);
/// Reads a file and discards the content. Throws as `read_file` does.
void check_content(BlobSource& blobs, const ListedFile& file);

/// Throws `invalid_input` if a signal from elsewhere lists a file whose content is not in `blobs`. Only its
/// signer could remove the listing, and until then the branch could not be pushed or cloned.
void check_put_files(BlobSource& blobs, const HashSuite& suite, const Signal& signal);

/// A file's whole content, or nullopt if `commit` lists no such file.
[[nodiscard]] std::optional<Bytes> read_file(Repository& repository, const Commit& commit, const Cid& cid);

}  // namespace bbg
