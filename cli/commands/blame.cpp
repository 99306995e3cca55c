#include "bbg/repo/changes/blame.h"

#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_writer.h"
#include "bbg/repo/changes/label_finders.h"
#include "bbg/repo/commits/touched_axons.h"

#include "change_printer.h"

namespace bbg::cli {
namespace {

void print_blamed(Context& context, const Commit& commit, std::string_view what,
                  const std::function<void(JsonWriter&)>& fields) {
  constexpr std::size_t digits_shown = 12;
  std::string author = commit.author ? context.name_of(*commit.author) : "-";
  if (commit.author && author == commit.author->hex()) author.resize(digits_shown);
  const std::string day = commit.time ? format_time(*commit.time).substr(0, 10) : "-";
  context.print_item(
      concat(abbreviated(commit.id), "  ", printable(author), "  ", day, "  ", what), [&](JsonWriter& json) {
        fields(json);
        json.field("commit", commit.id).field("author", commit.author).field("time", commit.time);
      });
}

Exit run_blame(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const std::string name = arguments.get("NAME");
  const Commit commit = context.commit_to_read();
  std::vector<BlamedFact> facts = blame_facts(repository, commit, id_of(Name::parse(name)));
  const std::vector<BlamedAxon> axons = blame_axons(repository, commit, particle_named_like(name));

  HistoryLabels labels(repository, repository.store(), {commit.id});
  std::ranges::sort(facts, {}, [&](const BlamedFact& blamed) {
    return std::tuple(blamed.graph, AttributeName::of(blamed.fact.attribute, labels.lookup()), blamed.fact);
  });
  FactDecoder decoder(labels.lookup(), repository.store());
  for (const BlamedFact& blamed : facts) {
    const Fact fact = decoder.decode(blamed.fact);
    print_blamed(context, blamed.commit, fact_line(fact) + graph_suffix(blamed.graph), [&](JsonWriter& json) {
      write_fact_fields(json.field("kind", "fact"), fact);
      if (!blamed.graph.empty()) json.field("graph", blamed.graph);
    });
  }
  for (const BlamedAxon& blamed : axons) {
    const AxonWeights& axon = blamed.axon;
    print_blamed(context, blamed.commit,
                 concat(printable(axon.from), " -> ", printable(axon.to), ": weight ", axon.weight),
                 [&](JsonWriter& json) {
                   json.field("kind", "axon")
                       .field("from", axon.from)
                       .field("to", axon.to)
                       .field("weight", axon.weight);
                 });
  }
  if (facts.empty() && axons.empty())
    context.console().remark(concat("no fact or link has the name ", quote(name)));
  return Exit::done;
}

}  // namespace

Command blame_command() {
  return {"blame",
          "Show the commit that last set each fact and link of a name",
          "bbg blame LHR",
          {{"NAME", Takes::one, "An entity, or an end of links"}, at_option},
          run_blame};
}

}  // namespace bbg::cli
