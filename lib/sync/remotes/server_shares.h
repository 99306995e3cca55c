// The shares of a file as they travel between `bbg serve` and its clients.
#pragma once

#include "bbg/shares/listed_file.h"
#include "bbg/shares/share_commitment.h"
#include "bbg/sync/remotes/server_client.h"

namespace bbg {

/// Encodes share records as the body of a server's reply.
[[nodiscard]] Bytes write_records(std::span<const Bytes> records);

/// One file's shares, fetched from `bbg serve`. A reply that is not valid counts as withholding them.
class ServerShares final : public ShareSource {
 public:
  ServerShares(ServerClient server, const ListedFile& file) : server_(std::move(server)), file_(file) {}

  [[nodiscard]] Bytes witness_of(std::uint64_t square) override;
  [[nodiscard]] std::vector<Bytes> records_at(std::uint64_t square,
                                              std::span<const std::size_t> places) override;

 private:
  [[nodiscard]] std::string ask(std::string_view method, std::string_view route, std::uint64_t square,
                                std::string_view body);

  ServerClient server_;
  ListedFile file_;
};

}  // namespace bbg
