#include "bbg/sync/remotes/server_shares.h"

namespace bbg {
namespace {

constexpr std::string_view shares_magic = "bbg-shares";
constexpr std::uint8_t shares_version = 1;
constexpr std::uint64_t largest_reply = std::uint64_t{5} << 20;
/// The first request for a file may have to wait until the server has made its shares.
constexpr std::chrono::seconds time_to_extend{600};

}  // namespace

Bytes write_records(std::span<const Bytes> records) {
  ByteWriter out;
  write_format(out, shares_magic, shares_version);
  for (const Bytes& record : records) out.sized(record);
  return out.copy();
}

Bytes ServerShares::witness_of(std::uint64_t square) {
  return to_bytes(as_bytes(ask("GET", "square", square, "")));
}

std::vector<Bytes> ServerShares::records_at(std::uint64_t square, std::span<const std::size_t> places) {
  const std::string reply =
      ask("POST", "shares", square, Json().set("places", Json::array_of(places)).text());
  std::vector<Bytes> records(places.size());
  try {
    ByteReader in(as_bytes(reply));
    in.expect_format(shares_magic, shares_version);
    for (Bytes& record : records) record = to_bytes(in.sized());
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
  }
  return records;
}

std::string ServerShares::ask(std::string_view method, std::string_view route, std::uint64_t square,
                              std::string_view body) {
  const Fields query{{"file", file_.cid.hex()},
                     {"shares_root", file_.commitment.shares_root.hex()},
                     {"square", concat(square)}};
  const ServerCall call{.method = method,
                        .route = route,
                        .query = query,
                        .body = as_bytes(body),
                        .reply_limit = largest_reply,
                        .extra_time = time_to_extend};
  return server_.send(call).body;
}

}  // namespace bbg
