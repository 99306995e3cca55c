// Merges facts three ways. Each version is given by how it differs from one state, so the work follows the
// changes, and only entities that both sides changed are read.
#pragma once

#include "bbg/repo/changes/label_finders.h"
#include "bbg/repo/workspace.h"

namespace bbg {

struct FactVersions {
  GraphEdits base;
  GraphEdits ours;
  GraphEdits theirs;
};

struct MergedFacts {
  FactPatch patch;  ///< Exactly what leads from the state to the result.
  std::vector<FactConflict>
      conflicts;  ///< Those that were not settled. If there is any, `patch` is not valid.
  std::vector<std::string> warnings;
  bool settled_any = false;
};

/// What `merge_facts` reads. `labels` and `blobs` must cover all three versions.
struct MergeGround {
  StateReader& state;
  const HashSuite& suite;
  LabelLookup labels;
  BlobSource& blobs;
};

/// Of `options` it reads `strict` and `settle`.
[[nodiscard]] MergedFacts merge_facts(const MergeGround& ground, FactVersions versions,
                                      const MergeOptions& options);

}  // namespace bbg
