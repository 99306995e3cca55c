#include "bbg/formats/facts/typing_sink.h"

namespace bbg {

TypingSink::TypingSink(const FactReading& reading) : reading_(reading) {
  for (const std::string& text : reading.options.types) {
    const DeclaredType declared = DeclaredType::parse(text);
    declarations_.insert_or_assign(declared.name, Declaration{declared.type});
  }
}

void TypingSink::add(const Fact& fact) {
  const std::optional<ValueType> type = type_for(fact);
  if (!type) return reading_.sink.add(fact);
  reading_.sink.add(
      {fact.entity, fact.attribute, typed_value(fact.value.text, *type, fact.attribute.text, buffer_)});
}

void TypingSink::warn_of_unused_types() const {
  for (const auto& [name, declaration] : declarations_) {
    if (declaration.is_used) continue;
    reading_.reporter.warn(
        concat(reading_.input.name(), " has no value under ", quote(name), ", which --type names"));
  }
}

std::optional<ValueType> TypingSink::type_for(const Fact& fact) {
  const TermKind kind = fact.value.kind;
  const auto declared = declarations_.find(fact.attribute.text);
  if (declared == declarations_.end()) {
    return reading_.options.typed && kind == TermKind::typed ? value_type_of_datatype(fact.value.qualifier)
                                                             : std::nullopt;
  }
  declared->second.is_used = true;
  // A reference that became a value would cut off the entity, and a tagged string would lose its language.
  if (kind == TermKind::entity || (kind == TermKind::tagged && declared->second.type == ValueType::string))
    return std::nullopt;
  return declared->second.type;
}

}  // namespace bbg
