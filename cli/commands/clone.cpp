#include "bbg/base/text.h"
#include "bbg/net/url.h"
#include "bbg/sync/connect.h"
#include "bbg/sync/transfer.h"

#include "trust.h"

namespace bbg::cli {
namespace {

std::string folder_for(const std::string& url) {
  Path source = url;
  if (!scheme_of(url).empty()) {
    const Url parsed = Url::parse(url);
    source = parsed.path.empty() ? parsed.authority.substr(0, parsed.authority.rfind(':')) : parsed.path;
  }
  while (source.has_relative_path() && (!source.has_filename() || source.filename() == ".bbg"))
    source = source.parent_path();
  const bool has_suffix = source.extension() == ".pile" || source.extension() == ".bbg";
  return has_suffix ? source.stem() : source.filename();
}

Exit clone_light(Context& context, const Arguments& arguments, const std::string& url,
                 const std::string& folder) {
  if (arguments.has("--bare"))
    fail(ErrorKind::invalid_input, "a light clone cannot be bare, since it takes no push");
  const Anchor anchor = arguments.named_options().anchor();
  if (const Refusal refusal =
          LightClone::create(folder, url, *open_proof_source(url, context.runtime()), anchor))
    return report_refusal(context, *refusal);
  const Checkpoint checkpoint = LightClone(Location::in(folder)).checkpoint();
  context.report(
      concat("Made a light clone in ", printable(folder), " at root ", checkpoint.root(),
             "; 'bbg follow' adds claims"),
      [&](JsonWriter& json) {
        json.field("path", std::filesystem::canonical(folder).string()).field("light", true);
        json.field("root", checkpoint.root()).field("repo", checkpoint.genesis()).field("t", checkpoint.t());
      });
  return Exit::done;
}

Exit run_clone(Context& context, const Arguments& arguments) {
  const std::string url = absolute_url(arguments.get("URL"));
  const std::string folder = arguments.find("DIR").value_or(folder_for(url));
  if (arguments.has("--light")) return clone_light(context, arguments, url, folder);
  if (arguments.named_options().names_anchor())
    fail(ErrorKind::invalid_input,
         "--root, --trust, --repo, --branch, --tag and --min-t go with --light; a full clone has every "
         "branch");

  const Fetched fetched =
      clone(url, folder, arguments.has("--bare"), Clock::from_environment(), context.runtime());
  context.report(concat("Cloned and checked ", counted(fetched.changes.size(), "branch"),
                        fetched.tags.added.empty() ? "" : " and " + counted(fetched.tags.added.size(), "tag"),
                        " into ", printable(folder)),
                 [&](JsonWriter& json) {
                   json.field("path", std::filesystem::canonical(folder).string())
                       .field("light", false)
                       .field("branches", fetched.changes.size())
                       .field("tags", fetched.tags.added.size());
                   json.field("blobs", fetched.traffic.blobs).field("bytes", fetched.traffic.bytes);
                 });
  return Exit::done;
}

}  // namespace

Command clone_command() {
  return {
      "clone",
      "Copy a repository, checking every hash, signature and root",
      "bbg clone ../team mine",
      {
          url_word,
          {"DIR", Takes::optional, "A new or empty folder; named after URL by default", ValueKind::folder},
          {"--bare", Takes::flag, "Put its files directly in DIR, as a place to push to"},
          {"--light", Takes::flag, "Hold only proofs of the claims that you follow; needs --root or --trust"},
          root_option,
          trust_option,
          repo_option,
          branch_option,
          tag_option,
          min_t_option,
      },
      run_clone};
}

}  // namespace bbg::cli
