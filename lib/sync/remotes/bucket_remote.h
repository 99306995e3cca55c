// A repository in an S3 bucket. Each push adds objects that never change, and then replaces the one that
// lists the branches, by a conditional write. A bucket checks nothing; its readers do.
#pragma once

#include "bbg/net/documents.h"
#include "bbg/sync/remotes/downloads.h"
#include "bbg/sync/remotes/remote.h"

namespace bbg {

class BucketRemote final : public Remote {
 public:
  /// Keeps a reference to `reporter`.
  BucketRemote(std::shared_ptr<S3Bucket> bucket, Reporter& reporter);

  [[nodiscard]] Advertisement advertise() override;
  /// `download` and `upload` rely on what the last call of `advertise` read.
  void download(std::span<const RemoteBranch> wanted, const Holdings& held, BlobBuffer& into) override;
  [[nodiscard]] std::optional<Traffic> upload(const BranchSwap& swap, std::span<const Handle> needed,
                                              BlobSource& blobs, const Clock& clock) override;
  void announce(const Branch& branch, BlobSource& blobs, const Clock& clock) override;
  void forget_downloads() override { downloads_.forget(); }

 private:
  struct Contents {
    std::optional<Document> document;  ///< Unset for an empty bucket.
    Advertisement advertisement{.accepts_any_history = true};
    std::map<std::string, Handle> packs;  ///< Each branch's latest pack, by branch name.
    std::optional<std::string> ledger;
  };

  void read_contents();
  [[nodiscard]] Blob get(std::string_view folder, const Handle& digest);
  [[nodiscard]] Handle put_pack(BlobBuffer& outgoing);
  [[nodiscard]] bool swap_branch(const BranchSwap& swap, const Branch& branch, const Handle& pack,
                                 BlobSource& blobs);

  std::shared_ptr<S3Bucket> bucket_;
  BucketDocuments documents_;
  Reporter& reporter_;
  Downloads downloads_;
  Contents contents_;
};

}  // namespace bbg
