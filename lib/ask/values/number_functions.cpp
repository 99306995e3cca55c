#include <array>
#include <cmath>

#include "bbg/ask/values/expression.h"
#include "bbg/base/int128.h"
#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

using Integer = std::int64_t;

[[noreturn]] void fail_overflow() {
  fail(ErrorKind::invalid_input, "the result does not fit in a 64-bit integer");
}

Datum narrowed(Int128 exact) {
  if (exact < INT64_MIN || exact > INT64_MAX) fail_overflow();
  return static_cast<Integer>(exact);
}

template <class Operator>
Datum arithmetic(const Datum& a, const Datum& b) {
  if (a.is<Integer>() && b.is<Integer>())
    return narrowed(Operator()(Int128{a.integer()}, Int128{b.integer()}));
  const double left = a.real();
  return Operator()(left, b.real());
}

/// C++ leaves the order of arguments open, and which of two faults is reported must not vary.
template <Datum (*combine)(const Datum&, const Datum&)>
Datum in_order(const Arguments& arguments) {
  const Datum first = arguments[0];
  return combine(first, arguments[1]);
}

Datum minus(const Arguments& arguments) {
  return arguments.count == 1 ? arithmetic<std::minus<>>(0, arguments[0])
                              : in_order<arithmetic<std::minus<>>>(arguments);
}

Datum quotient(const Datum& a, const Datum& b) {
  const double left = a.real();
  return left / b.real();
}

Datum modulo(const Datum& a, const Datum& b) {
  const double left = a.real();
  if (b.real() == 0) fail(ErrorKind::invalid_input, "there is no remainder after dividing by zero");
  return a.is<Integer>() && b.is<Integer>() ? narrowed(Int128{a.integer()} % b.integer())
                                            : std::fmod(left, b.real());
}

Integer truncated(double real) {
  if (real < -0x1p63 || real >= 0x1p63) fail_overflow();
  return static_cast<Integer>(real);
}

/// By squaring, since libraries round `pow` differently.
Datum power(const Datum& base, const Datum& exponent) {
  double square = base.real();
  const Integer whole = exponent.is<Integer>() ? exponent.integer() : truncated(exponent.real());
  if (std::is_neq(compare_numbers(whole, exponent)))
    fail(ErrorKind::invalid_input, "an exponent must be whole; there is also sqrt");
  double result = 1;
  for (Uint128 bits = magnitude(whole); bits != 0; bits >>= 1, square *= square)
    result *= (bits & 1) != 0 ? square : 1;
  return whole < 0 ? 1 / result : result;
}

template <bool wanted>
Datum equality(const Datum& a, const Datum& b) {
  return (a.is_number() && b.is_number() ? std::is_eq(compare_numbers(a, b)) : a == b) == wanted;
}

template <class Holds>
Datum comparison(const Datum& a, const Datum& b) {
  const std::weak_ordering order = compare_alike(a, b);
  return Holds()(std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0, 0);
}

/// Stops at the first argument that is `decisive`.
template <bool decisive>
Datum logic(const Arguments& arguments) {
  for (std::size_t i = 0; i < arguments.count; ++i) {
    if (arguments[i].truth() == decisive) return decisive;
  }
  return !decisive;
}

Datum first_not_null(const Arguments& arguments) {
  Datum found;
  for (std::size_t i = 0; i < arguments.count && found.is_null(); ++i) found = arguments[i];
  return found;
}

Datum choice(const Arguments& arguments) {
  if (arguments[0].truth()) return arguments[1];
  return arguments.count > 2 ? arguments[2] : Datum();
}

template <class Better>
Datum extreme(const Arguments& arguments) {
  Datum best;
  for (std::size_t i = 0; i < arguments.count; ++i) {
    Datum number = arguments[i];
    std::ignore = number.real();
    if (i == 0 || Better()(number, best)) best = std::move(number);
  }
  return best;
}

Datum rounded(const Datum& number, double (*round)(double)) {
  return number.is<Integer>() ? number : round(number.real());
}

Datum absolute(const Arguments& arguments) {
  const Datum number = arguments[0];
  return number.real() < 0 ? arithmetic<std::minus<>>(0, number) : number;
}

