// A graph source that bbg builds, as its nameservice record stood when it was read.
#pragma once

#include "bbg/names/record.h"
#include "bbg/repo/commits/commit.h"
#include "bbg/sources/config.h"

namespace bbg {

struct Source {
  Address address;
  Address ledger;
  SourceConfig config;
  std::uint64_t generation = 0;
  Json status;
  std::uint64_t index_t = 0;
  std::optional<Handle> published;  ///< The commit of that `t`.

  /// Whether it is a live graph source of one of bbg's types.
  [[nodiscard]] static bool is_one(const Record& record);
  /// Throws `invalid_input` unless it is, and has one ledger and a valid config.
  [[nodiscard]] static Source of(const Record& record);
};

/// Whether an index of the commit `indexed`, or an empty one, answers for `commit`.
[[nodiscard]] bool answers_for(const std::optional<Handle>& indexed, const Commit& commit);

}  // namespace bbg
