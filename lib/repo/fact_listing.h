// Lists the facts that hold in a state, with their names, for export.
#pragma once

#include "bbg/state/state.h"
#include "bbg/trible/fact_change.h"
#include "bbg/trible/label.h"

namespace bbg {

/// Facts and the labels that name them. It refers to no state, so nothing is printed from a damaged index.
struct FactListing {
  Tribles facts;
  LargeVector<LabelledId> labels;  ///< Sorted by id.

  [[nodiscard]] static FactListing all(StateReader& state);

  /// The facts on paths of at most `depth` facts from `centre`. A path follows references between entities,
  /// whichever way they point, and ends at any other value.
  [[nodiscard]] static FactListing around(StateReader& state, const HashSuite& suite, const Id& centre,
                                          std::uint64_t depth);

  /// Passes the facts to `sink`, by the names of their entities and then of their attributes. `blobs` has the
  /// long strings.
  void write(BlobSource& blobs, FactSink& sink) const;
};

}  // namespace bbg
