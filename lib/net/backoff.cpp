#include "bbg/net/backoff.h"

#include <algorithm>
#include <thread>

#include "bbg/crypto/signature.h"

namespace bbg {

bool Backoff::wait(Duration at_least) {
  if (retries_left_ == 0) return false;
  --retries_left_;
  std::uint8_t random = 0;
  fill_random(std::as_writable_bytes(std::span(&random, 1)));
  const std::chrono::microseconds half = std::chrono::microseconds(next_) / 2;
  std::this_thread::sleep_for(
      std::max<std::chrono::microseconds>(at_least, half + half * random / UINT8_MAX));
  next_ = std::min(next_ * 2, longest_);
  return true;
}

}  // namespace bbg
