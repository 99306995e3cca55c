#include "bbg/repo/commits/tag.h"

#include "bbg/base/text.h"
#include "bbg/repo/commits/attributes.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

/// A bucket sends the message with the record, in one bundle.
constexpr std::size_t longest_tag_message = std::size_t{64} << 10;

template <class Decode>
auto read_tag_metadata(BlobSource& blobs, const Branch& record, const Decode& decode) {
  const Blob metadata = blobs.get(record.metadata, "tag metadata");
  return blame_malformed(ErrorKind::damaged, concat("tag ", quote(tag_in(record.name)), " is damaged"),
                         [&] { return decode(EntityRecord::read(metadata.bytes)); });
}

}  // namespace

Tag Tag::read(BlobSource& blobs, const Branch& record) {
  return read_tag_metadata(blobs, record, [&](const EntityRecord& pairs) {
    const std::optional<Handle> text = pairs.find<Handle>(attribute::message);
    return Tag{tag_in(record.name), pairs.get<Handle>(attribute::head, "commit"),
               pairs.get<PublicKey>(attribute::signed_by, "signer"),
               read_time_value(pairs.get(attribute::updated_at, "time")),
               text ? std::string(as_text(blobs.get(*text, "tag message").bytes)) : ""};
  });
}

Branch Tag::write(BlobBuffer& out, BlobSource& blobs, std::string_view name, const Commit& commit,
                  std::string_view message, const Author& author) {
  if (!is_tag_name(name))
    fail(ErrorKind::invalid_input, quote(name), " cannot name a tag; use a name such as v1.0 or 2026/march");
  if (!is_utf8(message) || message.size() > longest_tag_message)
    fail(ErrorKind::invalid_input, "a tag's message is UTF-8 of at most ", longest_tag_message, " bytes");
  std::ignore = commit.read_checkpoint(blobs);

  const std::string stored_name = stored_tag_name(name);
  BlobBuffer unsealed;
  Branch record = Branch::write(unsealed, blobs, branch_id(stored_name), stored_name, commit, author.key,
                                author.clock.now());
  EntityRecord pairs = unsealed.read(record.metadata, "tag metadata", EntityRecord::read);
  out.put(as_bytes(stored_name));
  if (!message.empty()) pairs.add(attribute::message, out.put(as_bytes(message)));
  // The seal covers the message and the time. It cannot pass for a commit's, which has content or parents.
  attribute::seal.add(pairs, author.key.sign(Purpose::commit, pairs.pair_bytes()));
  record.metadata = out.put(pairs.write());
  return record;
}

bool is_tag_name(std::string_view name) {
  return is_branch_name(name) && !Handle::from_hex(name);
}

void check_tag_record(BlobSource& blobs, const Branch& record) {
  const Tag tag = Tag::read(blobs, record);
  read_tag_metadata(blobs, record, [&](EntityRecord pairs) {
    if (record.id != branch_id(record.name) || record.upstream || !record.signed_head)
      fail(ErrorKind::malformed, "its record is not that of a tag");
    const std::optional<Signature> seal = attribute::seal.find(pairs);
    if (!seal) fail(ErrorKind::malformed, "it was moved by a program that took it for a branch");
    pairs.remove(attribute::seal.r);
    pairs.remove(attribute::seal.s);
    if (!is_signed(tag.signer, Purpose::commit, pairs.pair_bytes(), *seal))
      fail(ErrorKind::malformed, "its signature is not valid");
  });
}

}  // namespace bbg
