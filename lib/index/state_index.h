// The saved states of one repository, by root. All of it can be rebuilt from the pile.
#pragma once

#include <set>

#include "bbg/index/indexed_state.h"
#include "bbg/state/checkpoint.h"

namespace bbg {

class StateIndex {
 public:
  /// The right to save and delete states.
  class Lock {
   private:
    friend class StateIndex;
    explicit Lock(File file) : file_(std::move(file)) {}
    File file_;
  };

  explicit StateIndex(Path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] const Path& path() const { return folder_.path(); }

  /// Waits for other writers.
  [[nodiscard]] Lock lock() const { return Lock(folder_.lock()); }

  /// Whether a state was saved under `root`, which is cheaper to learn than whether it is whole.
  [[nodiscard]] bool has(const Root& root) const;
  /// Nothing unless the state is saved, with the roots that `checkpoint` names.
  [[nodiscard]] std::optional<IndexedState> load(const Checkpoint& checkpoint) const;
  [[nodiscard]] IndexedState empty_state(const HashSuite& suite) const { return {suite, path()}; }

  /// Saves `state`, and then thins out the others. `heads` are always kept; of the rest, about one for
  /// each doubling of age, as far as they add at most a quarter, or 1 MiB, to the size of the index.
  void save(const Lock& lock, const Checkpoint& checkpoint, const IndexedState& state,
            const std::set<Root>& heads) const;

  void clear(const Lock& lock) const;

  /// Reads every page of every saved state. Throws `damaged_index`.
  void check() const;

 private:
  [[nodiscard]] std::map<std::string, Manifest> manifests() const;

  RunFolder folder_;
};

}  // namespace bbg
