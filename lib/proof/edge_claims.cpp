// The claims `edgeset` and `cross-index`.
#include "bbg/proof/edge_claims.h"

#include "bbg/base/sort.h"
#include "bbg/state/axon_ids.h"
#include "bbg/state/edge_store.h"

namespace bbg {
namespace {

constexpr std::string_view protocol = "bbg edgesets v1";

void bind(Transcript& transcript, const Question& question) {
  transcript.agree(question.checkpoint.root());
  transcript.agree(question.claim.encode());
}

EdgeOwner owner_in(const Question& question) {
  return question.claim.parameter(1) == Parameter::hash ? EdgeOwner::of(question.hash(1).as<NeuronId>())
                                                        : EdgeOwner::of(question.particle(1));
}

Rows look_up_set(const Question& question) {
  return describe_edges(question, stored_edges(question.state, owner_in(question)));
}

Bytes list_set(const Question& question) {
  ByteWriter out;
  write_fields(out, stored_edges(question.state, owner_in(question)));
  return out.copy();
}

/// The whole set is at hand, so the verifier commits to it again and needs no opening.
Rows check_set(const Question& question) {
  const EdgeOwner owner = owner_in(question);
  auto edges = decode_fields<LargeVector<LiveLink>>(question.hint);
  const std::optional<EdgeSetLeaf> leaf = question.state.leaf<EdgeSetLeaf>(owner.tree, owner.id);
  for (const LiveLink& edge : edges) std::ignore = EdgePlace::of(edge, owner);
  const bool is_whole =
      leaf ? leaf->edges.rows == edges.size() &&
                 *leaf == EdgeSetLeaf::of(question.suite(), owner, edges, question.options.threads)
           : edges.empty();
  if (!is_whole) fail(ErrorKind::malformed, "its edges are not those that were committed");
  return describe_edges(question, std::move(edges));
}

Rows describe_columns(const Question& question) {
  const Coverage coverage = coverage_in(question);
  return {{{"axons"}, {"covers"}, {"particles", true}, {"axons_out", true}, {"axons_in", true}},
          {{coverage.particles.rows, coverage.t, coverage.particles.digest.hex(),
            coverage.axons_out.digest.hex(), coverage.axons_in.digest.hex()}},
          coverage.t};
}

/// The trees have moved on, so the three columns are made again from the axons that were kept.
Bytes prove_columns(const Question& question) {
  std::ignore = coverage_in(question);
  LargeVector<CidPair> ends = stored_axons(question.state);
  const LargeVector<Cid> ids =
      axon_ids(question.suite(), ends.size(), [&](std::size_t i) { return ends[i]; });
  for (CidPair& axon : ends) axon = flipped(axon);
  const auto reordered = [&](const LargeVector<std::uint32_t>& order) {
    LargeVector<Cid> column(order.size());
    std::ranges::transform(order, column.begin(), [&](std::uint32_t i) { return ids[i]; });
    return column;
  };
  const unsigned threads = question.options.threads;
  const std::array tables{
      CommittedTable(question.suite(), reordered(order_of<Cid>(ids)), threads),
      CommittedTable(question.suite(), ids, threads),
      CommittedTable(question.suite(), reordered(order_of<CidPair>(std::exchange(ends, {}))), threads)};
  Transcript transcript = start_proof(question);
  prove_same_rows(transcript, tables, question.options.security, threads);
  return transcript.proof();
}

Rows check_columns(const Question& question) {
  const Coverage coverage = coverage_in(question);
  auto [transcript, security] = open_proof(question);
  verify_same_rows(transcript, std::array{coverage.particles, coverage.axons_out, coverage.axons_in},
                   security);
  transcript.in().expect_end();
  return describe_columns(question);
}

}  // namespace

Coverage coverage_in(const Question& question) {
  const std::optional<Coverage> coverage = Coverage::in(question.state);
  if (!coverage)
    fail(ErrorKind::invalid_input, "there are no EdgeSets under this root; 'bbg edgeset commit' makes them");
  return *coverage;
}

Rows describe_edges(const Question& question, LargeVector<LiveLink> edges) {
  Rows result{{{"from"},
               {"to"},
               {"from_cid", true},
               {"to_cid", true},
               {"amount"},
               {"valence"},
               {"time"},
               {"neuron"},
               {"position", true}},
              {},
              coverage_in(question).t};
  std::ranges::sort(edges, {}, &LiveLink::position);
  RowBudget budget(question);
  result.rows.reserve(edges.size());
  for (const auto& [neuron, link, position, from_has_text, to_has_text] : edges) {
    result.rows.push_back({question.state.name_of(link.from, from_has_text),
                           question.state.name_of(link.to, to_has_text), link.from.hex(), link.to.hex(),
                           link.amount, link.valence, link.time, neuron.hex(), position});
    budget.hold(result.rows.back());
  }
  return result;
}

Transcript start_proof(const Question& question) {
  Transcript transcript = Transcript::of_prover(question.suite(), protocol);
  bind(transcript, question);
  transcript.out().u8(static_cast<std::uint8_t>(question.options.security));
  return transcript;
}

OpenedProof open_proof(const Question& question) {
  Transcript transcript = Transcript::of_verifier(question.suite(), protocol, question.hint);
  bind(transcript, question);
  const std::optional<Security> security = security_of(transcript.in().u8());
  if (!security || *security < question.options.security)
    fail(ErrorKind::malformed, "it was not made for ", static_cast<unsigned>(question.options.security),
         " bits of security");
  return {std::move(transcript), *security};
}

std::span<const ClaimKind> edge_claims() {
  static const auto kinds = std::to_array<ClaimKind>({
      {.name = "edgeset",
       .usage = "neuron N|particle P",
       .meaning = "every single link of an author or a node",
       .parameters = {Parameter::owner_kind, Parameter::owner},
       .evaluate = check_set,
       .find_hint = list_set,
       .look_up = look_up_set},
      edge_membership_claim(),
      {.name = "cross-index",
       .meaning = "the three indexes of axons agree",
       .evaluate = check_columns,
       .find_hint = prove_columns,
       .look_up = describe_columns},
  });
  return kinds;
}

}  // namespace bbg
