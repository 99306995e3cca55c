// The server's routes for clone, fetch and push.
#include "bbg/sync/bundle.h"
#include "bbg/sync/remotes/http_remote.h"
#include "bbg/sync/server/routes.h"

namespace bbg {
namespace {

/// How long the uploads of a push that never came are kept.
constexpr std::chrono::hours upload_lifetime{24};
/// There is room for this many of the largest pushes. Beyond that, the oldest uploads go.
constexpr std::uint64_t waiting_pushes = 2;

/// A worker's blobs, among which a missing one is the client's fault.
class OfferedBlobs final : public BlobSource {
 public:
  explicit OfferedBlobs(Worker& worker) : worker_(worker) {}

  std::optional<Blob> find(const Handle& handle) override {
    if (worker_.blob_in_pieces && worker_.blob_in_pieces->handle == handle) return worker_.blob_in_pieces;
    std::optional<Blob> blob = worker_.store().find(handle);
    if (!blob) fail(ErrorKind::invalid_input, "there is no blob ", handle, "; fetch again");
    if (blob->bytes.size() > bundle_capacity) worker_.blob_in_pieces = blob;
    return blob;
  }

 private:
  Worker& worker_;
};

std::vector<Handle> handles_at(const Json& request, std::string_view key) {
  std::vector<Handle> handles;
  for (const Json& item : request.array_at(key)) handles.push_back(item.hash<Handle>(key));
  return handles;
}

/// Reports `damaged` as a fault in what the client named or sent, which is by far the likelier.
Reply blaming_client(const Call& call, std::string_view what, const std::function<Reply()>& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged) throw;
    const std::string message = concat(what, ": ", error.what());
    call.service.runtime.reporter.warn(message);
    return Reply::error(422, message);
  }
}

Reply repository(Call& call) {
  call.parameters.allow_only({});
  const ServiceOptions& options = call.service.options;
  Json json = json_of(call.service.reader()->remote.advertise());
  return Reply::of(json.set("writable", options.token.has_value()).set("max_push", options.push_bytes));
}

Reply list_blobs(Call& call) {
  const Json request = call.json();
  std::vector<RemoteBranch> wanted;
  std::ranges::transform(request.array_at("wanted"), std::back_inserter(wanted), read_remote_branch);
  const std::optional<Handle> after = request.find_hash<Handle>("after");
  const auto worker = call.service.reader();
  worker->store().refresh();
  return blaming_client(call, "the blobs cannot be listed", [&] {
    const std::vector<Handle> all = worker->remote.blobs_for(wanted, handles_at(request, "known"));
    const std::span<const Handle> rest(after ? std::ranges::upper_bound(all, *after) : all.begin(),
                                       all.end());
    return Reply::of(bytes_of_handles(rest.first(std::min(rest.size(), handles_per_page))));
  });
}

Reply bundle(Call& call) {
  call.parameters.allow_only({"piece"});
  const std::vector<Handle> handles = read_handles(as_bytes(call.body));
  const auto worker = call.service.reader();
  worker->store().refresh();
  OfferedBlobs blobs(*worker);
  return Reply::of(BundleWriter(blobs, handles, call.number("piece", 0)).next());
}

Reply lacking_blobs(Call& call) {
  const auto worker = call.service.reader();
  worker->store().refresh();
  return Reply::of(bytes_of_handles(worker->remote.lacking(read_handles(as_bytes(call.body)))));
}

Reply list_uploads(Call& call) {
  return Reply::of(bytes_of_handles(call.service.uploads.list()));
}

Reply upload(Call& call) {
  const Spool& uploads = call.service.uploads;
  uploads.trim(waiting_pushes * call.service.options.push_bytes, upload_lifetime);
  return Reply::of(Json().set("upload", uploads.put(as_bytes(call.body))));
}

Reply receive(const Call& call, const BranchSwap& swap, std::span<const Handle> uploads, Worker& worker) {
  BlobBuffer blobs;
  BundleReader reader(blobs, call.service.options.push_bytes);
  for (const Handle& digest : uploads) {
    // An upload that is gone may have been stored by an earlier try. If not, the checks will miss its blobs.
    const std::optional<Blob> uploaded = call.service.uploads.find(digest);
    if (uploaded)
      blame_malformed(ErrorKind::damaged, concat("upload ", digest), [&] { reader.add(uploaded->bytes); });
  }
  const bool moved = worker.remote.push(swap, blobs, call.service.options.clock);
  return Reply::of(Json().set("result", moved ? "updated" : "conflict"), moved ? 200 : 409);
}

Reply push_branch(Call& call) {
  const Json request = call.json();
  const BranchSwap swap{request.hash_at<Id>("id"), request.find_hash<Handle>("expected"),
                        request.hash_at<Handle>("metadata")};
  const std::vector<Handle> uploads = handles_at(request, "uploads");
  const auto worker = call.service.writer();
  const auto discard_uploads = [&] {
    for (const Handle& digest : uploads) call.service.uploads.remove(digest);
  };
  try {
    Reply reply =
        blaming_client(call, "the push is refused", [&] { return receive(call, swap, uploads, *worker); });
    // After a conflict the uploads are kept, since most will be part of the next push too.
    if (reply.status != 409 || uploads.size() == 1) discard_uploads();
    return reply;
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::invalid_input) discard_uploads();
    throw;
  }
}

}  // namespace

std::span<const Route> transfer_routes() {
  using enum Route::Access;
  static constexpr auto routes = std::to_array<Route>({
      {"GET", "/v1/repository", read, repository},
      {"POST", "/v1/blobs/list", read, list_blobs},
      {"POST", "/v1/bundle", read, bundle},
      {"POST", "/v1/blobs/lacking", write, lacking_blobs},
      {"GET", "/v1/uploads", write, list_uploads},
      {"POST", "/v1/uploads", write, upload},
      {"POST", "/v1/push", write, push_branch},
  });
  return routes;
}

}  // namespace bbg
