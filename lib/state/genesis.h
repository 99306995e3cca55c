// The record that founds a repository. Its hash, the genesis id, is in every checkpoint and signal.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/state/ids.h"
#include "bbg/state/rules.h"

namespace bbg {

struct Genesis {
  SuiteId suite = SuiteId::blake3;
  PublicKey founder;
  UnixTime time = 0;
  std::array<std::byte, 16> salt{};
  std::string name;
  Rules rules;

  /// Throws `malformed`.
  [[nodiscard]] static Genesis decode(ByteView bytes);
  [[nodiscard]] Bytes encode() const;
  [[nodiscard]] GenesisId id() const;
};

}  // namespace bbg
