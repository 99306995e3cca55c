// What a state holds, in counts: its graphs, its attributes and its links.
#pragma once

#include "bbg/state/facts/graphs.h"

namespace bbg {

struct AttributeUse {
  std::string name;  ///< As it would be typed.
  std::string type;  ///< string, number, entity, or the name of another schema.
  std::string datatype;
  std::string language;

  auto operator<=>(const AttributeUse&) const = default;
};

struct Overview {
  std::uint64_t facts = 0;  ///< A fact that is in several graphs counts once.
  std::uint64_t axons = 0;
  std::vector<GraphLeaf> graphs;
  std::map<AttributeUse, std::uint64_t>
      attributes;  ///< Those with a name and a fact, and how many facts each has.

  /// Its cost follows the number of attributes and graphs, and not that of facts.
  [[nodiscard]] static Overview of(StateReader& state);
};

}  // namespace bbg
