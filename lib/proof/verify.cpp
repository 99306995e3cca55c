#include "bbg/proof/verify.h"

#include "bbg/base/text.h"
#include "bbg/merkle/witness.h"
#include "bbg/proof/proof_file.h"
#include "bbg/proof/question.h"

namespace bbg {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  fail(ErrorKind::malformed, parts...);
}

/// The state as far as a proof shows it. Reading past that is a failure, never an empty result.
class WitnessedState final : public StateReader {
 public:
  explicit WitnessedState(const ProofFile& proof)
      : proof_(proof),
        spelled_out_(texts_in(proof.claim, proof.checkpoint.suite())),
        cids_(proof.texts.size()),
        text_used_(proof.texts.size()) {
    const HashSuite& suite = proof.checkpoint.suite();
    for (const auto& [tree, bytes] : proof.witnesses) {
      if (witnesses_[tree].emplace(shape_of(suite, tree), bytes).root() != proof.checkpoint.tree_root(tree)) {
        refuse("its witness for ", info_of(tree).name, " does not hash to the root");
      }
    }

    std::vector<HashJob> jobs;
    for (std::size_t i = 0; i < cids_.size(); ++i)
      jobs.push_back({as_bytes(proof.texts[i]), cids_[i].data()});
    suite.hash_many(Domain::content, jobs);
    if (std::ranges::adjacent_find(cids_, std::greater_equal<>()) != cids_.end()) {
      refuse("its texts are out of order, or one has been changed");
    }
  }

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override {
    if (std::optional<Witness>& witness = witnesses_[tree]) return witness->scan(range, visit);
    if (!proof_.checkpoint.is_empty(tree)) refuse("it has no witness for ", info_of(tree).name);
  }

  std::string text_of(const Cid& cid) override {
    if (const auto known = spelled_out_.find(cid); known != spelled_out_.end())
      return std::string(known->second);
    const auto index = static_cast<std::size_t>(std::ranges::lower_bound(cids_, cid) - cids_.begin());
    if (index == cids_.size() || cids_[index] != cid) refuse("it withholds the text of particle ", cid);
    text_used_[index] = true;
    return std::string(proof_.texts[index]);
  }

  /// A proof has one encoding, so it may hold nothing that its claim does not need.
  void expect_fully_used() const {
    for (const std::optional<Witness>& witness : witnesses_.items) {
      if (witness && !witness->fully_used()) refuse("it shows nodes that its claim does not need");
    }
    if (std::find(text_used_.begin(), text_used_.end(), false) != text_used_.end()) {
      refuse("it holds texts that its claim does not need");
    }
  }

 private:
  const ProofFile& proof_;
  PerTree<std::optional<Witness>> witnesses_;
  std::map<Cid, std::string_view> spelled_out_;
  std::vector<Cid> cids_;  ///< Of `proof_.texts`.
  std::vector<bool> text_used_;
};

void check_anchor(const Root& root, const ProofFile& proof) {
  if (proof.checkpoint.root() != root) refuse("it was made under another root");
}

void check_anchor(const TrustedKey& trusted, const ProofFile& proof) {
  if (!proof.head) refuse("it has no signed head, so only a root can verify it");
  if (proof.head->signer != trusted.key) refuse("its head is signed by another key");
  if (proof.checkpoint.genesis() != trusted.repository) refuse("it is for another repository");
  if (proof.head->branch != trusted.branch) refuse("it is for another branch than ", quote(trusted.branch));
  if (proof.checkpoint.t() < trusted.min_t) refuse("it is older than t ", trusted.min_t);
}

Answer check(const Anchor& anchor, const Claim* wanted, ByteView bytes) {
  const ProofFile proof = ProofFile::decode(bytes);
  std::visit([&](const auto& trusted) { check_anchor(trusted, proof); }, anchor);
  if (proof.head && !proof.head->vouches_for(proof.checkpoint)) refuse("its head's signature is not valid");
  if (wanted != nullptr && !wanted->asks_same_as(proof.claim, proof.checkpoint.suite())) {
    refuse("it is for another claim than ", quote(wanted->text()));
  }

  WitnessedState state(proof);
  Answer answer = evaluate({proof.claim, proof.checkpoint, state, proof.hint});
  state.expect_fully_used();
  if (wanted != nullptr) answer.claim = wanted->text();
  return answer;
}

Verdict judge(const Anchor& anchor, const Claim* wanted, ByteView proof) {
  try {
    return {check(anchor, wanted, proof), {}};
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    return {std::nullopt, error.what()};
  }
}

}  // namespace

Verdict verify(const Anchor& anchor, const Claim& claim, ByteView proof) {
  return judge(anchor, &claim, proof);
}

Verdict verify_any_claim(const Anchor& anchor, ByteView proof) {
  return judge(anchor, nullptr, proof);
}

}  // namespace bbg
