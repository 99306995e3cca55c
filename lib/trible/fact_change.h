// Facts on their way into a commit, with everything that they need to be read again.
#pragma once

#include <map>
#include <set>

#include "bbg/trible/blob.h"

namespace bbg {

using Tribles = LargeVector<Trible>;

/// Sorts, and drops duplicates.
void sort_tribles(Tribles& tribles);

struct FactChange {
  Tribles content;   ///< Sorted, as is the metadata.
  Tribles metadata;  ///< The labels of the ids in the content.
  BlobBuffer blobs;  ///< Names, long strings and attachments.
  /// Blobs other than texts that the content refers to. The commit lists them, so that a copy of it
  /// is known to be incomplete without them.
  std::set<Handle> attachments;

  void add(FactChange other);
};

/// Set operations on sorted tribles.
[[nodiscard]] Tribles union_of(std::span<const Trible> a, std::span<const Trible> b);
[[nodiscard]] Tribles intersection_of(std::span<const Trible> a, std::span<const Trible> b);
[[nodiscard]] Tribles difference_of(std::span<const Trible> a, std::span<const Trible> b);
[[nodiscard]] std::span<const Trible> facts_about(std::span<const Trible> facts, const Id& entity);

/// What happens to one graph. Both lists are sorted, and no fact is in both.
struct GraphEdit {
  Tribles added;
  Tribles removed;

  [[nodiscard]] static GraphEdit between(std::span<const Trible> before, std::span<const Trible> after) {
    return {difference_of(after, before), difference_of(before, after)};
  }
  [[nodiscard]] Tribles applied_to(std::span<const Trible> facts) const {
    return union_of(difference_of(facts, removed), added);
  }
  [[nodiscard]] bool empty() const { return added.empty() && removed.empty(); }
  bool operator==(const GraphEdit&) const = default;
};

/// By the name of the graph. The unnamed graph has the empty name.
using GraphEdits = std::map<std::string, GraphEdit, std::less<>>;

/// How many facts come and go. One that is in several graphs counts for each.
struct FactCounts {
  std::size_t added = 0;
  std::size_t removed = 0;

  [[nodiscard]] static FactCounts of(const GraphEdits& edits);
};

/// Additions and removals on their way into a commit. Adding a fact that holds does nothing, and so does
/// removing one that does not.
struct FactPatch {
  GraphEdits graphs;
  Tribles metadata;  ///< These three are as in FactChange, for the added facts.
  BlobBuffer blobs;
  std::set<Handle> attachments;

  [[nodiscard]] static FactPatch adding(FactChange facts, std::string graph = "");

  /// Appends `later`, which wins where the two name the same fact.
  void then(FactPatch later);
  /// Whether it does no more than add to the unnamed graph, which is all that the first rules allow.
  [[nodiscard]] bool only_adds() const;
};

}  // namespace bbg
