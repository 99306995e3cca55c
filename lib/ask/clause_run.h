// Finds the matches of a clause. Internal.
//
// The join binds the variables of the atoms, and each condition on those prunes it as early as it can. One
// that has a fault there, such as a division by zero, lets the match through; the fault counts only if the
// whole match is found, when the conditions run in order. So neither rows nor faults depend on the order that
// the join took.
#pragma once

#include <functional>

#include "bbg/ask/clause.h"
#include "bbg/ask/term_table.h"

namespace bbg::ask {

/// The rows that an atom of a rule is to read.
using RuleRows = std::function<Relation&(const Atom&)>;

/// Calls `emit` with the head's terms for each match.
void run_clause(const Clause& clause, Database& database, const RuleRows& rows_of,
                const std::function<void(TermRow)>& emit);

}  // namespace bbg::ask
