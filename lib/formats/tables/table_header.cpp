#include "bbg/formats/tables/table_header.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view no_break_space = "\xc2\xa0";

template <class Test>
std::vector<std::size_t> columns_where(Cells header, const Test& test) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (test(header[i])) columns.push_back(i);
  }
  return columns;
}

}  // namespace

std::string_view trim_header(std::string_view header) {
  for (header = trim(header); header.starts_with(no_break_space);) {
    header = trim(header.substr(no_break_space.size()));
  }
  while (header.ends_with(no_break_space)) {
    header = trim(header.substr(0, header.size() - no_break_space.size()));
  }
  return header;
}

std::string plain_header(std::string_view header) {
  std::string plain = ascii_lower(header);
  for (std::size_t at = 0; (at = plain.find(no_break_space, at)) != std::string::npos;) {
    plain.erase(at, no_break_space.size() - 1)[at] = ' ';
  }
  std::string_view name = trim(plain);
  if (name.starts_with('~') || name.starts_with('#')) name.remove_prefix(1);
  return std::string(trim(name.substr(0, name.find(':', 1))));
}

std::vector<std::size_t> columns_called(Cells header, std::initializer_list<std::string_view> names) {
  return columns_where(header, [&](std::string_view cell) {
    return std::ranges::find(names, plain_header(cell)) != names.end();
  });
}

std::vector<std::size_t> columns_chosen(Cells header, std::string_view choice) {
  if (const std::optional<std::uint64_t> number = parse_unsigned(choice)) {
    return *number >= 1 && *number <= header.size() ? std::vector{*number - 1} : std::vector<std::size_t>();
  }
  std::vector<std::size_t> exact =
      columns_where(header, [&](std::string_view cell) { return cell == choice; });
  if (!exact.empty()) return exact;
  const std::string wanted = ascii_lower(trim(choice));
  return columns_where(header, [&](std::string_view cell) {
    return ascii_lower(trim(cell)) == wanted || plain_header(cell) == wanted;
  });
}

std::string listed_columns(Cells header) {
  constexpr std::size_t most = 12;
  std::vector<std::string> names;
  for (const std::string_view cell : header.first(std::min(header.size(), most)))
    names.push_back(quote(cell));
  return join(names, ", ") + (header.size() > most ? ", ..." : "");
}

}  // namespace bbg
