#include "bbg/index/state_index.h"

namespace bbg {
namespace {

constexpr std::string_view suffix = ".state";
constexpr std::uint64_t least_spare_bytes = std::uint64_t{1} << 20;

using Manifests = std::map<std::string, Manifest>;

std::string name_of(const Root& root) {
  return concat(root, suffix);
}

std::uint64_t t_of(const Manifest& manifest) {
  return ByteReader(manifest.note).varint();
}

/// The runs of a growing set of manifests, each counted once.
class RunSet {
 public:
  [[nodiscard]] std::uint64_t size() const { return size_; }

  void add(const Manifest& manifest) {
    for (const std::vector<RunInfo>& runs : manifest.tables) {
      for (const RunInfo& run : runs) size_ += ids_.insert(run.id).second ? run.size() : 0;
    }
  }

 private:
  std::set<std::uint64_t> ids_;
  std::uint64_t size_ = 0;
};

/// Adds to `kept` those of `others` that are worth their space.
void keep_ladder(Manifests& kept, const Manifests& others) {
  RunSet runs;
  std::uint64_t newest = 0;
  for (const auto& [name, manifest] : kept) {
    runs.add(manifest);
    newest = std::max(newest, t_of(manifest));
  }

  // Each rung keeps its oldest state, so that states live long enough to reach the next.
  std::map<std::uint64_t, const Manifests::value_type*, std::greater<>> rungs;
  for (const auto& other : others) {
    const std::uint64_t t = t_of(other.second);
    const auto*& holder = rungs[std::bit_width(newest - std::min(t, newest))];
    if (holder == nullptr || t < t_of(holder->second)) holder = &other;
  }

  const std::uint64_t budget = runs.size() + std::max(runs.size() / 4, least_spare_bytes);
  for (const auto& [rung, holder] : rungs) {
    RunSet with_it = runs;
    with_it.add(holder->second);
    if (with_it.size() > budget) continue;
    runs = std::move(with_it);
    kept.insert(*holder);
  }
}

}  // namespace

bool StateIndex::has(const Root& root) const {
  return folder_.read(name_of(root)).has_value();
}

std::optional<IndexedState> StateIndex::load(const Checkpoint& checkpoint) const {
  const std::optional<Manifest> manifest = folder_.read(name_of(checkpoint.root()));
  if (!manifest) return std::nullopt;
  ByteReader note(manifest->note);
  if (note.varint() != checkpoint.t()) return std::nullopt;
  std::optional<IndexedState> state = IndexedState::open(checkpoint.suite(), folder_, *manifest, note);
  if (!state) return std::nullopt;
  const Checkpoint saved(checkpoint.suite(), checkpoint.genesis(), checkpoint.t(), state->roots());
  return saved.sections() == checkpoint.sections() ? std::move(state) : std::nullopt;
}

void StateIndex::save(const Lock& /*lock*/, const Checkpoint& checkpoint, const IndexedState& state,
                      const std::set<Root>& heads) const {
  ByteWriter note;
  note.varint(checkpoint.t());
  state.write_roots(note);
  folder_.write(name_of(checkpoint.root()), note.copy(), state.tables());

  Manifests others = manifests();
  Manifests kept;
  kept.insert(others.extract(name_of(checkpoint.root())));
  for (const Root& head : heads) kept.insert(others.extract(name_of(head)));
  keep_ladder(kept, others);
  folder_.keep_only(kept);
}

void StateIndex::clear(const Lock& /*lock*/) const {
  folder_.keep_only({});
}

void StateIndex::check() const {
  std::set<std::uint64_t> checked;
  for (auto& [name, manifest] : manifests()) {
    for (std::vector<RunInfo>& runs : manifest.tables) {
      std::erase_if(runs, [&](const RunInfo& run) { return !checked.insert(run.id).second; });
    }
    if (const auto tables = folder_.open(manifest)) check_tables(*tables);
  }
}

Manifests StateIndex::manifests() const {
  Manifests found;
  for (const std::string& name : names_in(path())) {
    if (!name.ends_with(suffix)) continue;
    if (std::optional<Manifest> manifest = folder_.read(name)) found.emplace(name, std::move(*manifest));
  }
  return found;
}

}  // namespace bbg
