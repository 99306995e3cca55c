// Eight ordered maps from 128-bit keys to records, which link to each other by ids that never change.
// One thread may use a Lattice at a time, even to read. A damaged file throws `damaged_index` from whichever
// call first meets the damage.
#pragma once

#include <functional>
#include <memory>

#include "bbg/sources/lattice/layout.h"
#include "bbg/sources/lattice/mode.h"
#include "bbg/sources/lattice/trit_path.h"
#include "bbg/system/file.h"

namespace bbg::lattice {

class Disk;
class PageFile;
class Store;

/// Up to this size, rewriting a file saves too little to do it unasked.
inline constexpr std::uint64_t small_file_bytes = std::uint64_t{1} << 20;

struct OpenOptions {
  /// For unchanged pages. Changed ones stay in memory until the next flush.
  std::size_t cache_bytes = std::size_t{256} << 20;
  Disk* disk = nullptr;  ///< The real one if null.
};

struct Statistics {
  std::array<std::uint32_t, branch_count> entries;
  std::uint32_t nodes;
  std::uint32_t records;  ///< Every id is below this.
  std::uint32_t deleted;  ///< Since the last compaction.
  std::uint32_t overflow_bytes;
  std::uint32_t unused_overflow_bytes;
  std::uint64_t file_bytes;  ///< As of the last flush; 0 in memory.

  [[nodiscard]] std::uint64_t all_entries() const;
};

class Lattice {
 public:
  /// Returns false to stop. It must not change the lattice.
  using Visit = std::function<bool(const Entry&)>;

  /// An empty one in memory.
  Lattice();
  explicit Lattice(std::unique_ptr<Store> store);
  /// One on disk. Throws `invalid_input` if there is no such file and `mode` does not make it.
  [[nodiscard]] static Lattice open(const Path& path, Mode mode, const OpenOptions& options = {});

  Lattice(Lattice&& other) noexcept;
  Lattice& operator=(Lattice&& other) noexcept;
  /// Drops what was not flushed.
  ~Lattice();

  /// Makes all changes durable and visible, or none. It refuses once a change or a flush has failed
  /// halfway. In memory it does nothing.
  void flush();

  /// Nothing, and no change, if the key is taken.
  std::optional<RecordId> insert(Branch branch, const Key& key, const Content& content);
  /// Inserts, or else replaces the content of the key's record, which keeps its id and its links.
  RecordId put(Branch branch, const Key& key, const Content& content);
  /// Inserts a noun, a verb and a modifier, each linked to the other two. Nothing, and no change, if any of
  /// the keys is taken.
  std::optional<std::array<RecordId, 3>> insert_triple(const std::array<Key, 3>& keys,
                                                       const std::array<Content, 3>& contents);
  /// Deletes one key and its record; links to it then lead nowhere. False if there was none.
  bool erase(Branch branch, const Key& key);

  [[nodiscard]] std::optional<RecordId> find(Branch branch, const Key& key) const;
  [[nodiscard]] bool is_live(RecordId id) const;

  /// These five throw `invalid_input` for a record that is not live. `slot` is 0 or 1.
  [[nodiscard]] Record record(RecordId id) const;
  [[nodiscard]] std::string data(RecordId id) const;
  [[nodiscard]] Key key_of(RecordId id) const;
  [[nodiscard]] std::optional<RecordId> link(RecordId id, std::size_t slot) const;
  void set_link(RecordId id, std::size_t slot, std::optional<RecordId> target);

  /// Visits the keys from `first` to `last`, both included, in order.
  void scan(Branch branch, const Visit& visit, const Key& first = {}, const Key& last = last_key) const;
  /// Visits those in and under one node.
  void scan_subtree(NodeId top, const Visit& visit) const;
  [[nodiscard]] Descent walk(Branch branch, const Key& key) const;

  /// Throws `invalid_input` if there is no such node.
  [[nodiscard]] Node node(NodeId id) const;
  [[nodiscard]] std::optional<NodeId> root(Branch branch) const;
  /// Nothing if `path` leaves the tree, or ends between two nodes.
  [[nodiscard]] std::optional<NodeId> node_at(TritPath path) const;
  /// Of the last of `nodes`, which lead down from a root. Nothing if no trit path reaches it.
  [[nodiscard]] std::optional<TritPath> path_of(std::span<const NodeId> nodes) const;

  [[nodiscard]] Statistics statistics() const;
  /// Reads every node and record, and throws `damaged_index` unless they agree.
  void check() const;

  /// Whether a quarter of the keys, or half of the overflow data or of a file that is not small, is waste.
  [[nodiscard]] bool needs_compaction() const;
  /// Rebuilds the lattice in memory without that waste; the next flush replaces the file. Live records keep
  /// their ids. Returns how many nodes it saved.
  std::uint32_t compact();

  /// For the other files of this folder.
  [[nodiscard]] Store& store() const { return *store_; }

 private:
  template <class Change>
  auto changing(const Change& change);
  RecordId add(Branch branch, const Key& key, const Content& content);
  void require_live(RecordId id) const;
  void check_filed(Branch branch, RecordId id) const;
  void scan_under(NodeId top, Branch branch, const Visit& visit, const Key& first, const Key& last) const;

  std::unique_ptr<PageFile> file_;
  std::unique_ptr<Store> store_;
  bool read_only_ = false;
  bool changed_ = false;
  bool replaces_file_ = false;
  bool half_changed_ = false;
};

}  // namespace bbg::lattice
