// Records are what the mutator set holds: links, and amounts of a coin. The state has only their commitments.
#pragma once

#include <tuple>

#include "bbg/base/calendar.h"
#include "bbg/base/codec.h"
#include "bbg/state/ids.h"

namespace bbg {

/// Names a record by its signal and its number within that signal. Unlike its position, this survives merges:
/// the `applied` tree says where the signal's records start.
struct RecordName {
  SignalId signal;
  std::uint64_t number = 0;

  static auto fields(auto& self) { return std::tie(self.signal, self.number); }
  auto operator<=>(const RecordName&) const = default;
};

struct LinkFields {
  Cid from;
  Cid to;
  std::uint64_t amount = 0;
  std::int64_t valence = 0;
  UnixTime time = 0;  ///< The time of its signal.

  static auto fields(auto& self) {
    return std::tie(self.from, self.to, self.amount, self.valence, self.time);
  }
};

/// A leaf of `cyberlinks`, keyed by position.
struct RecordLeaf {
  Digest commitment;
  bool is_private = false;
  /// The epoch in which a private record arrived. Its commitment cannot say, and what a spend is worth
  /// depends on it.
  std::uint64_t epoch = 0;

  [[nodiscard]] static RecordLeaf decode(ByteView value);
  void encode(ByteWriter& out) const;
  [[nodiscard]] bool is_same_record(const RecordLeaf& other) const {
    return commitment == other.commitment && is_private == other.is_private;
  }
};

/// The hash of all of a record's fields, which decides the bits that spending it sets. For a public
/// record it is the commitment; for a private one it is a secret, and the commitment is its hash.
struct Opening {
  Digest digest;
  bool is_private = false;

  [[nodiscard]] RecordLeaf leaf(const HashSuite& suite) const;
};

/// The blinding factor of a signal's record `number`. `seed` is the id of a public signal, or the salt of a
/// private one.
[[nodiscard]] Digest blinding_of(const HashSuite& suite, ByteView seed, std::uint64_t number);

[[nodiscard]] Opening open_public_link(const HashSuite& suite, const NeuronId& owner, const LinkFields& link,
                                       std::uint64_t epoch, const RecordName& name);
[[nodiscard]] Opening open_private_link(const HashSuite& suite, const NeuronId& owner, const LinkFields& link,
                                        const Digest& blinding);
[[nodiscard]] Opening open_coins(const HashSuite& suite, const NeuronId& owner, const Cid& coin,
                                 std::uint64_t amount, const RecordName& name);

/// The messages behind a blinding and a link's opening, for hashing many at once.
inline void write_blinding_message(ByteWriter& out, ByteView seed, std::uint64_t number) {
  out.raw(seed);
  out.u64(number);
}

inline void write_link_message(ByteWriter& out, const NeuronId& owner, const LinkFields& link,
                               std::uint64_t epoch, const Digest& blinding) {
  constexpr std::uint8_t link_kind = 1;
  constexpr Digest focus_token{};
  out.u8(link_kind);
  out.raw(owner);
  out.raw(link.from);
  out.raw(link.to);
  out.raw(focus_token);
  out.u64(link.amount);
  out.u8(static_cast<std::uint8_t>(link.valence));
  out.u64(link.time);
  out.u64(epoch);
  out.raw(blinding);
}

}  // namespace bbg
