#include "bbg/state/links/twin_chain.h"

#include "bbg/merkle/mmr.h"

namespace bbg {

SpentLeaf SpentLeaf::decode(ByteView value) {
  if (value.empty()) return {};
  ByteReader in(value);
  const RecordPlace twin{in.varint(), in.varint()};
  in.expect_end();
  return {twin};
}

void SpentLeaf::encode(ByteWriter& out) const {
  if (!twin) return;
  out.varint(twin->position);
  out.varint(twin->epoch);
}

std::vector<RecordPlace> twin_chain(StateReader& state, const RecordPlace& first) {
  for (std::vector chain{first};;) {
    const auto leaf = state.leaf<SpentLeaf>(Tree::spent_public, mmr_key(chain.back().position));
    if (!leaf || !leaf->twin) return chain;
    // Comparing each link with the one halfway back finds any loop.
    if (leaf->twin->position == chain[chain.size() / 2].position)
      fail(ErrorKind::malformed, "record ", leaf->twin->position, " is its own twin");
    chain.push_back(*leaf->twin);
  }
}

bool is_marked_link_spent(StateReader& state, std::uint64_t position) {
  return state.value(Tree::spent_public, mmr_key(position)).has_value();
}

}  // namespace bbg
