#include "bbg/repo/commits/selector.h"

#include "bbg/base/text.h"
#include "bbg/repo/commits/graph_list.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/history_walk.h"
#include "bbg/repo/commits/touched_axons.h"

namespace bbg {
namespace {

using CommitSet = std::set<Handle>;

/// What a revision alone stands for: its history as in git, or just itself, as in `parents(A)`.
enum class Bare { history, single };

CommitSet united(CommitSet a, CommitSet b) {
  a.merge(b);
  return a;
}

CommitSet without(CommitSet a, const CommitSet& b) {
  std::erase_if(a, [&](const Handle& id) { return b.contains(id); });
  return a;
}

CommitSet shared_by(const CommitSet& a, const CommitSet& b) {
  return without(a, without(a, b));
}

bool changes_facts_of(BlobSource& blobs, const Commit& commit, std::string_view name) {
  const Id entity = id_of(Name::parse(name));
  return std::ranges::any_of(GraphList(blobs, commit).changes(), [&](const GraphChange& change) {
    return !facts_about(change.added, entity).empty() || !facts_about(change.removed, entity).empty();
  });
}

bool changes_links_of(BlobSource& blobs, const Commit& commit, std::string_view name) {
  if (!commit.step || !commit.step->batch) return false;
  const HashSuite& suite = commit.read_checkpoint(blobs).suite();
  return !axons_touched(commit.read_batch(blobs, suite).value(), suite, particle_named_like(name).id(suite),
                        [](const SignalId&) { return true; })
              .empty();
}

std::vector<Handle> handles_in(const CommitSet& commits) {
  return {commits.begin(), commits.end()};
}

/// The ancestors of `wanted`, themselves included, that are not ancestors of `known`.
CommitSet only_behind(BlobSource& blobs, const CommitSet& wanted, const CommitSet& known) {
  CommitSet found;
  if (wanted.empty()) return found;
  for (const Commit& commit : commits_between(blobs, handles_in(known), handles_in(wanted)))
    found.insert(commit.id);
  return found;
}

/// A list of terms. Histories are kept as their tips, so that what is excluded need not be read.
struct SelectorTerms {
  CommitSet commits;
  CommitSet tips;           ///< Included with their ancestors.
  CommitSet excluded_tips;  ///< As in git, these and their ancestors are excluded from every term.

  [[nodiscard]] CommitSet selected(BlobSource& blobs) const {
    const CommitSet kept =
        excluded_tips.empty() ? commits : shared_by(commits, only_behind(blobs, commits, excluded_tips));
    return united(kept, only_behind(blobs, tips, excluded_tips));
  }
};

/// Evaluates as it parses.
class Selector {
 public:
  Selector(const Refs& refs, std::string_view text) : refs_(refs), text_(text) {}

  SelectorTerms run() {
    SelectorTerms terms = read_terms(Bare::history);
    if (at_ < text_.size()) refuse(quote(text_.substr(at_, 1)), " was not expected");
    return terms;
  }

 private:
  CommitSet list(Bare bare) { return read_terms(bare).selected(refs_.blobs); }

  SelectorTerms read_terms(Bare bare) {
    if (depth_++ > max_selector_depth) refuse("it nests more than ", max_selector_depth, " deep");
    SelectorTerms terms;
    do {
      const std::string_view next = word();
      if (next.empty()) refuse("a commit is missing");
      if (take('(')) {
        terms.commits.merge(call(next));
        expect(')');
      } else {
        add_git_term(next, bare, terms);
      }
    } while (skip_spaces() && text_[at_] != ',' && text_[at_] != ')');
    --depth_;
    return terms;
  }

