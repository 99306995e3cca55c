// What the route handlers of `bbg serve` share: requests, replies and the pools of workers.
#pragma once

#include <atomic>
#include <deque>

#include "bbg/names/name_service.h"
#include "bbg/net/url.h"
#include "bbg/sync/remotes/disk_remote.h"
#include "bbg/sync/server/pool.h"
#include "bbg/sync/server/service.h"
#include "bbg/sync/spool.h"

namespace bbg {

struct Reply {
  int status = 200;
  const char* content_type = "application/octet-stream";
  std::string body;

  [[nodiscard]] static Reply of(ByteView bytes) { return {.body = std::string(as_text(bytes))}; }
  [[nodiscard]] static Reply of(const Json& json, int status = 200) {
    return {status, "application/json", json.text() + '\n'};
  }
  [[nodiscard]] static Reply error(int status, std::string_view message) {
    return of(Json().set("error", message), status);
  }
};

/// Thrown when all workers stay busy.
struct Overloaded : std::exception {};

/// One thread's view of the repository.
struct Worker {
  Worker(const Location& location, const Runtime& runtime, const AnswerLimits& limits)
      : remote(location, runtime), prover(remote.repository(), limits) {}

  [[nodiscard]] Store& store() { return remote.repository().store(); }

  DiskRemote remote;
  Prover prover;
  std::optional<Blob> blob_in_pieces;  ///< Kept so that it is not hashed again for each piece.
};

class ServiceState {
 public:
  ServiceState(Location served, ServiceOptions given, const Runtime& given_runtime);

  /// `reader`, `writer` and `names` wait for a free worker, and throw Overloaded if none comes in time.
  [[nodiscard]] Pool<Worker>::Loan reader() { return borrow(readers_, options.answer.time); }
  [[nodiscard]] Pool<Worker>::Loan writer() { return borrow(writers_, longest_queue); }
  [[nodiscard]] Pool<NameService>::Loan names() { return borrow(names_, options.answer.time); }

  /// Runs `write`, unless a recent request had the same `key`: then it gets that one's reply.
  [[nodiscard]] Reply once(std::string_view key, const std::function<Reply()>& write);

  /// Sleeps, and returns false as soon as the service stops.
  [[nodiscard]] bool pause(std::chrono::steady_clock::duration time);
  void stop();

  const Location location;
  const ServiceOptions options;
  const Runtime runtime;
  const Spool uploads;
  std::atomic<std::size_t> watchers = 0;

 private:
  static constexpr std::chrono::seconds longest_queue{120};

  template <class Item>
  static typename Pool<Item>::Loan borrow(Pool<Item>& pool, std::chrono::seconds patience) {
    auto loan = pool.borrow(patience);
    if (!loan) throw Overloaded();
    return loan;
  }

  Pool<Worker> readers_;
  Pool<Worker> writers_;
  Pool<NameService> names_;

  std::mutex replies_mutex_;
  std::deque<std::pair<std::string, Reply>> recent_replies_;

  std::mutex stop_mutex_;
  std::condition_variable stop_signal_;
  bool stopped_ = false;
};

struct Call {
  ServiceState& service;
  const HttpExchange& exchange;
  Fields parameters;
  std::string_view body = exchange.body();

  /// A query parameter as a whole number, or `absent` if it is not given. Throws `invalid_input` for other
  /// text.
  [[nodiscard]] std::uint64_t number(std::string_view parameter, std::uint64_t absent) const;
  [[nodiscard]] Json json() const { return Json::parse(body, "the body"); }
};

struct Route {
  enum class Access { read, write };

  std::string_view method;
  std::string_view path;
  Access access;
  /// The handler. If it throws `malformed` or an Error that blames the request, the status is 400. Other
  /// errors count as the server's fault.
  Reply (*answer)(Call& call);
};

[[nodiscard]] std::span<const Route> proof_routes();
[[nodiscard]] std::span<const Route> transfer_routes();
[[nodiscard]] std::span<const Route> name_routes();
[[nodiscard]] std::span<const Route> share_routes();

}  // namespace bbg
