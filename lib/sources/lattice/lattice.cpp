#include "bbg/sources/lattice/lattice.h"

#include <algorithm>
#include <numeric>

#include "bbg/sources/lattice/btree.h"
#include "bbg/sources/lattice/compaction.h"

namespace bbg::lattice {
namespace {

void require_link_slot(std::size_t slot) {
  if (slot > 1) fail(ErrorKind::invalid_input, "a record has links 0 and 1, not ", slot);
}

}  // namespace

std::uint64_t Statistics::all_entries() const {
  return std::accumulate(entries.begin(), entries.end(), std::uint64_t{0});
}

Lattice::Lattice() : Lattice(std::make_unique<Store>("the lattice", 0)) {}
Lattice::Lattice(std::unique_ptr<Store> store) : store_(std::move(store)) {}
Lattice::Lattice(Lattice&& other) noexcept = default;
Lattice& Lattice::operator=(Lattice&& other) noexcept = default;
Lattice::~Lattice() = default;

Lattice Lattice::open(const Path& path, Mode mode, const OpenOptions& options) {
  Lattice lattice(std::make_unique<Store>(path, options.cache_bytes));
  lattice.file_ =
      std::make_unique<PageFile>(path, mode, options.disk != nullptr ? *options.disk : real_disk());
  lattice.read_only_ = mode == Mode::read;
  lattice.changed_ = lattice.replaces_file_ = lattice.file_->opened_blank();
  if (!lattice.replaces_file_) lattice.store_->attach(*lattice.file_);
  return lattice;
}

/// Runs `change`, and remembers if it throws, so that half of it never reaches the file.
template <class Change>
auto Lattice::changing(const Change& change) {
  if (read_only_) fail(ErrorKind::invalid_input, "this lattice was opened only for reading");
  if (half_changed_) fail(ErrorKind::io, "an earlier change to this lattice failed; open it again");
  changed_ = true;
  try {
    return change();
  } catch (...) {
    half_changed_ = true;
    throw;
  }
}

void Lattice::flush() {
  if (!file_ || !changed_) return;
  changing([&] {
    if (replaces_file_) {
      file_->begin_afresh();
    } else {
      file_->begin();
    }
    store_->commit(*file_);
  });
  changed_ = replaces_file_ = false;
}

RecordId Lattice::add(Branch branch, const Key& key, const Content& content) {
  return changing([&] {
    const RecordId id = store_->add_record(branch, key);
    store_->set_content(id, content);
    BTree(*store_, branch).set(key, id);
    return id;
  });
}

std::optional<RecordId> Lattice::insert(Branch branch, const Key& key, const Content& content) {
  if (find(branch, key)) return std::nullopt;
  return add(branch, key, content);
}

RecordId Lattice::put(Branch branch, const Key& key, const Content& content) {
  const std::optional<RecordId> id = find(branch, key);
  if (!id) return add(branch, key, content);
  changing([&] { store_->set_content(*id, content); });
  return *id;
}

std::optional<std::array<RecordId, 3>> Lattice::insert_triple(const std::array<Key, 3>& keys,
                                                              const std::array<Content, 3>& contents) {
  std::array<RecordId, 3> ids{};
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (find(triple_branches[i], keys[i])) return std::nullopt;
  }
  for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = add(triple_branches[i], keys[i], contents[i]);
  const auto [noun, verb, modifier] = ids;
  store_->change_record(noun).links = {verb, modifier};
  store_->change_record(verb).links = {noun, modifier};
  store_->change_record(modifier).links = {noun, verb};
  return ids;
}

bool Lattice::erase(Branch branch, const Key& key) {
  const std::optional<RecordId> id = find(branch, key);
  if (!id) return false;
  changing([&] {
    BTree(*store_, branch).set(key, none);
    store_->set_content(*id, {});
    store_->change_record(*id).state = RecordState::deleted;
    --store_->summary().entries[index_of(branch)];
    ++store_->summary().deleted;
  });
  return true;
}

void Lattice::check_filed(Branch branch, RecordId id) const {
  const Record& held = store_->record(id);
  // Half of all records straddle two cache lines, and the data is about to be read.
  __builtin_prefetch(&held.inline_size);
  __builtin_prefetch(&held);
  if (held.state != RecordState::live || held.branch != branch)
    store_->damaged("a key leads to a record that is deleted, or of another branch");
}

std::optional<RecordId> Lattice::find(Branch branch, const Key& key) const {
  const RecordId id = BTree(*store_, branch).find(key);
  if (id == none) return std::nullopt;
  check_filed(branch, id);
  return id;
}

bool Lattice::is_live(RecordId id) const {
  return id < store_->summary().records && store_->is_live(id);
}

void Lattice::require_live(RecordId id) const {
  if (!is_live(id)) fail(ErrorKind::invalid_input, "the lattice has no record ", id);
}

Record Lattice::record(RecordId id) const {
  require_live(id);
  return store_->record(id);
}

