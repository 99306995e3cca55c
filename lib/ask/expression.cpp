#include "bbg/ask/expression.h"

#include "bbg/base/text.h"

namespace bbg::ask {
namespace {

const Function& function_named(std::string_view name, const Place& place) {
  std::vector<std::string_view> names;
  for (const std::span<const Function> group : {number_functions(), sequence_functions()}) {
    for (const Function& function : group) {
      if (function.name == name) return function;
      names.push_back(function.name);
    }
  }
  place.fail("there is no function ", quote(name), suggestion(name, names));
}

}  // namespace

Expression Expression::call_of(std::string_view name, std::vector<Expression> arguments, const Place& place) {
  const Function& function = function_named(name, place);
  if (arguments.size() < function.least_arguments)
    place.fail(quote(name), " takes at least ", counted(function.least_arguments, "argument"));
  if (arguments.size() > function.most_arguments)
    place.fail(quote(name), " takes at most ", counted(function.most_arguments, "argument"));
  return {.kind = Kind::call, .place = place, .function = &function, .arguments = std::move(arguments)};
}

Datum Expression::evaluate(const Lookup& lookup, Budget& budget) const {
  Datum result = kind == Kind::constant ? value : kind == Kind::call ? call(lookup, budget) : lookup(*this);
  budget.work_on(result.size());
  return result;
}

Datum Expression::call(const Lookup& lookup, Budget& budget) const {
  bool is_in_argument = false;
  const auto argument = [&](std::size_t index) {
    is_in_argument = true;
    Datum found = arguments[index].evaluate(lookup, budget);
    is_in_argument = false;
    return found;
  };
  try {
    return function->call({arguments.size(), argument});
  } catch (const Error& error) {
    if (is_in_argument || error.kind() != ErrorKind::invalid_input) throw;
    place.fail("in ", quote(function->name), ", ", error.what());
  }
}

Datum Expression::evaluate(Budget& budget) const {
  const auto refuse = [](const Expression& unbound) -> Datum {
    unbound.place.fail(quote(unbound.variable),
                       " has no value here; a string needs quotes, and a parameter a '$'");
  };
  return evaluate(refuse, budget);
}

std::size_t Expression::size() const {
  std::size_t bytes = sizeof(Expression) + value.size() + variable.size();
  for (const Expression& argument : arguments) bytes += argument.size();
  return bytes;
}

void Expression::visit_variables(const std::function<void(const Expression&)>& visit) const {
  if (kind == Kind::variable) visit(*this);
  for (const Expression& argument : arguments) argument.visit_variables(visit);
}

}  // namespace bbg::ask
