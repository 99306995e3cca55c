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

  /// What an answer to the claim `file P` says. Nothing if there is no such file.
  [[nodiscard]] static std::optional<ListedFile> in(const Answer& answer, const HashSuite& suite);
};

}  // namespace bbg
