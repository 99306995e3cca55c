#include "bbg/trible/fact.h"

#include <algorithm>

#include "bbg/base/error.h"

namespace bbg {
namespace {

constexpr std::string_view id_prefix = "id:";

std::optional<Id> spelled_id(std::string_view written) {
  const auto id =
      written.starts_with(id_prefix) ? Id::from_hex(written.substr(id_prefix.size())) : std::nullopt;
  return id == Id() ? std::nullopt : id;
}

}  // namespace

Name Name::parse(std::string_view written) {
  if (const std::optional<Id> id = spelled_id(written)) return {{}, *id};
  if (written.starts_with(text_prefix)) written.remove_prefix(text_prefix.size());
  if (written.empty()) fail(ErrorKind::invalid_input, "a name cannot be empty");
  return {written, {}};
}

std::string Name::spelling() const {
  if (!has_text()) return concat(id_prefix, id);
  return spelled_id(text) || text.starts_with(text_prefix) ? concat(text_prefix, text) : std::string(text);
}

}  // namespace bbg
