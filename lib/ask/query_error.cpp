#include "bbg/ask/query_error.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

/// Counts insertions, deletions, replacements, and swaps of neighbours.
std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view name, std::span<const std::string_view> known) {
  constexpr std::size_t longest_name = 256;
  std::string text;
  std::size_t to_beat = (name.size() + 1) / 3 + 1;
  for (const std::string_view candidate : known) {
    if (std::max(name.size(), candidate.size()) > longest_name) continue;
    const std::size_t edits = edits_between(ascii_lower(name), ascii_lower(candidate));
    if (edits >= to_beat) continue;
    to_beat = edits;
    text = concat("; did you mean ", quote(candidate), '?');
  }
  return text;
}

}  // namespace bbg::ask
