// Copying parts of one lattice into another. Copies get new ids, and their links are rewritten to match.
#pragma once

#include "bbg/sources/lattice/lattice.h"

namespace bbg::lattice {

/// A lattice in memory, and where it was taken from. Links that left the part are dropped.
struct SubLattice {
  Lattice lattice;
  Branch branch = Branch::semantic;
  Key origin;  ///< Of the first record taken.
};

/// Returns false to leave an entry out.
using Filter = std::function<bool(const Entry&)>;

[[nodiscard]] SubLattice extract_branch(const Lattice& source, Branch branch, const Filter& filter = {});
[[nodiscard]] SubLattice extract_subtree(const Lattice& source, NodeId top, const Filter& filter = {});
/// `starts`, and all that links lead to from them.
[[nodiscard]] SubLattice extract_linked(const Lattice& source, std::span<const RecordId> starts);

/// Copies the records of `part` whose keys `target` lacks, and returns how many. The others keep their
/// data and links in `target`, and gain only links that they lack. Copies that linked to them link to those.
std::size_t graft(Lattice& target, const Lattice& part);

}  // namespace bbg::lattice
