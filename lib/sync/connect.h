// Opens the remote, proof source, share source or nameservice at a URL. A URL that is not valid, or that
// names nothing on disk, throws `invalid_input`.
#pragma once

#include "bbg/files/file_list.h"
#include "bbg/names/name_service.h"
#include "bbg/shares/share_commitment.h"
#include "bbg/sync/proof_source.h"
#include "bbg/sync/remotes/remote.h"

namespace bbg {

/// The URL of a remote, in a form that means the same from any folder.
[[nodiscard]] std::string absolute_url(std::string_view url);

/// `url` is http(s)://, s3://BUCKET/PREFIX, or a repository's folder or a pile file, with or without
/// "file://". A server asks for its `token` before it takes a push.
[[nodiscard]] std::unique_ptr<Remote> open_remote(std::string_view url, const Runtime& runtime,
                                                  const std::optional<std::string>& token = std::nullopt);

/// Takes the URLs that `open_remote` does, except a bucket's, since a bucket cannot make proofs.
[[nodiscard]] std::unique_ptr<ProofSource> open_proof_source(std::string_view url, const Runtime& runtime);

/// Takes the URLs that `open_remote` does, except a bucket's, since a bucket holds no shares.
[[nodiscard]] std::unique_ptr<ShareSource> open_share_source(std::string_view url, const ListedFile& file,
                                                             const Runtime& runtime);

/// The nameservice of any remote, or dynamodb://TABLE, or sqlite://FILE. A path that is no repository is an
/// SQLite file if it ends in ".sqlite" or ".db", and otherwise a folder for ns@v2 files.
[[nodiscard]] std::unique_ptr<NameService> open_names(std::string_view url, const Clock& clock,
                                                      const Runtime& runtime,
                                                      const std::optional<std::string>& token = std::nullopt);

}  // namespace bbg
