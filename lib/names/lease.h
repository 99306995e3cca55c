// Soft locks in a record's status. One ends by itself, so a holder that crashes needs no cleaning up after.
// It keeps others from repeating work; only the watermarks keep their writes in order.
#pragma once

#include "bbg/names/name_service.h"

namespace bbg {

/// Each has its own state and its own key in the status. A record has one live lease at a time.
enum class LeasePurpose { indexing, reindexing, maintenance };

/// Throws `invalid_input`.
[[nodiscard]] LeasePurpose lease_purpose_named(std::string_view name);

struct Lease {
  Address address;
  std::string holder;
  std::uint64_t seconds = 600;
  LeasePurpose purpose = LeasePurpose::indexing;
  std::optional<std::uint64_t> target_t;

  /// Conflicts if a lease of another holder, or for another purpose, is still live.
  [[nodiscard]] WriteResult acquire(NameService& names, UnixTime now) const;
  /// Conflicts unless the holder's lease is still live.
  [[nodiscard]] WriteResult refresh(NameService& names, UnixTime now) const;
  /// Conflicts unless the last lease, live or not, is the holder's.
  [[nodiscard]] WriteResult release(NameService& names, UnixTime now) const;
};

/// Clears away a lease that its holder never released.
void end_expired_lease(NameService& names, const Address& address, UnixTime now);

/// `status` as it would be once its lease, if it has one, is released.
[[nodiscard]] Json without_lease(Json status);

/// Whose lease in `status` has not expired.
[[nodiscard]] std::optional<std::string> live_holder(const Json& status, UnixTime now);

}  // namespace bbg