  void add_git_term(std::string_view term, Bare bare, SelectorTerms& terms) {
    if (const std::size_t dots = term.find(".."); dots != std::string_view::npos) {
      const bool symmetric = term.substr(dots).starts_with("...");
      const std::string_view from = term.substr(0, dots);
      const std::string_view to = term.substr(dots + (symmetric ? 3 : 2));
      const CommitSet right = single(to.empty() ? "HEAD" : to);
      CommitSet left = from.empty() && !symmetric ? CommitSet() : single(from.empty() ? "HEAD" : from);
      if (symmetric) {
        const CommitSet unshared = behind_just_one(left, right);
        terms.commits.insert(unshared.begin(), unshared.end());
        terms.excluded_tips.merge(without(united(parents(unshared), united(left, right)), unshared));
      } else {
        terms.tips.insert(*right.begin());
        terms.excluded_tips.merge(left);
      }
    } else if (term.starts_with('^')) {
      terms.excluded_tips.merge(tips_of(term.substr(1)));
    } else if (term.ends_with("^!")) {
      const CommitSet commit = single(term.substr(0, term.size() - 2));
      terms.excluded_tips.merge(parents(commit));
      terms.commits.insert(*commit.begin());
    } else {
      (bare == Bare::single ? terms.commits : terms.tips).merge(tips_of(term));
    }
  }

  CommitSet tips_of(std::string_view term) {
    return term.ends_with("^@") ? parents(single(term.substr(0, term.size() - 2))) : single(term);
  }

  CommitSet call(std::string_view name) {
    if (name == "commit") return list(Bare::single);
    if (name == "ancestors") return ancestors(list(Bare::single));
    if (name == "descendants") return descendants(list(Bare::single));
    if (name == "parents") return parents(list(Bare::single));
    if (name == "nth_ancestor") return nth_ancestors();
    if (name == "symmetric_diff") return symmetric_difference();
    if (name == "history_of") return touching_entity();
    if (name == "time_range") return in_time_range();
    if (name == "filter") return filtered();
    if (name == "union") return combined(united);
    if (name == "intersection") return combined(shared_by);
    if (name == "difference") return combined(without);
    refuse(quote(name),
           " is not one of commit, ancestors, descendants, parents, nth_ancestor, symmetric_diff, ",
           "history_of, time_range, filter, union, intersection and difference");
  }

  template <class Combine>
  CommitSet combined(const Combine& combine) {
    CommitSet result = list(Bare::history);
    expect(',');
    do {
      result = combine(std::move(result), list(Bare::history));
    } while (take(','));
    return result;
  }

  CommitSet nth_ancestors() {
    const CommitSet starts = list(Bare::single);
    expect(',');
    const std::optional<std::uint64_t> steps = parse_unsigned(literal());
    if (!steps) refuse("nth_ancestor takes a number of steps");
    CommitSet found;
    for (std::optional<Handle> at : starts) {
      for (std::uint64_t step = 0; at && step < *steps; ++step) {
        const std::vector<Handle> above = Commit::read(refs_.blobs, *at).parents;
        at = above.empty() ? std::nullopt : std::optional(above.front());
      }
      if (at) found.insert(*at);
    }
    return found;
  }

  CommitSet symmetric_difference() {
    const CommitSet left = list(Bare::single);
    expect(',');
    return behind_just_one(left, list(Bare::single));
  }

  CommitSet touching_entity() {
    const std::string_view name = literal();
    return keep(ancestors(single("HEAD")), [&](const Commit& commit) {
      return changes_facts_of(refs_.blobs, commit, name) || changes_links_of(refs_.blobs, commit, name);
    });
  }

  CommitSet in_time_range() {
    constexpr UnixTime rest_of_day = 86'399;
    const UnixTime first = time(0);
    expect(',');
    const UnixTime last = time(rest_of_day);
    return keep(ancestors(single("HEAD")),
                [&](const Commit& commit) { return commit.time >= first && commit.time <= last; });
  }

  UnixTime time(UnixTime added_to_a_date) {
    const std::string_view text = literal();
    if (const std::optional<UnixTime> seconds = parse_unsigned(text)) return *seconds;
    const std::optional<UnixTime> parsed = parse_time(text);
    if (!parsed) refuse(quote(text), " is not Unix seconds, 2026-01-31 or 2026-01-31T09:30:00Z");
    return *parsed + (text.find('T') == std::string_view::npos ? added_to_a_date : 0);
  }

