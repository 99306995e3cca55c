#include "bbg/repo/changes/commit_merge.h"
#include "bbg/repo/readable_state.h"
#include "bbg/state/facts/graphs.h"
#include "bbg/wallet/staged_commit.h"

#include "change_printer.h"

namespace bbg::cli {
namespace {

void print(Context& context, const Arguments& arguments, Changes changes, const FactNames& names,
           const HashSuite& suite) {
  if (const auto name = arguments.find("--about")) changes.keep_only_about(*name, suite);
  if (arguments.has("--stat")) return print_totals(context, changes);
  if (arguments.has("--format")) return print_patch(context.console(), changes, names);
  if (!context.wants_json()) return print_changes(context.console(), changes, names);
  write_changes(changes, names, [&](const auto& fields) { context.print_object(fields); });
}

void diff_stage(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const Stage stage(context.location());
  Staged staged = stage.load(stage.list());
  const HashSuite* suite = nullptr;
  read_current_state(repository, [&](StateReader& state, const HashSuite& its_suite) {
    drop_idle_edits(state, staged.facts.graphs);
    suite = &its_suite;
  });
  const std::optional<Handle> head = repository.current_branch().head;
  HistoryLabels committed(repository, repository.store(), head ? std::vector{*head} : std::vector<Handle>());
  PendingLabels labels(staged.facts.metadata, staged.facts.blobs, committed.lookup());
  BlobOverlay blobs(staged.facts.blobs, repository.store());
  print(context, arguments, {std::move(staged.facts.graphs), staged_axons(repository, staged)},
        {labels.lookup(), blobs}, *suite);
}

/// The commits to compare. `A...B` starts from where the two parted.
std::pair<std::optional<Commit>, Commit> ends_in(Context& context, const Arguments& arguments) {
  const std::string first = arguments.get("A");
  const std::size_t dots = arguments.has("B") ? std::string::npos : first.find("..");
  if (dots == std::string::npos)
    return {context.resolve(first),
            arguments.has("B") ? context.resolve(arguments.get("B")) : context.commit_to_read()};

  const bool since_parting = first.substr(dots).starts_with("...");
  const auto end = [&](const std::string& word) {
    return word.empty() ? context.commit_to_read() : context.resolve(word);
  };
  const Commit left = end(first.substr(0, dots));
  const Commit right = end(first.substr(dots + (since_parting ? 3 : 2)));
  if (!since_parting) return {left, right};
  const std::vector<Commit> bases = merge_bases(context.repository().store(), {&left.id, 1}, right.id);
  if (bases.size() > 1)
    context.console().warn(
        concat("they have several merge bases; comparing with ", abbreviated(bases.back().id)));
  return {bases.empty() ? std::nullopt : std::optional(bases.back()), right};
}

Exit run_diff(Context& context, const Arguments& arguments) {
  if (const auto format = arguments.find("--format")) {
    if (format != "patch")
      fail(ErrorKind::invalid_input, quote(*format), " is not a format of diff; it has only patch");
    if (context.wants_json() || arguments.has("--stat"))
      fail(ErrorKind::invalid_input, "--format patch goes with neither --json nor --stat");
  }
  if (!arguments.has("A") || arguments.has("--staged")) {
    if (arguments.has("A") || arguments.has("--at"))
      fail(ErrorKind::invalid_input,
           "the stage is compared only with the current commit; name two commits instead");
    diff_stage(context, arguments);
    return Exit::done;
  }
  Repository& repository = context.repository();
  const auto [before, after] = ends_in(context, arguments);
  HistoryLabels labels(repository, repository.store(), {after.id, before.value_or(after).id});
  print(context, arguments, Changes::between(repository, before, after),
        {labels.lookup(), repository.store()}, suite_at(repository.store(), after));
  return Exit::done;
}

constexpr auto diff_output_choices = std::to_array<Choice>({{"patch", "RDF Patch, for 'bbg apply'"}});

}  // namespace

Command diff_command() {
  return {"diff",
          "List the facts and link weights in which two commits differ, or what is staged",
          "bbg diff main feature",
          {{"A", Takes::optional, "The commit to compare from, or A...B for B since the two parted",
            ValueKind::selector},
           {"B", Takes::optional, "The one to compare to; the current commit by default", ValueKind::commit},
           {"--staged", Takes::flag, "What the next commit would change; the default with no commit"},
           {"--stat", Takes::flag, "Print only how many changes there are"},
           {"--about", Takes::value, "Only the changes to this name, and to what points at it", "NAME"},
           {"--format", Takes::value, "Print the facts in another form", "FORMAT", diff_output_choices},
           at_option},
          run_diff};
}

}  // namespace bbg::cli
