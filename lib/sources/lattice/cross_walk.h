// Following links between the noun, verb and modifier branches.
#pragma once

#include "bbg/sources/lattice/lattice.h"

namespace bbg::lattice {

enum class Pattern {
  noun_verb_modifier,
  noun_modifier,
  verb_noun,
  full,  ///< Three hops round noun, verb, modifier, noun, from any of them.
};

/// The records along `pattern`, beginning with `start`; none if the pattern cannot begin in its branch. The
/// walk ends early at a link that is missing or leads to another branch than the pattern names.
[[nodiscard]] std::vector<RecordId> cross_walk(const Lattice& lattice, RecordId start, Pattern pattern);

}  // namespace bbg::lattice
