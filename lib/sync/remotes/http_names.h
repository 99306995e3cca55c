// The client for the nameservice routes of `bbg serve`.
#pragma once

#include "bbg/names/name_service.h"
#include "bbg/sync/remotes/server_client.h"

namespace bbg {

/// The longest that a server holds a watch open.
inline constexpr std::chrono::seconds longest_watch{50};

/// The nameservice behind `bbg serve`.
class HttpNames final : public NameService {
 public:
  explicit HttpNames(ServerClient server) : server_(std::move(server)) {}

  [[nodiscard]] std::optional<Record> find(const Address& address) override;
  [[nodiscard]] std::vector<Record> list(const RecordFilter& filter) override;
  [[nodiscard]] WriteResult create(const Registration& registration) override;
  [[nodiscard]] WriteResult retract(const Address& address,
                                    const std::optional<std::string>& reason) override;
  [[nodiscard]] WriteResult push(const Address& address, const ConcernPush& push) override;
  [[nodiscard]] std::vector<Change> watch(const Interest& interest, const Subscriptions& seen,
                                          std::chrono::milliseconds patience) override;

 private:
  [[nodiscard]] std::vector<Record> records_where(Fields query);
  [[nodiscard]] WriteResult write(std::string_view route, const Address& address, Json request);

  ServerClient server_;
};

}  // namespace bbg
