// A signal is one neuron's signed list of links and other operations. It lists each particle once, and its
// links name particles by their place in that list.
#pragma once

#include "bbg/base/calendar.h"
#include "bbg/base/codec.h"
#include "bbg/state/signals/operation.h"

namespace bbg {

/// The most links in one batch, so that 32 bits can number them and their ends.
inline constexpr std::size_t max_batch_links = 1'000'000'000;

struct SignalHeader {
  GenesisId genesis;
  PublicKey signer;
  Root base;                   ///< The root that it was made on.
  std::uint64_t sequence = 0;  ///< Tells apart equal signals made on one root.
  UnixTime time = 0;

  void encode(ByteWriter& out) const;
};

struct Link {
  std::uint32_t from;
  std::uint32_t to;
  std::uint64_t amount;
  std::int8_t valence;  ///< -1, 0 or 1.

  void encode(ByteWriter& out) const;
};

/// Makes a signal's id and blindings impossible to guess, which sealing it needs.
using Salt = FixedBytes<32, struct SaltTag>;

/// Writes the operation that ends a salted signal.
void write_salt(ByteWriter& out, const Salt& salt, bool is_private);

/// Lets another key sign a neuron's public links and unlinks, or takes that back.
struct KeyGrant {
  PublicKey key;
  bool is_allowed = false;

  void encode(ByteWriter& out) const;
};

/// Writes the operation that makes a signal act for `neuron`, and not for its signer.
void write_principal(ByteWriter& out, const NeuronId& neuron);

/// Writes the operation that sets Signal::is_marked.
void write_mark(ByteWriter& out);

/// A decoded signal. It points into the bytes that it was decoded from.
struct Signal {
  SignalHeader header;
  LargeVector<ListedParticle> particles;
  LargeVector<Link> links;
  std::uint64_t total_amount = 0;  ///< The sum of its links' amounts.
  std::vector<Operation> operations;
  std::optional<Salt> salt;
  bool is_private = false;  ///< Its signer allows it into a batch only under seal.

  SignalId id;  ///< The hash of the body, which is everything but the signature.
  Signature signature;
  ByteView bytes;

  std::vector<KeyGrant> grants;
  std::optional<NeuronId> principal;  ///< The neuron that it acts for, if that is not its signer.
  /// Its links say what should be there, as those of `ingest --replace` do. So a merge counts once those that
  /// both sides added.
  bool is_marked = false;

  /// Checks the form but not the signature. Throws `malformed`.
  [[nodiscard]] static Signal decode(const HashSuite& suite, ByteView bytes);
  /// Like `decode`, for the next of several signals that lie end to end.
  [[nodiscard]] static Signal read(const HashSuite& suite, ByteReader& in);
  [[nodiscard]] static bool starts(ByteView bytes);

  /// The neuron whose links and operations these are.
  [[nodiscard]] NeuronId neuron(const HashSuite& suite) const {
    return principal ? *principal : neuron_id(suite, header.signer);
  }

  /// Whether it has an operation that rules 1 do not know.
  [[nodiscard]] bool needs_second_rules() const { return !grants.empty() || principal || is_marked; }

  [[nodiscard]] bool is_signed() const {
    return bbg::is_signed(header.signer, Purpose::signal, id, signature);
  }
};

[[nodiscard]] inline SignalId signal_id(const HashSuite& suite, ByteView body) {
  return suite.hash_long(Domain::signal, body).as<SignalId>();
}

}  // namespace bbg
