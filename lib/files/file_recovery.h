// Gets a file back from whatever is left of it: shares here, content in the pile, and shares elsewhere.
#pragma once

#include "bbg/files/file_content.h"
#include "bbg/shares/fraud_proof.h"

namespace bbg {

/// Nothing from any of them is used until it is checked against the commitment. Each may be null.
struct Remains {
  ShareSource* local = nullptr;
  BlobSource* pile = nullptr;
  ShareSource* remote = nullptr;  ///< Asked only for what the others cannot give.
};

struct Recovery {
  std::vector<std::uint64_t> lost_squares;  ///< Too little is left of these.
  std::optional<Fraud> fraud;               ///< In the first square that was found to be wrongly encoded.
  /// The shares are well encoded, but they are not those of the file's content.
  bool is_other_content = false;
  std::uint64_t restored_shares = 0;
  std::uint64_t restored_blobs = 0;

  [[nodiscard]] bool succeeded() const { return lost_squares.empty() && !fraud && !is_other_content; }
};

/// Decodes the file, checks every row and column, and writes the content in order. It stops at the first
/// square that fails, and changes nothing.
[[nodiscard]] Recovery audit_file(const ListedFile& file, const Remains& remains, Reporter& reporter,
                                  const ContentWriter& write);

/// Restores the shares and the blobs of every square that can be recovered. It writes only what is lost.
[[nodiscard]] Recovery repair_file(Repository& repository, const ListedFile& file, const ShareStore& shares,
                                   ShareSource* remote, const Clock& clock);

/// The file's shares. A repository that has none, as a new clone does, first makes those that its pile gives.
/// Once it has any, they are left as they are, so that a loss shows until it is repaired.
[[nodiscard]] ShareFolder open_shares(Repository& repository, const ListedFile& file,
                                      const ShareStore& shares);

}  // namespace bbg
