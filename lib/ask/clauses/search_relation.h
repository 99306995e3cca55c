// The relation behind `~name{... | query: q}`: the hits of a search, for each value that `q` takes.
#pragma once

#include "bbg/ask/join/row_list.h"
#include "bbg/ask/query_error.h"
#include "bbg/ask/search.h"

namespace bbg::ask {

/// Its columns are those of the index, and then the query, which something else has to bind.
class SearchRelation final : public Relation {
 public:
  /// Keeps references to `index` and `database`.
  SearchRelation(Searchable& index, const SearchOptions& options, Database& database, const Place& place)
      : index_(index), options_(options), database_(database), place_(place) {}

  [[nodiscard]] AnyConstraint<Term> matching(std::vector<Argument> arguments, Budget& budget) override;

 private:
  class Match;

  [[nodiscard]] RowList& hits_for(Term query);

  Searchable& index_;
  SearchOptions options_;
  Database& database_;
  Place place_;
  std::map<Term, RowList> hits_;
};

}  // namespace bbg::ask
