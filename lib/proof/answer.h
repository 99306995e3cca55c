// The answer to a claim: a table of rows, and the root that they are true under.
#pragma once

#include <variant>

#include "bbg/state/ids.h"

namespace bbg {

/// A number of any size or precision, by the grammar of JSON.
struct Number {
  std::string text;

  auto operator<=>(const Number&) const = default;
};

/// A null or a list from a query, as JSON text.
struct JsonText {
  std::string text;

  auto operator<=>(const JsonText&) const = default;
};

/// One value in a row. Hashes are lower-case hex, and names are spelled as they would be typed. A row leaves
/// a column out with std::monostate.
using Cell = std::variant<std::string, std::uint64_t, std::int64_t, Number, bool, std::monostate, JsonText>;
using Row = std::vector<Cell>;

struct Column {
  std::string name;
  bool detail = false;  ///< Worth leaving out of a table that people read.

  bool operator==(const Column&) const = default;
};

struct Rows {
  std::vector<Column> columns;
  std::vector<Row> rows;
  /// The commit height that the rows are true at, if it may be before the root's.
  std::optional<std::uint64_t> covers;

  bool operator==(const Rows&) const = default;
};

/// All that the state under `root` holds about a claim. No rows means that it holds nothing.
struct Answer : Rows {
  std::string claim;
  Root root;
  std::uint64_t t = 0;
  /// What replaying would check and this proof does not show, such as "long strings". Almost always empty.
  std::vector<std::string> unchecked;

  bool operator==(const Answer&) const = default;
};

/// The answer as `bbg verify --json` prints it.
[[nodiscard]] std::string to_json(const Answer& answer);

}  // namespace bbg
