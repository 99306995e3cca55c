#include "bbg/files/file_recovery.h"

#include <mutex>

#include "bbg/files/file_body.h"
#include "bbg/files/square_workers.h"

namespace bbg {
namespace {

/// The result of `read`, or nullopt if it throws `damaged`.
template <class Read>
auto unless_damaged(const Read& read) -> decltype(read()) {
  try {
    return read();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged) throw;
    return std::nullopt;
  }
}

/// Recovers the squares of one file. Several threads may call `recover` at once.
class Salvage {
 public:
  struct Found {
    Bytes witness;
    bool has_local_witness = false;
    std::size_t local_shares = 0;
    bool is_complete = false;
    std::optional<BadLine> bad;
  };

  Salvage(const ListedFile& file, const Remains& remains)
      : suite_(*file.suite), file_(file.commitment), remains_(remains) {
    if (remains.pile != nullptr)
      body_ = unless_damaged([&] { return std::optional(FileBody::read(*remains.pile, file_)); });
    if (body_) tree_ = tree_of_squares(suite_, body_->roots);
  }

  [[nodiscard]] const std::optional<FileBody>& body() const { return body_; }
  /// To be held while using the pile or the remote.
  [[nodiscard]] std::unique_lock<std::mutex> lock() { return std::unique_lock(mutex_); }

  Found recover(std::uint64_t index, Square& square) {
    Found found;
    std::optional<LineRoots> roots = find_roots(index, found);
    if (!roots) return found;
    const SquareShape shape = shape_of_square(file_.size, index);
    square.expect(shape, std::move(*roots));
    if (remains_.local != nullptr) found.local_shares = take(*remains_.local, index, square, shape.side());
    for (std::size_t row = 0; body_ && row < shape.k; ++row) {
      if (const std::optional<Blob> chunk = intact_blob(body_->chunks[index][row]))
        square.offer_content(row, chunk->bytes);
    }
    found.bad = square.solve();
    // A quarter of the shares is enough if none of those is missing.
    for (const std::size_t extent : {shape.k, shape.side()}) {
      if (found.bad || square.is_complete() || remains_.remote == nullptr) break;
      if (const auto held = lock(); take(*remains_.remote, index, square, extent) == 0) continue;
      found.bad = square.solve();
    }
    found.is_complete = square.is_complete();
    return found;
  }

  [[nodiscard]] std::optional<Blob> intact_blob(const Handle& handle) {
    const auto held = lock();
    return unless_damaged([&] { return remains_.pile->find(handle); });
  }

 private:
  std::optional<LineRoots> find_roots(std::uint64_t index, Found& found) {
    std::optional<LineRoots> roots;
    const auto accepts = [&](Bytes witness) {
      found.witness = std::move(witness);
      roots = witnessed_roots(suite_, file_, index, found.witness);
      return roots.has_value();
    };
    found.has_local_witness = remains_.local != nullptr && accepts(remains_.local->witness_of(index));
    const auto held = lock();
    if (!roots && tree_) accepts(tree_->witness_of(index));
    if (!roots && remains_.remote != nullptr) accepts(remains_.remote->witness_of(index));
    return roots;
  }

  /// Asks for the unknown shares in the first `extent` rows and columns. Returns how many came.
  static std::size_t take(ShareSource& source, std::uint64_t index, Square& square, std::size_t extent) {
    const SquareShape& shape = square.shape();
    std::vector<std::size_t> wanted;
    for (std::size_t i = 0; i < extent * extent; ++i) {
      if (const std::size_t place = shape.place_of(i / extent, i % extent); !square.knows(place))
        wanted.push_back(place);
    }
    std::size_t valid = 0;
    for (std::span<const std::size_t> rest = wanted; !rest.empty();) {
      const std::span places = rest.first(std::min(rest.size(), ShareSource::max_places));
      rest = rest.subspan(places.size());
      valid += square.offer(ShareRecord::in_rows(shape, places, source.records_at(index, places)));
    }
    return valid;
  }

