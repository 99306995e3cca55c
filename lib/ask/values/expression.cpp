#include "bbg/ask/values/expression.h"

#include <utility>

#include "bbg/ask/costs.h"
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

class ExpressionRun {
 public:
  ExpressionRun(const Expression::Lookup& lookup, Budget& budget) : lookup_(lookup), budget_(budget) {}

  Datum value_of(const Expression& expression) {
    const Expression* caller =
        std::exchange(running_, expression.function != nullptr ? &expression : nullptr);
    const std::uint64_t callers_bytes = live_bytes_;
    const auto argument = [&](std::size_t index) { return value_of(expression.arguments[index]); };
    Datum result = expression.kind == Expression::Kind::constant ? expression.value
                   : running_ != nullptr ? expression.function->call({expression.arguments.size(), argument})
                                         : lookup_(expression);
    running_ = caller;
    const std::uint64_t bytes = result.size();
    budget_.work_on(bytes);
    // A caller may keep each of its arguments until it returns.
    live_bytes_ = callers_bytes + bytes;
    budget_.expect_room(live_bytes_);
    return result;
  }

  /// The call whose own code is running, or was when it threw.
  [[nodiscard]] const Expression* running_call() const { return running_; }

 private:
  const Expression::Lookup& lookup_;
  Budget& budget_;
  const Expression* running_ = nullptr;
  std::uint64_t live_bytes_ = 0;
};

}  // namespace

Expression Expression::call_of(std::string_view name, std::vector<Expression> arguments, const Place& place) {
  const Function& function = function_named(name, place);
  if (arguments.size() < function.least_arguments)
    place.fail(quote(name), " takes at least ", counted(function.least_arguments, "argument"));
  if (arguments.size() > function.most_arguments)
    place.fail(quote(name), " takes at most ", counted(function.most_arguments, "argument"));
  std::size_t depth = 1;
  for (const Expression& argument : arguments) depth = std::max(depth, argument.depth + 1);
  if (depth > max_nesting) place.fail("brackets and operators nest at most ", max_nesting, " deep");
  return {.kind = Kind::call,
          .place = place,
          .function = &function,
          .arguments = std::move(arguments),
          .depth = depth};
}

Datum Expression::evaluate(const Lookup& lookup, Budget& budget) const {
  ExpressionRun run(lookup, budget);
  try {
    return run.value_of(*this);
  } catch (const Error& error) {
    const Expression* call = run.running_call();
    if (call == nullptr || error.kind() != ErrorKind::invalid_input) throw;
    call->place.fail("in ", quote(call->function->name), ", ", error.what());
  }
}

Datum Expression::evaluate(Budget& budget) const {
  const auto refuse = [](const Expression& unbound) -> Datum {
    unbound.place.fail(quote(unbound.variable),
                       " has no value here; a string needs quotes, and a parameter a '$'");
  };
  return evaluate(refuse, budget);
}

std::uint64_t Expression::size() const {
  std::uint64_t bytes = bytes_of::expression + value.size() + variable.size();
  for (const Expression& argument : arguments) bytes += argument.size();
  return bytes;
}

void Expression::visit_variables(const std::function<void(const Expression&)>& visit) const {
  if (kind == Kind::variable) visit(*this);
  for (const Expression& argument : arguments) argument.visit_variables(visit);
}

}  // namespace bbg::ask
