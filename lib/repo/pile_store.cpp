#include "bbg/repo/pile_store.h"

#include "bbg/crypto/blake3.h"
#include "bbg/index/pile_catalog.h"
#include "bbg/pile/writer.h"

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
    : catalog_folder_(std::move(catalog_folder)), reporter_(reporter), pile_(translating_errors(path, [&] {
        return pile::Pile(files, path, pile_hasher(),
                          catalog_folder_ ? load_catalog(*catalog_folder_) : nullptr);
      })) {
  save_catalog();
}

void PileStore::create(const Path& path, pile::FileSystem& files) {
  translating_errors(path, [&] { pile::create(files, path); });
}

std::optional<Blob> PileStore::find(const Handle& handle) {
  const bool had_catalog = pile_.catalog() != nullptr;
  std::optional<pile::Blob> blob = translating_errors(path(), [&] { return pile_.get(handle.bytes); });
  if (had_catalog && !pile_.catalog()) save_catalog();
  return blob ? std::optional(Blob{blob->bytes, std::move(blob->mapping)}) : std::nullopt;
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

bool PileStore::swap_branch(const BranchSwap& swap, std::span<const Blob> blobs, std::uint64_t unix_ms) {
  const bool swapped = translating_errors(path(), [&] {
    pile::Writer writer(pile_);
    if (const auto& tail = writer.saved_tail()) {
      reporter_.warn(concat("the remains of an interrupted write were moved to ", tail->string()));
    }
    if (pile_.branch(swap.id.bytes) != hash_of(swap.expected)) return false;
    for (const Blob& blob : blobs) writer.put(blob.bytes, unix_ms);
    return writer.swap_branch(swap.id.bytes, hash_of(swap.expected), hash_of(swap.desired)).done;
  });
  save_catalog();
  return swapped;
}

std::uint64_t PileStore::scan(const std::function<void(const pile::ScannedRecord&)>& visit) {
  return translating_errors(path(), [&] { return pile_.scan_all(visit); });
}

void PileStore::save_catalog() {
  if (catalog_folder_) update_catalog(*catalog_folder_, pile_);
}

}  // namespace bbg
