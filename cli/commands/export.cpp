#include "bbg/formats/facts/fact_drawing.h"
#include "bbg/formats/facts/fact_writer.h"
#include "bbg/formats/links/graph_writer.h"
#include "bbg/repo/axons.h"
#include "bbg/repo/fact_listing.h"
#include "bbg/state/particle.h"

#include "row_printer.h"

namespace bbg::cli {
namespace {

Exit export_particles(Context& context, const Arguments& arguments, GraphOutput format) {
  if (arguments.has("--around") || (format != GraphOutput::csv && format != GraphOutput::jsonl))
    fail(ErrorKind::invalid_input, "--particles lists them all, as csv or jsonl");
  std::vector<ParticleTotals> particles;
  context.repository().read_state(context.commit_to_read(),
                                  [&](StateReader& state) { particles = all_particles(state); });

  Rows table{.columns = {{"name"}, {"energy"}, {"rank"}}};
  table.rows.reserve(particles.size());
  for (ParticleTotals& particle : particles)
    table.rows.push_back({std::move(particle.name), particle.energy, particle.rank});
  print_rows(context, table, format == GraphOutput::csv ? RowFormat::csv : RowFormat::jsonl,
             csv_style(arguments));
  return Exit::done;
}

Exit export_facts(Context& context, const Arguments& arguments, GraphOutput format, std::uint64_t depth) {
  Store& store = context.repository().store();
  const std::optional<std::string> centre = arguments.find("--around");
  const Commit commit = context.commit_to_read();
  const Checkpoint checkpoint = commit.read_checkpoint(store);
  FactListing listing;
  context.repository().read_state(commit, [&](StateReader& state) {
    listing = centre ? FactListing::around(state, checkpoint.suite(), id_of(Name::parse(*centre)), depth)
                     : FactListing::all(state);
  });

  const TextOutput output = context.console().output();
  if (format == GraphOutput::csv || format == GraphOutput::jsonl) {
    listing.write(store, *fact_writer(format == GraphOutput::csv ? FactOutput::csv : FactOutput::facts,
                                      output, csv_style(arguments)));
    return Exit::done;
  }
  FactDrawing drawing(format == GraphOutput::dot ? FactDrawing::Format::dot : FactDrawing::Format::graphml,
                      output);
  listing.write(store, drawing);
  drawing.finish();
  return Exit::done;
}

Exit run_export(Context& context, const Arguments& arguments) {
  const GraphOutput format = graph_output_named(chosen_format(arguments, "jsonl").value_or("csv"));
  const std::optional<std::string> centre = arguments.find("--around");
  if (!centre && arguments.has("--depth"))
    fail(ErrorKind::invalid_input, "--depth needs a particle; name one with --around");
  if (arguments.has("--particles") && arguments.has("--facts"))
    fail(ErrorKind::invalid_input, "give --particles or --facts, not both");
  if (arguments.has("--particles")) return export_particles(context, arguments, format);
  const std::uint64_t depth = arguments.number("--depth").value_or(1);
  if (arguments.has("--facts")) return export_facts(context, arguments, format, depth);

  const Commit commit = context.commit_to_read();
  const Checkpoint checkpoint = commit.read_checkpoint(context.repository().store());
  const HashSuite& suite = checkpoint.suite();
  std::vector<AxonWeights> axons;
  context.repository().read_state(commit, [&](ProvableState& state) {
    axons =
        centre ? axons_around(state, suite, ParticleRef::parse(*centre).id(suite), depth) : all_axons(state);
  });

  std::vector<NamedAxon> named;
  named.reserve(axons.size());
  for (const AxonWeights& axon : axons) named.push_back({axon.from, axon.to, axon.weight});
  write_graph(format, named, context.console().output(), csv_style(arguments));
  return Exit::done;
}

constexpr auto graph_output_choices =
    std::to_array<Choice>({{"csv", "the default"}, {"jsonl"}, {"dot"}, {"graphml"}});

}  // namespace

Command export_command() {
  return {
      "export",
      "Print the links, summed for each pair of names, or the facts",
      "bbg export --format dot --around curl --depth 2",
      {
          {"--format", Takes::value, "How to print them", "FORMAT", graph_output_choices},
          spreadsheet_option,
          {"--around", Takes::value, "Only what is near this name, in either direction", "P"},
          {"--depth", Takes::value, "How many links or facts away from it; 1 by default", "N"},
          {"--facts", Takes::flag, "Print the facts instead, as edges labelled with their attributes"},
          {"--particles", Takes::flag, "Print the names instead, with energy and rank, highest rank first"},
          at_option,
      },
      run_export};
}

}  // namespace bbg::cli
