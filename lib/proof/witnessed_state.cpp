#include "bbg/proof/witnessed_state.h"

#include "bbg/base/sort.h"
#include "bbg/crypto/blake3.h"

namespace bbg {

WitnessedState::Carried::Carried(std::string_view what, std::vector<ByteView> items,
                                 const std::function<void(std::span<const HashJob>)>& hash_all)
    : what_(what), items_(std::move(items)), hashes_(items_.size()), used_(items_.size()) {
  std::vector<HashJob> jobs;
  jobs.reserve(items_.size());
  for (std::size_t i = 0; i < items_.size(); ++i) jobs.push_back({items_[i], hashes_[i].data()});
  hash_all(jobs);
  if (!is_sorted_distinct(hashes_))
    refuse_proof("its ", what_, "s are out of order, or one has been changed");
}

ByteView WitnessedState::Carried::take(const Digest& hash) {
  const auto index = static_cast<std::size_t>(std::ranges::lower_bound(hashes_, hash) - hashes_.begin());
  if (index == hashes_.size() || hashes_[index] != hash)
    refuse_proof("it withholds the ", what_, " with hash ", hash);
  used_[index] = true;
  return items_[index];
}

void WitnessedState::Carried::expect_fully_used() const {
  if (std::find(used_.begin(), used_.end(), false) != used_.end())
    refuse_proof("it holds ", what_, "s that its claim does not need");
}

WitnessedState::WitnessedState(const ProofFile& proof, const Checkpoint& checkpoint)
    : checkpoint_(checkpoint),
      spelled_out_(texts_in(proof.claim, checkpoint.suite())),
      texts_("text", proof.texts, [&](auto jobs) { checkpoint.suite().hash_many(Domain::content, jobs); }),
      strings_("string", proof.strings, [](auto jobs) { Blake3().hash_many(jobs); }) {
  for (const auto& [tree, bytes] : proof.witnesses) {
    if (witnesses_[tree].emplace(shape_of(checkpoint.suite(), tree), bytes).root() !=
        checkpoint.tree_root(tree))
      refuse_proof("its witness for ", info_of(tree).name, " does not hash to the root");
  }
}

Witness& WitnessedState::witness_of(Tree tree) {
  std::optional<Witness>& witness = witnesses_[tree];
  if (witness) return *witness;
  if (!checkpoint_.is_empty(tree)) refuse_proof("it has no witness for ", info_of(tree).name);
  return witness.emplace(shape_of(checkpoint_.suite(), tree));
}

void WitnessedState::scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) {
  witness_of(tree).scan(range, visit);
}

Digest WitnessedState::root_after(Tree tree, Edits& edits) {
  return witness_of(tree).root_after(edits);
}

std::string WitnessedState::text_of(const Cid& cid) {
  if (const auto known = spelled_out_.find(cid); known != spelled_out_.end())
    return std::string(known->second);
  return std::string(as_text(texts_.take(cid.as<Digest>())));
}

std::optional<Blob> WitnessedState::find(const Handle& handle) {
  return Blob{handle, strings_.take(handle.as<Digest>())};
}

void WitnessedState::expect_fully_used() const {
  for (const std::optional<Witness>& witness : witnesses_.items) {
    if (witness && !witness->fully_used()) refuse_proof("it shows nodes that its claim does not need");
  }
  texts_.expect_fully_used();
  strings_.expect_fully_used();
}

}  // namespace bbg
