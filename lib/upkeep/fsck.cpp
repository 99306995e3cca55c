#include "bbg/upkeep/fsck.h"

#include "bbg/files/file_content.h"
#include "bbg/files/file_list.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/repo/commits/check.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/stores/pile_store.h"
#include "bbg/state/tag_name.h"

namespace bbg {
namespace {

class Checker {
 public:
  Checker(const Location& location, const Runtime& runtime) : location_(location), runtime_(runtime) {}

  FsckReport run(bool with_replay) {
    // The catalog is left out, since it is one of the things that might be wrong.
    if (!passes([&] { store_.emplace(location_.pile, std::nullopt, runtime_.reporter); })) return report_;
    passes([&] { check_records(); });
    std::vector<Commit> commits;
    std::vector<Handle> heads;
    passes([&] {
      heads = check_branches();
      commits = history_of(*store_, heads);
    });
    std::ranges::reverse(commits);
    for (const Commit& commit : commits) {
      runtime_.reporter.progress("Checking commits", report_.commits++, commits.size());
      passes([&] { check_without_replay(*store_, commit); });
      passes([&] { check_blobs(*store_, commit); });
    }
    if (with_replay) passes([&] { replay(commits); });
    check_index();
    passes([&] { check_files(heads, with_replay); });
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
      passes([&] {
        const Branch branch = Branch::read(*store_, pointer);
        if (names_tag(branch.name)) ++report_.tags;
        if (branch.head) heads.push_back(*branch.head);
        branch.check_signatures(*store_);
      });
    }
    report_.branches = store_->branches().size() - report_.tags;
    return heads;
  }

  void replay(std::span<const Commit> commits) {
    const TemporaryFolder scratch;
    std::ignore = replay_all(*store_, commits, {}, StateIndex(scratch.path()), runtime_);
    report_.replayed = static_cast<std::uint64_t>(
        std::ranges::count_if(commits, [](const Commit& commit) { return commit.step.has_value(); }));
  }

  void check_files(std::span<const Handle> heads, bool with_replay) {
    const auto index =
        location_.index ? std::optional(StateIndex(states_in(*location_.index))) : std::nullopt;
    for (const ListedFile& file : FileLister{*store_, index ? &*index : nullptr, runtime_}.listed_by(heads)) {
      passes([&] { with_replay ? check_content(*store_, file) : expect_content(*store_, file); });
    }
  }

  void check_index() {
    if (!location_.index) return;
    const StateIndex index(states_in(*location_.index));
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
