// Facts on their way into a commit, with everything that they need to be read again.
#pragma once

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

}  // namespace bbg
