// An HTTP/1.1 server, on cpp-httplib. Debian has that only as a shared library, which would slow the start
// of every command. So the code that calls it is a module, carried inside the program and loaded on first
// use.
//
// The module has a C++ runtime of its own. Only what is declared here passes between the two, and no
// exception does.
#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <string_view>

namespace bbg {

/// One request, and the way to answer it. The views last as long as it does.
class HttpExchange {
 public:
  [[nodiscard]] virtual std::string_view method() const noexcept = 0;
  /// The path and the query, as they were sent.
  [[nodiscard]] virtual std::string_view target() const noexcept = 0;
  /// Empty if there is none.
  [[nodiscard]] virtual std::string_view header(const char* name) const noexcept = 0;
  [[nodiscard]] virtual std::string_view body() const noexcept = 0;
  /// False once the client has hung up.
  [[nodiscard]] virtual bool is_awaited() const noexcept = 0;

  virtual void add_header(const char* name, const char* value) noexcept = 0;
  virtual void reply(int status, const char* content_type, std::string_view body) noexcept = 0;

 protected:
  ~HttpExchange() = default;
};

class HttpHandler {
 public:
  virtual ~HttpHandler() = default;

  /// Called from many threads at once.
  virtual void handle(HttpExchange& exchange) noexcept = 0;
};

struct HttpLimits {
  std::size_t connections = 256;  ///< Further ones wait their turn.
  std::size_t header_bytes = std::size_t{32} << 10;
  std::size_t body_bytes = std::size_t{5} << 20;
  /// For an idle connection, and for each request or reply to start moving.
  std::chrono::seconds patience{20};
  std::size_t slowest_bytes_per_second = std::size_t{8} << 10;
};

class HttpServer {
 public:
  /// `handler` must outlive it. Throws `io`.
  [[nodiscard]] static std::unique_ptr<HttpServer> create(const HttpLimits& limits, HttpHandler& handler);

  virtual ~HttpServer() = default;

  /// Starts to listen, on a free port if `port` is 0. Returns the port, or -1 with errno set.
  [[nodiscard]] virtual int listen(const char* host, int port) noexcept = 0;

  /// Serves until `stop`, and then finishes the requests under way. False if it ended for another reason.
  [[nodiscard]] virtual bool run() noexcept = 0;

  /// Any thread may call it, also before `run`.
  virtual void stop() noexcept = 0;
};

}  // namespace bbg

/// The module's one entry point. Null if resources have run out.
extern "C" [[gnu::visibility("default")]] bbg::HttpServer* bbg_new_http_server(
    const bbg::HttpLimits* limits, bbg::HttpHandler* handler) noexcept;
