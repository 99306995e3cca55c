// Admits one entry of a batch (a signal, or the sealed private signals) by adding its effects to `pending`. A
// refused entry leaves `pending` as it was.
#pragma once

#include "bbg/state/commit/pending.h"
#include "bbg/state/signals/sealed.h"

namespace bbg {

/// Why a signal cannot be applied.
struct Rejection {
  SignalId signal;
  std::string reason;

  [[nodiscard]] std::string text() const { return concat("signal ", signal, " is refused because ", reason); }
};

inline constexpr std::string_view replayed_signal = "it has already been applied or skipped";

[[nodiscard]] Objection admit(Pending& pending, const Signal& signal);
[[nodiscard]] Objection admit(Pending& pending, const Sealed& sealed);

}  // namespace bbg
