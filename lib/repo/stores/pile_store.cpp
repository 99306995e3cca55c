#include "bbg/repo/stores/pile_store.h"

#include "bbg/crypto/blake3.h"
#include "bbg/index/pile_catalog.h"

namespace bbg {
namespace {

class Blake3PileHasher final : public pile::Hasher {
 public:
  void reset() override { stream_ = Blake3Stream(); }
  void update(ByteView bytes) override { stream_.update(bytes); }
  [[nodiscard]] pile::Hash digest() const override { return stream_.digest().bytes; }

 private:
  Blake3Stream stream_;
};

template <class Operation>
auto translating_errors(const Path& path, const Operation& operation) {
  try {
    return operation();
  } catch (const pile::Damage& damage) {
    fail(ErrorKind::damaged, path.string(), " is damaged ", damage.what());
  } catch (const std::system_error& error) {
    fail(ErrorKind::io, error.what());
  }
}

std::optional<pile::Hash> hash_of(const std::optional<Handle>& handle) {
  return handle ? std::optional(handle->bytes) : std::nullopt;
}

}  // namespace

std::unique_ptr<pile::Hasher> pile_hasher() {
  return std::make_unique<Blake3PileHasher>();
}

PileStore::PileStore(const Path& path, std::optional<Path> catalog_folder, Reporter& reporter,
                     pile::FileSystem& files)
    : catalog_folder_(std::move(catalog_folder)),
      reporter_(reporter),
      files_(files),
      pile_(translating_errors(path, [&] {
        return pile::Pile(files, path, pile_hasher(),
                          catalog_folder_ ? load_catalog(*catalog_folder_) : nullptr);
      })) {
  save_catalog();
}

void PileStore::create(const Path& path, pile::FileSystem& files) {
  translating_errors(path, [&] { pile::create(files, path); });
}

/// Runs a look-up. If that finds the catalog unusable and scans the file, the scan is saved as a new catalog.
template <class Operation>
auto PileStore::reading(const Operation& operation) {
  const bool had_catalog = pile_.catalog() != nullptr;
  auto result = translating_errors(path(), operation);
  if (had_catalog && !pile_.catalog()) save_catalog();
  return result;
}

std::optional<Blob> PileStore::find(const Handle& handle) {
  std::optional<pile::Blob> blob = reading([&] { return pile_.get(handle.bytes); });
  return blob ? std::optional(Blob{handle, blob->bytes, std::move(blob->mapping)}) : std::nullopt;
}

bool PileStore::contains(const Handle& handle) {
  return reading([&] { return pile_.stat(handle.bytes); }).has_value();
}

void PileStore::refresh() {
  translating_errors(path(), [&] { pile_.refresh(); });
}

std::vector<BranchPointer> PileStore::branches() {
  std::vector<BranchPointer> pointers;
  for (const pile::Branch& branch : translating_errors(path(), [&] { return pile_.branches(); })) {
    pointers.push_back(
        {{branch.id}, {branch.metadata}, concat("offset ", branch.offset, " of ", path().string())});
  }
  return pointers;
}

bool PileStore::apply(const StoreUpdate& update) {
  std::vector<pile::Swap> swaps;
  swaps.reserve(update.swaps.size());
  for (const BranchSwap& swap : update.swaps)
    swaps.push_back({swap.id.bytes, hash_of(swap.expected), hash_of(swap.desired)});
  const bool applied = translating_errors(path(), [&] {
    pile::Writer writer(pile_);
    report_saved_tail(writer);
    if (!writer.would_swap(swaps) ||
        !std::ranges::all_of(update.needs, [this](const Handle& need) { return contains(need); })) {
      return false;
    }
    for (const Blob& blob : update.blobs) writer.put(blob.bytes, update.unix_ms);
    return writer.swap_branches(swaps);
  });
  save_catalog();
  return applied;
}

void PileStore::copy_to(const Path& target, const Selection& selection) {
  const TemporaryFolder scratch(std::filesystem::absolute(target).parent_path());
  copy_through(scratch.path() / "copy.pile", target, selection);
}

void PileStore::copy_through(const Path& draft, const Path& target, const Selection& selection) {
  try {
    translating_errors(path(), [&] {
      files_.open(draft, pile::Access::create_or_append)->truncate(0);
      pile::Pile copy(files_, draft, pile_hasher());
      pile::Writer writer(copy);
      std::vector<std::pair<pile::BlobStat, Handle>> blobs;
      for (const Handle& handle : selection.blobs)
        blobs.emplace_back(pile_.stat(handle.bytes).value(), handle);
      std::ranges::sort(blobs, {}, [](const auto& blob) { return blob.first.offset; });
      for (const auto& [stat, handle] : blobs) writer.put(get(handle, "blob").bytes, stat.header.unix_ms);

      std::vector<pile::Swap> swaps;
      swaps.reserve(selection.branches.size());
      for (const BranchPointer& branch : selection.branches)
        swaps.push_back({branch.id.bytes, {}, branch.metadata.bytes});
      if (!writer.swap_branches(swaps)) fail(ErrorKind::io, "another process is writing to ", draft.string());
      files_.replace(draft, target);
      files_.sync_name(target);
    });
  } catch (...) {
    std::error_code left_for_next_time;
    std::filesystem::remove(draft, left_for_next_time);
    throw;
  }
}

void PileStore::compact(const std::function<Selection()>& select) {
  translating_errors(path(), [&] {
    const pile::Writer lock(pile_);
    report_saved_tail(lock);
    // The lock guards the draft too. Its name is fixed, so the next attempt replaces what a crash leaves.
    const Path target = std::filesystem::canonical(path());
    copy_through(target.string() + ".new", target, select());
  });
  refresh();
  save_catalog();
}

void PileStore::report_saved_tail(const pile::Writer& writer) {
  if (const auto& tail = writer.saved_tail()) {
    reporter_.warn(concat("the remains of an interrupted write were moved to ", tail->string()));
  }
}

std::uint64_t PileStore::scan(const std::function<void(const pile::ScannedRecord&)>& visit) {
  return translating_errors(path(), [&] { return pile_.scan_all(visit); });
}

void PileStore::save_catalog() {
  if (catalog_folder_) update_catalog(*catalog_folder_, pile_);
}

}  // namespace bbg
