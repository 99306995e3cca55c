#include "bbg/base/text.h"
#include "bbg/proof/claims/query_claim.h"
#include "bbg/repo/querying.h"
#include "bbg/sources/searches.h"
#include "bbg/succinct/archive_query.h"
#include "bbg/text/text_input.h"

#include "explanation_printer.h"
#include "interruption.h"
#include "row_printer.h"

namespace bbg::cli {
namespace {

Claim claim_in(Context& context, const Arguments& arguments) {
  const std::optional<std::string> file = arguments.find("--file");
  if (file.has_value() == arguments.has("TEXT"))
    fail(ErrorKind::invalid_input, "give the query either as one word in quotes, or with -f FILE");
  return context.claim_of(
      {"query", file ? std::string(TextInput::load(*file, argument_limit, context.console()).text())
                     : arguments.get("TEXT")});
}

void check_archive_options(const Arguments& arguments) {
  for (const char* option : {"--at", "--since", "--pile"}) {
    if (arguments.has(option))
      fail(ErrorKind::invalid_input, "an archive is one set of facts with no history, so --archive takes no ",
           option);
  }
  if (arguments.find("--archive") == "-" && arguments.find("--file") == "-")
    fail(ErrorKind::invalid_input, "the query and the archive cannot both come from standard input");
}

/// It leaves no files behind, so Ctrl-C can end it at once.
ask::Result query_archive_file(const Path& path, const ask::Query& query, ask::Budget& budget,
                               const ask::Options& options) {
  // Only a pipe is read whole.
  const bool is_pipe = path == "-" || !std::filesystem::is_regular_file(path);
  File file = File::open_input(path, is_pipe ? data_limit : SizeLimit());
  const std::string subject = concat(file.path().string(), " is not a sound succinct archive");
  return blame_malformed(ErrorKind::invalid_input, subject, [&] {
    SuccinctArchive archive(std::move(file));
    return query_archive(archive, query, budget, options);
  });
}

/// Prints an explanation, if one is asked for.
Rows answer(Context& context, const Arguments& arguments, const Claim& claim) {
  const bool explains = arguments.has("--explain");
  const std::optional<std::string> since = arguments.find("--since");
  const std::optional<std::string> archive = arguments.find("--archive");
  if (!archive && context.location().light && !explains && !since) return context.get(claim);

  ask::Limits limits = context.limits({});
  limits.is_cancelled = &Interruption::flag;
  ask::Budget budget(limits);
  ask::Explanation explanation;
  ask::Options options{.explanation = explains ? &explanation : nullptr,
                       .any_row_will_do = arguments.has("--exists")};
  ask::Result result;
  if (archive) {
    result = query_archive_file(*archive, query_in(claim), budget, options);
  } else {
    const Commit commit = context.commit_to_read();
    Searches searches(context.repository(), context.location(), Clock::from_environment(), commit,
                      limits.is_cancelled);
    options.searchables = &searches;
    const Interruption interruption;
    result = since ? query_since(context.repository(), context.resolve(*since), commit, query_in(claim),
                                 budget, options.explanation)
                   : query_at(context.repository(), commit, query_in(claim), budget, options);
  }
  if (explains) print_explanation(context, explanation, budget, result.rows.size());
  return rows_of(std::move(result));
}

Exit run_query(Context& context, const Arguments& arguments) {
  const bool has_format = arguments.has("--format") || arguments.has("--spreadsheet");
  if (has_format && (arguments.has("--exists") || arguments.has("--explain")))
    fail(ErrorKind::invalid_input,
         "--exists and --explain print no rows, so they take no --format or --spreadsheet");
  if (arguments.has("--archive")) check_archive_options(arguments);
  const RowFormat format = row_format(context, arguments);
  const Rows table = answer(context, arguments, claim_in(context, arguments));
  if (arguments.has("--exists")) return table.rows.empty() ? Exit::no : Exit::done;
  if (arguments.has("--explain")) return Exit::done;
  print_rows(context, table, format, csv_style(arguments));
  if (table.rows.empty() && !context.wants_json()) context.console().remark("No rows.");
  return Exit::done;
}

Listing relation_listing() {
  return {"Relations",
          {{"*axon{from, to, weight, yes, no, meta_score, cid}"},
           {"*particle{name, energy, rank, cid}"},
           {"*fact{e, a, v, type, datatype, lang}"},
           {"*ATTRIBUTE{e, v, type, datatype, lang}"},
           {"*neuron{neuron, focus, karma, stake}"},
           {"*location{neuron, lat, lon, time, signal}"},
           {"*coin{symbol, supply, burned, cap, authority, coin}"},
           {"*card{content, owner, metadata, target, card}"},
           {"*file{cid, size, publisher, shares_root, body}"},
           {"~SOURCE{e, score | query: TEXT, k: 10}"}}};
}

}  // namespace

Command query_command() {
  return {"query",
          "Answer a Datalog query over links and facts",
          "bbg query \"?[p] := path(p, 'axon+', \\$lib)\" --param 'lib=\"libssl3\"'",
          {
              {"TEXT", Takes::optional, "The query"},
              {"-f,--file", Takes::value, "Read the query from a file; - is standard input", "FILE",
               ValueKind::file},
              param_option,
              {"--since", Takes::value, "Only the rows that the query did not have at this commit", "COMMIT",
               ValueKind::commit},
              {"--archive", Takes::value, "Ask a file from 'checkout --format succinct' instead", "FILE",
               ValueKind::file},
              {"--exists", Takes::flag, "Print nothing, and exit with 1 if there is no row"},
              {"--explain", Takes::flag, "Print the order and the counts of each join, instead of the rows"},
              {"--format", Takes::value, "How to print the rows", "FORMAT", row_format_choices},
              spreadsheet_option,
              at_option,
              timeout_option,
              max_memory_option,
              max_steps_option,
          },
          run_query,
          "'bbg prove query TEXT' gives the same rows with a proof. No proof covers ~SOURCE; see 'bbg search "
          "--help'.",
          relation_listing};
}

}  // namespace bbg::cli
