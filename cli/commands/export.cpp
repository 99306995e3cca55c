#include "bbg/formats/links/graph_writer.h"
#include "bbg/repo/axons.h"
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

Exit run_export(Context& context, const Arguments& arguments) {
  const GraphOutput format = graph_output_named(chosen_format(arguments, "jsonl").value_or("csv"));
  const std::optional<std::string> centre = arguments.find("--around");
  if (!centre && arguments.has("--depth"))
    fail(ErrorKind::invalid_input, "--depth needs a particle; name one with --around");
  if (arguments.has("--particles")) return export_particles(context, arguments, format);
  const std::uint64_t depth = arguments.number("--depth").value_or(1);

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
      "Print the links, summed for each pair of names",
      "bbg export --format dot --around curl --depth 2",
      {
          {"--format", Takes::value, "How to print them", "FORMAT", graph_output_choices},
          spreadsheet_option,
          {"--around", Takes::value, "Only the links near this name, in either direction", "P"},
          {"--depth", Takes::value, "How many links away from it; 1 by default", "N"},
          {"--particles", Takes::flag, "Print the names instead, with energy and rank, highest rank first"},
          at_option,
      },
      run_export};
}

}  // namespace bbg::cli
