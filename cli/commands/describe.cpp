#include "bbg/base/text.h"
#include "bbg/proof/answer_json.h"
#include "bbg/repo/commits/touched_axons.h"
#include "bbg/repo/overview.h"
#include "bbg/repo/readable_state.h"

#include "row_printer.h"

namespace bbg::cli {
namespace {

struct Section {
  std::string_view key;
  std::string_view heading;
  Rows table;
};

/// One object under --json, and otherwise each table that has rows, under its heading.
void print_sections(Context& context, std::string_view summary,
                    const std::function<void(JsonWriter&)>& fields, std::span<const Section> sections) {
  context.print_item(summary, [&](JsonWriter& json) {
    fields(json);
    for (const Section& section : sections) {
      json.key(section.key).begin_array();
      for (const Row& row : section.table.rows) {
        write_cells(json.begin_object(), section.table, row);
        json.end_object();
      }
      json.end_array();
    }
  });
  for (const Section& section : sections) {
    if (context.wants_json() || section.table.rows.empty()) continue;
    context.console().line('\n', section.heading);
    Rows table = section.table;
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      if (table.columns[i].name != "lang") continue;
      table.columns[i].detail =
          std::ranges::all_of(table.rows, [&](const Row& row) { return row[i] == Cell(std::monostate()); });
    }
    print_rows(context, table, RowFormat::table);
  }
}

void describe_all(Context& context) {
  Repository& repository = context.repository();
  const Commit commit = context.commit_to_read();
  Overview overview;
  repository.healing_index([&] {
    IndexedState state = readable_state(repository, commit, suite_at(repository.store(), commit));
    overview = Overview::of(state);
  });
  Rows graphs{{{"graph"}, {"facts"}}};
  for (const GraphLeaf& graph : overview.graphs) graphs.rows.push_back({graph.name, graph.facts});
  Rows attributes{{{"a"}, {"facts"}, {"type"}, {"lang"}, {"datatype"}}};
  const auto if_any = [](const std::string& text) {
    return text.empty() ? Cell(std::monostate()) : Cell(text);
  };
  for (const auto& [use, facts] : overview.attributes)
    attributes.rows.push_back({use.name, facts, use.type, if_any(use.language), if_any(use.datatype)});
  print_sections(
      context, concat(counted(overview.facts, "fact"), " and ", counted(overview.axons, "link")),
      [&](JsonWriter& json) { json.field("facts", overview.facts).field("links", overview.axons); },
      std::to_array<Section>({{"graphs", "Named graphs", graphs}, {"attributes", "Attributes", attributes}}));
}

void describe_name(Context& context, const std::string& name) {
  const std::string word = name == any_word ? concat(text_prefix, name) : name;
  const std::string particle = particle_named_like(name).spelling();
  const auto rows_of = [&](std::vector<std::string> claim) -> Rows {
    return context.get(Claim::parse(std::move(claim)));
  };
  const auto sections =
      std::to_array<Section>({{"about", "Its facts", rows_of({"facts", word, "_", "_"})},
                              {"mentions", "Facts that point at it", rows_of({"facts", "_", "_", word})},
                              {"out", "Links out", rows_of({"out", particle})},
                              {"in", "Links in", rows_of({"in", particle})}});
  const bool is_known =
      std::ranges::any_of(sections, [](const Section& each) { return !each.table.rows.empty(); });
  print_sections(
      context, is_known ? printable(name) : concat("No fact or link has the name ", quote(name)),
      [&](JsonWriter& json) { json.field("name", name); }, sections);
}

Exit run_describe(Context& context, const Arguments& arguments) {
  arguments.has("NAME") ? describe_name(context, arguments.get("NAME")) : describe_all(context);
  return Exit::done;
}

}  // namespace

Command describe_command() {
  return {"describe",
          "Show the graphs and attributes that are here, or all that is known of one name",
          "bbg describe LHR",
          {{"NAME", Takes::optional, "An entity, or an end of links"}, at_option},
          run_describe};
}

}  // namespace bbg::cli
