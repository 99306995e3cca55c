// RDF Patch: a list of facts to add and to delete, one on each row, with terms as in N-Quads.
// What PatchWriter writes, read_patch reads back as the same facts.
#pragma once

#include <functional>

#include "bbg/base/text_output.h"
#include "bbg/text/text_input.h"
#include "bbg/trible/fact.h"

namespace bbg {

struct PatchRow {
  bool is_added;
  std::string_view graph;  ///< Empty for the unnamed graph.
  Fact fact;
};

/// Writes its rows as one transaction.
class PatchWriter {
 public:
  explicit PatchWriter(TextOutput output);

  void add(const PatchRow& row);
  /// Ends the transaction. Without this, readers refuse the patch as cut short.
  void finish();

 private:
  TextOutput output_;
  std::string line_;
};

/// Calls `visit` with each row that is not in an aborted transaction, in order. A row's text is valid only
/// during the call. Bad syntax or an unfinished transaction throws `invalid_input` before any row is visited.
/// That error, and any `invalid_input` from `visit`, names the file and the line.
void read_patch(const TextInput& input, const std::function<void(const PatchRow&)>& visit,
                Reporter& reporter);

}  // namespace bbg
