#include "explanation_printer.h"

#include "bbg/base/text.h"

namespace bbg::cli {
namespace {

/// Calls `visit` with the depth from 1, the name and the counts of each variable that the join chose.
template <class Visit>
void visit_choices(const ask::JoinCounts& counts, const Visit& visit) {
  for (std::size_t depth = 0; depth < counts.depths.size(); ++depth) {
    for (const auto& [variable, tally] : counts.depths[depth])
      visit(depth + 1, counts.variables.at(static_cast<std::size_t>(variable)), tally);
  }
}

void write_join(JsonWriter& json, const ask::JoinSite& site, const ask::JoinCounts& counts) {
  json.begin_object()
      .field("rule", counts.rule)
      .field("line", counts.place.line)
      .field("clause", site.clause + 1);
  json.field("new_rows_of", counts.recent.empty() ? std::nullopt : std::optional(counts.recent));
  json.field("runs", counts.runs).field("matches", counts.matches).key("order").begin_array();
  visit_choices(counts, [&](std::size_t depth, const std::string& name, const ask::VariableCounts& tally) {
    json.begin_object().field("depth", depth).field("variable", name);
    json.field("chosen", tally.chosen).field("values", tally.values).end_object();
  });
  json.end_array().end_object();
}

void print_join(Console& console, const ask::JoinSite& site, const ask::JoinCounts& counts) {
  console.line(printable(counts.rule), " on line ", counts.place.line,
               site.clause > 0 ? concat(", clause ", site.clause + 1) : "",
               counts.recent.empty() ? "" : concat(", from new rows of ", printable(counts.recent)), ": ",
               counted(counts.runs, "run"), ", ", counts.matches,
               counts.matches == 1 ? " match" : " matches");
  visit_choices(counts, [&](std::size_t depth, const std::string& name, const ask::VariableCounts& tally) {
    console.line("  ", depth, ". ", printable(name), ": chosen ", counted(tally.chosen, "time"), ", ",
                 counted(tally.values, "value"));
  });
}

}  // namespace

void print_explanation(Context& context, const ask::Explanation& explanation, const ask::Budget& budget,
                       std::size_t rows) {
  if (context.wants_json()) {
    return context.print_object([&](JsonWriter& json) {
      json.key("joins").begin_array();
      for (const auto& [site, counts] : explanation) write_join(json, site, counts);
      json.end_array().field("row_count", rows).field("steps", budget.steps()).field("bytes", budget.bytes());
    });
  }
  for (const auto& [site, counts] : explanation) print_join(context.console(), site, counts);
  context.console().line(counted(rows, "row"), ", in ", counted(budget.steps(), "step"), " and ",
                         (budget.bytes() >> 20) + 1, " MiB");
}

}  // namespace bbg::cli
