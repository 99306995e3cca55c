#include "bbg/signing/signal_builder.h"

#include <xxhash.h>

#include "bbg/base/prefetch.h"
#include "bbg/crypto/blake3.h"

namespace bbg {
namespace {

constexpr std::size_t group_size = 32;
constexpr std::size_t first_slot_count = 256;

}  // namespace

SignalBuilder::SignalBuilder() : slots_(first_slot_count, {0, vacant, 0}) {
  // A seed keeps chosen names from piling up in one place. It has no effect on the signal.
  fill_random(std::as_writable_bytes(std::span(&seed_, 1)));
}

void SignalBuilder::add_link(const ParticleRef& from, const ParticleRef& to, std::uint64_t amount,
                             int valence) {
  if (amount == 0) fail(ErrorKind::invalid_input, "an amount must be at least 1");
  if (amount > max_amount - total_amount_) {
    fail(ErrorKind::invalid_input, "the amounts add up to more than ", max_amount, "; scale them down");
  }
  if (valence < -1 || valence > 1) fail(ErrorKind::invalid_input, "a valence must be -1, 0 or 1");
  if (link_count_ == max_batch_links) {
    fail(ErrorKind::invalid_input, "a batch holds at most ", max_batch_links, " links; split the input");
  }
  total_amount_ += amount;
  ++link_count_;
  waiting_.push_back({{make_wait(from), make_wait(to)}, amount, static_cast<std::int8_t>(valence)});
  if (waiting_.size() == group_size) drain();
}

void SignalBuilder::add(const Operation& operation) {
  check_operation(operation, ErrorKind::invalid_input);
  write_operation(others_, operation);
  ++other_count_;
}

SignalBuilder::WaitingEnd SignalBuilder::make_wait(const ParticleRef& particle) {
  const std::size_t offset = waiting_bytes_.size();
  particle.write(waiting_bytes_);
  const ByteView identity = particle.has_text() ? as_bytes(particle.text) : ByteView(particle.cid);
  const auto hash =
      static_cast<std::uint32_t>(::XXH3_64bits_withSeed(identity.data(), identity.size(), seed_));
  return {offset, waiting_bytes_.size() - offset, hash};
}

void SignalBuilder::drain() {
  const auto end_at = [this](std::size_t i) { return waiting_[i / 2].ends[i % 2]; };
  const auto likely_byte = [&](std::size_t i, std::size_t at) {
    return particles_.data() + std::min(first_with(end_at(i).hash).offset + at, particles_.size());
  };
  const std::size_t ends = 2 * waiting_.size();
  prefetch_all(0, ends, [&](std::size_t i) { return &home_of(end_at(i).hash); });
  prefetch_all(0, ends, [&](std::size_t i) { return likely_byte(i, 0); });
  prefetch_all(0, ends, [&](std::size_t i) { return likely_byte(i, end_at(i).size); });
  for (const WaitingLink& link : waiting_) {
    Link{place_of(link.ends[0]), place_of(link.ends[1]), link.amount, link.valence}.encode(links_);
  }
  waiting_.clear();
  waiting_bytes_.clear();
}

const SignalBuilder::Slot& SignalBuilder::first_with(std::uint32_t hash) {
  std::uint32_t probe = hash;
  while (home_of(probe).place != vacant && home_of(probe).hash != hash) ++probe;
  return home_of(probe);
}

std::uint32_t SignalBuilder::place_of(const WaitingEnd& end) {
  const std::string_view entry = as_text(waiting_bytes_.view().subspan(end.offset, end.size));
  std::uint32_t probe = end.hash;
  for (; home_of(probe).place != vacant; ++probe) {
    const Slot& slot = home_of(probe);
    // Entries start with their length, so one is never a prefix of another.
    if (slot.hash == end.hash && as_text(particles_.view().subspan(slot.offset)).starts_with(entry)) {
      return slot.place;
    }
  }
  home_of(probe) = {end.hash, particle_count_, particles_.size()};
  particles_.raw(as_bytes(entry));
  if (particle_count_ >= slots_.size() / 2) grow_slots();
  return particle_count_++;
}

void SignalBuilder::grow_slots() {
  const LargeVector<Slot> old = std::exchange(slots_, LargeVector<Slot>(slots_.size() * 2, {0, vacant, 0}));
  for (const Slot& slot : old) {
    if (slot.place == vacant) continue;
    std::uint32_t probe = slot.hash;
    while (home_of(probe).place != vacant) ++probe;
    home_of(probe) = slot;
  }
}

ByteWriter SignalBuilder::sign(const HashSuite& suite, SignalHeader header, const SigningKey& key,
                               Secrecy secrecy) {
  if (is_empty()) fail(ErrorKind::invalid_input, "a signal needs at least one operation");
  drain();
  header.signer = key.public_key();

  ByteWriter out;
  header.encode(out);
  out.varint(particle_count_);
  out.reserve(particles_.size() + links_.size() + others_.size() + 2 * Signature::size());
  out.raw(particles_.view());
  out.varint(link_count_ + other_count_ + grants_.size() + (principal_ ? 1 : 0) + (is_marked_ ? 1 : 0) +
             (secrecy == Secrecy::none ? 0 : 1));
  out.raw(links_.view());
  out.raw(others_.view());
  for (const KeyGrant& grant : grants_) grant.encode(out);
  if (principal_) write_principal(out, *principal_);
  if (is_marked_) write_mark(out);
  if (secrecy != Secrecy::none) {
    // Only the key's holder can make this signature, so the salt is secret and yet needs no randomness.
    const Signature secret = key.sign(Purpose::salt, out.view());
    write_salt(out, Blake3().hash(secret).as<Salt>(), secrecy == Secrecy::required);
  }
  out.raw(key.sign(Purpose::signal, signal_id(suite, out.view())));
  return out;
}

}  // namespace bbg
