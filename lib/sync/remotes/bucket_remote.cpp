#include "bbg/sync/remotes/bucket_remote.h"

#include "bbg/names/document_backend.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/tag.h"
#include "bbg/repo/ledgers.h"
#include "bbg/sync/bundle.h"
#include "bbg/sync/receive.h"

namespace bbg {
namespace {

constexpr const char* contents_key = "bbg.json";
constexpr std::string_view contents_format = "bbg-bucket";
constexpr std::string_view pack_magic = "bbg-pack";
constexpr std::uint8_t bucket_version = 1;
constexpr std::string_view packs_folder = "packs/";
constexpr std::string_view bundles_folder = "bundles/";
constexpr std::uint64_t largest_object = 4 * max_bundle_size;

/// What one push brought. With the packs that it builds on, that is all that its branch reaches.
struct Pack {
  struct Base {
    Handle head;
    Handle pack;
  };

  std::vector<Base> bases;
  std::vector<Handle> further_bundles;
  ByteView first_bundle;  ///< Has the branch's metadata and name, and a tag's message.

  [[nodiscard]] static Pack decode(ByteView bytes) {
    ByteReader in(bytes);
    in.expect_format(pack_magic, bucket_version);
    Pack pack{std::vector<Base>(in.count(sizeof(Base)))};
    for (Base& base : pack.bases) base = {in.fixed<Handle>(), in.fixed<Handle>()};
    pack.further_bundles = read_handles(in.sized());
    pack.first_bundle = in.rest();
    return pack;
  }

  [[nodiscard]] ByteWriter encode() const {
    ByteWriter out;
    write_format(out, pack_magic, bucket_version);
    out.varint(bases.size());
    out.raw(std::as_bytes(std::span(bases)));
    out.sized(bytes_of_handles(further_bundles));
    out.raw(first_bundle);
    return out;
  }
};

/// Whether a held branch reaches `head`. Having the commit is not enough: it may be left from an interrupted
/// write, without the rest of its blobs.
bool holds_history_of(const Holdings& held, const std::optional<Handle>& head) {
  try {
    return head && held.blobs.contains(*head) && commits_between(held.blobs, held.heads, {&*head, 1}).empty();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged) throw;
    return false;
  }
}

}  // namespace

BucketRemote::BucketRemote(std::shared_ptr<S3Bucket> bucket, Reporter& reporter)
    : bucket_(std::move(bucket)), documents_(bucket_), reporter_(reporter), downloads_(bucket_->url_of("")) {}

Advertisement BucketRemote::advertise() {
  read_contents();
  return contents_.advertisement;
}

void BucketRemote::read_contents() {
  contents_ = {documents_.read(contents_key)};
  if (!contents_.document) return;
  blame_malformed(ErrorKind::io, concat("cannot read ", bucket_->url_of(contents_key)), [&] {
    const Json& body = contents_.document->body;
    if (body["format"] != Json(contents_format) || body["version"] != Json(bucket_version))
      fail(ErrorKind::malformed, "it is not version ", bucket_version, " of the format ", contents_format);
    contents_.advertisement = read_advertisement(body);
    for (const RemoteBranch& branch : contents_.advertisement.branches)
      contents_.packs[branch.name] = body["packs"].hash_at<Handle>(branch.name);
    contents_.ledger = body.find_string("ledger");
  });
}

void BucketRemote::download(std::span<const RemoteBranch> wanted, const Holdings& held, BlobBuffer& into) {
  downloads_.run([&] {
    BundleReader reader(into, Downloads::size_limit());
    std::vector<Handle> unread;
    for (const RemoteBranch& branch : wanted) {
      const Handle& pack = contents_.packs.at(branch.name);
      // The pack of a tag may bring back files that the branches have given up since its commit.
      if (!names_tag(branch.name) && holds_history_of(held, branch.head)) {
        reader.add(Pack::decode(get(packs_folder, pack).bytes).first_bundle);
      } else {
        unread.push_back(pack);
      }
    }
    std::set<Handle> seen(unread.begin(), unread.end());
    while (!unread.empty()) {
      const Blob stored = get(packs_folder, unread.back());
      unread.pop_back();
      const Pack pack = Pack::decode(stored.bytes);
      reader.add(pack.first_bundle);
      for (std::size_t done = 0; const Handle& digest : pack.further_bundles) {
        reporter_.progress("Downloading", done++, pack.further_bundles.size());
        reader.add(get(bundles_folder, digest).bytes);
      }
      for (const Pack::Base& base : pack.bases) {
        if (seen.insert(base.pack).second && !holds_history_of(held, base.head)) unread.push_back(base.pack);
      }
    }
  });
}

