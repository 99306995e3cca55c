#include "bbg/repo/commits/selector.h"

#include "bbg/base/text.h"
#include "bbg/repo/commits/graph_list.h"
#include "bbg/repo/commits/history.h"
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

/// Evaluates as it parses.
class Selector {
 public:
  Selector(const Refs& refs, std::string_view text) : refs_(refs), text_(text) {}

  CommitSet run() {
    CommitSet selected = list(Bare::history);
    if (at_ < text_.size()) refuse(quote(text_.substr(at_, 1)), " was not expected");
    return selected;
  }

 private:
  /// As in git, what one term of a list excludes is excluded from them all.
  struct Terms {
    CommitSet included;
    CommitSet excluded;
  };

  CommitSet list(Bare bare) {
    if (depth_++ > max_selector_depth) refuse("it nests more than ", max_selector_depth, " deep");
    Terms terms;
    do {
      const std::string_view next = word();
      if (next.empty()) refuse("a commit is missing");
      if (take('(')) {
        terms.included.merge(call(next));
        expect(')');
      } else {
        add_git_term(next, bare, terms);
      }
    } while (skip_spaces() && text_[at_] != ',' && text_[at_] != ')');
    --depth_;
    return without(std::move(terms.included), terms.excluded);
  }

  void add_git_term(std::string_view term, Bare bare, Terms& terms) {
    if (const std::size_t dots = term.find(".."); dots != std::string_view::npos) {
      const bool symmetric = term.substr(dots).starts_with("...");
      const std::string_view from = term.substr(0, dots);
      const std::string_view to = term.substr(dots + (symmetric ? 3 : 2));
      const CommitSet right = ancestors(single(to.empty() ? "HEAD" : to));
      const CommitSet left =
          from.empty() && !symmetric ? CommitSet() : ancestors(single(from.empty() ? "HEAD" : from));
      terms.included.merge(symmetric ? united(left, right) : CommitSet(right));
      terms.excluded.merge(symmetric ? shared_by(left, right) : CommitSet(left));
    } else if (term.starts_with('^')) {
      terms.excluded.merge(ancestors(tips_of(term.substr(1))));
    } else if (term.ends_with("^!")) {
      const CommitSet commit = single(term.substr(0, term.size() - 2));
      terms.excluded.merge(ancestors(parents(commit)));
      terms.included.insert(*commit.begin());
    } else {
      terms.included.merge(bare == Bare::single ? tips_of(term) : ancestors(tips_of(term)));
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
    const CommitSet left = ancestors(list(Bare::single));
    expect(',');
    const CommitSet right = ancestors(list(Bare::single));
    return united(without(left, right), without(right, left));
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
    CommitSet found;
    for (const Commit& commit : history_of(refs_.blobs, std::vector(commits.begin(), commits.end())))
      found.insert(commit.id);
    return found;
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
  const CommitSet selected = Selector(refs, selector).run();
  if (selected.size() == 1) return {Commit::read(refs.blobs, *selected.begin())};
  std::vector<Commit> commits = history_of(refs.blobs, std::vector(selected.begin(), selected.end()));
  std::erase_if(commits, [&](const Commit& commit) { return !selected.contains(commit.id); });
  return commits;
}

}  // namespace bbg
