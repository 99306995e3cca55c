#include "bbg/index/pile_catalog.h"

#include <algorithm>

namespace bbg {
namespace {

constexpr std::string_view manifest_name = "catalog";

// Records past the catalog are hashed on every open; this many bytes of them take about 0.1 ms.
constexpr std::uint64_t most_uncatalogued_bytes = std::uint64_t{32} << 10;

Bytes encode(const pile::Extent& extent) {
  ByteWriter out;
  out.varint(extent.length);
  out.varint(extent.last_offset);
  out.raw(extent.last_header);
  for (const auto& [id, offset] : extent.branch_offsets) {
    out.raw(id);
    out.varint(offset);
  }
  return out.copy();
}

pile::Extent decode(ByteView bytes) {
  ByteReader in(bytes);
  pile::Extent extent{in.varint(), in.varint()};
  std::ranges::copy(in.raw(pile::header_size), extent.last_header.begin());
  while (!in.at_end()) {
    pile::BranchId id;
    std::ranges::copy(in.raw(id.size()), id.begin());
    extent.branch_offsets[id] = in.varint();
  }
  return extent;
}

class TableCatalog final : public pile::Catalog {
 public:
  TableCatalog(ByteView note, Table offsets)
      : extent_(decode(note)), offsets_(std::move(offsets)), cursor_(offsets_) {}

  [[nodiscard]] const pile::Extent& extent() const override { return extent_; }

  std::optional<std::uint64_t> find(const pile::Hash& hash) override {
    try {
      const std::optional<ByteView> offset = cursor_.find(hash);
      return offset ? std::optional(ByteReader(*offset).varint()) : std::nullopt;
    } catch (const Error&) {
      cursor_ = TableCursor(offsets_);
      throw pile::CatalogLost();
    }
  }

  [[nodiscard]] const Table& offsets() const { return offsets_; }

 private:
  pile::Extent extent_;
  Table offsets_;
  TableCursor cursor_;
};

std::shared_ptr<Run> run_of(const pile::BlobOffsets& blobs, const Path& folder) {
  std::vector<std::pair<pile::Hash, std::uint64_t>> sorted(blobs.begin(), blobs.end());
  std::ranges::sort(sorted);
  RunWriter writer(folder);
  ByteWriter value;
  for (const auto& [hash, offset] : sorted) {
    value.clear();
    value.varint(offset);
    writer.add(hash, value.view());
  }
  return writer.finish();
}

void extend_catalog(const RunFolder& folder, pile::Pile& pile) {
  const std::optional<File> lock = folder.try_lock();
  const auto* current = dynamic_cast<const TableCatalog*>(pile.catalog().get());
  if (!lock || (pile.catalog() && current == nullptr)) return;

  Table offsets = current != nullptr ? current->offsets() : Table();
  try {
    offsets.push(run_of(pile.recent_blobs(), folder.path()), folder.path());
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::damaged_index) folder.keep_only({});
    throw;
  }
  const Manifest manifest = folder.write(manifest_name, encode(pile.extent()), {&offsets, 1});
  folder.keep_only({{std::string(manifest_name), manifest}});
  pile.adopt(std::make_shared<TableCatalog>(manifest.note, std::move(offsets)));
}

}  // namespace

std::shared_ptr<pile::Catalog> load_catalog(const RunFolder& folder) {
  try {
    const std::optional<Manifest> manifest = folder.read(manifest_name);
    const auto tables = manifest ? folder.open(*manifest) : std::nullopt;
    if (!tables || tables->size() != 1) return nullptr;
    return std::make_shared<TableCatalog>(manifest->note, tables->front());
  } catch (const Error&) {
    return nullptr;
  }
}

void update_catalog(const RunFolder& folder, pile::Pile& pile) {
  const std::uint64_t catalogued = pile.catalog() ? pile.catalog()->extent().length : 0;
  if (pile.extent().length - catalogued <= most_uncatalogued_bytes) return;
  try {
    extend_catalog(folder, pile);
  } catch (const Error&) {  // The pile works without it.
  }
}

}  // namespace bbg
