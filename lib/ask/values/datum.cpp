#include "bbg/ask/values/datum.h"

#include <algorithm>
#include <cmath>

#include "bbg/ask/costs.h"
#include "bbg/base/code_point.h"
#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/trible/values/float_text.h"

namespace bbg::ask {
namespace {

template <class Number>
std::weak_ordering order_of(Number a, Number b) {
  return a < b   ? std::weak_ordering::less
         : a > b ? std::weak_ordering::greater
                 : std::weak_ordering::equivalent;
}

/// Compares exactly, since converting either number to the other's type could round it.
std::weak_ordering compare_mixed(std::int64_t integer, double real) {
  if (real < -0x1p63 || real >= 0x1p63) return order_of(0.0, real);
  const auto whole = static_cast<std::int64_t>(real);
  return integer != whole ? order_of(integer, whole) : order_of(std::trunc(real), real);
}

std::string text_of(double number) {
  if (std::isinf(number)) return number > 0 ? "1/0" : "-1/0";
  const std::string text = format_f64(number);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string text_of(const std::string& string) {
  std::string text = "'";
  for (const char c : string) {
    if (is_control(static_cast<unsigned char>(c))) {
      append_hex(text += "\\u", static_cast<unsigned char>(c), 4);
      continue;
    }
    if (c == '\'' || c == '\\') text += '\\';
    text += c;
  }
  return text + "'";
}

bool are_alike(const Datum& a, const Datum& b) {
  return a.is_null() == b.is_null() && a.is_number() == b.is_number() && a.is<bool>() == b.is<bool>() &&
         a.is<std::string>() == b.is<std::string>();
}

}  // namespace

Datum::Datum(double number) : value_(number == 0 ? 0.0 : number) {
  if (std::isnan(number)) fail(ErrorKind::invalid_input, "the result is not a number");
}

Datum::Datum(List items) : depth_(1) {
  for (const Datum& item : items) depth_ = std::max(depth_, static_cast<std::uint8_t>(item.depth_ + 1));
  if (depth_ > max_depth) fail(ErrorKind::invalid_input, "lists nest at most ", max_depth, " deep");
  value_ = std::move(items);
}

template <class Type>
const Type& Datum::expect(const char* what) const {
  if (!is<Type>()) fail(ErrorKind::invalid_input, mention(), " is not ", what);
  return std::get<Type>(value_);
}

bool Datum::truth() const {
  return expect<bool>("true or false");
}

std::int64_t Datum::integer() const {
  return expect<std::int64_t>("an integer");
}

double Datum::real() const {
  return is<std::int64_t>() ? static_cast<double>(integer()) : expect<double>("a number");
}

const std::string& Datum::string() const {
  return expect<std::string>("a string");
}

const Datum::List& Datum::list() const {
  return expect<List>("a list");
}

std::string Datum::text() const {
  if (is_null()) return "null";
  if (is<bool>()) return truth() ? "true" : "false";
  if (is<std::int64_t>()) return concat(integer());
  if (is<double>()) return text_of(real());
  if (is<std::string>()) return text_of(string());
  std::vector<std::string> items;
  std::ranges::transform(list(), std::back_inserter(items), &Datum::text);
  return concat('[', join(items, ","), ']');
}

std::string Datum::mention() const {
  return is<std::string>() ? "the string " + quote(string()) : quote(text());
}

std::uint64_t Datum::size() const {
  std::uint64_t bytes = bytes_of::datum + (is<std::string>() ? string().size() : 0);
  if (is<List>()) {
    for (const Datum& item : list()) bytes += item.size();
  }
  return bytes;
}

std::strong_ordering Datum::operator<=>(const Datum& other) const {
  if (is_number() && other.is_number()) {
    const std::weak_ordering order = compare_numbers(*this, other);
    if (std::is_neq(order))
      return std::is_lt(order) ? std::strong_ordering::less : std::strong_ordering::greater;
  }
  if (value_.index() != other.value_.index()) return value_.index() <=> other.value_.index();
  if (is<bool>()) return truth() <=> other.truth();
  if (is<std::string>()) return string() <=> other.string();
  return is<List>() ? list() <=> other.list() : std::strong_ordering::equal;
}

std::weak_ordering compare_numbers(const Datum& a, const Datum& b) {
  if (a.is<std::int64_t>())
    return b.is<std::int64_t>() ? a.integer() <=> b.integer() : compare_mixed(a.integer(), b.real());
  return b.is<std::int64_t>() ? 0 <=> compare_mixed(b.integer(), a.real()) : order_of(a.real(), b.real());
}

std::weak_ordering compare_alike(const Datum& a, const Datum& b) {
  if (!are_alike(a, b))
    fail(ErrorKind::invalid_input, a.mention(), " and ", b.mention(), " cannot be compared");
  return a.is_number() ? compare_numbers(a, b) : a <=> b;
}

}  // namespace bbg::ask
