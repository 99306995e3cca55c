// All that a batch publishes of its private signals. Every list is sorted by what it shows, so that its
// order says nothing about the signals.
#pragma once

#include "bbg/crypto/note.h"
#include "bbg/state/links/withdrawal.h"
#include "bbg/state/particle.h"
#include "bbg/state/records/mutator_set.h"

namespace bbg {

struct SealedAxon {
  std::uint64_t from = 0;  ///< Places in the particle list.
  std::uint64_t to = 0;
  LinkTotals totals{};

  static auto fields(auto& self) { return std::tie(self.from, self.to, self.totals); }
};

struct SealedNeuron {
  NeuronId id;
  std::uint64_t staked = 0;    ///< The amounts of its new links.
  std::uint64_t released = 0;  ///< The amounts of the links that it spends,
  std::uint64_t refunded = 0;  ///< and what those were still worth.

  static auto fields(auto& self) { return std::tie(self.id, self.staked, self.released, self.refunded); }
};

/// What a private link's owner needs in order to spend it. Every one has the same size.
struct LinkNote {
  static constexpr std::size_t size = 3 * sizeof(std::uint64_t) + 1 + Digest::size();

  std::uint64_t axon = 0;  ///< A place in the list of axons.
  std::uint64_t amount = 0;
  std::int64_t valence = 0;
  UnixTime time = 0;
  Digest blinding;

  [[nodiscard]] static LinkNote decode(ByteView bytes);
  void encode(ByteWriter& out) const;
};

struct SealedRecord {
  using Note = FixedBytes<LinkNote::size + NoteKey::overhead, struct NoteTag>;

  Digest commitment;
  Note note;

  static auto fields(auto& self) { return std::tie(self.commitment, self.note); }
};

/// Spends of private links. No replica knows which records they spend, so they hold only in a state that
/// gives them the same meaning.
struct SealedSpends {
  std::uint64_t epoch = 0;
  std::uint64_t records = 0;  ///< The length of the list that they were made against.
  Digest candidates;          ///< See hash_candidates.
  std::vector<Removal> removals;
  std::vector<Withdrawal> withdrawals;

  static auto fields(auto& self) {
    return std::tie(self.epoch, self.records, self.candidates, self.removals, self.withdrawals);
  }
};

/// The sealed entry of a batch. It points into the bytes that it was decoded from.
struct Sealed {
  std::vector<SignalId> signals;
  std::vector<SealedNeuron> neurons;
  std::vector<ListedParticle> particles;
  std::vector<SealedAxon> axons;
  PublicKey sender;  ///< The key that encrypted the notes. It is used for nothing else.
  std::vector<SealedRecord> records;
  std::optional<SealedSpends> spends;

  static auto fields(auto& self) {
    return std::tie(self.signals, self.neurons, self.particles, self.axons, self.sender, self.records,
                    self.spends);
  }

  /// Checks the form, and that the totals by axon and by neuron balance. Throws `malformed`.
  [[nodiscard]] static Sealed decode(const HashSuite& suite, ByteView bytes);

  /// Why the totals alone reveal who made or spent a link, or nullopt if they do not plainly do so.
  [[nodiscard]] std::optional<std::string> exposure() const;
};

}  // namespace bbg
