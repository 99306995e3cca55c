// What all link formats share: which cell of a row is which, and how a row becomes a link.
#pragma once

#include "bbg/formats/links/link_reader.h"
#include "bbg/formats/tables/row_reader.h"

namespace bbg {

struct LinkColumns {
  static constexpr std::size_t none = SIZE_MAX;

  std::size_t from = none;
  std::size_t to = none;
  std::size_t amount = none;
  std::size_t valence = none;

  /// Whether `header` has columns for both ends.
  [[nodiscard]] static bool has_ends(Cells header, const LinkOptions& options);

  /// Throws `invalid_input` if a column is missing or could be either of two.
  [[nodiscard]] static LinkColumns by_header(Cells header, const LinkOptions& options);

  /// For rows with no header: from, to, amount, valence, unless `options` number them otherwise.
  [[nodiscard]] static LinkColumns by_position(const LinkOptions& options);
};

/// Whether `options` give a column by a name, which needs a header.
[[nodiscard]] bool names_a_column(const LinkOptions& options);

/// A warning if a column such as "Amount (EUR)" is left unread, though `columns` has no other for its role.
[[nodiscard]] std::optional<std::string> overlooked_column(Cells header, const LinkColumns& columns);

/// Whether the ends in `row` are a pair of words such as "src" and "dst", or "from_id" and "to_id".
[[nodiscard]] bool looks_like_header(Cells row, const LinkColumns& columns);

/// Adds the link in `row`. Returns whether it left an amount column empty, which counts as 1. Throws
/// `invalid_input` for a bad row; the caller adds the file and line.
bool add_link_row(Cells row, const LinkColumns& columns, SignalBuilder& links);

}  // namespace bbg
