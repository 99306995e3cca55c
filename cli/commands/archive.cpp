#include "bbg/base/text.h"
#include "bbg/state/tag_name.h"
#include "bbg/upkeep/gc.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run_archive(Context& context, const Arguments& arguments) {
  if (!arguments.has("--output")) fail(ErrorKind::invalid_input, "name a file for the archive with -o");
  const std::string file = arguments.get("--output");
  PileStore store = context.open_pile();
  const StateIndex& index = context.repository().index();
  if (file == "-") {
    if (context.console().output_is_terminal())
      fail(ErrorKind::invalid_input, "an archive is binary; send it to a file or a pipe");
    const TemporaryFolder scratch;
    write_archive(store, scratch.path() / "archive.pile", &index);
    File archive = File::open_input(scratch.path() / "archive.pile");
    context.console().write(as_text(FileBytes(archive).view()));
    return Exit::done;
  }

  const PileStore::Selection written = write_archive(store, file, &index);
  const std::uint64_t size = std::filesystem::file_size(file);
  const auto tags =
      static_cast<std::size_t>(std::ranges::count_if(written.branches, [&](const BranchPointer& pointer) {
        return names_tag(Branch::read(store, pointer).name);
      }));
  const std::size_t branches = written.branches.size() - tags;
  context.report(
      concat("Archived ", counted(branches, "branch"), tags > 0 ? " and " + counted(tags, "tag") : "", " in ",
             printable(file), ": ", counted(size, "byte")),
      [&](JsonWriter& json) {
        json.field("file", file)
            .field("branches", branches)
            .field("tags", tags)
            .field("blobs", written.blobs.size())
            .field("bytes", size);
      });
  return Exit::done;
}

}  // namespace

Command archive_command() {
  return {"archive",
          "Write every branch and tag to one self-contained file",
          "bbg archive -o 2026.pile",
          {{"-o,--output", Takes::value, "The file to write; - is standard output", "FILE", ValueKind::file}},
          run_archive,
          "Read it with --pile FILE, or clone it."};
}

}  // namespace bbg::cli