std::string Lattice::data(RecordId id) const {
  require_live(id);
  return store_->data(id);
}

Key Lattice::key_of(RecordId id) const {
  require_live(id);
  return store_->key(id);
}

std::optional<RecordId> Lattice::link(RecordId id, std::size_t slot) const {
  require_link_slot(slot);
  const RecordId target = record(id).links[slot];
  if (target == none || !store_->is_live(target)) return std::nullopt;
  return target;
}

void Lattice::set_link(RecordId id, std::size_t slot, std::optional<RecordId> target) {
  require_link_slot(slot);
  require_live(id);
  if (target) require_live(*target);
  changing([&] { store_->change_record(id).links[slot] = target.value_or(none); });
}

void Lattice::scan_under(NodeId top, Branch branch, const Visit& visit, const Key& first,
                         const Key& last) const {
  BTree(*store_, branch).scan(top, first, last, [&](const Entry& entry) {
    check_filed(branch, entry.record);
    return visit(entry);
  });
}

void Lattice::scan(Branch branch, const Visit& visit, const Key& first, const Key& last) const {
  scan_under(root(branch).value_or(none), branch, visit, first, last);
}

void Lattice::scan_subtree(NodeId top, const Visit& visit) const {
  scan_under(top, node(top).branch(), visit, {}, last_key);
}

Descent Lattice::walk(Branch branch, const Key& key) const {
  return BTree(*store_, branch).walk(key);
}

Node Lattice::node(NodeId id) const {
  if (id >= store_->summary().nodes) fail(ErrorKind::invalid_input, "the lattice has no node ", id);
  return BTree(*store_, store_->node(id).branch()).checked_node(id);
}

std::optional<NodeId> Lattice::root(Branch branch) const {
  const BTree tree(*store_, branch);
  if (tree.root() == none) return std::nullopt;
  std::ignore = tree.checked_node(tree.root());
  return tree.root();
}

std::optional<NodeId> Lattice::node_at(TritPath path) const {
  if (path.depth() % 2 == 0) return std::nullopt;
  const Branch branch = *path.branch();
  std::optional<NodeId> id = root(branch);
  for (std::size_t at = 1; id && at < path.depth(); at += 2) {
    const std::size_t slot = (path.trit(at) - 1) * 3 + path.trit(at + 1) - 1;
    const Node parent = node(*id);
    if (parent.height == 0 || slot > parent.size()) return std::nullopt;
    id = BTree(*store_, branch).child(*id, slot);
  }
  return id;
}

std::optional<TritPath> Lattice::path_of(std::span<const NodeId> nodes) const {
  if (nodes.empty() || 2 * nodes.size() > TritPath::max_depth) return std::nullopt;
  std::optional<TritPath> path = TritPath::of(node(nodes.front()).branch());
  for (std::size_t level = 1; path && level < nodes.size(); ++level) {
    const Node parent = node(nodes[level - 1]);
    const auto slot =
        static_cast<unsigned>(std::ranges::find(parent.children, nodes[level]) - parent.children.begin());
    path = path->child(slot / 3 + 1).child(slot % 3 + 1);
  }
  return path;
}

Statistics Lattice::statistics() const {
  const Summary& summary = store_->summary();
  return {summary.entries,   summary.nodes,       summary.records,          summary.deleted,
          summary.pool_size, summary.unused_pool, file_ ? file_->size() : 0};
}

void Lattice::check() const {
  const Statistics counted = statistics();
  std::vector<Key> filed_keys(counted.records);
  for (const Branch branch : all_branches) {
    std::uint64_t entries = 0;
    scan(branch, [&](const Entry& entry) {
      filed_keys[entry.record] = entry.key;
      ++entries;
      return true;
    });
    if (entries != counted.entries[index_of(branch)])
      store_->damaged("a branch has another size than it says");
  }
  std::uint64_t live = 0;
  std::uint64_t overflow = 0;
  for (RecordId id = 0; id < counted.records; ++id) {
    if (!is_live(id)) continue;
    ++live;
    overflow += record(id).overflow_size();
    if (overflow > counted.overflow_bytes) store_->damaged("the data of its records overlaps");
    if (key_of(id) != filed_keys[id]) store_->damaged("a record is not filed under its key");
    std::ignore = std::tuple(data(id), link(id, 0), link(id, 1));
  }
  if (live != counted.all_entries()) store_->damaged("its keys and its records differ in number");
}

bool Lattice::needs_compaction() const {
  const Statistics now = statistics();
  return std::uint64_t{now.deleted} * 3 > now.all_entries() ||
         now.unused_overflow_bytes > now.overflow_bytes / 2 ||
         (!replaces_file_ && now.file_bytes > std::max(2 * store_->bytes_in_pages(), small_file_bytes));
}

std::uint32_t Lattice::compact() {
  const std::uint32_t before = store_->summary().nodes;
  changing([&] { store_ = compacted(*store_); });
  replaces_file_ = true;
  return before - std::min(before, store_->summary().nodes);
}

}  // namespace bbg::lattice
