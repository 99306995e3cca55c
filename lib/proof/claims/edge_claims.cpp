// The claims `edgeset` and `cross-index`.
#include "bbg/proof/claims/edge_claims.h"

#include "bbg/proof/claims/edge_membership.h"

namespace bbg {
namespace {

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

Rows check_columns(const Question& question) {
  const Coverage coverage = coverage_in(question);
  auto [transcript, security] = open_proof(question);
  verify_same_rows(transcript, std::array{coverage.particles, coverage.axons_out, coverage.axons_in},
                   security);
  transcript.in().expect_end();
  return describe_columns(question);
}

}  // namespace

void agree_on_question(Transcript& transcript, const Question& question) {
  transcript.agree(question.checkpoint.root());
  transcript.agree(question.claim.encode());
}

EdgeOwner owner_in(const Question& question) {
  return question.claim.parameter(1) == Parameter::hash ? EdgeOwner::of(question.hash(1).as<NeuronId>())
                                                        : EdgeOwner::of(question.particle(1));
}

Rows describe_columns(const Question& question) {
  const Coverage coverage = coverage_in(question);
  return {{{"axons"}, {"covers"}, {"particles", true}, {"axons_out", true}, {"axons_in", true}},
          {{coverage.particles.rows, coverage.t, coverage.particles.digest.hex(),
            coverage.axons_out.digest.hex(), coverage.axons_in.digest.hex()}},
          coverage.t};
}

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

OpenedProof open_proof(const Question& question) {
  Transcript transcript = Transcript::of_verifier(question.suite(), edge_protocol, question.hint);
  agree_on_question(transcript, question);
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
       .takes_hint = true},
      edge_membership_claim(),
      {.name = "cross-index",
       .meaning = "the three indexes of axons agree",
       .evaluate = check_columns,
       .takes_hint = true},
  });
  return kinds;
}

}  // namespace bbg
