#include "bbg/tribleset/exclusive_id.h"

#include <chrono>

#include "bbg/crypto/signature.h"

namespace bbg {
namespace {

constexpr KeyLayout id_layout{{0, Id::size()}};

// A static or thread-local ExclusiveId may outlive its thread's owner.
constinit thread_local bool local_owner_is_gone = false;

Id random_id() {
  Id id;
  fill_random(id.bytes);
  return id;
}

}  // namespace

ExclusiveId ExclusiveId::claim(const Id& id) {
  if (id == Id()) fail(ErrorKind::invalid_input, "all zeros is not an id");
  return ExclusiveId(id);
}

// NOLINTNEXTLINE(bugprone-exception-escape): only a key of a bad size is refused, and an id has a good one
ExclusiveId::~ExclusiveId() {
  if (id_ != Id() && !local_owner_is_gone) local_ids().keep(std::move(*this));
}

IdOwner::IdOwner() : ids_(id_layout) {}

void IdOwner::keep(ExclusiveId id) {
  if (id.id() != Id()) ids_.insert(std::move(id).forget());
}

std::optional<ExclusiveId> IdOwner::acquire(const Id& id) {
  return ids_.remove(id) ? std::optional(ExclusiveId::claim(id)) : std::nullopt;
}

std::vector<Id> IdOwner::list() const {
  std::vector<Id> ids;
  ids.reserve(size());
  for (const ByteView key : ids_.keys()) ids.push_back(Id::load(key.data()));
  return ids;
}

IdOwner& local_ids() {
  thread_local struct LocalOwner : IdOwner {
    ~LocalOwner() { local_owner_is_gone = true; }
  } owner;
  return owner;
}

ExclusiveId rngid() {
  return ExclusiveId::claim(random_id());
}

ExclusiveId ufoid() {
  const auto now = std::chrono::system_clock::now().time_since_epoch() / std::chrono::milliseconds(1);
  Id id = random_id();
  store_big_endian(static_cast<std::uint64_t>(now) << 32 | load_big_endian(id.data()) >> 32, id.data());
  return ExclusiveId::claim(id);
}

FucidSource::FucidSource() : salt_(random_id()) {}

ExclusiveId FucidSource::mint() {
  Id id = salt_;
  store_big_endian(load_big_endian(id.data() + 8) ^ counter_++, id.data() + 8);
  return ExclusiveId::claim(id);
}

ExclusiveId fucid() {
  thread_local FucidSource source;
  return source.mint();
}

}  // namespace bbg
