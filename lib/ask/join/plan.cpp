#include "bbg/ask/join/plan.h"

namespace bbg::ask {

Plan Plan::decode(ByteView bytes) {
  ByteReader in(bytes);
  if (const unsigned version = in.u8(); version != evaluator_version)
    fail(ErrorKind::malformed, "it needs version ", version, " of the query evaluator, which this bbg lacks");
  Plan plan;
  for (std::size_t left = in.count(2); left > 0; --left)
    plan.read_whole.insert({std::string(in.text()), static_cast<std::uint32_t>(in.varint())});
  for (std::size_t left = in.count(4); left > 0; --left) {
    std::vector<JoinStep>& steps = plan.joins[{in.varint(), in.varint(), in.varint()}];
    steps.resize(in.count(2));
    for (JoinStep& step : steps) step = {Variable{in.u8() % max_variables}, in.varint()};
  }
  if (!equal(plan.encode(), bytes)) fail(ErrorKind::malformed, "its plan is not written canonically");
  return plan;
}

Bytes Plan::encode() const {
  ByteWriter out;
  out.u8(evaluator_version);
  out.varint(read_whole.size());
  for (const Projection& projection : read_whole) {
    out.text(projection.relation);
    out.varint(projection.columns);
  }
  out.varint(joins.size());
  for (const auto& [site, steps] : joins) {
    for (const std::uint64_t number : {site.rule, site.clause, site.recent_atom, std::uint64_t{steps.size()}})
      out.varint(number);
    for (const JoinStep& step : steps) {
      out.u8(static_cast<std::uint8_t>(step.variable));
      out.varint(step.lister);
    }
  }
  return out.copy();
}

}  // namespace bbg::ask
