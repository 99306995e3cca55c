// Gets a file back from whatever is left of it: shares here, content in the pile, and shares elsewhere.
#pragma once

#include "bbg/files/file_content.h"
#include "bbg/shares/fraud_proof.h"

namespace bbg {

/// The places where parts of a file may be left. Each may be null. Whatever they give is checked against the
/// file's commitment before it is used.
struct Remains {
  ShareSource* local = nullptr;
  BlobSource* pile = nullptr;
  ShareSource* remote = nullptr;  ///< Asked only for what the others cannot give.
};

struct Recovery {
  std::vector<std::uint64_t> lost_squares;  ///< Squares with too few shares left to decode.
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

/// Opens the folder of a file's shares. If there is none, as in a new clone, the shares are first made from
/// the content in the pile. An existing folder is left as it is, so that a loss shows until it is repaired.
[[nodiscard]] ShareFolder open_shares(Repository& repository, const ListedFile& file,
                                      const ShareStore& shares);

}  // namespace bbg
