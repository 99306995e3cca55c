// Minting ids and owning them. Only the owner of an id adds facts about its entity, so an owner that finds a
// fact missing knows that nobody else is adding it.
#pragma once

#include "bbg/trible/trible.h"
#include "bbg/tribleset/patch.h"

namespace bbg {

/// The right to describe an entity. It may move between threads, and when it is destroyed it passes to
/// `local_ids()` of the thread that it is on.
class ExclusiveId {
 public:
  /// Takes ownership of `id`, trusting the caller that nobody else owns it. Throws `invalid_input` for zero.
  [[nodiscard]] static ExclusiveId claim(const Id& id);

  ExclusiveId(ExclusiveId&& other) noexcept : id_(std::exchange(other.id_, {})) {}
  ExclusiveId& operator=(ExclusiveId other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~ExclusiveId();

  /// Zero once it has been moved from.
  [[nodiscard]] const Id& id() const { return id_; }

  /// Gives up ownership for good, so that no memory is spent on it.
  Id forget() && { return std::exchange(id_, {}); }

 private:
  explicit ExclusiveId(const Id& id) : id_(id) {}

  Id id_;
};

/// Ids that are owned but not in use. For one thread at a time.
class IdOwner {
 public:
  IdOwner();
  IdOwner(IdOwner&&) = default;
  IdOwner& operator=(IdOwner&&) = default;

  void keep(ExclusiveId id);
  /// Takes a kept id out again, or returns nullopt if this owner does not have it.
  [[nodiscard]] std::optional<ExclusiveId> acquire(const Id& id);

  [[nodiscard]] bool contains(const Id& id) const { return ids_.contains(id); }
  [[nodiscard]] std::size_t size() const { return ids_.size(); }
  /// In ascending order.
  [[nodiscard]] std::vector<Id> list() const;

 private:
  Patch ids_;
};

/// The calling thread's owner. Its ids are forgotten when the thread ends.
[[nodiscard]] IdOwner& local_ids();

/// RNGID: 16 random bytes.
[[nodiscard]] ExclusiveId rngid();

/// UFOID: the low 32 bits of the Unix time in milliseconds, big-endian, then 12 random bytes.
[[nodiscard]] ExclusiveId ufoid();

/// FUCID: a random salt XOR a big-endian counter. They are cheap and compress well, but one gives away the
/// next, and a forked process must not go on with its parent's source.
class FucidSource {
 public:
  FucidSource();
  FucidSource(const FucidSource&) = delete;
  FucidSource& operator=(const FucidSource&) = delete;

  [[nodiscard]] ExclusiveId mint();

 private:
  Id salt_;
  std::uint64_t counter_ = 0;
};

/// Mints a FUCID from the calling thread's own FucidSource.
[[nodiscard]] ExclusiveId fucid();

}  // namespace bbg
