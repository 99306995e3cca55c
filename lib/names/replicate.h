// Pushing records to an upstream nameservice, and pulling them from it. As in git, a value replaces another
// only if that has not changed since the two sides last agreed.
#pragma once

#include "bbg/names/name_service.h"

namespace bbg {

/// One part of a record that was copied, or could not be.
struct Replicated {
  Address address;
  std::string_view part;  ///< "meta", or a concern's name.
  std::optional<std::string> conflict;
};

struct Replication {
  enum class Direction { push, pull };

  NameService& local;
  NameService& upstream;
  UnixTime now;
  /// What the two last agreed on, for the caller to keep from one run to the next. Null the first time.
  Json agreed;

  /// Copies the record at `only`, or all of them. With `force`, the source also wins where both have changed,
  /// unless a `t` would go down.
  ///
  /// Leases stay where they were taken. What a pile decides on the receiving side is left to that pile.
  [[nodiscard]] std::vector<Replicated> run(Direction direction,
                                            const std::optional<Address>& only = std::nullopt,
                                            bool force = false);
};

}  // namespace bbg
