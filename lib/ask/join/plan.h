// A query plan: the choices that joins make from estimates, written down so that a verifier, which has no
// estimates, can repeat them. A plan decides what a query reads, and never what it answers.
#pragma once

#include <set>

#include "bbg/ask/database.h"
#include "bbg/base/codec.h"

namespace bbg::ask {

/// Changes whenever the same query and plan could read or answer anything else.
inline constexpr std::uint8_t evaluator_version = 1;

/// One of the joins of a program.
struct JoinSite {
  std::uint64_t rule = 0;
  std::uint64_t clause = 0;
  std::uint64_t recent_atom = 0;  ///< The atom that reads only new rows, counted from 1; 0 if none.

  auto operator<=>(const JoinSite&) const = default;
};

struct JoinStep {
  Variable variable{};
  std::uint64_t lister = 0;  ///< The part of the clause that proposes its values.

  bool operator==(const JoinStep&) const = default;
};

struct Plan {
  std::set<Projection> read_whole;
  std::map<JoinSite, std::vector<JoinStep>> joins;

  /// Safe on any bytes. Throws `malformed`.
  [[nodiscard]] static Plan decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;

  bool operator==(const Plan&) const = default;
};

}  // namespace bbg::ask
