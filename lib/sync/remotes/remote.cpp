#include "bbg/sync/remotes/remote.h"

namespace bbg {

Json json_of(const RemoteBranch& branch) {
  return Json()
      .set("name", branch.name)
      .set("id", branch.id)
      .set("metadata", branch.metadata)
      .set("commit", branch.head);
}

Json json_of(const Advertisement& advertisement) {
  Json::Array branches;
  for (const RemoteBranch& branch : advertisement.branches) branches.push_back(json_of(branch));
  Json json = Json().set("repo", advertisement.genesis).set("current_branch", advertisement.current_branch);
  return json.set("branches", branches).set("accepts_any_history", advertisement.accepts_any_history);
}

RemoteBranch read_remote_branch(const Json& json) {
  return {json.hash_at<Id>("id"), json.hash_at<Handle>("metadata"), json.string_at("name"),
          json.find_hash<Handle>("commit")};
}

Advertisement read_advertisement(const Json& json) {
  Advertisement advertisement{{},
                              json.string_at("current_branch"),
                              json.find_hash<GenesisId>("repo"),
                              json.flag_at("accepts_any_history")};
  std::ranges::transform(json.array_at("branches"), std::back_inserter(advertisement.branches),
                         read_remote_branch);
  return advertisement;
}

Traffic Traffic::of(const BlobBuffer& buffer) {
  Traffic traffic{buffer.blobs().size()};
  for (const Blob& blob : buffer.blobs()) traffic.bytes += blob.bytes.size();
  return traffic;
}

void ListingRemote::download(std::span<const RemoteBranch> wanted, const Holdings& held, BlobBuffer& into) {
  std::vector<Handle> handles = blobs_for(wanted, held.heads);
  std::erase_if(handles, [&](const Handle& handle) { return held.blobs.contains(handle); });
  get_blobs(handles, into);
}

std::optional<Traffic> ListingRemote::upload(const BranchSwap& swap, std::span<const Handle> needed,
                                             BlobSource& blobs, const Clock& clock) {
  BlobBuffer outgoing;
  for (const Handle& handle : lacking(needed)) outgoing.put(blobs.get(handle, "blob"));
  const Traffic traffic = Traffic::of(outgoing);
  return push(swap, outgoing, clock) ? std::optional(traffic) : std::nullopt;
}

}  // namespace bbg
