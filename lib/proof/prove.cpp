#include "bbg/proof/prove.h"

#include "bbg/merkle/witness.h"
#include "bbg/proof/proof_file.h"
#include "bbg/proof/question.h"

namespace bbg {
namespace {

struct Reads {
  std::map<Tree, std::vector<KeyRange>> ranges;
  std::map<Cid, std::string> texts;
  std::map<Handle, Blob> strings;
};

class Recorder final : public StateReader, public BlobSource {
 public:
  Recorder(StateReader& state, BlobSource& strings, Reads& reads)
      : state_(state), strings_(strings), reads_(reads) {}

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override {
    reads_.ranges[tree].push_back(range);
    state_.scan(tree, range, visit);
  }

  std::string text_of(const Cid& cid) override {
    const auto [entry, is_new] = reads_.texts.try_emplace(cid);
    if (is_new) entry->second = state_.text_of(cid);
    return entry->second;
  }

  std::optional<Blob> find(const Handle& handle) override {
    std::optional<Blob> string = strings_.find(handle);
    if (string) reads_.strings.emplace(handle, *string);
    return string;
  }

 private:
  StateReader& state_;
  BlobSource& strings_;
  Reads& reads_;
};

}  // namespace

Proved prove(const Claim& claim, const Checkpoint& checkpoint, ProvableState& state, BlobSource& strings,
             const std::optional<SignedHead>& head) {
  const Bytes hint = find_hint({claim, checkpoint, state, strings});
  Reads reads;
  Recorder recorder(state, strings, reads);
  Answer answer = evaluate({claim, checkpoint, recorder, recorder, hint});

  ProofFile proof{claim, checkpoint, head, hint};
  PerTree<Bytes> witnesses;
  for (auto& [tree, ranges] : reads.ranges) {
    if (checkpoint.is_empty(tree)) continue;
    witnesses[tree] = write_witness(shape_of(checkpoint.suite(), tree), state.tree(tree), std::move(ranges));
    proof.witnesses[tree] = witnesses[tree];
  }
  const auto spelled_out = texts_in(claim, checkpoint.suite());
  for (const auto& [cid, text] : reads.texts) {
    if (!spelled_out.contains(cid)) proof.texts.push_back(as_bytes(text));
  }
  for (const auto& [handle, string] : reads.strings) proof.strings.push_back(string.bytes);
  return {std::move(answer), proof.encode()};
}

}  // namespace bbg
