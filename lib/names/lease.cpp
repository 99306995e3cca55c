#include "bbg/names/lease.h"

#include <algorithm>

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::uint64_t longest_lease = std::uint64_t{366} * 24 * 3600;
constexpr std::string_view earlier_state_key = "earlier_state";

struct PurposeInfo {
  std::string_view state;
  std::string_view key;
};

/// Indexed by LeasePurpose.
constexpr std::array<PurposeInfo, 3> purposes{
    {{"indexing", "index_lock"}, {"reindexing", "reindex_lock"}, {"maintenance", "maintenance_lock"}}};

// Anyone may push a status, so a lock that lacks a part is taken for what it has.
UnixTime expiry_of(const Json& lock) {
  return lock["expires_at"].as_whole().value_or(0);
}

std::string holder_of(const Json& lock) {
  const auto* holder = lock["holder"].get_if<std::string>();
  return holder == nullptr ? "" : *holder;
}

/// The key of the lock that lasts longest.
std::string_view last_lock(const Json& status) {
  return std::ranges::max(purposes, {},
                          [&](const PurposeInfo& purpose) { return expiry_of(status[purpose.key]); })
      .key;
}

std::string describe(const Json& lock, UnixTime now) {
  if (lock.is_null()) return "there is no lease";
  return concat("the lease of ", quote(holder_of(lock)),
                expiry_of(lock) > now ? " runs until " : " ran out at ",
                format_time(std::min(expiry_of(lock), max_unix_time)));
}

/// `change` gives the new status, or nothing if the last lock stands in its way.
WriteResult change_status(
    NameService& names, const Lease& lease, UnixTime now,
    const std::function<std::optional<Json>(const Json& status, const Json& lock)>& change) {
  if (!Address::is_valid_part(lease.holder))
    fail(ErrorKind::invalid_input, "a holder has 1 to ", Address::longest_part, " bytes of printable UTF-8");
  if (lease.seconds == 0 || lease.seconds > longest_lease)
    fail(ErrorKind::invalid_input, "a lease lasts from 1 to ", longest_lease, " seconds");
  return push_with_retry(names, lease.address, Concern::status, [&](const ConcernValue& current) -> Decision {
    const Json& lock = current.payload[last_lock(current.payload)];
    const std::optional<Json> status = change(current.payload, lock);
    return status ? Decision(ConcernValue{current.v + 1, *status}) : describe(lock, now);
  });
}

}  // namespace

LeasePurpose lease_purpose_named(std::string_view name) {
  const auto* found = std::ranges::find(purposes, name, &PurposeInfo::state);
  if (found == purposes.end())
    fail(ErrorKind::invalid_input, "a lease is for indexing, reindexing or maintenance, not ", quote(name));
  return static_cast<LeasePurpose>(found - purposes.begin());
}

WriteResult Lease::acquire(NameService& names, UnixTime now) const {
  return change_status(
      names, *this, now, [&](const Json& status, const Json& /*lock*/) -> std::optional<Json> {
        const PurposeInfo& info = purposes.at(static_cast<std::size_t>(purpose));
        const std::optional<std::string> present = live_holder(status, now);
        if (present && (present != holder || last_lock(status) != info.key)) return std::nullopt;
        Json next = without_lease(status);
        Json lock = Json().set("holder", holder).set("acquired_at", now).set("expires_at", now + seconds);
        if (target_t) lock.set("target_t", target_t);
        if (next["state"] != Json(ready_state)) lock.set(earlier_state_key, next["state"]);
        return next.set("state", info.state).set(info.key, lock);
      });
}

WriteResult Lease::refresh(NameService& names, UnixTime now) const {
  return change_status(names, *this, now, [&](Json status, Json lock) -> std::optional<Json> {
    if (live_holder(status, now) != holder) return std::nullopt;
    return status.set(last_lock(status), lock.set("refreshed_at", now).set("expires_at", now + seconds));
  });
}

WriteResult Lease::release(NameService& names, UnixTime now) const {
  return change_status(names, *this, now, [&](const Json& status, const Json& lock) -> std::optional<Json> {
    if (holder_of(lock) != holder) return std::nullopt;
    return without_lease(status);
  });
}

void end_expired_lease(NameService& names, const Address& address, UnixTime now) {
  std::ignore =
      push_with_retry(names, address, Concern::status, [&](const ConcernValue& current) -> Decision {
        const Json next = without_lease(current.payload);
        if (next == current.payload || live_holder(current.payload, now)) return "no lease has run out";
        return ConcernValue{current.v + 1, next};
      });
}

Json without_lease(Json status) {
  for (const PurposeInfo& purpose : purposes) {
    if (status[purpose.key].is_null()) continue;
    const auto* earlier = status[purpose.key][earlier_state_key].get_if<std::string>();
    if (status["state"] == Json(purpose.state))
      status.set("state", earlier != nullptr ? Json(*earlier) : Json(ready_state));
    status.erase(purpose.key);
  }
  return status;
}

std::optional<std::string> live_holder(const Json& status, UnixTime now) {
  const Json& lock = status[last_lock(status)];
  return expiry_of(lock) > now ? std::optional(holder_of(lock)) : std::nullopt;
}

}  // namespace bbg
