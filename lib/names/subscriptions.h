// What a watcher has seen, and what it has yet to.
#pragma once

#include "bbg/names/record.h"

namespace bbg {

/// The present value of one concern. Values that came and went between two looks are not kept.
struct Change {
  Address address;
  Kind kind;
  Concern concern;
  ConcernValue value;
  bool retracted = false;
  std::uint64_t generation = 0;

  [[nodiscard]] static std::vector<Change> all_of(const Record& record);
  /// Of a record that is no longer known at all: retracted, with every watermark 0.
  [[nodiscard]] static std::vector<Change> loss_of(const Address& address, Kind kind);
};

[[nodiscard]] Json json_of(const Change& change);
[[nodiscard]] Change read_change(const Json& json);

/// Whatever is not set is not narrowed down.
struct Interest {
  std::optional<Address> address;
  std::optional<Kind> kind;
  std::set<Concern> concerns;

  /// From the words of a command or a request. Throws `invalid_input`.
  [[nodiscard]] static Interest parse(const std::optional<std::string>& address,
                                      const std::optional<std::string>& kind,
                                      const std::vector<std::string>& concerns);

  [[nodiscard]] bool covers(const Change& change) const;
};

/// A watermark alone would miss an index rebuilt at the same `t`, and a branch deleted and made again. So a
/// digest is kept beside each, and any difference counts.
class Subscriptions {
 public:
  Subscriptions() = default;
  /// Takes what `json` gave, or the watermarks alone. Throws `malformed`.
  explicit Subscriptions(const Json& saved);

  [[nodiscard]] Json json() const;

  [[nodiscard]] bool knows(const Address& address) const { return entries_.contains(address); }
  [[nodiscard]] std::map<Address, Kind> kinds() const;
  /// A concern that is still unborn is no news.
  [[nodiscard]] bool has_seen(const Change& change) const;
  void note(const Change& change);

 private:
  struct Mark {
    std::uint64_t v;
    std::optional<std::string> digest;
  };
  struct Entry {
    Kind kind = Kind::ledger;
    PerConcern<std::optional<Mark>> marks;
  };

  std::map<Address, Entry> entries_;
};

}  // namespace bbg
