#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_reader.h"
#include "bbg/formats/tables/table_start.h"
#include "bbg/repo/local/stage.h"
#include "bbg/trible/fact_encoder.h"

#include "context.h"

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

Exit run_add(Context& context, const Arguments& arguments) {
  const std::optional<std::string> format = arguments.find("--format");
  if (arguments.has("--blob") &&
      (format || arguments.has("--id") || arguments.has("--separator") || arguments.has("--vectors"))) {
    fail(ErrorKind::invalid_input,
         "--blob stores a file without reading it, so it takes no --format, --id, --separator or --vectors");
  }
  FactOptions options{.id = arguments.find("--id"), .vectors = arguments.list("--vectors")};
  options.typed = arguments.has("--typed");
  options.types = arguments.all("--type");
  options.base = arguments.find("--base");
  if (arguments.has("--blob") && (options.typed || !options.types.empty() || options.base))
    fail(ErrorKind::invalid_input,
         "--blob stores a file without reading it, so it takes no --typed, --type or --base");
  if (format && format != "tribles") options.format = fact_format_named(*format);
  if (const auto separator = arguments.find("--separator")) options.separator = separator_named(*separator);

  FactEncoder encoder(context.repository().store());
  std::vector<Handle> blobs;
  for (const Path file : arguments.all("FILE")) {
    if (arguments.has("--blob")) {
      blobs.push_back(add_blob(file, encoder));
    } else if (format ? format == "tribles" : file.extension() == ".tribles") {
      add_tribles(file, encoder);
    } else {
      const TextInput input = TextInput::load(file, data_limit, context.console());
      if (trim(input.text()).empty()) context.console().warn(concat(input.name(), " is empty"));
      read_facts(input, options, encoder, context.console());
    }
  }
  if (encoder.missing_files() > 0) {
    context.console().warn(concat("the content of ", counted(encoder.missing_files(), "file"),
                                  " that these facts refer to is not here; 'bbg add --blob' adds it"));
  }

  const FactChange change = encoder.finish();
  if (!change.content.empty()) Stage(context.location()).add(change);
  context.report(concat("Staged ", counted(change.content.size(), "fact")),
                 [&](JsonWriter& json) { json.field("facts", change.content.size()).field("blobs", blobs); });
  return Exit::done;
}

constexpr auto fact_input_choices =
    std::to_array<Choice>({{"csv"}, {"tsv"}, {"json"}, {"jsonl"}, {"nt"}, {"ttl"}, {"facts"}, {"tribles"}});

}  // namespace

Command add_command() {
  return {"add",
          "Stage the facts in some files, all or none",
          "bbg add airports.csv --id code",
          {
              {"FILE", Takes::many, "Plain or zstd-compressed; - is standard input", ValueKind::file},
              {"--id", Takes::value, "The column or key that names each entity; 'id' by default", "COL"},
              {"--format", Takes::value, "Detected by default", "FORMAT", fact_input_choices},
              separator_option,
              {"--vectors", Takes::value,
               "Keep the JSON arrays of numbers under these keys whole and in order", "KEY,..."},
              {"--typed", Takes::flag, "Read numbers, booleans and dates as such, not as text"},
              {"--type", Takes::value,
               "Read COL as string, integer, number, boolean, date or entity; may be repeated", "COL=TYPE"},
              {"--base", Takes::value, "Resolve relative IRIs in Turtle against this one", "IRI"},
              {"--blob", Takes::flag, "Store each file as it is, with facts for its content and size"},
          },
          run_add};
}

}  // namespace bbg::cli
