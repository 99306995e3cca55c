// What the nameservice knows about one ledger or graph source, in version 2 of Fluree's schema: what it is,
// and four concerns that are written independently of each other.
#pragma once

#include <set>

#include "bbg/base/calendar.h"
#include "bbg/names/address.h"
#include "bbg/state/ids.h"
#include "bbg/text/json_value.h"

namespace bbg {

inline constexpr int names_schema = 2;

enum class Kind { ledger, graph_source };
enum class Concern { head, index, status, config };

struct ConcernInfo {
  Concern concern;
  std::string_view name;
  std::string_view watermark_key;
  std::string_view payload_key;
};

/// Indexed by Concern.
inline constexpr std::array<ConcernInfo, 4> all_concerns{{{Concern::head, "head", "commit_t", "commit"},
                                                          {Concern::index, "index", "index_t", "index"},
                                                          {Concern::status, "status", "status_v", "status"},
                                                          {Concern::config, "config", "config_v", "config"}}};

[[nodiscard]] inline const ConcernInfo& info_of(Concern concern) {
  return all_concerns.at(static_cast<std::size_t>(concern));
}

/// A graph source has no head.
[[nodiscard]] inline std::span<const ConcernInfo> concerns_of(Kind kind) {
  return std::span(all_concerns).subspan(kind == Kind::ledger ? 0 : 1);
}

[[nodiscard]] inline std::string_view name_of(Kind kind) {
  return kind == Kind::ledger ? "ledger" : "graph_source";
}

/// These two throw `invalid_input`.
[[nodiscard]] Kind kind_named(std::string_view name);
[[nodiscard]] Concern concern_named(std::string_view name);

template <class Item>
struct PerConcern {
  std::array<Item, all_concerns.size()> items;

  Item& operator[](Concern concern) { return items.at(static_cast<std::size_t>(concern)); }
  const Item& operator[](Concern concern) const { return items.at(static_cast<std::size_t>(concern)); }
};

inline constexpr std::string_view ready_state = "ready";
inline constexpr std::string_view retracted_state = "retracted";

struct ConcernValue {
  std::uint64_t v = 0;  ///< The watermark.
  Json payload;

  /// Of a new record: 0 and null, except that a status is 1 and ready.
  [[nodiscard]] static ConcernValue unborn(Concern concern);

  bool operator==(const ConcernValue&) const = default;
};

/// What is fixed when a record is created.
struct Registration {
  Address address;
  std::optional<std::string> source_type;  ///< Makes it a graph source.
  std::vector<Address> dependencies;
  std::optional<std::string> source_branch;

  [[nodiscard]] Kind kind() const { return source_type ? Kind::graph_source : Kind::ledger; }

  bool operator==(const Registration&) const = default;
};

struct Meta : Registration {
  /// Rises each time that a retracted address is used again, which is when its concerns start over.
  std::uint64_t generation = 0;
  /// Set if the ledger stands for a branch of a pile beside this nameservice, which alone moves or ends it.
  std::optional<GenesisId> repo;
  bool retracted = false;
  std::uint64_t branches = 0;  ///< How many live branches were made from this one.
  /// Their names, so that counting one again after an interruption changes nothing.
  std::set<std::string> children;
  UnixTime created_at = 0;
  std::uint64_t updated_at_ms = 0;

  bool operator==(const Meta&) const = default;
};

struct Record {
  Meta meta;
  PerConcern<ConcernValue> values;

  [[nodiscard]] std::string state() const;
};

/// With the schema's names. The readers throw `malformed`, or `invalid_input` for a bad address.
[[nodiscard]] Json json_of(const ConcernValue& value);
[[nodiscard]] Json json_of(const Meta& meta);
[[nodiscard]] Json json_of(const Record& record);
[[nodiscard]] ConcernValue read_concern_value(const Json& json);
[[nodiscard]] Meta read_meta(const Json& json);
[[nodiscard]] Record read_record(const Json& json);

}  // namespace bbg
