// HttpServer on cpp-httplib.
#include <sys/eventfd.h>

#include "connection.h"

namespace bbg {
namespace {

/// The library gives a handler no way to its connection, and serves each on one thread.
thread_local Connection* current_connection = nullptr;

class Exchange final : public HttpExchange {
 public:
  Exchange(const httplib::Request& request, httplib::Response& response)
      : request_(request), response_(response) {}

  [[nodiscard]] std::string_view method() const noexcept override { return request_.method; }
  [[nodiscard]] std::string_view target() const noexcept override { return request_.target; }
  [[nodiscard]] std::string_view body() const noexcept override { return request_.body; }
  [[nodiscard]] std::string_view header(const char* name) const noexcept override {
    const auto found = request_.headers.find(name);
    return found == request_.headers.end() ? std::string_view() : found->second;
  }
  [[nodiscard]] bool is_awaited() const noexcept override { return !current_connection->has_hung_up(); }

  void add_header(const char* name, const char* value) noexcept override {
    response_.set_header(name, value);
  }
  void reply(int status, const char* content_type, std::string_view body) noexcept override {
    try {
      response_.set_content(body.data(), body.size(), content_type);
      response_.status = status;
    } catch (const std::bad_alloc&) {
      response_.status = 503;
    }
  }

 private:
  const httplib::Request& request_;
  httplib::Response& response_;
};

/// Keeps the library from unpacking, parsing, cutting or compressing any body, all of which a client could
/// make costly.
void make_plain(httplib::Request& request) {
  for (const char* name : {"Content-Encoding", "Content-Type", "Accept-Encoding"})
    request.headers.erase(name);
  request.ranges.clear();
  if (!request.has_header("Content-Length") && !request.has_header("Transfer-Encoding"))
    request.set_header("Content-Length", "0");
}

bool has_unread_body(const httplib::Request& request) {
  return request.method != "POST" && request.method != "PUT" &&
         request.get_header_value("Content-Length") != "0";
}

class Server final : public HttpServer, private httplib::Server {
 public:
  Server(const HttpLimits& limits, HttpHandler& handler)
      : limits_(limits), stop_signal_(::eventfd(0, EFD_CLOEXEC)) {
    if (stop_signal_ < 0) throw std::system_error(errno, std::generic_category());
    const Handler handle = [&handler](const httplib::Request& request, httplib::Response& response) {
      Exchange exchange(request, response);
      handler.handle(exchange);
      if (!has_unread_body(request)) current_connection->note_request_read();
    };
    Get(".*", handle)
        .Post(".*", handle)
        .Put(".*", handle)
        .Patch(".*", handle)
        .Delete(".*", handle)
        .Options(".*", handle);
    set_error_handler([](const httplib::Request& /*request*/, httplib::Response& response) {
      if (!response.body.empty()) return;
      response.set_header("Connection", "close");
      response.set_content(response.status == 413 || response.status == 414
                               ? "{\"error\":\"the request is too large\"}\n"
                               : "{\"error\":\"the request is not understood\"}\n",
                           "application/json");
    });
    set_payload_max_length(limits.body_bytes).set_tcp_nodelay(true);
    set_keep_alive_timeout(limits.patience.count()).set_keep_alive_max_count(INT32_MAX);
    // The default lets a second server share the port, and take half of the requests.
    set_socket_options([](int socket) {
      const int yes = 1;
      ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    new_task_queue = [this] { return new httplib::ThreadPool(limits_.connections); };
  }
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server() override {
    stop();
    ::close(stop_signal_);
  }

  int listen(const char* host, int port) noexcept override {
    errno = EADDRNOTAVAIL;  // A name that does not resolve sets nothing.
    const int bound = port == 0 ? bind_to_any_port(host) : bind_to_port(host, port) ? port : -1;
    // The library's backlog of 5 drops clients that connect together.
    return bound >= 0 && ::listen(svr_sock_, SOMAXCONN) == 0 ? bound : -1;
  }

  bool run() noexcept override { return listen_after_bind(); }

  void stop() noexcept override {
    ::eventfd_write(stop_signal_, 1);
    if (const int socket = svr_sock_.exchange(INVALID_SOCKET); socket != INVALID_SOCKET) {
      ::shutdown(socket, SHUT_RDWR);
      ::close(socket);
    }
  }

 private:
  bool process_and_close_socket(int socket) override {
    Connection connection(socket, stop_signal_, limits_);
    current_connection = &connection;
    const bool ended_well = serve(connection);
    current_connection = nullptr;
    return ended_well;
  }

  bool serve(Connection& connection) {
    const auto after_headers = [&connection](httplib::Request& request) {
      make_plain(request);
      connection.expect_body();
    };
    for (bool closing = false; !closing && connection.await_request();) {
      if (!process_request(connection, false, closing, after_headers)) return false;
      if (!connection.was_request_read()) {
        connection.linger();
        return false;
      }
    }
    return true;
  }

  HttpLimits limits_;
  int stop_signal_;
};

}  // namespace
}  // namespace bbg

bbg::HttpServer* bbg_new_http_server(const bbg::HttpLimits* limits, bbg::HttpHandler* handler) noexcept {
  try {
    return new bbg::Server(*limits, *handler);
  } catch (const std::exception&) {
    return nullptr;
  }
}
