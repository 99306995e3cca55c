#include "bbg/sync/connect.h"

#include "bbg/base/text.h"
#include "bbg/files/offered_shares.h"
#include "bbg/names/document_backend.h"
#include "bbg/names/dynamo_backend.h"
#include "bbg/repo/ledgers.h"
#include "bbg/sync/remotes/bucket_remote.h"
#include "bbg/sync/remotes/disk_remote.h"
#include "bbg/sync/remotes/http_names.h"
#include "bbg/sync/remotes/http_remote.h"
#include "bbg/sync/remotes/server_shares.h"

namespace bbg {
namespace {

bool is_server(std::string_view scheme) {
  return scheme == "http" || scheme == "https";
}

Path path_in(std::string_view url) {
  if (const std::size_t scheme_end = url.find("://"); scheme_end != std::string_view::npos)
    url.remove_prefix(scheme_end + 3);
  if (url.empty()) fail(ErrorKind::invalid_input, "a path cannot be empty");
  return std::filesystem::weakly_canonical(std::filesystem::absolute(url));
}

Location location_at(std::string_view url) {
  const Path path = absolute_url(url);
  const std::optional<Location> location =
      std::filesystem::is_regular_file(path) ? Location::of_pile(path) : Location::find(path);
  if (!location) fail(ErrorKind::invalid_input, "there is no repository or pile at ", path.string());
  return *location;
}

std::unique_ptr<NameService> names_on_disk(std::string_view url, const Clock& clock, const Runtime& runtime) {
  const Path path = path_in(url);
  if (scheme_of(url) == "sqlite" || path.extension() == ".sqlite" || path.extension() == ".db") {
    const std::optional<Location> owner = Location::find(path.parent_path());
    if (!owner || owner->names() != path)
      return std::make_unique<StoredNames>(std::make_shared<SqliteBackend>(path), clock);
    return Ledgers::open(*owner, clock, runtime);
  }
  if (std::filesystem::is_regular_file(path) && path.extension() != ".pile")
    fail(ErrorKind::invalid_input, path.string(),
         " is a file; for an SQLite nameservice, put sqlite:// before it");
  if (std::filesystem::is_regular_file(path) || Location::find(path))
    return Ledgers::open(location_at(url), clock, runtime);
  return std::make_unique<StoredNames>(std::make_shared<DocumentBackend>(path), clock);
}

}  // namespace

std::string absolute_url(std::string_view url) {
  const std::string scheme = scheme_of(url);
  if (scheme.empty() || scheme == "file") return path_in(url);
  const Url parsed = Url::parse(url);
  if (!is_server(scheme) && scheme != "s3")
    fail(ErrorKind::invalid_input, quote(url), " is not a remote; use a path, http://, https:// or s3://");
  is_server(scheme) ? parsed.query.allow_only({}) : parsed.query.allow_only({"endpoint", "region"});
  return std::string(url);
}

std::unique_ptr<Remote> open_remote(std::string_view url, const Runtime& runtime,
                                    const std::optional<std::string>& token) {
  const std::string scheme = scheme_of(url);
  if (is_server(scheme))
    return std::make_unique<HttpRemote>(ServerClient(Url::parse(url), token), runtime.reporter);
  if (scheme == "s3")
    return std::make_unique<BucketRemote>(std::make_shared<S3Bucket>(Url::parse(url)), runtime.reporter);
  return std::make_unique<DiskRemote>(location_at(url), runtime);
}

std::unique_ptr<ProofSource> open_proof_source(std::string_view url, const Runtime& runtime) {
  const std::string scheme = scheme_of(url);
  if (is_server(scheme))
    return std::make_unique<HttpRemote>(ServerClient(Url::parse(url), std::nullopt), runtime.reporter);
  if (scheme == "s3")
    fail(ErrorKind::invalid_input,
         "a bucket cannot make proofs; run 'bbg serve' in a full clone of it, and follow that");
  return std::make_unique<DiskProofs>(location_at(url), runtime);
}

std::unique_ptr<ShareSource> open_share_source(std::string_view url, const ListedFile& file,
                                               const Runtime& runtime) {
  const std::string scheme = scheme_of(url);
  if (is_server(scheme))
    return std::make_unique<ServerShares>(ServerClient(Url::parse(url), std::nullopt), file);
  if (scheme == "s3")
    fail(ErrorKind::invalid_input,
         "a bucket holds no shares; clone it, or ask a server that has a clone of it");
  const Location location = location_at(url);
  Repository repository = Repository::open(location, runtime);
  return offered_shares(repository, location, file.cid, file.commitment.shares_root);
}

std::unique_ptr<NameService> open_names(std::string_view url, const Clock& clock, const Runtime& runtime,
                                        const std::optional<std::string>& token) {
  const std::string scheme = scheme_of(url);
  if (scheme.empty() || scheme == "file" || scheme == "sqlite") return names_on_disk(url, clock, runtime);
  const Url parsed = Url::parse(url);
  if (is_server(scheme)) return std::make_unique<HttpNames>(ServerClient(parsed, token));
  if (scheme == "s3")
    return std::make_unique<StoredNames>(
        std::make_shared<DocumentBackend>(std::make_shared<S3Bucket>(parsed)), clock);
  if (scheme == "dynamodb")
    return std::make_unique<StoredNames>(std::make_shared<DynamoBackend>(DynamoTable(parsed)), clock);
  fail(ErrorKind::invalid_input, quote(url),
       " is not a nameservice; use a path, sqlite://, http(s)://, s3:// or dynamodb://");
}

}  // namespace bbg
