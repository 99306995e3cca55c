// Answering a claim. This one code path serves `get`, the prover and the verifier, which differ only
// in the StateReader that they hand in.
#pragma once

#include "bbg/proof/answer.h"
#include "bbg/proof/claim.h"
#include "bbg/proof/claim_options.h"
#include "bbg/state/checkpoint.h"
#include "bbg/state/particle.h"
#include "bbg/state/state.h"
#include "bbg/trible/blob.h"

namespace bbg {

struct Question {
  const Claim& claim;
  const Checkpoint& checkpoint;
  StateReader& state;
  BlobSource& strings;  ///< The long strings of facts.
  /// Tells the evaluation where to look. It is untrusted: a wrong one fails, and never changes the rows.
  ByteView hint;
  ClaimOptions options;
  /// The root that a tree would have after some edits. Only a verifier sets it: a prover trusts its own hint.
  std::function<Digest(Tree, Edits&)> root_after;

  [[nodiscard]] const HashSuite& suite() const { return checkpoint.suite(); }

  [[nodiscard]] Cid particle(std::size_t argument) const;
  [[nodiscard]] std::uint64_t number(std::size_t argument) const;
  [[nodiscard]] Digest hash(std::size_t argument) const;
};

/// Keeps the text in an answer's rows within the limit on memory. A proof holds a long name once, and any
/// number of rows can repeat it.
class RowBudget {
 public:
  explicit RowBudget(const Question& question) : limit_(question.options.limits.bytes) {}

  /// Counts the row's text against the limit. Throws `over_limit` once that is passed.
  void hold(const Row& row);

 private:
  std::uint64_t limit_;
  std::uint64_t held_ = 0;
};

/// One kind of claim, such as `out` or `facts`: its syntax, and the function that answers it.
struct ClaimKind {
  std::string_view name;
  std::string_view usage;
  std::string_view meaning;
  std::vector<Parameter> parameters;
  Rows (*evaluate)(const Question&);
  /// Whether its proof says where to look. bbg/prover/hints.h finds that hint.
  bool takes_hint = false;
  /// Whether its rows have weights, which `Claim::without_weights` can leave out.
  bool has_weights = false;
  /// How many of the last parameters form a group that may be given any number of times, or not at all.
  std::size_t repeated = 0;

  [[nodiscard]] Parameter parameter(std::size_t index) const;
  [[nodiscard]] bool takes(std::size_t arguments) const;
};

[[nodiscard]] std::span<const ClaimKind> graph_claims();
[[nodiscard]] std::span<const ClaimKind> fact_claims();
[[nodiscard]] std::span<const ClaimKind> asset_claims();
[[nodiscard]] std::span<const ClaimKind> history_claims();
[[nodiscard]] std::span<const ClaimKind> query_claims();
[[nodiscard]] std::span<const ClaimKind> edge_claims();
/// Every kind of claim, in the order that help lists them.
[[nodiscard]] std::vector<const ClaimKind*> all_claim_kinds();

/// The key in `cyberlinks` of the record that a `record` claim asks for, or no bytes if there is none.
[[nodiscard]] Bytes find_record(const Question& question);

/// The key in `accumulator` of the root that a `history` claim asks for, or no bytes if there is none.
[[nodiscard]] Bytes find_ancestor(const Question& question);

/// Adds to `rows` the claim and the root that they answer.
[[nodiscard]] Answer answer_of(const Question& question, Rows rows);

/// Answers the question. Throws `malformed` if the state or the hint contradicts itself.
[[nodiscard]] Answer evaluate(const Question& question);

}  // namespace bbg
