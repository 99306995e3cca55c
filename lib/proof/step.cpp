#include "bbg/proof/step.h"

#include "bbg/state/facts/graph_update.h"
#include "bbg/trible/entity_record.h"
#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

// Some parts may have no effect, such as a merged signal that is already applied. This keeps damage to
// those from going unnoticed.
using StepCheck = FixedBytes<8, struct StepCheckTag>;

StepCheck check_of(ByteView bytes) {
  return StepCheck::load(handle_of(bytes).data());
}

Batch read_batch(const HashSuite& suite, ByteReader& in) {
  ByteWriter copy;
  copy.raw(in.sized());
  return {suite, std::move(copy)};
}

}  // namespace

RulesVersion Step::rules_of_commit(ByteView commit) {
  const std::optional<Value> number = EntityRecord::read(commit).find(attribute::rules);
  return number ? stored_rules_version(read_number_value(*number)) : RulesVersion::first;
}

RulesVersion Step::rules_of_encoded(ByteView step) {
  ByteReader in(step);
  std::ignore = in.fixed<StepCheck>();
  return rules_of_commit(in.sized());
}

Step Step::decode(ByteView bytes) {
  ByteReader in(bytes);
  if (const auto check = in.fixed<StepCheck>(); check != check_of(in.rest()))
    fail(ErrorKind::malformed, "what it says of the commit has been changed");
  Step step{to_bytes(in.sized()), Checkpoint::decode(in.sized()), in.varint()};
  if (step.time > max_unix_time) fail(ErrorKind::malformed, "the commit's time is past the year 9999");
  for (std::size_t left = in.count(1); left > 0; --left)
    step.merged.push_back(read_batch(step.parent.suite(), in));
  if (in.flag()) step.batch = read_batch(step.parent.suite(), in);
  if (rules_of_commit(step.commit) == RulesVersion::first) {
    const std::span<const Trible> facts = read_simple_archive(in.sized());
    step.facts.assign(facts.begin(), facts.end());
  } else {
    step.graphs = read_graph_edits(in);
  }
  while (!in.at_end()) step.labels.push_back({in.fixed<Id>(), Label::decode(in.sized())});
  return step;
}

Bytes Step::encode() const {
  ByteWriter out;
  out.raw(StepCheck());
  out.sized(commit);
  out.sized(parent.encode());
  out.varint(time);
  out.varint(merged.size());
  for (const Batch& other : merged) out.sized(other.bytes());
  out.u8(batch ? 1 : 0);
  if (batch) out.sized(batch->bytes());
  rules_of_commit(commit) == RulesVersion::first ? out.sized(std::as_bytes(std::span(facts)))
                                                 : write_graph_edits(out, graphs);
  for (const auto& [id, label] : labels) {
    out.raw(id);
    out.sized(encoded(label));
  }
  std::ranges::copy(check_of(out.view().subspan(StepCheck::size())).bytes, out.data());
  return out.copy();
}

}  // namespace bbg
