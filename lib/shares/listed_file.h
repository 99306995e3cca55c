// A file's entry in a repository's state, read from the answer to a `file` claim.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/state/assets/file_commitment.h"

namespace bbg {

/// A file that a state lists.
struct ListedFile {
  const HashSuite* suite;
  Cid cid;
  FileCommitment commitment;
  NeuronId publisher;

  /// Reads an answer to the claim `file P`. Returns nullopt if there is no such file.
  [[nodiscard]] static std::optional<ListedFile> in(const Answer& answer, const HashSuite& suite);
};

}  // namespace bbg
