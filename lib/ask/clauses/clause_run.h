// Finds the matches of a clause.
//
// The join binds the variables of the atoms and those that they are computed from, and each condition on
// those prunes it as early as it can. One that has a fault there, such as a division by zero, lets the match
// through; the fault counts only if the whole match is found, when the conditions run in order. So neither
// rows nor faults depend on the order that the join took.
#pragma once

#include <functional>

#include "bbg/ask/clauses/clause.h"
#include "bbg/ask/clauses/clause_join.h"
#include "bbg/ask/join/row_index.h"

namespace bbg::ask {

using AtomRows = std::function<Relation&(const Atom&)>;
/// Called with the head's terms for each match. Returns whether to look for more.
using MatchSink = std::function<bool(TermRow)>;

/// With `heads`, only matches whose head is one of those rows are found.
void run_clause(const Clause& clause, Database& database, const AtomRows& rows_of,
                const JoinSteering& steering, const MatchSink& emit, Relation* heads = nullptr);

}  // namespace bbg::ask
