// Copying records from one nameservice to another: a push to an upstream, or a pull from it. Each concern is
// fast-forwarded on its own.
#pragma once

#include "bbg/names/name_service.h"

namespace bbg {

struct Replicated {
  enum class Outcome {
    updated,
    newer,     ///< The target is further on.
    conflict,  ///< It has another value at the same watermark, or refuses this one.
  };

  Address address;
  std::string_view part;  ///< "meta", or a concern's name.
  Outcome outcome;
  std::string reason;
};

/// Copies the record at `only`, or all of them, and returns the parts that were not already the same. A
/// lease stays where it was taken, and a status that holds one is neither copied nor replaced.
[[nodiscard]] std::vector<Replicated> replicate(NameService& source, NameService& target,
                                                const std::optional<Address>& only, UnixTime now);

}  // namespace bbg
