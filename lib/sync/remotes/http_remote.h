// The client for fetching from, pushing to and getting proofs from `bbg serve`.
#pragma once

#include "bbg/sync/proof_source.h"
#include "bbg/sync/remotes/downloads.h"
#include "bbg/sync/remotes/remote.h"
#include "bbg/sync/remotes/server_client.h"

namespace bbg {

/// How many handles a server lists at a time.
inline constexpr std::size_t handles_per_page = std::size_t{1} << 20;

/// A repository behind `bbg serve`.
class HttpRemote final : public ListingRemote, public ProofSource {
 public:
  /// Keeps a reference to `reporter`.
  HttpRemote(ServerClient server, Reporter& reporter)
      : server_(std::move(server)), reporter_(reporter), downloads_(server_.url()) {}

  [[nodiscard]] Advertisement advertise() override;
  [[nodiscard]] std::vector<Handle> blobs_for(std::span<const RemoteBranch> wanted,
                                              std::span<const Handle> known) override;
  void get_blobs(std::span<const Handle> handles, BlobBuffer& into) override;
  void forget_downloads() override { downloads_.forget(); }
  [[nodiscard]] std::vector<Handle> lacking(std::span<const Handle> handles) override;
  [[nodiscard]] bool push(const BranchSwap& swap, BlobBuffer& blobs, const Clock& clock) override;

  [[nodiscard]] Bytes proof_of(const Claim& claim, std::string_view revision) override;

 private:
  [[nodiscard]] std::vector<Handle> ask_for_handles(const ServerCall& call);

  ServerClient server_;
  Reporter& reporter_;
  Downloads downloads_;
  std::uint64_t max_push_ = UINT64_MAX;  ///< As last advertised.
};

}  // namespace bbg
