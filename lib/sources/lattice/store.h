// The four arrays of a lattice: nodes, records, each record's key, and overflow data. Every index is
// checked, since it may have come from a file. Internal.
#pragma once

#include "bbg/sources/lattice/page_cache.h"
#include "bbg/sources/lattice/shortcuts.h"

namespace bbg::lattice {

struct Summary {
  std::array<NodeId, branch_count> roots{none, none, none, none, none, none, none, none};
  std::array<std::uint32_t, branch_count> entries{};
  std::uint32_t nodes = 0;
  std::uint32_t records = 0;
  std::uint32_t pool_size = 0;
  RecordId first_free = none;  ///< Each free record's first link is the next.
  std::uint32_t deleted = 0;
  std::uint32_t unused_pool = 0;
};

class Store {
 public:
  /// `name` is for messages.
  Store(std::string name, std::size_t cache_bytes)
      : name_(std::move(name)), cache_bytes_(cache_bytes), pages_(cache_bytes) {}

  [[nodiscard]] std::unique_ptr<Store> empty_like() const {
    return std::make_unique<Store>(name_, cache_bytes_);
  }

  /// Fill an empty store: from `file` as pages are needed, or from all that `encode` wrote.
  void attach(PageFile& file);
  void decode(ByteReader& in);
  /// Finishes the commit that `file` has begun.
  void commit(PageFile& file);
  void encode(ByteWriter& out);

  [[nodiscard]] Summary& summary() { return summary_; }
  [[nodiscard]] Shortcuts& shortcuts(Branch branch) { return shortcuts_[index_of(branch)]; }
  [[nodiscard]] std::uint64_t bytes_in_pages() const;
  [[noreturn]] void damaged(std::string_view cause) const { fail_damaged(name_, cause); }

  /// Valid until the next call to the store.
  [[nodiscard]] const Node& node(NodeId id) { return read<Node>(node_region, id); }
  [[nodiscard]] const Record& record(RecordId id) { return read<Record>(record_region, id); }
  [[nodiscard]] Key key(RecordId id) { return read<Key>(key_region, id); }
  [[nodiscard]] std::string data(RecordId id);
  [[nodiscard]] bool is_live(RecordId id) {
    const Record& held = record(id);
    if (index_of(held.branch) >= branch_count) damaged("a record belongs to no branch");
    return held.state == RecordState::live;
  }

  /// Valid until the next commit.
  [[nodiscard]] Node& change_node(NodeId id) { return write<Node>(node_region, id); }
  [[nodiscard]] Record& change_record(RecordId id) { return write<Record>(record_region, id); }
  void set_content(RecordId id, const Content& content);

  [[nodiscard]] NodeId add_node(const Node& node);
  /// A live record with no data or links. It takes a free id if there is one.
  [[nodiscard]] RecordId add_record(Branch branch, const Key& key);
  /// Makes a record after the last, for the caller to fill.
  RecordId extend_records(const Key& key);

 private:
  template <class Item>
  static constexpr std::size_t per_page = page_size / sizeof(Item);

  [[nodiscard]] std::uint32_t items_in(Region region) const {
    return region == node_region   ? summary_.nodes
           : region == pool_region ? summary_.pool_size
                                   : summary_.records;
  }

  void check_index(Region region, std::uint32_t index) const {
    if (index >= items_in(region)) damaged("it refers to a node or a record that it does not have");
  }

  template <class Item>
  const Item& read(Region region, std::uint32_t index) {
    check_index(region, index);
    return reinterpret_cast<const Item*>(pages_.read(region, index / per_page<Item>))[index % per_page<Item>];
  }

  template <class Item>
  Item& write(Region region, std::uint32_t index) {
    check_index(region, index);
    return reinterpret_cast<Item*>(pages_.write(region, index / per_page<Item>))[index % per_page<Item>];
  }

  [[nodiscard]] std::array<std::size_t, region_count> page_counts() const;
  /// Adds `amount` to one of the summary's sizes, and returns what it was.
  std::uint32_t grow(std::uint32_t& size, std::size_t amount, std::string_view what) const;

  std::string name_;
  std::size_t cache_bytes_;
  Summary summary_;
  PageCache pages_;
  std::array<Shortcuts, branch_count> shortcuts_;
};

}  // namespace bbg::lattice
