#include "fact_input.h"

#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_reader.h"
#include "bbg/formats/tables/table_start.h"
#include "bbg/state/facts/graphs.h"
#include "bbg/trible/fact_encoder.h"

namespace bbg::cli {
namespace {

void add_tribles(const Path& path, FactEncoder& encoder) {
  File file = File::open_input(path, data_limit);
  const FileBytes bytes(file);
  if (bytes.view().size() % sizeof(Trible) != 0) {
    fail(ErrorKind::invalid_input, file.path().string(),
         " is not raw tribles: its size is not a multiple of 64");
  }
  for (std::size_t at = 0; at < bytes.view().size(); at += sizeof(Trible)) {
    Trible trible;
    std::memcpy(&trible, &bytes.view()[at], sizeof trible);
    if (trible.entity == Id() || trible.attribute == Id()) {
      fail(ErrorKind::invalid_input, file.path().string(), ": the trible at offset ", at, " has a zero id");
    }
    encoder.add_trible(trible);
  }
}

/// Returns the blob's handle.
Handle add_blob(const Path& path, FactEncoder& encoder) {
  File file = File::open_input(path, data_limit);
  const std::string name = file.path().filename();
  if (!is_utf8(name))
    fail(ErrorKind::invalid_input, "the file name ", quote(name), " is not UTF-8; rename the file");
  const Blob blob = Blob::owning(FileBytes(file));
  encoder.add_file(name, blob);
  return blob.handle;
}

FactOptions fact_options_in(const Arguments& arguments) {
  const std::optional<std::string> format = arguments.find("--format");
  for (const std::string_view option :
       {"--format", "--id", "--separator", "--vectors", "--typed", "--type", "--base"}) {
    if (arguments.has("--blob") && arguments.has(option))
      fail(ErrorKind::invalid_input, "--blob stores a file without reading it, so it takes no ", option);
  }
  FactOptions options{.id = arguments.find("--id"), .vectors = arguments.list("--vectors")};
  options.typed = arguments.has("--typed");
  options.types = arguments.all("--type");
  options.base = arguments.find("--base");
  if (format && format != "tribles") options.format = fact_format_named(*format);
  if (const auto separator = arguments.find("--separator")) options.separator = separator_named(*separator);
  return options;
}

constexpr auto fact_input_choices =
    std::to_array<Choice>({{"csv"}, {"tsv"}, {"json"}, {"jsonl"}, {"nt"}, {"ttl"}, {"facts"}, {"tribles"}});

}  // namespace

std::vector<Parameter> with_fact_input_options(std::vector<Parameter> first) {
  first.insert(
      first.end(),
      {
          {"--id", Takes::value, "The column or key that names each entity; 'id' by default", "COL"},
          {"--format", Takes::value, "Detected by default", "FORMAT", fact_input_choices},
          separator_option,
          {"--vectors", Takes::value, "Keep the JSON arrays of numbers under these keys whole and in order",
           "KEY,..."},
          {"--typed", Takes::flag, "Read numbers, booleans and dates as such, not as text"},
          {"--type", Takes::value,
           "Read COL as string, integer, number, boolean, date or entity; may be repeated", "COL=TYPE"},
          {"--base", Takes::value, "Resolve relative IRIs in Turtle against this one", "IRI"},
      });
  return first;
}

FactInput read_fact_files(Context& context, const Arguments& arguments, std::span<const std::string> files) {
  FactInput result;
  FactOptions options = fact_options_in(arguments);
  if (arguments.has("--update")) {
    options.on_no_value = [&](const Name& entity, const Name& attribute) {
      result.empty_cells.push_back({id_of(entity), attribute.spelling()});
    };
  }
  const std::optional<std::string> format = arguments.find("--format");
  FactEncoder encoder(context.repository().store());
  for (const Path file : files) {
    if (arguments.has("--blob")) {
      result.blobs.push_back(add_blob(file, encoder));
    } else if (format ? format == "tribles" : file.extension() == ".tribles") {
      add_tribles(file, encoder);
    } else {
      const TextInput input = TextInput::load(file, data_limit, context.console());
      const bool is_empty = trim(input.text()).empty();
      // That is what a failed download looks like, and it would remove every fact.
      if (is_empty && arguments.has("--replace"))
        fail(ErrorKind::invalid_input, input.name(),
             " is empty; to remove a whole graph, use 'bbg rm --graph'");
      if (is_empty) context.console().warn(concat(input.name(), " is empty"));
      read_facts(input, options, encoder, context.console());
    }
  }
  if (encoder.missing_files() > 0) {
    context.console().warn(concat("the content of ", counted(encoder.missing_files(), "file"),
                                  " that these facts refer to is not here; 'bbg add --blob' adds it"));
  }
  result.facts = encoder.finish();
  return result;
}

std::optional<std::string> chosen_graph(const Arguments& arguments) {
  std::optional<std::string> graph = arguments.find("--graph");
  if (graph) check_graph_name(*graph, ErrorKind::invalid_input);
  return graph;
}

}  // namespace bbg::cli
