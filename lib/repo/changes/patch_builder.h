// Turns a run of additions and removals of facts into one patch. The last word on a fact counts.
#pragma once

#include "bbg/trible/fact_encoder.h"

namespace bbg {

class PatchBuilder {
 public:
  /// Facts may refer to the blobs in `existing`, to which it keeps a reference.
  explicit PatchBuilder(BlobSource& existing) : encoder_(existing) {}

  /// Throws `invalid_input` for a bad fact, or a name that no graph can have.
  void add(std::string_view graph, const Fact& fact, bool is_added);

  /// The builder cannot be used afterwards.
  [[nodiscard]] FactPatch finish();

 private:
  struct Rows {
    Tribles facts;
    std::vector<bool> are_added;
  };

  FactEncoder encoder_;
  std::map<std::string, Rows, std::less<>> graphs_;
};

}  // namespace bbg
