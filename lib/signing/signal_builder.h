// Collects links and other operations into a signal, listing each particle once.
#pragma once

#include "bbg/state/signals/signal.h"

namespace bbg {

enum class Secrecy {
  none,
  allowed,   ///< The committer may seal the signal, which keeps its links private.
  required,  ///< The committer must seal it.
};

class SignalBuilder {
 public:
  SignalBuilder();

  /// Copies the texts, which must be UTF-8. Throws `invalid_input` for an amount of zero, a total
  /// above `max_amount`, or a valence other than -1, 0 and 1.
  void add_link(const ParticleRef& from, const ParticleRef& to, std::uint64_t amount = 1, int valence = 0);

  /// Throws `invalid_input` for an operation that is valid in no state, such as an amount of 0.
  void add(const Operation& operation);

  void add_grant(const KeyGrant& grant) { grants_.push_back(grant); }

  /// Makes the links and unlinks those of `neuron`, which must have allowed the key that signs them.
  void act_for(const NeuronId& neuron) { principal_ = neuron; }

  /// See Signal::is_marked.
  void mark() { is_marked_ = true; }

  [[nodiscard]] std::size_t link_count() const { return link_count_; }
  [[nodiscard]] bool is_empty() const { return link_count_ + other_count_ + grants_.size() == 0; }

  /// The signal's bytes, signed by `key`, which replaces `header.signer`.
  [[nodiscard]] ByteWriter sign(const HashSuite& suite, SignalHeader header, const SigningKey& key,
                                Secrecy secrecy = Secrecy::none);

 private:
  /// A particle's entry in `waiting_bytes_`.
  struct WaitingEnd {
    std::size_t offset;
    std::size_t size;
    std::uint32_t hash;
  };

  struct WaitingLink {
    std::array<WaitingEnd, 2> ends;
    std::uint64_t amount;
    std::int8_t valence;
  };

  struct Slot {
    std::uint32_t hash;
    std::uint32_t place;   ///< In the particle list; `vacant` in an empty slot.
    std::uint64_t offset;  ///< In `particles_`.
  };

  static constexpr std::uint32_t vacant = UINT32_MAX;

  [[nodiscard]] WaitingEnd make_wait(const ParticleRef& particle);
  void drain();
  /// The first slot that holds `hash`, or the vacant slot where probing ends.
  [[nodiscard]] const Slot& first_with(std::uint32_t hash);
  [[nodiscard]] std::uint32_t place_of(const WaitingEnd& end);
  void grow_slots();
  [[nodiscard]] Slot& home_of(std::uint32_t hash) { return slots_[hash & (slots_.size() - 1)]; }

  // Links wait in small groups, so that the cache misses of their look-ups overlap.
  std::vector<WaitingLink> waiting_;
  ByteWriter waiting_bytes_;

  std::uint64_t seed_ = 0;
  LargeVector<Slot> slots_;
  ByteWriter particles_;
  std::uint32_t particle_count_ = 0;

  ByteWriter links_;
  std::size_t link_count_ = 0;
  std::uint64_t total_amount_ = 0;

  ByteWriter others_;
  std::size_t other_count_ = 0;
  std::vector<KeyGrant> grants_;
  std::optional<NeuronId> principal_;
  bool is_marked_ = false;
};

}  // namespace bbg
