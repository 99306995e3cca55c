#include "parameter.h"

#include "bbg/base/concat.h"

namespace bbg::cli {

std::vector<std::string_view> Parameter::spellings() const {
  if (key() == names) return {names};
  return {names.substr(0, names.find(',')), key()};
}

std::span<const Choice> Parameter::choices() const {
  const auto* fixed = std::get_if<std::span<const Choice>>(&values);
  return fixed != nullptr ? *fixed : std::span<const Choice>();
}

std::string Parameter::description() const {
  std::string text(help);
  const std::span<const Choice> all = choices();
  for (const Choice& choice : all) {
    const std::string_view separator = &choice == &all.back() ? " or " : ", ";
    text.append(&choice == &all.front() ? ": " : separator).append(choice.word);
    if (!choice.remark.empty()) text += concat(" (", choice.remark, ')');
  }
  return text;
}

}  // namespace bbg::cli
