// Commits under rules 2 that no honest bbg makes, and those of the Rust crate on top of such a history.
#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/commits/graph_list.h"
#include "bbg/repo/stores/memory_store.h"

#include "support/repository.h"

namespace bbg::test {
namespace {

class SecondRules : public ::testing::Test {
 protected:
  SecondRules() {
    repository.found("graph", author());
    Workspace workspace = workspace_of(repository);
    EXPECT_TRUE(workspace.commit_patch({{{"", {{held}, {}}}, {"g", {{in_graph}, {}}}}}, "First"));
    EXPECT_FALSE(workspace.push());
  }

  static Trible fact(std::uint8_t number) {
    Trible made;
    made.entity.bytes[0] = made.attribute.bytes[0] = std::byte{number};
    return made;
  }

  Commit head() { return repository.head_of(repository.current_branch()); }

  /// Why a child of the head with these edits is not valid, once `change` has had its say.
  std::string fault_of(GraphEdits edits, const std::function<void(Commit&, BlobBuffer&)>& change = nullptr) {
    BlobBuffer blobs;
    Commit commit{.parents = {head().id},
                  .content = blobs.put(ByteView()),
                  .step = CommitStep{.rules = RulesVersion::second}};
    write_graph_list(std::move(edits), commit, blobs);
    if (change) change(commit, blobs);
    BlobOverlay all(blobs, repository.store());
    IndexedState state = repository.state_at(head(), repository.runtime());
    return error_of(ErrorKind::malformed,
                    [&] { std::ignore = fold_commit(all, commit, nullptr, state, repository.runtime()); });
  }

  const Trible held = fact(1);
  const Trible in_graph = fact(2);
  const Trible fresh = fact(3);
  Warnings warnings;
  Repository repository{std::make_unique<MemoryStore>(), {2, warnings}};
};

TEST_F(SecondRules, ACommitMustSayExactlyWhatItChanges) {
  EXPECT_THAT(fault_of({{"", {{held}, {}}}}), HasSubstr("adds a fact that its graph has"));
  EXPECT_THAT(fault_of({{"g", {{in_graph}, {}}}}), HasSubstr("adds a fact that its graph has"));
  EXPECT_THAT(fault_of({{"", {{}, {in_graph}}}}), HasSubstr("removes a fact that its graph lacks"));
  EXPECT_THAT(fault_of({{"g", {{}, {held}}}}), HasSubstr("removes a fact that its graph lacks"));
  EXPECT_THAT(fault_of({{"g", {{fresh}, {fresh}}}}), HasSubstr("removes a fact that its graph lacks"));
}

TEST_F(SecondRules, TheContentIsAllThatIsAdded) {
  const auto hide_content = [](Commit& commit, BlobBuffer& blobs) { commit.content = blobs.put(ByteView()); };
  EXPECT_THAT(fault_of({{"g", {{fresh}, {}}}}, hide_content), HasSubstr("its content is not what it adds"));
  EXPECT_THAT(fault_of({{"g", {{fresh}, {}}}, {"h", {{held}, {}}}}, hide_content),
              HasSubstr("its content is not what it adds"));
}

TEST_F(SecondRules, RulesNeverGoBack) {
  EXPECT_THAT(fault_of({}, [](Commit& commit, BlobBuffer&) { commit.step->rules = RulesVersion::first; }),
              HasSubstr("older than those of its parent"));
  const Commit upgraded = head();
  const auto merge_into_genesis = [&](Commit& commit, BlobBuffer&) {
    commit.parents = {upgraded.parents.front(), upgraded.id};
    commit.step->rules = RulesVersion::first;
  };
  EXPECT_THAT(fault_of({}, merge_into_genesis), HasSubstr("older than those of a commit that it merges"));
}

TEST_F(SecondRules, LaterRulesAreNoDamage) {
  Commit commit = head();
  commit.step->rules = std::bit_cast<RulesVersion>(std::uint8_t{3});
  BlobBuffer blobs;
  blobs.put(repository.store().get(commit.content.value(), "content"));
  commit.write(blobs, key(1));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { std::ignore = Commit::read(blobs, commit.id); }),
              HasSubstr("needs a newer bbg"));
}

TEST_F(SecondRules, TheRustCrateAddsToTheUnnamedGraph) {
  const Commit before = head();
  const Branch branch = repository.current_branch();
  BlobBuffer blobs;
  Commit plain{.parents = {before.id}, .content = blobs.put(archive_of({held, in_graph, fresh}))};
  plain.write(blobs, key(2));
  const Branch moved = Branch::write(blobs, blobs, branch.id, branch.name, plain, key(2), 0);
  ASSERT_TRUE(repository.store().apply({{{branch.id, branch.metadata, moved.metadata}}, blobs.blobs()}));

  const GraphEdits expected{{"", {{in_graph, fresh}, {}}}};
  FactHistory history(repository, repository.store());
  EXPECT_EQ(history.difference(before, plain), expected);
  Workspace workspace = workspace_of(repository);
  ASSERT_TRUE(workspace.adopt());
  ASSERT_FALSE(workspace.push());
  EXPECT_EQ(history.difference(before, head()), expected);
  EXPECT_EQ(workspace.checkout().size(), 3);
}

}  // namespace
}  // namespace bbg::test
