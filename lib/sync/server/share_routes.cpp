// The server's routes for the shares of files. What the server lacks is empty in its reply, since that is an
// answer and not a fault.
#include "bbg/files/offered_shares.h"
#include "bbg/sync/remotes/server_shares.h"
#include "bbg/sync/server/routes.h"

namespace bbg {
namespace {

Digest digest_in(const Call& call, std::string_view parameter) {
  const std::optional<Digest> digest = Digest::from_hex(call.parameters.find(parameter).value_or(""));
  if (!digest) fail(ErrorKind::invalid_input, parameter, " must be 64 hex digits");
  return *digest;
}

std::unique_ptr<ShareSource> shares_in(Call& call) {
  call.parameters.allow_only({"file", "shares_root", "square"});
  return offered_shares(call.service.reader()->remote.repository(), call.service.location,
                        digest_in(call, "file").as<Cid>(), digest_in(call, "shares_root"));
}

Reply square(Call& call) {
  const std::uint64_t index = call.number("square", 0);
  return Reply::of(shares_in(call)->witness_of(index));
}

Reply shares(Call& call) {
  const std::uint64_t index = call.number("square", 0);
  const Json request = call.json();
  std::vector<std::size_t> places;
  for (const Json& place : request.array_at("places")) places.push_back(place.whole("a place"));
  if (places.size() > ShareSource::max_places)
    fail(ErrorKind::invalid_input, "ask for at most ", ShareSource::max_places, " shares at a time");
  return Reply::of(write_records(shares_in(call)->records_at(index, places)));
}

}  // namespace

std::span<const Route> share_routes() {
  using enum Route::Access;
  static constexpr auto routes = std::to_array<Route>({
      {"GET", "/v1/square", read, square},
      {"POST", "/v1/shares", read, shares},
  });
  return routes;
}

}  // namespace bbg
