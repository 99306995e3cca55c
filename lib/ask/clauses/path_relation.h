// The pairs that a regular path joins. It walks from whichever end is bound, and reads nothing else.
// Internal.
#pragma once

#include "bbg/ask/database.h"
#include "bbg/ask/syntax/path_pattern.h"

namespace bbg::ask {

class PathRelation final : public Relation {
 public:
  /// Each step is a stored relation, from its first column to its second. `database` must outlive it.
  PathRelation(Database& database, const PathPattern& pattern, const Place& place);

  /// A path of no steps fits any value, so with one something else has to bind an end.
  [[nodiscard]] AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) override;

  /// Both ends of all rows of the relations that it steps along, ascending.
  [[nodiscard]] const std::vector<Term>& nodes();
  [[nodiscard]] const std::vector<Projection>& sources() const { return sources_; }

 private:
  class Match;
  using Terms = std::vector<Term>;

  void open_steps(const PathPattern& path, const Place& place);
  /// Where the path leads from its end number `side`. It lasts until the next call for that side.
  [[nodiscard]] const Terms& reached_from(std::size_t side, Term start);
  [[nodiscard]] Terms follow(const PathPattern& path, Terms from);
  [[nodiscard]] Terms repeat(const PathPattern& path, Terms from);

  Database& database_;
  std::array<PathPattern, 2> patterns_;  ///< From the start, and from the end.
  std::map<std::string, AnyConstraint<Term>> steps_;
  std::vector<Projection> sources_;
  std::optional<Terms> nodes_;
  std::array<std::optional<Term>, 2> last_starts_;
  std::array<Terms, 2> last_reached_;
};

}  // namespace bbg::ask
