#include "bbg/state/rules.h"

#include "bbg/base/error.h"

namespace bbg {

RulesVersion stored_rules_version(std::uint64_t number) {
  if (number < 2) fail(ErrorKind::malformed, "it declares rules ", number);
  if (number > 2)
    fail(ErrorKind::invalid_input, "this history has rules ", number, ", so it needs a newer bbg");
  return RulesVersion::second;
}

std::array<Rules::Entry, 3> Rules::entries() const {
  return {{{staked_entry, staked ? 1U : 0U}, {decay_entry, decay}, {prune_entry, prune_below}}};
}

void Rules::set(const Entry& entry) {
  if (entry.key == staked_entry && entry.value == 1) {
    staked = true;
  } else if (entry.key == decay_entry && entry.value > 0 && entry.value < decay_scale) {
    decay = entry.value;
  } else if (entry.key == prune_entry && entry.value > 0) {
    prune_below = entry.value;
  } else {
    fail(ErrorKind::malformed, "it sets rule ", entry.key, " to ", entry.value,
         ", which this bbg does not know");
  }
}

}  // namespace bbg
