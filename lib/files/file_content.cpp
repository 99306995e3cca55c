#include "bbg/files/file_content.h"

#include <mutex>

#include "bbg/files/file_body.h"
#include "bbg/files/file_list.h"
#include "bbg/files/square_workers.h"
#include "bbg/repo/commits/attributes.h"
#include "bbg/state/assets/asset_leaves.h"

namespace bbg {
namespace {

constexpr std::size_t full_square = SquareShape::max_content_size;

class FileWriter {
 public:
  FileWriter(Repository& repository, Workspace& workspace, const ContentReader& read,
             const ShareStore* shares)
      : repository_(repository),
        workspace_(workspace),
        read_(read),
        suite_(workspace.checkpoint().suite()),
        hasher_(suite_.content_hasher()) {
    if (shares != nullptr) draft_.emplace(*shares);
  }

  PutFile run() {
    work_on_squares(suite_, repository_.runtime().threads, [this](Square& square) { return step(square); });
    hand_over_stored_chunks();
    for (const Blob& chunk : last_chunks_.blobs()) workspace_.put(chunk);
    MemoryMmr tree = tree_of_squares(suite_, body_.roots);
    const FileCommitment commitment{body_.size, tree.root().hash, workspace_.put(body_.encode())};
    if (draft_) {
      for (std::uint64_t square = 0; square < body_.roots.size(); ++square)
        draft_->folder().write_witness(square, tree.witness_of(square));
      draft_->publish(commitment);
    }
    return {hasher_->digest().as<Cid>(), commitment};
  }

 private:
  bool step(Square& square) {
    ByteWriter content;
    std::unique_lock lock(mutex_);
    const std::size_t index = body_.chunks.size();
    if (!take_next(content)) return false;
    lock.unlock();

    square.encode(SquareShape::for_content(content.size()), content.view());
    if (draft_) draft_->folder().write_records(index, square);
    lock.lock();
    body_.roots[index] = square.roots();
    return true;
  }

  /// Reads and stores the content of one more square, if there is one.
  bool take_next(ByteWriter& content) {
    if (std::exchange(ended_, true)) return false;
    // The buffer grows in two steps, so that a small file does not pay for a large one.
    for (const std::size_t goal : {std::size_t{64} << 10, full_square}) {
      const std::size_t before = content.size();
      content.truncate(before + read_({content.extend(goal - before), goal - before}));
      if (content.size() < goal) break;
    }
    if (content.size() == 0 && body_.size > 0) return false;
    body_.size += content.size();
    if (body_.size > max_file_size)
      fail(ErrorKind::invalid_input, "a file can have at most ", max_file_size, " bytes");
    hasher_->update(content.view());
    store_chunks(content.view());
    body_.roots.emplace_back();
    ended_ = content.size() < full_square;
    return true;
  }

  void store_chunks(ByteView content) {
    const SquareShape shape = SquareShape::for_content(content.size());
    std::vector<Handle>& handles = body_.chunks.emplace_back();
    std::vector<Blob> early;
    for (std::size_t row = 0; row < shape.k; ++row) {
      const ByteView chunk = content.first(shape.row_size(row));
      content = content.subspan(chunk.size());
      handles.push_back(shape.content_size < full_square
                            ? last_chunks_.put(chunk)
                            : early.emplace_back(Blob{handle_of(chunk), chunk}).handle);
    }
    if (!early.empty()) repository_.store().add(early, workspace_.clock().unix_ms());
  }

  /// Gives the workspace the chunks that are already stored. No branch reaches them yet, so a gc could still
  /// drop them. The workspace would then write them again, from its view of the old pile.
  void hand_over_stored_chunks() {
    for (std::uint64_t square = 0; square < body_.size / full_square; ++square) {
      for (const Handle& handle : body_.chunks[square]) {
        std::optional<Blob> chunk = repository_.store().find(handle);
        if (!chunk) fail(ErrorKind::io, "a gc took part of the file while it was being put; try again");
        workspace_.put(std::move(*chunk));
      }
    }
  }

  Repository& repository_;
  Workspace& workspace_;
  const ContentReader& read_;
  const HashSuite& suite_;
  std::optional<ShareStore::Draft> draft_;

  std::mutex mutex_;  ///< For `repository_`, `workspace_`, `read_` and the members below.
  std::unique_ptr<ContentHasher> hasher_;
  FileBody body_;
  /// The chunks of a final square that is not full. They are stored last, since storing them gives the pile a
  /// new mapping, and the pile releases the pages of only its latest mapping.
  BlobBuffer last_chunks_;
  bool ended_ = false;
};

Blob read_chunk(BlobSource& blobs, const Handle& handle, const ListedFile& file) {
  try {
    return blobs.get(handle, "chunk");
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged) throw;
    fail(ErrorKind::damaged, error.what(), "; restore it with: bbg file repair ", file.cid);
  }
}

}  // namespace