Blob BucketRemote::get(std::string_view folder, const Handle& digest) {
  if (std::optional<Blob> kept = downloads_.find(digest)) return std::move(*kept);
  const std::string key = concat(folder, digest);
  const std::optional<S3Bucket::Object> object = bucket_->get(key, largest_object);
  if (!object) fail(ErrorKind::io, bucket_->url_of(key), " is missing");
  ByteWriter bytes;
  bytes.raw(as_bytes(object->bytes));
  Blob blob = Blob::owning(std::move(bytes));
  if (blob.handle != digest) fail(ErrorKind::io, bucket_->url_of(key), " does not match its hash");
  downloads_.keep(blob.bytes);
  return blob;
}

std::optional<Traffic> BucketRemote::upload(const BranchSwap& swap, std::span<const Handle> needed,
                                            BlobSource& blobs, const Clock& /*clock*/) {
  bucket_->require_conditions();
  const Branch branch = Branch::read(blobs, {swap.id, swap.desired.value(), "the sender"});
  BlobBuffer outgoing;
  outgoing.put(blobs.get(branch.metadata, "branch metadata"));
  outgoing.put(as_bytes(branch.name));
  if (names_tag(branch.name)) {
    if (const Tag tag = Tag::read(blobs, branch); !tag.message.empty()) outgoing.put(as_bytes(tag.message));
  }
  for (const Handle& handle : needed) outgoing.put(blobs.get(handle, "blob"));

  if (!swap_branch(swap, branch, put_pack(outgoing), blobs)) return std::nullopt;
  return Traffic::of(outgoing);
}

Handle BucketRemote::put_pack(BlobBuffer& outgoing) {
  const std::vector<Handle> handles = handles_of(outgoing);
  BundleWriter writer(outgoing, handles);
  const Bytes first_bundle = writer.next();
  Pack pack{.first_bundle = first_bundle};
  for (const RemoteBranch& other : contents_.advertisement.branches) {
    if (other.head) pack.bases.push_back({*other.head, contents_.packs.at(other.name)});
  }
  while (!writer.is_done()) {
    reporter_.progress("Uploading", handles.size() - writer.blobs_left(), handles.size());
    const Bytes bundle = writer.next();
    const std::string key = concat(bundles_folder, pack.further_bundles.emplace_back(handle_of(bundle)));
    if (!bucket_->contains(key)) bucket_->put(key, bundle);
  }
  const Blob encoded = Blob::owning(pack.encode());
  bucket_->put(concat(packs_folder, encoded.handle), encoded.bytes);
  return encoded.handle;
}

bool BucketRemote::swap_branch(const BranchSwap& swap, const Branch& branch, const Handle& pack,
                               BlobSource& blobs) {
  const std::optional<Commit> state = last_state_of(blobs, Commit::read(blobs, branch.head.value()));
  const auto genesis = state ? std::optional(state->read_checkpoint(blobs).genesis()) : std::nullopt;
  for (Backoff backoff = Backoff::for_contention();; read_contents()) {
    Advertisement next = contents_.advertisement;
    if (genesis && next.genesis.value_or(*genesis) != genesis) refuse_unrelated();
    const auto old = std::ranges::find(next.branches, branch.name, &RemoteBranch::name);
    if ((old == next.branches.end() ? std::nullopt : std::optional(old->metadata)) != swap.expected)
      return false;

    if (old != next.branches.end()) next.branches.erase(old);
    next.branches.push_back({branch.id, branch.metadata, branch.name, branch.head});
    std::ranges::sort(next.branches, {}, &RemoteBranch::name);
    if (next.current_branch.empty() || branch.name == default_branch) next.current_branch = branch.name;
    if (genesis) next.genesis = genesis;
    if (state && !contents_.ledger) contents_.ledger = ledger_name_of(blobs, *state);
    contents_.packs[branch.name] = pack;

    Json body = json_of(next)
                    .erase("accepts_any_history")
                    .set("format", contents_format)
                    .set("version", bucket_version);
    body.set("packs", Json::Object(contents_.packs.begin(), contents_.packs.end()))
        .set("ledger", contents_.ledger);
    if (documents_.replace(contents_key, contents_.document, body)) return true;
    if (!backoff.wait()) return false;
  }
}

void BucketRemote::announce(const Branch& branch, BlobSource& blobs, const Clock& clock) {
  const Commit head = Commit::read(blobs, branch.head.value());
  const Address address{contents_.ledger.value_or(""), branch.name};
  if (!head.step || !address.is_valid()) return;
  const auto is_latest = [&] {
    const std::vector<RemoteBranch> branches = advertise().branches;
    return std::ranges::any_of(branches, [&](const RemoteBranch& listed) {
      return listed.name == branch.name && listed.head == head.id;
    });
  };
  try {
    StoredNames(std::make_shared<DocumentBackend>(bucket_), clock)
        .follow_branch(address, head.read_checkpoint(blobs).genesis(), ledger_head_of(head), is_latest);
  } catch (const Error& error) {
    reporter_.warn(
        concat("the bucket's nameservice was not updated, which pushing again will do: ", error.what()));
  }
}

}  // namespace bbg