  const HashSuite& suite_;
  const FileCommitment& file_;
  Remains remains_;
  std::optional<FileBody> body_;
  std::optional<MemoryMmr> tree_;
  std::mutex mutex_;
};

/// Records a square's fraud or loss in `recovery`. Returns whether the square was recovered.
bool note(Recovery& recovery, std::uint64_t index, Salvage::Found& found) {
  if (found.bad && (!recovery.fraud || index < recovery.fraud->square))
    recovery.fraud = Fraud{index, found.witness, std::move(*found.bad)};
  if (!found.bad && !found.is_complete)
    recovery.lost_squares.insert(std::ranges::upper_bound(recovery.lost_squares, index), index);
  return found.is_complete;
}

/// Writes lost shares to `target`, and then hands each recovered square to `use`.
Recovery restore(Salvage& salvage, const ListedFile& file, const ShareFolder& target, const Runtime& runtime,
                 const std::function<void(std::uint64_t index, Square& square)>& use) {
  Recovery recovery;
  std::atomic<std::uint64_t> next = 0;
  const std::uint64_t squares = squares_in(file.commitment.size);
  work_on_squares(*file.suite, runtime.threads, [&](Square& square) {
    const std::uint64_t index = next++;
    if (index >= squares) return false;
    runtime.reporter.progress("Rebuilding shares", index, squares);
    Salvage::Found found = salvage.recover(index, square);
    if (const auto held = salvage.lock(); !note(recovery, index, found)) return true;

    const std::size_t shares = square.shape().shares();
    if (found.local_shares < shares) target.write_records(index, square);
    if (!found.has_local_witness) target.write_witness(index, found.witness);
    use(index, square);
    const auto held = salvage.lock();
    recovery.restored_shares += shares - (found.has_local_witness ? found.local_shares : 0);
    return true;
  });
  return recovery;
}

}  // namespace

Recovery audit_file(const ListedFile& file, const Remains& remains, Reporter& reporter,
                    const ContentWriter& write) {
  Salvage salvage(file, remains);
  Recovery recovery;
  Square square(*file.suite);
  const std::unique_ptr<ContentHasher> hasher = file.suite->content_hasher();
  for (std::uint64_t index = 0; index < squares_in(file.commitment.size); ++index) {
    reporter.progress("Decoding", index, squares_in(file.commitment.size));
    Salvage::Found found = salvage.recover(index, square);
    if (!note(recovery, index, found)) return recovery;
    for (std::size_t row = 0; row < square.shape().k; ++row) {
      const Bytes content = square.content_of(row);
      hasher->update(content);
      write(content);
    }
  }
  recovery.is_other_content = hasher->digest().as<Cid>() != file.cid;
  return recovery;
}

Recovery repair_file(Repository& repository, const ListedFile& file, const ShareStore& shares,
                     ShareSource* remote, const Clock& clock) {
  const File lock = shares.lock();
  ShareFolder folder = shares.folder_of(file.commitment);
  Salvage salvage(file, {&folder, &repository.store(), remote});
  FileBody rebuilt{file.commitment.size};
  rebuilt.chunks.resize(squares_in(rebuilt.size));
  rebuilt.roots.resize(squares_in(rebuilt.size));
  std::uint64_t restored_blobs = 0;
  const auto store = [&](const BlobBuffer& lost) {
    const auto held = salvage.lock();
    if (!lost.blobs().empty()) repository.store().add(lost.blobs(), clock.unix_ms());
    restored_blobs += lost.blobs().size();
  };

  Recovery recovery =
      restore(salvage, file, folder, repository.runtime(), [&](std::uint64_t index, Square& square) {
        rebuilt.roots[index] = square.roots();
        BlobBuffer lost;
        for (std::size_t row = 0; row < square.shape().k; ++row) {
          const Bytes chunk = square.content_of(row);
          if (!salvage.intact_blob(rebuilt.chunks[index].emplace_back(handle_of(chunk)))) lost.put(chunk);
        }
        store(lost);
      });
  if (recovery.succeeded()) {
    BlobBuffer body;
    recovery.is_other_content = body.put(rebuilt.encode()) != file.commitment.body;
    if (!recovery.is_other_content && !salvage.body()) store(body);
  }
  recovery.restored_blobs = restored_blobs;
  return recovery;
}

ShareFolder open_shares(Repository& repository, const ListedFile& file, const ShareStore& shares) {
  ShareFolder folder = shares.folder_of(file.commitment);
  if (folder.exists()) return folder;
  const ShareStore::Draft draft(shares);
  if (folder.exists()) return folder;
  Salvage salvage(file, {.pile = &repository.store()});
  if (!salvage.body()) return folder;
  // Even if no square can be made, the folder says that it was tried.
  create_folder(draft.folder().path());
  restore(salvage, file, draft.folder(), repository.runtime(), [](std::uint64_t, Square&) {});
  draft.publish(file.commitment);
  return folder;
}

}  // namespace bbg
