#include "bbg/base/text.h"
#include "bbg/proof/claims/query_claim.h"
#include "bbg/sources/searches.h"
#include "bbg/text/text_input.h"

#include "answer_printer.h"

namespace bbg::cli {
namespace {

std::optional<std::size_t> size_in(const Arguments& arguments, std::string_view option) {
  if (arguments.number(option) == 0U) fail(ErrorKind::invalid_input, option, " is at least 1");
  return arguments.number(option);
}

std::string text_in(Context& context, const Arguments& arguments) {
  std::string text = join(arguments.all("TEXT"), " ");
  if (text == "-") return std::string(trim(TextInput::load("-", argument_limit, context.console()).text()));
  if (!is_utf8(text)) fail(ErrorKind::invalid_input, quote(text), " is not UTF-8");
  return text;
}

Exit run_search(Context& context, const Arguments& arguments) {
  const RowFormat format = row_format(context, arguments);
  const ask::SearchOptions options{size_in(arguments, "--limit"), size_in(arguments, "--ef")};
  const std::string text = text_in(context, arguments);
  Searches searches(context.repository(), context.location(), Clock::from_environment(),
                    context.commit_to_read());
  OpenSource& source = searches.named(arguments.get("NAME"));
  Rows table = rows_of({source.columns(), source.find(text, options)});
  if (format == RowFormat::jsonl) {
    table.columns.insert(table.columns.end(), {{"index_t"}, {"behind"}});
    for (Row& row : table.rows) row.insert(row.end(), {source.index_t(), source.is_behind()});
  }
  print_rows(context, table, format, csv_style(arguments));
  if (table.rows.empty() && !context.wants_json()) context.console().remark("No hits.");
  return Exit::done;
}

}  // namespace

Command search_command() {
  return {"search",
          "Find things by word, by vector or by name, best first",
          "bbg search titles 'frozen water' -k 5",
          {
              {"NAME", Takes::one, "The source; see 'bbg source'"},
              {"TEXT", Takes::many, "Words, a vector such as [0.5, 1], or a name; - is standard input"},
              {"-k,--limit", Takes::value, "The most hits; 10, or all of a lattice's", "N"},
              {"--ef", Takes::value, "For hnsw: the candidates to keep; more are slower and miss less", "N"},
              {"--format", Takes::value, "How to print the rows", "FORMAT", row_format_choices},
              spreadsheet_option,
          },
          run_search,
          "No proof covers the hits. In a query, write ~NAME{e, score | query: TEXT, k: 10}."};
}

}  // namespace bbg::cli
