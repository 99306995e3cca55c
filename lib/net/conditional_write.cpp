#include "bbg/net/conditional_write.h"

#include "bbg/base/error.h"
#include "bbg/crypto/signature.h"

namespace bbg {
namespace {

// The list is hex digits, newest stamp first.
constexpr std::size_t stamp_size = 8;
constexpr std::size_t full_size = 64 * stamp_size;

std::string new_stamp() {
  std::array<std::byte, stamp_size / 2> random{};
  fill_random(random);
  return to_hex(random);
}

bool lists(std::string_view stamps, std::string_view stamp) {
  for (std::size_t at = 0; at < stamps.size(); at += stamp_size) {
    if (stamps.substr(at, stamp_size) == stamp) return true;
  }
  return false;
}

}  // namespace

bool write_once(std::string_view what, std::string_view seen,
                const std::function<WriteAttempt(const std::string& stamps)>& write,
                const std::function<std::string()>& read) {
  const std::string own = new_stamp();
  const std::string stamps = concat(own, seen).substr(0, full_size);
  bool in_doubt = false;
  for (Retries retries;;) {
    const WriteAttempt attempt = write(stamps);
    if (attempt.outcome == WriteAttempt::Outcome::written) return true;
    in_doubt |= attempt.outcome == WriteAttempt::Outcome::in_doubt;

    // A refusal is checked too: libcurl repeats a request by itself if a kept connection dies under it.
    const std::string stored = read();
    if (lists(stored, own)) return true;
    if (in_doubt && stored.size() >= full_size && !lists(stored, seen.substr(0, stamp_size))) {
      fail(ErrorKind::io, "cannot tell whether ", what,
           " was written, as others have written it too often since");
    }
    if (stored != seen || attempt.outcome == WriteAttempt::Outcome::refused) return false;
    if (!retries.again(attempt.reply))
      fail(ErrorKind::io, "cannot write ", what, ": ", attempt.reply.summary());
  }
}

}  // namespace bbg
