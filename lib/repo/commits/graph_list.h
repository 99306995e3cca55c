// How a commit stores what it does to each graph. Its `content` stays the union of all that it adds, which is
// what the Rust crate reads.
#pragma once

#include "bbg/repo/commits/commit.h"
#include "bbg/state/facts/graph_update.h"

namespace bbg {

class GraphList {
 public:
  /// Throws `damaged`. For a commit without rules 2, it gives the content as added to the unnamed graph.
  GraphList(BlobSource& blobs, const Commit& commit);

  /// In order of name, and none is empty. They last as long as the GraphList.
  [[nodiscard]] const std::vector<GraphChange>& changes() const { return changes_; }

  /// Throws `malformed` unless the commit's content is the union of the additions.
  void check_content(const Commit& commit) const;

 private:
  std::vector<Blob> archives_;
  std::vector<GraphChange> changes_;
  std::vector<Handle> added_;
};

[[nodiscard]] Blob archive_of(Tribles tribles);

/// Sets the content and the graph list of a commit that has a step, and puts their blobs in `blobs`.
void write_graph_list(GraphEdits edits, Commit& commit, BlobBuffer& blobs);

}  // namespace bbg
