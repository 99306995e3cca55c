#include "bbg/repo/commits/revision.h"

#include "bbg/base/text.h"
#include "bbg/proof/claim.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/history_walk.h"
#include "bbg/repo/commits/tag.h"

namespace bbg {
namespace {

/// Commits with one root have one state, so any of them will do.
std::optional<Commit> commit_with_root(const Refs& refs, const Root& root) {
  const auto has_root = [&](const Commit& commit) {
    return commit.step && commit.read_checkpoint(refs.blobs).root() == root;
  };
  // Most roots that are asked for are a head's or a tag's, which spares the walk.
  for (const Handle& tip : refs.tips()) {
    if (Commit commit = Commit::read(refs.blobs, tip); has_root(commit)) return commit;
  }
  HistoryWalk walk(refs.blobs, refs.tips());
  while (std::optional<Commit> commit = walk.next()) {
    if (has_root(*commit)) return commit;
  }
  return std::nullopt;
}

/// This reads the whole history, since any commit could make the digits ambiguous.
std::optional<Commit> commit_starting_with(const Refs& refs, const std::string& digits) {
  std::vector<Commit> matches = history_of(refs.blobs, refs.tips());
  std::erase_if(matches, [&](const Commit& commit) { return !commit.id.hex().starts_with(digits); });
  if (matches.size() > 1)
    fail(ErrorKind::invalid_input, quote(digits), " could be any of ", matches.size(),
         " commits; give more digits");
  return matches.empty() ? std::nullopt : std::optional(std::move(matches.front()));
}

bool starts_like_date(std::string_view name) {
  constexpr std::string_view shape = "0000-00-00";
  return std::ranges::equal(name.substr(0, shape.size()), shape, [](char c, char wanted) {
    return wanted == '-' ? c == '-' : c >= '0' && c <= '9';
  });
}

/// The last first-parent commit of HEAD up to a time, or up to the end of a day.
Commit commit_as_of(const Refs& refs, std::string_view date) {
  constexpr UnixTime rest_of_day = 86'399;
  const std::optional<UnixTime> start = parse_time(date);
  if (!start) {
    fail(ErrorKind::invalid_input, quote(date),
         " is no branch, tag or date; a date is 2026-01-31 or 2026-01-31T09:30:00Z, from 1970 on");
  }
  if (!refs.head) fail(ErrorKind::invalid_input, "the current branch has no commit, so none is as of ", date);
  const UnixTime last = *start + (date.find('T') == std::string_view::npos ? rest_of_day : 0);
  Commit commit = Commit::read(refs.blobs, *refs.head);
  while (!commit.time || *commit.time > last) {
    if (commit.parents.empty()) {
      fail(ErrorKind::invalid_input, date, " is before the first commit",
           commit.time ? ", of " + format_time(*commit.time) : " that has a date");
    }
    commit = Commit::read(refs.blobs, commit.parents.front());
  }
  return commit;
}

Commit resolve_name(const Refs& refs, std::string_view name) {
  auto branch = refs.branches.find(name);
  if (const auto tracking = refs.branches.find(concat(tracking_prefix, name));
      tracking != refs.branches.end()) {
    if (branch != refs.branches.end()) {
      fail(ErrorKind::invalid_input, quote(name), " is both a branch and a tracking branch; write ",
           quote(tracking->first), " for the tracking branch, or give a commit");
    }
    branch = tracking;
  }
  if (branch == refs.branches.end()) branch = refs.branches.find(stored_tag_name(name));
  const bool is_head = name == "HEAD" || name == "@";
  if (is_head || branch != refs.branches.end()) {
    const std::optional<Handle>& head = is_head ? refs.head : branch->second;
    if (!head) fail(ErrorKind::invalid_input, quote(name), " has no commit; 'bbg branch' lists the branches");
    return Commit::read(refs.blobs, *head);
  }

  if (starts_like_date(name)) return commit_as_of(refs, name);

  const std::string digits = ascii_lower(name);
  if (const std::optional<Handle> id = Handle::from_hex(digits); id && refs.blobs.contains(*id)) {
    try {
      return Commit::read(refs.blobs, *id);
    } catch (const Error&) {
      fail(ErrorKind::invalid_input, "blob ", *id, " is not a commit; 'bbg log' lists them");
    }
  }
  if (digits.size() >= shortest_abbreviation &&
      digits.find_first_not_of("0123456789abcdef") == std::string::npos) {
    const std::optional<Root> root = Root::from_hex(digits);
    if (std::optional<Commit> commit =
            root ? commit_with_root(refs, *root) : commit_starting_with(refs, digits))
      return std::move(*commit);
  }
  fail(ErrorKind::invalid_input, "there is no branch or commit ", quote(name),
       "; 'bbg log' lists the commits, and 'bbg tag' the tags");
}

}  // namespace

std::vector<Handle> Refs::tips() const {
  std::vector<Handle> found;
  if (head) found.push_back(*head);
  for (const auto& [name, tip] : branches) {
    if (tip) found.push_back(*tip);
  }
  return found;
}

Commit resolve_revision(const Refs& refs, std::string_view revision) {
  std::size_t at = revision.find_first_of("~^");
  Commit commit = resolve_name(refs, revision.substr(0, at));
  const auto go_to_parent = [&](std::uint64_t number) {
    if (number > commit.parents.size()) {
      fail(ErrorKind::invalid_input, quote(revision), " does not exist: commit ", commit.id, " has ",
           counted(commit.parents.size(), "parent"));
    }
    commit = Commit::read(refs.blobs, commit.parents[number - 1]);
  };

  while (at != std::string_view::npos) {
    const std::size_t next = revision.find_first_of("~^", at + 1);
    const std::string_view digits = revision.substr(at + 1, next - at - 1);
    const std::optional<std::uint64_t> number = digits.empty() ? 1 : parse_unsigned(digits);
    if (!number)
      fail(ErrorKind::invalid_input, quote(revision), " is not a commit: a number must follow ~ and ^");
    if (revision[at] == '~') {
      for (std::uint64_t step = 0; step < *number; ++step) go_to_parent(1);
    } else if (*number > 0) {
      go_to_parent(*number);
    }
    at = next;
  }
  return commit;
}

}  // namespace bbg
