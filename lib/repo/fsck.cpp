#include "bbg/repo/fsck.h"

#include "bbg/repo/branch.h"
#include "bbg/repo/history.h"
#include "bbg/repo/pile_store.h"
#include "bbg/state/genesis.h"
#include "bbg/trible/simple_archive.h"

namespace bbg {
namespace {

class Checker {
 public:
  Checker(const Location& location, const Runtime& runtime) : location_(location), runtime_(runtime) {}

  FsckReport run(bool replay) {
    // The catalog is left out, since it is one of the things that might be wrong.
    if (!passes([&] { store_.emplace(location_.pile, std::nullopt, runtime_.reporter); })) return report_;
    passes([&] { check_records(); });
    std::vector<Commit> commits;
    passes([&] { commits = history_of(*store_, check_branches()); });
    std::ranges::reverse(commits);
    for (const Commit& commit : commits) {
      runtime_.reporter.progress("Checking commits", report_.commits++, commits.size());
      passes([&] { check_commit(commit); });
    }
    if (replay) replay_all(commits);
    check_index();
    return report_;
  }

 private:
  template <class Check>
  bool passes(const Check& check) {
    try {
      check();
      return true;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::damaged) throw;
      add_problem(error.what());
      return false;
    }
  }

  void add_problem(const std::string& problem) {
    if (std::ranges::find(report_.problems, problem) == report_.problems.end())
      report_.problems.push_back(problem);
  }

  void check_records() {
    std::vector<BranchPointer> pointers;
    report_.torn_bytes = store_->scan([&](const pile::ScannedRecord& scanned) {
      const std::string place = concat("offset ", scanned.offset);
      if (const auto* branch = std::get_if<pile::BranchHeader>(&scanned.record)) {
        if (branch->metadata)
          pointers.push_back({{branch->id}, {*branch->metadata}, concat(place, " of ", pile_name())});
        return;
      }
      ++report_.blobs;
      if (!scanned.intact)
        add_problem(concat(pile_name(), " is damaged at ", place, ": a blob does not match its hash"));
    });
    for (const BranchPointer& pointer : pointers)
      passes([&] { std::ignore = Branch::read(*store_, pointer); });
  }

  std::vector<Handle> check_branches() {
    std::vector<Handle> heads;
    for (const BranchPointer& pointer : store_->branches()) {
      ++report_.branches;
      passes([&] {
        const Branch branch = Branch::read(*store_, pointer);
        if (branch.head) heads.push_back(*branch.head);
        branch.check_signatures(*store_);
      });
    }
    return heads;
  }

  void check_commit(const Commit& commit) {
    commit.check_signatures(*store_);
    std::ignore = commit.read_message(*store_);
    for (const std::optional<Handle>& archive : {commit.content, commit.metadata}) {
      if (archive) store_->read(*archive, "archive", read_simple_archive);
    }
    if (commit.step) check_step(commit, *commit.step);
  }

  void check_step(const Commit& commit, const CommitStep& step) {
    const Checkpoint checkpoint = commit.read_checkpoint(*store_);
    bool belongs =
        !step.genesis || store_->read(*step.genesis, "genesis", Genesis::decode).id() == checkpoint.genesis();
    std::uint64_t t = 0;
    for (const Handle& id : commit.parents) {
      const Commit parent = Commit::read(*store_, id);
      if (!parent.step) continue;
      t = std::max(t, parent.step->t + 1);
      belongs = belongs && parent.read_checkpoint(*store_).genesis() == checkpoint.genesis();
    }
    if (!belongs || t != step.t)
      add_problem(concat("commit ", commit.id, " does not follow from its parents"));

    if (const std::optional<Batch> batch = commit.read_batch(*store_, checkpoint.suite())) {
      for (const Signal& signal : batch->signals()) {
        if (!signal.is_signed())
          add_problem(concat("signal ", signal.id, " has a signature that is not valid"));
      }
    }
    if (!step.manifest) return;
    store_->read(*step.manifest, "manifest", [&](ByteView bytes) {
      for (const Trible& entry : read_simple_archive(bytes))
        std::ignore = store_->get(entry.value.as<Handle>(), "blob");
    });
  }

  /// `commits` come after their parents. A state is held only while a child still needs it.
  void replay_all(std::span<const Commit> commits) {
    std::map<Handle, std::size_t> children;
    for (const Commit& commit : commits) {
      if (commit.step && !commit.parents.empty()) ++children[commit.parents.front()];
    }
    const TemporaryFolder scratch;
    std::map<Handle, IndexedState> states;
    Reporter silent;
    for (const Commit& commit : commits) {
      if (!commit.step) continue;
      runtime_.reporter.progress("Replaying commits", report_.replayed, commits.size());
      passes([&] {
        IndexedState state(commit.read_checkpoint(*store_).suite(), scratch.path());
        if (!commit.parents.empty()) {
          const auto parent = states.find(commit.parents.front());
          if (parent == states.end()) return;  // Its failure has been reported.
          state = parent->second;
          if (--children[parent->first] == 0) states.erase(parent);
        }
        replay_commit(*store_, commit, state, {runtime_.threads, silent});
        ++report_.replayed;
        if (children.contains(commit.id)) states.emplace(commit.id, std::move(state));
      });
    }
  }

  void check_index() {
    const std::optional<Path> folder = location_.states();
    if (!folder) return;
    const StateIndex index(*folder);
    try {
      index.check();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::damaged_index) throw;
      index.clear(index.lock());
      runtime_.reporter.warn(
          concat(error.what(), "; the index will be rebuilt from the pile when it is next needed"));
    }
  }

  [[nodiscard]] std::string pile_name() const { return location_.pile.string(); }

  const Location& location_;
  const Runtime& runtime_;
  std::optional<PileStore> store_;
  FsckReport report_;
};

}  // namespace

FsckReport fsck(const Location& location, bool replay, const Runtime& runtime) {
  return Checker(location, runtime).run(replay);
}

}  // namespace bbg
