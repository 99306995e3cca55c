#include "bbg/repo/commits/branch.h"

#include "bbg/base/text.h"
#include "bbg/repo/commits/attributes.h"
#include "bbg/repo/commits/tag.h"
#include "bbg/trible/values/value.h"

namespace bbg {

Branch Branch::read(BlobSource& blobs, const BranchPointer& pointer) {
  return blame_malformed(
      ErrorKind::damaged, concat("the branch record at ", pointer.place, " is damaged"), [&] {
        const std::optional<Blob> metadata = blobs.find(pointer.metadata);
        if (!metadata) fail(ErrorKind::malformed, "its metadata is missing");
        const EntityRecord record = EntityRecord::read(metadata->bytes);
        if (read_id_value(record.get(attribute::branch, "branch id")) != pointer.id) {
          fail(ErrorKind::malformed, "its metadata is for another branch");
        }

        Branch branch{pointer.id, pointer.metadata, "", record.find<Handle>(attribute::head)};
        branch.upstream = record.find<Handle>(attribute::upstream);
        if (const auto name = record.find<Handle>(attribute::name)) {
          branch.name = as_text(blobs.get(*name, "branch name").bytes);
        } else {
          branch.name = read_short_string(record.get(attribute::legacy_name, "name"));
        }
        if (const std::optional<Signature> signature = attribute::signed_head.find(record)) {
          branch.signed_head = {branch.name, record.get<PublicKey>(attribute::signed_by, "signer"),
                                *signature};
        }
        return branch;
      });
}

Branch Branch::write(BlobBuffer& out, BlobSource& blobs, const Id& id, std::string name, const Commit& head,
                     const SigningKey& key, UnixTime time) {
  EntityRecord record;
  record.add(attribute::branch, id_value(id));
  record.add(attribute::name, out.put(as_bytes(name)));
  record.add(attribute::head, head.id);
  record.add(attribute::updated_at, time_value(time));
  record.add(attribute::signed_by, key.public_key());
  attribute::signature.add(record, key.sign_archive(blobs.get(head.id, "commit").bytes));

  std::optional<SignedHead> signed_head;
  if (head.step) {
    signed_head = SignedHead::sign(key, name, head.read_checkpoint(blobs));
    attribute::signed_head.add(record, signed_head->signature);
  }
  return {id, out.put(record.write()), std::move(name), head.id, std::move(signed_head)};
}

Branch Branch::write_tracking(BlobBuffer& out, BlobSource& blobs, std::string_view remote,
                              const Branch& tracked) {
  const std::string name = tracking_name(remote, tracked.name);
  const EntityRecord theirs = blobs.read(tracked.metadata, "branch metadata", EntityRecord::read);
  EntityRecord record;
  for (const Id& kept : {attribute::head, attribute::updated_at, attribute::signed_by, attribute::signature.r,
                         attribute::signature.s}) {
    for (const Value& value : theirs.all(kept)) record.add(kept, value);
  }
  record.add(attribute::branch, id_value(branch_id(name)));
  record.add(attribute::name, out.put(as_bytes(name)));
  record.add(attribute::upstream, tracked.metadata);
  return {branch_id(name), out.put(record.write()), name, tracked.head, std::nullopt, tracked.metadata};
}

std::optional<Branch> Branch::read_upstream(BlobSource& blobs) const {
  if (!upstream) return std::nullopt;
  return read(blobs, {branch_id_in(blobs, *upstream), *upstream, quote(name)});
}

void Branch::check_signatures(BlobSource& blobs) const {
  if (names_tag(name)) check_tag_record(blobs, *this);
  if (!head) return;
  blobs.read(metadata, "branch metadata", [&](ByteView bytes) {
    const EntityRecord record = EntityRecord::read(bytes);
    const std::optional<Signature> signature = attribute::signature.find(record);
    const auto signer = record.get<PublicKey>(attribute::signed_by, "signer");
    if (!signature || !is_signed_archive(signer, blobs.get(*head, "commit").bytes, *signature)) {
      fail(ErrorKind::malformed, "its signature is not valid");
    }
    const Commit commit = Commit::read(blobs, *head);
    if (signed_head && !(commit.step && signed_head->vouches_for(commit.read_checkpoint(blobs)))) {
      fail(ErrorKind::malformed, "its signed head is not valid");
    }
  });
}

Id branch_id_in(BlobSource& blobs, const Handle& metadata) {
  return blobs.read(metadata, "branch metadata", [](ByteView bytes) {
    return read_id_value(EntityRecord::read(bytes).get(attribute::branch, "branch id"));
  });
}

bool is_branch_name(std::string_view name) {
  constexpr std::size_t longest = 255;
  const bool spellable = !name.empty() && name.size() <= longest && printable(name) == name &&
                         name.find_first_of(" ~^:?*[\\(),'\"") == std::string_view::npos &&
                         name.find("..") == std::string_view::npos;
  return spellable && name != "HEAD" && name != "@" && !name.starts_with('-') && !name.starts_with('.') &&
         !name.ends_with('.') && !name.starts_with(tracking_prefix);
}

void check_branch_name(std::string_view name) {
  if (!is_branch_name(name)) {
    fail(ErrorKind::invalid_input, quote(name),
         " cannot name a branch; use letters, digits and - _ / for example");
  }
}

Id branch_id(std::string_view name) {
  return id_of({name});
}

}  // namespace bbg
