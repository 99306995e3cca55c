#include "bbg/proof/verify.h"

#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"
#include "bbg/merkle/witness.h"
#include "bbg/proof/proof_file.h"
#include "bbg/proof/question.h"

namespace bbg {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  fail(ErrorKind::malformed, parts...);
}

/// Byte strings that a proof carries, each found by its hash.
class Carried {
 public:
  /// `hash_all` runs the jobs. `what` is for messages.
  template <class HashAll>
  Carried(std::string_view what, std::vector<ByteView> items, const HashAll& hash_all)
      : what_(what), items_(std::move(items)), hashes_(items_.size()), used_(items_.size()) {
    std::vector<HashJob> jobs;
    jobs.reserve(items_.size());
    for (std::size_t i = 0; i < items_.size(); ++i) jobs.push_back({items_[i], hashes_[i].data()});
    hash_all(jobs);
    if (std::ranges::adjacent_find(hashes_, std::greater_equal<>()) != hashes_.end()) {
      refuse("its ", what_, "s are out of order, or one has been changed");
    }
  }

  ByteView take(const Digest& hash) {
    const auto index = static_cast<std::size_t>(std::ranges::lower_bound(hashes_, hash) - hashes_.begin());
    if (index == hashes_.size() || hashes_[index] != hash)
      refuse("it withholds the ", what_, " with hash ", hash);
    used_[index] = true;
    return items_[index];
  }

  void expect_fully_used() const {
    if (std::find(used_.begin(), used_.end(), false) != used_.end())
      refuse("it holds ", what_, "s that its claim does not need");
  }

 private:
  std::string_view what_;
  std::vector<ByteView> items_;
  std::vector<Digest> hashes_;
  std::vector<bool> used_;
};

/// The state as far as a proof shows it. Reading past that is a failure, never an empty result.
class WitnessedState final : public StateReader, public BlobSource {
 public:
  explicit WitnessedState(const ProofFile& proof)
      : proof_(proof),
        spelled_out_(texts_in(proof.claim, proof.checkpoint.suite())),
        texts_("text", proof.texts,
               [&](const auto& jobs) { proof.checkpoint.suite().hash_many(Domain::content, jobs); }),
        strings_("string", proof.strings, [](const auto& jobs) { Blake3().hash_many(jobs); }) {
    const HashSuite& suite = proof.checkpoint.suite();
    for (const auto& [tree, bytes] : proof.witnesses) {
      if (witnesses_[tree].emplace(shape_of(suite, tree), bytes).root() != proof.checkpoint.tree_root(tree)) {
        refuse("its witness for ", info_of(tree).name, " does not hash to the root");
      }
    }
  }

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override {
    if (std::optional<Witness>& witness = witnesses_[tree]) return witness->scan(range, visit);
    if (!proof_.checkpoint.is_empty(tree)) refuse("it has no witness for ", info_of(tree).name);
  }

  std::string text_of(const Cid& cid) override {
    if (const auto known = spelled_out_.find(cid); known != spelled_out_.end())
      return std::string(known->second);
    return std::string(as_text(texts_.take(cid.as<Digest>())));
  }

  std::optional<Blob> find(const Handle& handle) override {
    return Blob{handle, strings_.take(handle.as<Digest>())};
  }

  /// A proof has one encoding, so it may hold nothing that its claim does not need.
  void expect_fully_used() const {
    for (const std::optional<Witness>& witness : witnesses_.items) {
      if (witness && !witness->fully_used()) refuse("it shows nodes that its claim does not need");
    }
    texts_.expect_fully_used();
    strings_.expect_fully_used();
  }

 private:
  const ProofFile& proof_;
  PerTree<std::optional<Witness>> witnesses_;
  std::map<Cid, std::string_view> spelled_out_;
  Carried texts_;
  Carried strings_;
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
  Answer answer = evaluate({proof.claim, proof.checkpoint, state, state, proof.hint});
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
