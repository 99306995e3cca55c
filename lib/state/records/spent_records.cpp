#include "bbg/state/records/spent_records.h"

#include "bbg/merkle/mmr.h"

namespace bbg {
namespace {

Digest removal_key(const HashSuite& suite, const Removal& removal) {
  ByteWriter bits;
  for (const std::uint64_t bit : removal) bits.u64(bit);
  return suite.hash_long(Domain::removal, bits.view());
}

}  // namespace

bool SpentRecords::has(const Opening& record, std::uint64_t position) {
  return record.is_private ? has_private(Window().removal_of(suite_, record, position))
                           : has_public(record, position);
}

bool SpentRecords::has_public(const Opening& record, std::uint64_t position) {
  if (is_exact() && state_.value(Tree::spent_public, mmr_key(position))) return true;
  if (is_exact() && position >= ledger_.frozen_records) return false;
  return bits_.is_spent(Window().removal_of(suite_, record, position));
}

// A replica does not know a private record's position, so the frozen bits count for all of them.
bool SpentRecords::has_private(const Removal& removal) {
  if (is_exact() && state_.value(Tree::spent_private, removal_key(suite_, removal))) return true;
  return bits_.is_spent(removal);
}

bool SpentRecords::add_public(Overlay& state, const Opening& record, std::uint64_t position) {
  if (!is_exact()) return bits_.spend(Window().removal_of(suite_, record, position));
  if (has_public(record, position)) return false;
  state.put(Tree::spent_public, mmr_key(position), EmptyLeaf());
  return true;
}

bool SpentRecords::add_private(Overlay& state, const Removal& removal) {
  if (!is_exact()) return bits_.spend(removal);
  if (has_private(removal)) return false;
  state.put(Tree::spent_private, removal_key(suite_, removal), EmptyLeaf());
  return true;
}

}  // namespace bbg
