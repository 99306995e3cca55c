// A relation with a row for each leaf of one tree.
#pragma once

#include "bbg/relations/row_source.h"

namespace bbg::ask {

/// A value of a row, before the dictionary turns it into a term.
using LeafCell = std::variant<Datum, ParticleName, Digest>;
using LeafRow = std::vector<LeafCell>;

struct LeafColumn {
  /// How the column's value gives a leaf's key, so that a bound column needs no scan.
  enum class Key { none, hex, name, text };

  std::string name;
  Key key = Key::none;
};

/// `row_of` returns every column of a leaf's row, or an empty row to skip the leaf. The first column
/// identifies a row.
[[nodiscard]] BuiltInRelation leaf_relation(std::string_view name, Tree tree, std::vector<LeafColumn> columns,
                                            LeafRow (*row_of)(const Digest& key, ByteView value));

}  // namespace bbg::ask
