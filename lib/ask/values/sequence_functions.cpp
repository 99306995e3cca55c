#include <algorithm>
#include <array>
#include <cstring>

#include "bbg/ask/costs.h"
#include "bbg/ask/values/expression.h"
#include "bbg/base/code_point.h"
#include "bbg/base/int128.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

using List = Datum::List;
constexpr std::string_view spaces = " \t\n\v\f\r";

void check_size(Uint128 bytes) {
  if (bytes > max_datum_size)
    fail(ErrorKind::invalid_input, "the result takes more than ", max_datum_size >> 20, " MiB");
}

List all_of(const Arguments& arguments) {
  List values;
  std::uint64_t bytes = 0;
  for (std::size_t i = 0; i < arguments.count; ++i)
    check_size(bytes += values.emplace_back(arguments[i]).size());
  return values;
}

/// Lets a function take all its arguments already evaluated, in order.
template <Datum (*function)(const List&)>
Datum eager(const Arguments& arguments) {
  return function(all_of(arguments));
}

Datum joined_strings(const List& parts) {
  std::string text;
  for (const Datum& part : parts) text += part.string();
  return text;
}

Datum concatenation(const List& parts) {
  if (parts.front().is<std::string>()) return joined_strings(parts);
  List items;
  for (const Datum& part : parts) items.insert(items.end(), part.list().begin(), part.list().end());
  return items;
}

Datum length(const List& values) {
  if (!values[0].is<std::string>()) return std::int64_t{std::ssize(values[0].list())};
  return std::int64_t{std::ranges::count_if(values[0].string(), [](char c) { return (c & 0xc0) != 0x80; })};
}

Datum characters(const List& values) {
  List items;
  for (std::string_view rest = values[0].string(); !rest.empty();
       check_size(items.size() * bytes_of::datum)) {
    std::string character;
    append_utf8(character, take_code_point(rest));
    items.emplace_back(std::move(character));
  }
  return items;
}

Datum upper_case(const List& values) {
  std::string text = values[0].string();
  for (char& c : text) c = is_letter(c) ? static_cast<char>(c & ~0x20) : c;
  return text;
}

template <bool start, bool end>
Datum trimmed(const List& values) {
  std::string text = values[0].string();
  if (end) text.erase(text.find_last_not_of(spaces) + 1);
  if (start) text.erase(0, text.find_first_not_of(spaces));
  return text;
}

template <class Test>
Datum on_strings(const Arguments& arguments, const Test& test) {
  const List values = all_of(arguments);
  const std::string_view whole = values[0].string();
  return test(whole, values[1].string());
}

Datum includes(const Arguments& arguments) {
  return on_strings(arguments, [](std::string_view whole, std::string_view part) {
    // Unlike `find`, this takes linear time on any input.
    return ::memmem(whole.data(), whole.size(), part.data(), part.size()) != nullptr;
  });
}

Datum starts_with(const Arguments& arguments) {
  return on_strings(arguments,
                    [](std::string_view whole, std::string_view part) { return whole.starts_with(part); });
}

Datum ends_with(const Arguments& arguments) {
  return on_strings(arguments,
                    [](std::string_view whole, std::string_view part) { return whole.ends_with(part); });
}

/// A negative index counts from the end.
std::int64_t place_in(const List& items, const Datum& index) {
  return index.integer() + (index.integer() < 0 ? std::ssize(items) : 0);
}

const Datum* item_at(const List& items, const Datum& index) {
  const std::int64_t place = place_in(items, index);
  return place >= 0 && place < std::ssize(items) ? &items[static_cast<std::size_t>(place)] : nullptr;
}

Datum item_or_null(const Datum& list, const Datum& index) {
  const Datum* found = item_at(list.list(), index);
  return found != nullptr ? *found : Datum();
}

Datum item(const List& values) {
  const Datum* found = item_at(values[0].list(), values[1]);
  if (found == nullptr) fail(ErrorKind::invalid_input, "the list has no item ", values[1].integer());
  return *found;
}

Datum slice(const List& values) {
  const List& items = values[0].list();
  const std::int64_t first = place_in(items, values[1]);
  const std::int64_t end = place_in(items, values[2]);
  if (first < 0 || first > end || end > std::ssize(items))
    fail(ErrorKind::invalid_input, "that is no part of the list");
  return List(items.begin() + static_cast<std::ptrdiff_t>(first),
              items.begin() + static_cast<std::ptrdiff_t>(end));
}

Datum sorted(const List& values) {
  List items = values[0].list();
  std::ranges::sort(items);
  return items;
}

template <bool at_end>
Datum extended(const List& values) {
  List items = values[0].list();
  items.insert(at_end ? items.end() : items.begin(), values[1]);
  return items;
}

Datum range(const List& values) {
  const std::int64_t first = values.size() > 1 ? values.front().integer() : 0;
  const std::int64_t end = std::max(first, values.back().integer());
  check_size(magnitude(Int128{end} - first) * bytes_of::datum);
  List items;
  for (std::int64_t number = first; number < end; ++number) items.emplace_back(number);
  return items;
}

Datum to_text(const List& values) {
  Datum text = values[0].is<std::string>() ? values[0] : values[0].text();
  check_size(text.size());
  return text;
}

Datum reversed(const List& values) {
  const List& items = values[0].list();
  return List(items.rbegin(), items.rend());
}

Datum membership(const List& values) {
  return std::ranges::count(values[1].list(), values[0]) > 0;
}

Datum maybe_item(const List& values) {
  return item_or_null(values[0], values[1]);
}

}  // namespace

std::span<const Function> sequence_functions() {
  static constexpr auto functions = std::to_array<Function>({
      {"list", 0, Function::any_number, [](const Arguments& arguments) { return Datum(all_of(arguments)); }},
      {"++", 2, 2, eager<concatenation>},
      {"concat", 1, Function::any_number, eager<concatenation>},
      {"length", 1, 1, eager<length>},
      {"to_string", 1, 1, eager<to_text>},
      {"str_includes", 2, 2, includes},
      {"starts_with", 2, 2, starts_with},
      {"ends_with", 2, 2, ends_with},
      {"lowercase", 1, 1,
       [](const Arguments& arguments) { return Datum(ascii_lower(arguments[0].string())); }},
      {"uppercase", 1, 1, eager<upper_case>},
      {"trim", 1, 1, eager<trimmed<true, true>>},
      {"trim_start", 1, 1, eager<trimmed<true, false>>},
      {"trim_end", 1, 1, eager<trimmed<false, true>>},
      {"chars", 1, 1, eager<characters>},
      {"from_substrings", 1, 1,
       [](const Arguments& arguments) { return joined_strings(arguments[0].list()); }},
      {"is_in", 2, 2, eager<membership>},
      {"first", 1, 1, [](const Arguments& arguments) { return item_or_null(arguments[0], 0); }},
      {"last", 1, 1, [](const Arguments& arguments) { return item_or_null(arguments[0], -1); }},
      {"get", 2, 2, eager<item>},
      {"maybe_get", 2, 2, eager<maybe_item>},
      {"slice", 3, 3, eager<slice>},
      {"append", 2, 2, eager<extended<true>>},
      {"prepend", 2, 2, eager<extended<false>>},
      {"reverse", 1, 1, eager<reversed>},
      {"sorted", 1, 1, eager<sorted>},
      {"int_range", 1, 2, eager<range>},
  });
  return functions;
}

}  // namespace bbg::ask
