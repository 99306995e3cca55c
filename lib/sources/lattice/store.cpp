#include "bbg/sources/lattice/store.h"

#include <algorithm>
#include <numeric>

namespace bbg::lattice {
namespace {

static_assert(sizeof(Summary) == 88 && std::has_unique_object_representations_v<Summary>);

constexpr std::array all_regions{node_region, record_region, key_region, pool_region};
constexpr std::array<std::size_t, region_count> item_sizes{sizeof(Node), sizeof(Record), sizeof(Key), 1};

void write_summary(ByteWriter& out, const Summary& summary) {
  out.raw(std::as_bytes(std::span(&summary, 1)));
}

Summary read_summary(ByteReader& in) {
  Summary summary;
  std::memcpy(static_cast<void*>(&summary), in.raw(sizeof summary).data(), sizeof summary);
  return summary;
}

/// Calls `visit(page number, offset in it, size)` for each piece of `count` items from `first` on.
template <class Visit>
void for_each_piece(Region region, std::size_t first, std::size_t count, const Visit& visit) {
  const std::size_t size = item_sizes[region];
  const std::size_t per_page = page_size / size;
  for (const std::size_t end = first + count; first < end;) {
    const std::size_t taken = std::min(end - first, per_page - first % per_page);
    visit(first / per_page, first % per_page * size, taken * size);
    first += taken;
  }
}

void fill(PageCache& pages, Region region, std::size_t first, std::size_t count, ByteReader& in) {
  for_each_piece(region, first, count, [&](std::size_t page, std::size_t offset, std::size_t size) {
    const ByteView piece = in.raw(size);
    std::memcpy(pages.write(region, page) + offset, piece.data(), size);
  });
}

}  // namespace

std::array<std::size_t, region_count> Store::page_counts() const {
  std::array<std::size_t, region_count> counts{};
  for (const Region region : all_regions) {
    const std::size_t items_per_page = page_size / item_sizes[region];
    counts[region] = (items_in(region) + items_per_page - 1) / items_per_page;
  }
  return counts;
}

std::uint64_t Store::bytes_in_pages() const {
  const auto counts = page_counts();
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}) * page_size;
}

void Store::attach(PageFile& file) {
  const Bytes directory = file.read_directory();
  if (directory.empty()) return;
  blame_malformed(ErrorKind::damaged_index, concat(name_, " has a damaged directory"), [&] {
    ByteReader in(directory);
    summary_ = read_summary(in);
    // With this, the file's size bounds all work and memory.
    if (bytes_in_pages() > file.size()) damaged("it counts more pages than it has room for");
    pages_.attach(file, page_counts(), in);
    in.expect_end();
  });
}

void Store::commit(PageFile& file) {
  ByteWriter directory;
  write_summary(directory, summary_);
  pages_.write_out(file, directory);
  file.commit(directory.view());
}

void Store::decode(ByteReader& in) {
  summary_ = read_summary(in);
  for (const Region region : all_regions) fill(pages_, region, 0, items_in(region), in);
}

void Store::encode(ByteWriter& out) {
  write_summary(out, summary_);
  for (const Region region : all_regions) {
    for_each_piece(region, 0, items_in(region), [&](std::size_t page, std::size_t offset, std::size_t size) {
      out.raw({pages_.read(region, page) + offset, size});
    });
  }
}

std::string Store::data(RecordId id) {
  const Record held = record(id);
  if (held.overflow_size() == 0) {
    if (held.inline_size != held.data_size) damaged("a record gives two sizes for its data");
    return {held.inline_data.data(), held.data_size};
  }
  if (std::uint64_t{held.data_offset} + held.data_size > summary_.pool_size)
    damaged("a record's data lies outside the pool");
  std::string text;
  text.reserve(held.data_size);
  for_each_piece(pool_region, held.data_offset, held.data_size,
                 [&](std::size_t page, std::size_t offset, std::size_t size) {
                   text += as_text({pages_.read(pool_region, page) + offset, size});
                 });
  return text;
}

void Store::set_content(RecordId id, const Content& content) {
  Record& held = change_record(id);
  summary_.unused_pool += held.overflow_size();
  held.flags = content.flags;
  held.tag = content.tag;
  held.inline_data = {};
  held.inline_size = 0;
  held.data_offset = 0;
  if (content.data.size() > Record::inline_capacity) {
    held.data_offset = grow(summary_.pool_size, content.data.size(), "bytes of long data");
    ByteReader in(as_bytes(content.data));
    fill(pages_, pool_region, held.data_offset, content.data.size(), in);
  } else {
    std::ranges::copy(content.data, held.inline_data.begin());
    held.inline_size = static_cast<std::uint8_t>(content.data.size());
  }
  held.data_size = static_cast<std::uint32_t>(content.data.size());
}

std::uint32_t Store::grow(std::uint32_t& size, std::size_t amount, std::string_view what) const {
  if (amount > none - size) fail(ErrorKind::over_limit, name_, " is full: it can hold ", none, ' ', what);
  return std::exchange(size, static_cast<std::uint32_t>(size + amount));
}

NodeId Store::add_node(const Node& node) {
  const NodeId id = grow(summary_.nodes, 1, "nodes");
  change_node(id) = node;
  return id;
}

RecordId Store::extend_records(const Key& key) {
  const RecordId id = grow(summary_.records, 1, "records");
  change_record(id) = {.state = RecordState::free};
  write<Key>(key_region, id) = key;
  return id;
}

RecordId Store::add_record(Branch branch, const Key& key) {
  RecordId id = summary_.first_free;
  if (id == none) {
    id = extend_records(key);
  } else {
    if (record(id).state != RecordState::free) damaged("a record in use is listed as free");
    summary_.first_free = record(id).links[0];
    write<Key>(key_region, id) = key;
  }
  change_record(id) = {.links = {none, none}, .branch = branch, .state = RecordState::live};
  ++summary_.entries[index_of(branch)];
  return id;
}

}  // namespace bbg::lattice
