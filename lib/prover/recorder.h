// A state that notes what is read from it, and turns that into the parts of a proof. Internal.
#pragma once

#include "bbg/proof/proof_file.h"
#include "bbg/state/state.h"
#include "bbg/trible/blob.h"

namespace bbg {

class Recorder final : public StateReader, public BlobSource {
 public:
  /// All three must outlive it.
  Recorder(const HashSuite& suite, ProvableState& state, BlobSource& strings);

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override;
  [[nodiscard]] std::string text_of(const Cid& cid) override;
  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;

  /// The bytes of `proof`, with all that was read. Call it once, last.
  [[nodiscard]] Bytes complete(ProofFile proof);

 private:
  const HashSuite& suite_;
  ProvableState& state_;
  BlobSource& source_;
  PerTree<bool> is_empty_;

  std::map<Tree, std::vector<KeyRange>> ranges_;
  std::map<Cid, std::string> texts_;
  std::map<Handle, Blob> strings_;
};

}  // namespace bbg
