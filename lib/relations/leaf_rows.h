// A relation with a row for each leaf of one tree. Internal.
#pragma once

#include "bbg/relations/row_source.h"

namespace bbg::ask {

/// A cell before it has a term.
using LeafCell = std::variant<Datum, ParticleName, Digest>;
using LeafRow = std::vector<LeafCell>;

struct LeafColumn {
  /// How its value leads to the key of a leaf.
  enum class Key { none, hex, name, text };

  std::string name;
  Key key = Key::none;
};

/// `row_of` gives every column, or none for a leaf that is no row. The first column tells rows apart.
[[nodiscard]] BuiltInRelation leaf_relation(std::string_view name, Tree tree, std::vector<LeafColumn> columns,
                                            LeafRow (*row_of)(const Digest& key, ByteView value));

}  // namespace bbg::ask
