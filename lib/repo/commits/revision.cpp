#include "bbg/repo/commits/revision.h"

#include "bbg/base/text.h"
#include "bbg/proof/claim.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/tag.h"

namespace bbg {
namespace {

std::vector<Commit> commits_matching(const Refs& refs, const std::string& digits) {
  const std::optional<Root> root = Root::from_hex(digits);
  // Most roots that are asked for are a head's, which spares a walk over all history.
  for (const Handle& tip : root ? refs.tips() : std::vector<Handle>()) {
    Commit commit = Commit::read(refs.blobs, tip);
    if (commit.step && commit.read_checkpoint(refs.blobs).root() == *root) return {std::move(commit)};
  }
  std::vector<Commit> commits = history_of(refs.blobs, refs.tips());
  std::erase_if(commits, [&](const Commit& commit) {
    if (commit.id.hex().starts_with(digits)) return false;
    return !(root && commit.step && commit.read_checkpoint(refs.blobs).root() == *root);
  });
  return commits;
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
    std::vector<Commit> matches = commits_matching(refs, digits);
    // Commits with one root have one state, so any of them will do.
    if (matches.size() > 1 && !Root::from_hex(digits)) {
      fail(ErrorKind::invalid_input, quote(name), " could be any of ", matches.size(),
           " commits; give more digits");
    }
    if (!matches.empty()) return std::move(matches.back());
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