PutFile put_file(Repository& repository, Workspace& workspace, const ContentReader& read,
                 const ShareStore* shares) {
  workspace.adopt();
  return FileWriter(repository, workspace, read, shares).run();
}

PutFile put_file(Repository& repository, Workspace& workspace, ByteView content) {
  return put_file(repository, workspace, [&](std::span<std::byte> buffer) {
    const ByteView part = content.first(std::min(content.size(), buffer.size()));
    std::ranges::copy(part, buffer.begin());
    content = content.subspan(part.size());
    return part.size();
  });
}

bool commit_file(Repository& repository, Workspace& workspace, const PutFile& put, std::string_view message) {
  std::optional<FileLeaf> listed;
  workspace.read_state([&](StateReader& state) { listed = state.leaf<FileLeaf>(Tree::files, put.file); });
  if (listed && listed->commitment == put.commitment) {
    BlobBuffer blobs;
    for (const Handle& handle : blobs_of_file(workspace, put.commitment))
      blobs.put(workspace.get(handle, "blob"));
    repository.store().add(blobs.blobs(), workspace.clock().unix_ms());
    return false;
  }
  SignalBuilder signal;
  signal.add(put);
  workspace.commit(workspace.sign(signal), message, put_manifest(workspace, {&put, 1}));
  return true;
}

Handle put_manifest(Workspace& workspace, std::span<const PutFile> files) {
  EntityRecord record;
  for (const PutFile& put : files) record.add(attribute::file_body, put.commitment.body);
  return workspace.put(record.write());
}

std::optional<ListedFile> find_file(Repository& repository, const Commit& commit, const Cid& cid) {
  if (!commit.step) return std::nullopt;
  const Checkpoint checkpoint = commit.read_checkpoint(repository.store());
  if (checkpoint.is_empty(Tree::files)) return std::nullopt;
  std::optional<FileLeaf> leaf;
  repository.read_state(commit, [&](ProvableState& state) { leaf = state.leaf<FileLeaf>(Tree::files, cid); });
  return leaf ? std::optional(ListedFile{&checkpoint.suite(), cid, leaf->commitment, leaf->publisher})
              : std::nullopt;
}

void read_file(BlobSource& blobs, const ListedFile& file, const ContentWriter& write) {
  const HashSuite& suite = *file.suite;
  expect_content(blobs, file);
  const FileBody body = FileBody::read(blobs, file.commitment);
  const auto refuse = [&] {
    fail(ErrorKind::damaged, "neuron ", file.publisher, " listed a body for file ", file.cid,
         " that is not that file's");
  };
  if (tree_of_squares(suite, body.roots).root().hash != file.commitment.shares_root) refuse();
  const std::unique_ptr<ContentHasher> hasher = suite.content_hasher();
  for (std::uint64_t square = 0; square < body.chunks.size(); ++square) {
    for (std::size_t row = 0; const Handle& handle : body.chunks[square]) {
      const Blob chunk = read_chunk(blobs, handle, file);
      if (chunk.bytes.size() != shape_of_square(body.size, square).row_size(row++)) refuse();
      hasher->update(chunk.bytes);
      write(chunk.bytes);
    }
  }
  if (hasher->digest().as<Cid>() != file.cid) refuse();
}

void check_content(BlobSource& blobs, const ListedFile& file) {
  read_file(blobs, file, [](ByteView) {});
}

void check_put_files(BlobSource& blobs, const HashSuite& suite, const Signal& signal) {
  for (const Operation& operation : signal.operations) {
    const auto* put = std::get_if<PutFile>(&operation);
    if (put == nullptr) continue;
    try {
      check_content(blobs, {&suite, put->file, put->commitment, neuron_id(suite, signal.header.signer)});
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::damaged) throw;
      fail(ErrorKind::invalid_input, "signal ", signal.id, " lists file ", put->file,
           ", whose content is not here; put it first with 'bbg file put'");
    }
  }
}

std::optional<Bytes> read_file(Repository& repository, const Commit& commit, const Cid& cid) {
  const std::optional<ListedFile> file = find_file(repository, commit, cid);
  if (!file) return std::nullopt;
  Bytes content;
  read_file(repository.store(), *file,
            [&](ByteView bytes) { content.insert(content.end(), bytes.begin(), bytes.end()); });
  return content;
}

}  // namespace bbg
