// What differs between two commits, or between a commit and the stage, for `diff` and `show`.
#pragma once

#include "bbg/repo/axons.h"
#include "bbg/trible/fact_decoder.h"

#include "context.h"

namespace bbg::cli {

struct Changes {
  GraphEdits facts;
  std::vector<AxonWeights> axons;
  std::vector<SignalId> skipped;

  /// With no `before`, all of `after` is new.
  [[nodiscard]] static Changes between(Repository& repository, const std::optional<Commit>& before,
                                       const Commit& after);
  /// Keeps the changes to `name`, and to the facts and links that point at it.
  void keep_only_about(std::string_view name, const HashSuite& suite);
};

/// Where the names and long strings of changed facts are.
struct FactNames {
  LabelLookup labels;
  BlobSource& blobs;
};

/// Each prints facts, then axons, then skipped signals. For people, a changed value takes one line.
void print_changes(Console& console, const Changes& changes, const FactNames& names);
/// `emit` gets a function that writes the fields of one change.
void write_changes(const Changes& changes, const FactNames& names,
                   const std::function<void(const std::function<void(JsonWriter&)>&)>& emit);

/// The facts alone, as an RDF Patch.
void print_patch(Console& console, const Changes& changes, const FactNames& names);
void print_totals(Context& context, const Changes& changes);

/// What follows a fact on its line: nothing for the unnamed graph.
[[nodiscard]] std::string graph_suffix(std::string_view graph);

}  // namespace bbg::cli
