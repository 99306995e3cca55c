// How particles (the nodes of the graph) are written: as their text, as `cid:HEX`, or as `text:...` when the
// text itself starts with either prefix.
#pragma once

#include "bbg/base/codec.h"
#include "bbg/state/ids.h"

namespace bbg {

inline constexpr std::string_view cid_prefix = "cid:";
inline constexpr std::size_t max_text_size = std::size_t{1} << 20;

/// A particle given by its text, which it does not own, or by its id alone.
struct ParticleRef {
  std::string_view text;  ///< Empty if only `cid` is known.
  Cid cid;                ///< Meaningful only without a text.

  /// Throws `invalid_input`. The result points into `written`.
  [[nodiscard]] static ParticleRef parse(std::string_view written);

  /// Like `parse`, but 64 hex digits alone are a cid, as the ids of coins, cards and files are printed.
  [[nodiscard]] static ParticleRef parse_id(std::string_view written);

  [[nodiscard]] bool has_text() const { return !text.empty(); }
  [[nodiscard]] Cid id(const HashSuite& suite) const;
  /// The particle as it is typed, which `parse` reads back.
  [[nodiscard]] std::string spelling() const;

  /// Writes its text, followed by its cid if the text is empty.
  void write(ByteWriter& out) const {
    out.text(text);
    if (!has_text()) out.raw(cid);
  }
};

/// A ParticleRef that owns its text.
struct KeptParticle {
  std::string text;
  Cid cid;

  [[nodiscard]] static KeptParticle of(const ParticleRef& particle) {
    return {std::string(particle.text), particle.cid};
  }
  [[nodiscard]] ParticleRef ref() const { return {text, cid}; }

  [[nodiscard]] static KeptParticle read(ByteReader& in);
  void write(ByteWriter& out) const;
};

/// An entry of a particle list, which points into the bytes that hold the list.
struct ListedParticle {
  ByteView bytes;  ///< A text, or the 32 bytes of a cid.
  bool is_text;

  [[nodiscard]] ParticleRef ref() const {
    return is_text ? ParticleRef{as_text(bytes)} : ParticleRef{{}, Cid::load(bytes.data())};
  }

  [[nodiscard]] static ListedParticle read(ByteReader& in);
  void write(ByteWriter& out) const { ref().write(out); }
};

/// Throws `malformed` if a particle is listed by a cid that `suite` could not have produced.
void check_cids(const HashSuite& suite, std::span<const ListedParticle> particles);

[[nodiscard]] LargeVector<Cid> cids_of(const HashSuite& suite, std::span<const ListedParticle> particles);

}  // namespace bbg
