#include "bbg/prover/recorder.h"

#include "bbg/prover/witness_writer.h"

namespace bbg {

Recorder::Recorder(const HashSuite& suite, ProvableState& state, BlobSource& strings)
    : suite_(suite), state_(state), source_(strings) {
  const Digest empty = empty_tree_hash(suite_);
  for (const TreeInfo& info : all_trees) is_empty_[info.tree] = state.tree(info.tree).root().hash == empty;
}

void Recorder::scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) {
  if (is_empty_[tree]) return;
  ranges_[tree].push_back(range);
  state_.scan(tree, range, visit);
}

std::string Recorder::text_of(const Cid& cid) {
  const auto [entry, is_new] = texts_.try_emplace(cid);
  if (is_new) entry->second = state_.text_of(cid);
  return entry->second;
}

std::optional<Blob> Recorder::find(const Handle& handle) {
  std::optional<Blob> string = source_.find(handle);
  if (string) strings_.emplace(handle, *string);
  return string;
}

Bytes Recorder::complete(ProofFile proof) {
  PerTree<Bytes> witnesses;
  for (auto& [tree, ranges] : ranges_) {
    witnesses[tree] = write_witness(shape_of(suite_, tree), state_.tree(tree), std::move(ranges));
    proof.witnesses[tree] = witnesses[tree];
  }
  const auto spelled_out = texts_in(proof.claim, suite_);
  for (const auto& [cid, text] : texts_) {
    if (!spelled_out.contains(cid)) proof.texts.push_back(as_bytes(text));
  }
  for (const auto& [handle, string] : strings_) proof.strings.push_back(string.bytes);
  return proof.encode();
}

}  // namespace bbg
