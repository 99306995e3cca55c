// Finds how the facts of two commits differ, from what the commits between them record. It replays nothing,
// so under rules 2 its cost follows the changes on the way, and not the size of the graph.
#pragma once

#include "bbg/repo/repository.h"

namespace bbg {

class FactHistory {
 public:
  /// Keeps references to both. `blobs` must have the commits. With `entity`, it sees only facts about that.
  FactHistory(Repository& repository, BlobSource& blobs, const std::optional<Id>& entity = std::nullopt)
      : repository_(repository), blobs_(blobs), entity_(entity) {}

  /// Exactly what leads from `before` to `after`. No commit stands for no facts.
  [[nodiscard]] GraphEdits difference(std::optional<Commit> before, std::optional<Commit> after);

  /// The facts that hold at `commit`, in one graph or in any. They are sorted.
  [[nodiscard]] Tribles facts_at(const Commit& commit,
                                 const std::optional<std::string>& graph = std::nullopt);

 private:
  class Tally;

  [[nodiscard]] std::span<const Trible> visible(std::span<const Trible> facts) const {
    return entity_ ? facts_about(facts, *entity_) : facts;
  }
  [[nodiscard]] Tribles contents_between(const std::optional<Commit>& before, const Commit& after);
  [[nodiscard]] Tribles gained_under_first_rules(const std::optional<Commit>& before,
                                                 const std::optional<Commit>& after);
  [[nodiscard]] bool drop_by_saved_state(const Commit& commit, Tribles& facts);
  void drop_by_history(const Commit& commit, Tribles& facts);
  void step_off_rust_commits(std::optional<Commit>& commit, bool forwards, Tally& tally);
  void step_back(std::optional<Commit>& commit, bool forwards, Tally& tally);

  Repository& repository_;
  BlobSource& blobs_;
  std::optional<Id> entity_;
};

/// The commit's first parent, if it has any.
[[nodiscard]] std::optional<Commit> parent_of(BlobSource& blobs, const Commit& commit);

/// The facts that `commits` added, to one graph or to any. They are sorted.
[[nodiscard]] Tribles facts_added_by(BlobSource& blobs, std::span<const Commit> commits,
                                     const std::optional<std::string>& graph);

/// What `checkout` gives for `commits`, which are listed before their parents. For a commit with all its
/// ancestors that is what holds there, and for any other selection what those commits added.
[[nodiscard]] Tribles facts_selected(Repository& repository, BlobSource& blobs,
                                     std::span<const Commit> commits,
                                     const std::optional<std::string>& graph = std::nullopt);

}  // namespace bbg
