// The nameservice: where each ledger and graph source stands, changed by compare-and-set.
//
// One thread uses a NameService at a time. Any number, on any number of machines, may share what is behind
// it.
#pragma once

#include <chrono>
#include <functional>

#include "bbg/names/subscriptions.h"

namespace bbg {

/// A record must match all that is set.
struct RecordFilter {
  std::optional<Kind> kind;
  std::optional<std::string> source_type;
  std::optional<std::string> state;
  std::optional<Address> dependency;

  /// From the words of a command or a request. Throws `invalid_input`.
  [[nodiscard]] static RecordFilter parse(const std::optional<std::string>& kind,
                                          std::optional<std::string> source_type,
                                          std::optional<std::string> state,
                                          const std::optional<std::string>& dependency);

  [[nodiscard]] bool matches(const Record& record) const;
};

struct Expected {
  std::uint64_t v = 0;
  std::optional<Json> payload;  ///< Nothing compares the watermark alone.
};

struct ConcernPush {
  Concern concern;
  ConcernValue value;
  std::optional<Expected> expected;  ///< Nothing is a fast-forward: any lower watermark will do.
  bool admin = false;                ///< Lets a rebuilt index keep its watermark.

  /// Throws `invalid_input` unless every backend could store it exactly.
  void check() const;
};

/// Losing to another writer is an outcome, not a fault.
struct Conflict {
  std::string reason;
  std::optional<ConcernValue> actual;  ///< Nothing if the address is unknown.
};

/// Nothing if the write was made.
using WriteResult = std::optional<Conflict>;

class NameService {
 public:
  virtual ~NameService() = default;

  /// Nothing if the address is unknown. An unborn record is known.
  [[nodiscard]] virtual std::optional<Record> find(const Address& address) = 0;
  /// In order of address, retracted ones included.
  [[nodiscard]] virtual std::vector<Record> list(const RecordFilter& filter) = 0;

  /// Conflicts, giving the status, unless the address is unknown or retracted.
  [[nodiscard]] virtual WriteResult create(const Registration& registration) = 0;
  /// Repeating it changes nothing. It conflicts for a pile's branch, as does a push of that one's head.
  [[nodiscard]] virtual WriteResult retract(const Address& address,
                                            const std::optional<std::string>& reason) = 0;
  [[nodiscard]] virtual WriteResult push(const Address& address, const ConcernPush& push) = 0;

  /// What differs from `seen`. If nothing does, waits up to `patience` for something to.
  [[nodiscard]] virtual std::vector<Change> watch(const Interest& interest, const Subscriptions& seen,
                                                  std::chrono::milliseconds patience);

  [[nodiscard]] virtual std::chrono::milliseconds poll_interval() const {
    return std::chrono::milliseconds(100);
  }

 private:
  [[nodiscard]] std::vector<Change> current_values(const Interest& interest, const Subscriptions& seen);
};

[[nodiscard]] Conflict unknown_address(const Address& address);

/// The value to push, or the reason for pushing none.
using Decision = std::variant<ConcernValue, std::string>;

/// Pushes what `decide` makes of the current value, expecting that value. If another writer comes between, it
/// backs off and decides again, a bounded number of times.
[[nodiscard]] WriteResult push_with_retry(NameService& names, const Address& address, Concern concern,
                                          const std::function<Decision(const ConcernValue& current)>& decide,
                                          bool admin = false);

/// How far `graph` is indexed, by the payload of a ledger's index.
[[nodiscard]] std::optional<std::uint64_t> indexed_t(const Json& index, std::string_view graph);

/// Publishes the index of one of a ledger's named graphs, and keeps the entries of the others. Its `rev` is
/// 0, or one more than before if the graph was already indexed at `t`.
[[nodiscard]] WriteResult publish_index(NameService& names, const Address& ledger, std::string_view graph,
                                        std::string_view id, std::uint64_t t);

/// {"result": "updated"}, or {"result": "conflict", "actual", "reason"}.
[[nodiscard]] Json json_of(const WriteResult& result);
[[nodiscard]] WriteResult read_write_result(const Json& json);

}  // namespace bbg
