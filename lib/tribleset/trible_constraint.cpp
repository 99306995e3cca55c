#include "bbg/tribleset/trible_constraint.h"

#include "bbg/trible/values/value.h"

namespace bbg::ask {
namespace {

class TribleConstraint final : public Constraint<Value> {
 public:
  TribleConstraint(TribleSet set, const std::array<TriblePart, 3>& parts)
      : set_(std::move(set)), parts_(parts) {}

  [[nodiscard]] VariableSet variables() const override {
    VariableSet found;
    for (const TriblePart& part : parts_) {
      if (const auto* variable = std::get_if<Variable>(&part)) found.insert(*variable);
    }
    return found;
  }

  bool admits(const Binding<Value>& binding) override {
    const std::optional<TriblePattern> pattern = pattern_under(binding);
    // NOLINTNEXTLINE(readability-container-contains): that takes a whole trible
    return pattern && set_.count(*pattern) > 0;
  }

  std::optional<std::size_t> estimate(Variable variable, const Binding<Value>& binding) override {
    const std::optional<TriblePattern> pattern = pattern_under(binding);
    return pattern ? set_.count_distinct(*pattern, field_of(variable)) : 0;
  }

  void propose(Variable variable, const Binding<Value>& binding, Terms& terms) override {
    const std::optional<TriblePattern> pattern = pattern_under(binding);
    if (!pattern) return;
    for (const Value& term : set_.distinct(*pattern, field_of(variable))) terms.push_back(term);
    if (std::ranges::count(parts_, TriblePart(variable)) > 1) confirm(variable, binding, terms);
  }

 private:
  [[nodiscard]] TribleField field_of(Variable variable) const {
    return static_cast<TribleField>(std::ranges::find(parts_, TriblePart(variable)) - parts_.begin());
  }

  static std::optional<Value> value_of(const TriblePart& part, const Binding<Value>& binding) {
    if (const auto* id = std::get_if<Id>(&part)) return id_value(*id);
    if (const auto* value = std::get_if<Value>(&part)) return *value;
    const Variable variable = std::get<Variable>(part);
    return binding.has(variable) ? std::optional(binding[variable]) : std::nullopt;
  }

  /// The pattern of the bound fields, or nullopt if the entity or the attribute is bound to a value that is
  /// not an id.
  [[nodiscard]] std::optional<TriblePattern> pattern_under(const Binding<Value>& binding) const {
    std::array<std::optional<Id>, 2> ids;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const std::optional<Value> value = value_of(parts_.at(i), binding);
      if (!value) continue;
      ids.at(i) = ValueCodec<Id>::decode(*value);
      if (!ids.at(i)) return std::nullopt;
    }
    return TriblePattern{ids[0], ids[1], value_of(parts_[2], binding)};
  }

  TribleSet set_;
  std::array<TriblePart, 3> parts_;
};

}  // namespace

AnyConstraint<Value> matching(const TribleSet& set, const TriblePart& entity, const TriblePart& attribute,
                              const TriblePart& value) {
  return std::make_unique<TribleConstraint>(set, std::array{entity, attribute, value});
}

}  // namespace bbg::ask