Datum sign_of(const Arguments& arguments) {
  const double real = arguments[0].real();
  return real < 0 ? -1 : real > 0 ? 1 : 0;
}

template <class Number>
Datum converted(const Arguments& arguments) {
  const Datum value = arguments[0];
  if (value.is<Number>()) return Datum(value);
  if (value.is_null() || value.is<bool>()) return static_cast<Number>(value == true ? 1 : 0);
  if (!value.is<std::string>())
    return std::same_as<Number, Integer> ? Datum(truncated(value.real())) : value.real();
  const std::string_view digits = value.string();
  const bool has_plus = digits.starts_with('+') && !digits.starts_with("+-");
  const std::optional<Number> number = parse_all<Number>(digits.substr(has_plus ? 1 : 0));
  if (!number) fail(ErrorKind::invalid_input, quote(value.string()), " is not such a number");
  return *number;
}

Datum to_truth(const Arguments& arguments) {
  const Datum value = arguments[0];
  if (value.is_number()) return value.real() != 0;
  return !value.is_null() && value != false && value != "" && value != Datum::List();
}

template <class Type>
Datum has_type(const Arguments& arguments) {
  return arguments[0].is<Type>();
}

template <bool finite>
Datum finiteness(const Arguments& arguments) {
  const Datum value = arguments[0];
  return value.is_number() && std::isfinite(value.real()) == finite;
}

}  // namespace

std::span<const Function> number_functions() {
  static constexpr auto functions = std::to_array<Function>({
      {"+", 2, 2, in_order<arithmetic<std::plus<>>>},
      {"-", 1, 2, minus},
      {"*", 2, 2, in_order<arithmetic<std::multiplies<>>>},
      {"/", 2, 2, in_order<quotient>},
      {"%", 2, 2, in_order<modulo>},
      {"^", 2, 2, in_order<power>},
      {"==", 2, 2, in_order<equality<true>>},
      {"!=", 2, 2, in_order<equality<false>>},
      {"<", 2, 2, in_order<comparison<std::less<>>>},
      {"<=", 2, 2, in_order<comparison<std::less_equal<>>>},
      {">", 2, 2, in_order<comparison<std::greater<>>>},
      {">=", 2, 2, in_order<comparison<std::greater_equal<>>>},
      {"&&", 2, Function::any_number, logic<false>},
      {"||", 2, Function::any_number, logic<true>},
      {"!", 1, 1, [](const Arguments& arguments) { return Datum(!arguments[0].truth()); }},
      {"~", 2, 2, first_not_null},
      {"coalesce", 1, Function::any_number, first_not_null},
      {"if", 2, 3, choice},
      {"min", 1, Function::any_number, extreme<std::less<>>},
      {"max", 1, Function::any_number, extreme<std::greater<>>},
      {"abs", 1, 1, absolute},
      {"signum", 1, 1, sign_of},
      {"floor", 1, 1, [](const Arguments& arguments) { return rounded(arguments[0], std::floor); }},
      {"ceil", 1, 1, [](const Arguments& arguments) { return rounded(arguments[0], std::ceil); }},
      {"round", 1, 1, [](const Arguments& arguments) { return rounded(arguments[0], std::round); }},
      {"sqrt", 1, 1, [](const Arguments& arguments) { return Datum(std::sqrt(arguments[0].real())); }},
      {"to_int", 1, 1, converted<Integer>},
      {"to_float", 1, 1, converted<double>},
      {"to_bool", 1, 1, to_truth},
      {"is_null", 1, 1, has_type<std::monostate>},
      {"is_int", 1, 1, has_type<Integer>},
      {"is_float", 1, 1, has_type<double>},
      {"is_string", 1, 1, has_type<std::string>},
      {"is_list", 1, 1, has_type<Datum::List>},
      {"is_num", 1, 1, [](const Arguments& arguments) { return Datum(arguments[0].is_number()); }},
      {"is_finite", 1, 1, finiteness<true>},
      {"is_infinite", 1, 1, finiteness<false>},
  });
  return functions;
}

}  // namespace bbg::ask
