#include "support/repository.h"

#include "bbg/trible/fact_encoder.h"

namespace bbg::test {

Author author() {
  return {key(1), Clock(Graph::founded)};
}

Workspace workspace_of(Repository& repository) {
  return {repository, default_branch, author()};
}

void commit_links(Workspace& workspace, const Links& links) {
  SignalBuilder builder = builder_of(links);
  workspace.commit(workspace.sign(builder), "Links");
}

void commit_fact(Workspace& workspace, std::string_view entity, std::string_view text) {
  FactEncoder facts(workspace);
  facts.add({{entity}, {"says"}, {TermKind::string, text}});
  EXPECT_EQ(workspace.commit(facts.finish(), "A fact"), 1);
}

void publish_forgery(Repository& repository, const std::function<Commit(Commit, BlobBuffer&)>& forge) {
  repository.store().refresh();
  const Branch branch = repository.current_branch();
  const Commit honest = repository.head_of(branch);
  BlobBuffer blobs;
  blobs.put(repository.store().get(honest.content.value(), "content"));
  blobs.put(repository.store().get(honest.step.value().checkpoint, "checkpoint"));
  const Commit forged = forge(honest, blobs);
  const Branch moved = Branch::write(blobs, blobs, branch.id, branch.name, forged, key(1), 0);
  ASSERT_TRUE(repository.store().apply({{{branch.id, branch.metadata, moved.metadata}}, blobs.blobs()}));
}

}  // namespace bbg::test
