// A state that notes what is read from it, and turns that into the parts of a proof.
#pragma once

#include "bbg/proof/proof_file.h"
#include "bbg/state/state.h"
#include "bbg/trible/blob.h"

namespace bbg {

class Recorder final : public StateReader, public BlobSource {
 public:
  /// Keeps references to `suite`, `state` and `strings`.
  Recorder(const HashSuite& suite, ProvableState& state, BlobSource& strings);

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override;
  [[nodiscard]] std::string text_of(const Cid& cid) override;
  [[nodiscard]] std::optional<Blob> find(const Handle& handle) override;

  /// Adds all that was read to `proof`, and encodes it. Call it once, after the last read.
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