  CommitSet filtered() {
    CommitSet result = list(Bare::history);
    expect(',');
    do {
      const std::string_view field = word("=");
      expect('=');
      const std::string_view wanted = literal();
      if (field == "message") {
        result = keep(result, [&](const Commit& commit) {
          return commit.read_message(refs_.blobs).find(wanted) != std::string::npos;
        });
        continue;
      }
      const std::string digits = ascii_lower(wanted);
      if (field != "author" || digits.empty() ||
          digits.find_first_not_of("0123456789abcdef") != std::string::npos) {
        refuse("filter takes message=TEXT, or author= and the start of a public key");
      }
      result = keep(result, [&](const Commit& commit) {
        return commit.author && commit.author->hex().starts_with(digits);
      });
    } while (take(','));
    return result;
  }

  [[nodiscard]] CommitSet single(std::string_view revision) const {
    return {resolve_revision(refs_, revision).id};
  }

  [[nodiscard]] CommitSet parents(const CommitSet& commits) const {
    CommitSet found;
    for (const Handle& id : commits) {
      for (const Handle& parent : Commit::read(refs_.blobs, id).parents) found.insert(parent);
    }
    return found;
  }

  [[nodiscard]] CommitSet ancestors(const CommitSet& commits) const {
    return only_behind(refs_.blobs, commits, {});
  }

  [[nodiscard]] CommitSet behind_just_one(const CommitSet& a, const CommitSet& b) const {
    return united(only_behind(refs_.blobs, a, b), only_behind(refs_.blobs, b, a));
  }

  [[nodiscard]] CommitSet descendants(CommitSet found) const {
    for (const Commit& commit : commits_between(refs_.blobs, {}, refs_.tips())) {
      if (std::ranges::any_of(commit.parents, [&](const Handle& parent) { return found.contains(parent); }))
        found.insert(commit.id);
    }
    return found;
  }

  template <class Test>
  [[nodiscard]] CommitSet keep(CommitSet commits, const Test& test) const {
    std::erase_if(commits, [&](const Handle& id) { return !test(Commit::read(refs_.blobs, id)); });
    return commits;
  }

  /// False at the end of the text.
  bool skip_spaces() {
    at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
    return at_ < text_.size();
  }

  std::string_view until(std::string_view ends) {
    skip_spaces();
    const std::size_t start = std::exchange(at_, std::min(text_.find_first_of(ends, at_), text_.size()));
    return text_.substr(start, at_ - start);
  }

  std::string_view word(std::string_view more_ends = "") { return until(concat(" \t\r\n(),", more_ends)); }

  /// Text in either kind of quotes, or else up to the next comma or bracket.
  std::string_view literal() {
    if (!take('"') && !take('\'')) return trim(until(",)"));
    const std::size_t close = text_.find(text_[at_ - 1], at_);
    if (close == std::string_view::npos) refuse("a quote is never closed");
    const std::size_t start = std::exchange(at_, close + 1);
    return text_.substr(start, close - start);
  }

  bool take(char wanted) {
    const bool found = skip_spaces() && text_[at_] == wanted;
    if (found) ++at_;
    return found;
  }

  void expect(char wanted) {
    if (!take(wanted)) refuse('\'', wanted, "' was expected");
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    fail(ErrorKind::invalid_input, "selector ", quote(text_), ", column ", at_ + 1, ": ", parts...);
  }

  const Refs& refs_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;  ///< How many lists are open.
};

}  // namespace

std::vector<Commit> select_commits(const Refs& refs, std::string_view selector) {
  return select_newest_commits(refs, selector, SIZE_MAX);
}

std::vector<Commit> select_newest_commits(const Refs& refs, std::string_view selector, std::size_t count) {
  const SelectorTerms terms = Selector(refs, selector).run();
  const bool is_whole_history = terms.commits.empty() && terms.excluded_tips.empty();
  const CommitSet starts = is_whole_history ? terms.tips : terms.selected(refs.blobs);
  if (!is_whole_history) count = std::min(count, starts.size());

  std::vector<Commit> commits;
  for (HistoryWalk walk(refs.blobs, handles_in(starts)); commits.size() < count;) {
    std::optional<Commit> commit = walk.next();
    if (!commit) break;
    if (is_whole_history || starts.contains(commit->id)) commits.push_back(std::move(*commit));
  }
  return commits;
}

}  // namespace bbg
