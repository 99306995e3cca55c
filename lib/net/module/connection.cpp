#include "connection.h"

#include <poll.h>

#include <utility>

namespace bbg {
namespace {

using namespace std::chrono_literals;

/// What a reply still gets once the server stops, and how long input is discarded.
constexpr auto grace = 2s;

}  // namespace

Connection::~Connection() {
  ::close(socket_);
}

bool Connection::await_request() {
  deadline_ = Clock::now() + limits_.patience;
  writing_ = false;
  request_read_ = false;
  if (stopping_ || (unread_.empty() && !fill_buffer())) return false;
  deadline_ = Clock::now() + limits_.patience;
  allowance_ = limits_.header_bytes;
  return true;
}

void Connection::expect_body() {
  allowance_ += limits_.body_bytes;
}

bool Connection::has_hung_up() const {
  pollfd watched{socket_, POLLRDHUP, 0};
  return ::poll(&watched, 1, 0) > 0;
}

void Connection::linger() {
  ::shutdown(socket_, SHUT_WR);
  writing_ = false;
  deadline_ = Clock::now() + grace;
  while (fill_buffer()) unread_ = {};
}

ssize_t Connection::read(char* into, std::size_t size) {
  writing_ = false;
  if (allowance_ == 0 || (unread_.empty() && !fill_buffer())) return -1;
  const std::size_t count = unread_.copy(into, std::min(size, allowance_));
  unread_.remove_prefix(count);
  allowance_ -= count;
  earn_time(count);
  return static_cast<ssize_t>(count);
}

ssize_t Connection::write(const char* from, std::size_t size) {
  if (!std::exchange(writing_, true)) deadline_ = Clock::now() + (stopping_ ? grace : limits_.patience);
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = ::send(socket_, from + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (count < 0 && (errno != EAGAIN || !wait_until_ready(POLLOUT))) return -1;
    if (count < 0) continue;
    done += static_cast<std::size_t>(count);
    earn_time(static_cast<std::size_t>(count));
  }
  return static_cast<ssize_t>(size);
}

bool Connection::fill_buffer() {
  const ssize_t count = wait_until_ready(POLLIN) ? ::recv(socket_, buffer_.data(), buffer_.size(), 0) : -1;
  if (count > 0) unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
  return count > 0;
}

bool Connection::wait_until_ready(short event) {
  while (!stopping_ || writing_) {
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(
        std::min<Clock::duration>(deadline_ - Clock::now(), limits_.patience));
    if (left <= 0ms) return false;
    std::array<pollfd, 2> watched{{{socket_, event, 0}, {stopping_ ? -1 : stop_signal_, POLLIN, 0}}};
    if (TEMP_FAILURE_RETRY(::poll(watched.data(), watched.size(), static_cast<int>(left.count()))) <= 0)
      return false;
    if (watched[1].revents == 0) return true;
    stopping_ = true;
    deadline_ = std::min(deadline_, Clock::now() + grace);
  }
  return false;
}

void Connection::earn_time(std::size_t bytes) {
  if (!stopping_)
    deadline_ += std::chrono::microseconds(bytes * 1'000'000 / limits_.slowest_bytes_per_second);
}

}  // namespace bbg
