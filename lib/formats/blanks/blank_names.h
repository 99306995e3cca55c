// Finds which entities of some facts are blank nodes.
#pragma once

#include <functional>

#include "bbg/trible/trible.h"

namespace bbg::blanks {

inline constexpr std::string_view blank_prefix = "_:";

/// The id in a value that has the shape of a reference.
[[nodiscard]] std::optional<Id> referenced_id(const Value& value);

/// The entities of sorted `facts` and the ids that their values refer to, in ascending order.
[[nodiscard]] std::vector<Id> entities_in(std::span<const Trible> facts);

struct BlankNames {
  std::vector<Id> ids;  ///< Ascending.
  std::vector<std::string> names;

  [[nodiscard]] std::optional<std::size_t> place_of(const Id& id) const;
};

/// Gives an entity's name, or the empty text. The name need stay valid only until the next call.
using NameLookup = std::function<std::string_view(const Id&)>;

/// The blank nodes among `entities`, which are those of `facts`. Besides names that start with "_:", these
/// are the JSON objects nested so deep in a blank node that their names start with a digest of its name.
[[nodiscard]] BlankNames find_blank_names(std::span<const Trible> facts, std::span<const Id> entities,
                                          const NameLookup& name_of);

}  // namespace bbg::blanks
