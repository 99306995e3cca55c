#include "bbg/base/text.h"
#include "bbg/sync/transfer.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run(Context& context, const Arguments& arguments) {
  const std::string url = absolute_url(arguments.get("URL"));
  Path source = url;
  while (source.has_relative_path() && (!source.has_filename() || source.filename() == ".bbg"))
    source = source.parent_path();
  const bool has_suffix = source.extension() == ".pile" || source.extension() == ".bbg";
  const std::string folder = arguments.find("DIR").value_or(has_suffix ? source.stem() : source.filename());

  const Fetched fetched =
      clone(url, folder, arguments.has("--bare"), Clock::from_environment(), context.runtime());
  context.report(
      concat("Cloned and checked ", counted(fetched.changes.size(), "branch"), " into ", printable(folder)),
      [&](JsonWriter& json) {
        json.field("path", std::filesystem::canonical(folder).string())
            .field("branches", fetched.changes.size());
        json.field("blobs", fetched.traffic.blobs).field("bytes", fetched.traffic.bytes);
      });
  return Exit::done;
}

}  // namespace

Command clone_command() {
  return {"clone",
          "Copy a repository, checking every hash, signature and root",
          "bbg clone ../team mine",
          {
              {"URL", Takes::one, "A repository's folder or a pile file"},
              {"DIR", Takes::optional, "A new or empty folder; named after URL by default"},
              {"--bare", Takes::flag, "Put its files directly in DIR, as a place to push to"},
          },
          run};
}

}  // namespace bbg::cli
