#include "bbg/sync/remotes/http_remote.h"

#include "bbg/proof/proof_file.h"
#include "bbg/sync/bundle.h"

namespace bbg {
namespace {

using namespace std::chrono_literals;

/// For work that may walk or replay a long history before the reply starts.
constexpr auto time_to_read = 60s;
constexpr auto time_to_check = 600s;
constexpr std::size_t fewest_asked = 256;

}  // namespace

Advertisement HttpRemote::advertise() {
  return server_.ask({"GET", "repository"}, [this](const Json& reply) {
    max_push_ = reply.whole_at("max_push", UINT64_MAX);
    return read_advertisement(reply);
  });
}

std::vector<Handle> HttpRemote::blobs_for(std::span<const RemoteBranch> wanted,
                                          std::span<const Handle> known) {
  Json::Array branches;
  for (const RemoteBranch& branch : wanted) branches.push_back(json_of(branch));
  Json request = Json().set("wanted", branches).set("known", Json::array_of(known));
  std::vector<Handle> handles;
  for (bool has_more = true; has_more;) {
    const std::string body = request.text();
    const std::vector<Handle> page = ask_for_handles(
        {.method = "POST", .route = "blobs/list", .body = as_bytes(body), .extra_time = time_to_read});
    has_more = page.size() >= handles_per_page;
    if (has_more && !handles.empty() && page.front() <= handles.back())
      fail(ErrorKind::io, "the list of blobs from ", server_.url(), " does not advance");
    if (has_more) request.set("after", page.back());
    handles.insert(handles.end(), page.begin(), page.end());
    if (bytes_of_handles(handles).size() > Downloads::size_limit())
      fail(ErrorKind::io, server_.url(), " lists more blobs than a download may have");
  }
  return handles;
}

void HttpRemote::get_blobs(std::span<const Handle> handles, BlobBuffer& into) {
  downloads_.run([&] {
    BundleReader reader(into, Downloads::size_limit());
    const auto is_wanted = [&](const Handle& handle) {
      return std::ranges::find(handles, handle) != handles.end();
    };
    for (const Handle& digest : downloads_.list()) {
      if (const std::optional<Blob> bundle = downloads_.find(digest)) reader.add(bundle->bytes, is_wanted);
    }
    std::vector<Handle> missing;
    std::ranges::remove_copy_if(handles, std::back_inserter(missing),
                                [&](const Handle& handle) { return into.contains(handle); });

    // Each request names about twice what the last bundle held, so that few handles are sent twice.
    std::size_t asked = max_bundle_blobs;
    for (std::span<const Handle> rest = missing; !rest.empty();) {
      reporter_.progress("Downloading", missing.size() - rest.size(), missing.size());
      const std::uint64_t piece = reader.missing_piece(rest.front());
      const HttpReply reply =
          server_.send({.method = "POST",
                        .route = "bundle",
                        .query = {{"piece", concat(piece)}},
                        .body = bytes_of_handles(rest.first(std::min(asked, rest.size()))),
                        .reply_limit = max_bundle_size});
      reader.add(as_bytes(reply.body));
      std::size_t arrived = 0;
      while (arrived < rest.size() && into.contains(rest[arrived])) ++arrived;
      if (arrived == 0 && reader.missing_piece(rest.front()) <= piece)
        fail(ErrorKind::malformed, "it lacks blob ", rest.front());
      downloads_.keep(as_bytes(reply.body));
      rest = rest.subspan(arrived);
      asked = std::clamp(2 * arrived, fewest_asked, max_bundle_blobs);
    }
  });
}

std::vector<Handle> HttpRemote::lacking(std::span<const Handle> handles) {
  std::vector<Handle> missing;
  for (std::size_t start = 0; start < handles.size(); start += max_bundle_blobs) {
    const std::span part = handles.subspan(start, std::min(max_bundle_blobs, handles.size() - start));
    std::vector<Handle> named = ask_for_handles(
        {.method = "POST", .route = "blobs/lacking", .body = bytes_of_handles(part), .writes = true});
    std::ranges::sort(named);
    // Only what was offered is sent, or a server could ask for the blobs of any other branch.
    std::ranges::copy_if(part, std::back_inserter(missing),
                         [&](const Handle& handle) { return std::ranges::binary_search(named, handle); });
  }
  return missing;
}

bool HttpRemote::push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& /*clock*/) {
  if (const std::uint64_t size = Traffic::of(blobs).bytes; size > max_push_) {
    fail(ErrorKind::invalid_input, "this push has ", size, " bytes, and ", server_.url(), " takes at most ",
         max_push_, " bytes; push an earlier commit first, or raise its --max-push");
  }
  const std::vector<Handle> handles = handles_of(blobs);
  std::optional<std::vector<Handle>> uploaded;
  Json::Array digests;
  for (BundleWriter writer(blobs, handles); !writer.is_done();) {
    reporter_.progress("Uploading", handles.size() - writer.blobs_left(), handles.size());
    const Bytes bundle = writer.next();
    const Handle digest = handle_of(bundle);
    digests.emplace_back(digest);
    // A push of one bundle has nothing to resume.
    if (!uploaded && !writer.is_done())
      uploaded = ask_for_handles({.method = "GET", .route = "uploads", .writes = true});
    if (!uploaded || std::ranges::count(*uploaded, digest) == 0)
      std::ignore = server_.send({.method = "POST", .route = "uploads", .body = bundle, .writes = true});
  }
  const std::string body = Json()
                               .set("id", swap.id)
                               .set("expected", swap.expected)
                               .set("metadata", swap.desired)
                               .set("uploads", digests)
                               .text();
  return server_.ask({.method = "POST",
                      .route = "push",
                      .body = as_bytes(body),
                      .writes = true,
                      .extra_time = time_to_check},
                     [](const Json& reply) { return reply.string_at("result") == "updated"; });
}

Bytes HttpRemote::proof_of(const Claim& claim, std::string_view revision) {
  Fields form{{"at", revision}};
  for (const std::string& word : claim.words()) form.add("claim", word);
  if (claim.edges_only()) form.add("edges_only", "true");
  const std::string body = form.encode();
  const HttpReply reply = server_.send({.method = "POST",
                                        .route = "proof",
                                        .body = as_bytes(body),
                                        .reply_limit = max_proof_size,
                                        .extra_time = time_to_read});
  return to_bytes(as_bytes(reply.body));
}

std::vector<Handle> HttpRemote::ask_for_handles(const ServerCall& call) {
  const HttpReply reply = server_.send(call);
  return server_.reading([&] { return read_handles(as_bytes(reply.body)); });
}

}  // namespace bbg
