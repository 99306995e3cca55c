// A tag is a signed name for a root, which never moves. It is a branch record under a reserved name, so gc,
// archives and transfers carry it as they do a branch.
#pragma once

#include "bbg/repo/commits/author.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/state/tag_name.h"

namespace bbg {

/// What a tag's record says. It is unverified until `check_signatures` is called on the record.
struct Tag {
  std::string name;
  Handle commit;
  PublicKey signer;
  UnixTime time = 0;
  std::string message;

  /// Throws `damaged`.
  [[nodiscard]] static Tag read(BlobSource& blobs, const Branch& record);

  /// Puts the record of a new tag in `out`. `blobs` must hold the commit and its checkpoint. Throws
  /// `invalid_input` for a name or message that is not valid, or a commit with no root.
  [[nodiscard]] static Branch write(BlobBuffer& out, BlobSource& blobs, std::string_view name,
                                    const Commit& commit, std::string_view message, const Author& author);
};

/// Whether a selector could spell `name`, and it could not be taken for a whole hash.
[[nodiscard]] bool is_tag_name(std::string_view name);

/// Throws `damaged` unless the record is that of a tag, whose signer signed all of it.
void check_tag_record(BlobSource& blobs, const Branch& record);

}  // namespace bbg
