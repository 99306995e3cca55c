// The relation behind `path(start, pattern, end)`: the pairs of nodes that a regular path joins. It walks
// from whichever end is bound, and reads nothing else.
#pragma once

#include "bbg/ask/database.h"
#include "bbg/ask/syntax/path_pattern.h"

namespace bbg::ask {

class PathRelation final : public Relation {
 public:
  /// Each step is a stored relation, from its first column to its second. Keeps a reference to `database`.
  PathRelation(Database& database, const PathPattern& pattern, const Place& place);

  /// If the pattern can be empty, as `a*` can, it fits any value, so something else has to bind one end.
  [[nodiscard]] AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) override;

  /// Both ends of all rows of the relations that it steps along, ascending.
  [[nodiscard]] const std::vector<Term>& nodes();
  [[nodiscard]] const std::vector<Projection>& sources() const { return sources_; }

 private:
  class Match;
  using Terms = std::vector<Term>;

  void open_steps(const PathPattern& path, const Place& place);
  /// The nodes that the path reaches from `start`: forwards if `side` is 0, backwards if 1. Valid until the
  /// next call for that side.
  [[nodiscard]] const Terms& reached_from(std::size_t side, Term start);
  [[nodiscard]] Terms follow(const PathPattern& path, Terms from);
  [[nodiscard]] Terms repeat(const PathPattern& path, Terms from);

  Database& database_;
  std::array<PathPattern, 2> patterns_;  ///< The pattern forwards, and backwards.
  std::map<std::string, AnyConstraint<Term>> steps_;
  std::vector<Projection> sources_;
  std::optional<Terms> nodes_;
  std::array<std::optional<Term>, 2> last_starts_;
  std::array<Terms, 2> last_reached_;
};

}  // namespace bbg::ask
