// A client's socket as cpp-httplib reads and writes it. The library's own stream bounds each wait, but
// neither the size of the headers nor the time that a whole message takes.
#pragma once

#include <httplib.h>

#include "../http_server.h"

namespace bbg {

class Connection final : public httplib::Stream {
 public:
  /// Takes over `socket`. `stop_signal` becomes readable when the server stops.
  Connection(int socket, int stop_signal, const HttpLimits& limits)
      : socket_(socket), stop_signal_(stop_signal), limits_(limits) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override;

  /// Waits for the first byte of the next request. False if none comes.
  [[nodiscard]] bool await_request();
  /// Lets the body follow the headers.
  void expect_body();
  /// Unless a request was read to its end, what follows cannot be taken for the next.
  void note_request_read() { request_read_ = true; }
  [[nodiscard]] bool was_request_read() const { return request_read_; }
  [[nodiscard]] bool has_hung_up() const;
  /// Ends the reply and briefly discards input, since closing with input unread would destroy the reply.
  void linger();

  ssize_t read(char* into, std::size_t size) override;
  ssize_t write(const char* from, std::size_t size) override;
  [[nodiscard]] bool is_readable() const override { return true; }
  [[nodiscard]] bool is_writable() const override { return true; }
  void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  [[nodiscard]] int socket() const override { return socket_; }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool fill_buffer();
  [[nodiscard]] bool wait_until_ready(short event);
  void earn_time(std::size_t bytes);

  int socket_;
  int stop_signal_;
  const HttpLimits& limits_;
  Clock::time_point deadline_;
  bool request_read_ = false;
  bool writing_ = false;
  bool stopping_ = false;
  std::size_t allowance_ = 0;  ///< How many more bytes this request may have.
  std::array<char, std::size_t{16} << 10> buffer_{};
  std::string_view unread_;
};

}  // namespace bbg
