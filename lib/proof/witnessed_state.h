// The state as far as a proof shows it. Reading past that is a failure, never an empty result.
#pragma once

#include "bbg/merkle/witness.h"
#include "bbg/proof/proof_file.h"
#include "bbg/state/state.h"
#include "bbg/trible/blob.h"

namespace bbg {

/// Every fault is an Error of kind `malformed`.
class WitnessedState final : public StateReader, public BlobSource {
 public:
  /// Checks the proof's witnesses against `checkpoint`. Keeps references into `proof` and to `checkpoint`.
  WitnessedState(const ProofFile& proof, const Checkpoint& checkpoint);

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override;
  [[nodiscard]] std::string text_of(const Cid& cid) override;
  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;

  /// The root that `tree` would have after `edits`, whose keys the proof has to show.
  [[nodiscard]] Digest root_after(Tree tree, Edits& edits);

  /// Throws if the proof holds a node, text or string that was never read. Call it after answering the claim.
  void expect_fully_used() const;

 private:
  /// Byte strings that a proof carries, each found by its hash.
  class Carried {
   public:
    /// `hash_all` runs the jobs. `what` is for messages.
    Carried(std::string_view what, std::vector<ByteView> items,
            const std::function<void(std::span<const HashJob>)>& hash_all);

    [[nodiscard]] ByteView take(const Digest& hash);
    void expect_fully_used() const;

   private:
    std::string_view what_;
    std::vector<ByteView> items_;
    std::vector<Digest> hashes_;
    std::vector<bool> used_;
  };

  [[nodiscard]] Witness& witness_of(Tree tree);

  const Checkpoint& checkpoint_;
  PerTree<std::optional<Witness>> witnesses_;
  std::map<Cid, std::string_view> spelled_out_;
  Carried texts_;
  Carried strings_;
};

template <class... Parts>
[[noreturn]] void refuse_proof(const Parts&... parts) {
  fail(ErrorKind::malformed, parts...);
}

}  // namespace bbg
