#include "bbg/names/stored_names.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/net/backoff.h"

namespace bbg {
namespace {

constexpr std::size_t max_dependencies = 100;
constexpr std::size_t max_reason_size = 1000;

/// What a concern left by an earlier generation reads as. A `t` starts over, but a counter never does.
ConcernValue started_over(Concern concern, const ConcernValue& old) {
  ConcernValue fresh = ConcernValue::unborn(concern);
  if ((concern == Concern::status || concern == Concern::config) && old != fresh) fresh.v = old.v + 1;
  return fresh;
}

Record record_of(const StoredRecord& stored) {
  Record record{stored.meta};
  for (const ConcernInfo& info : concerns_of(stored.meta.kind())) {
    const Slot& slot = stored.slots[info.concern];
    record.values[info.concern] =
        slot.generation < stored.meta.generation ? started_over(info.concern, slot.value) : slot.value;
  }
  record.meta.retracted |= record.state() == retracted_state;
  return record;
}

bool is_live_ledger(const std::optional<StoredRecord>& stored) {
  return stored && !stored->meta.source_type && !record_of(*stored).meta.retracted;
}

bool stands_for_branch(const std::optional<StoredRecord>& stored, const GenesisId& repo) {
  return is_live_ledger(stored) && stored->meta.repo == repo;
}

void check(const Registration& registration) {
  registration.address.check();
  for (const Address& dependency : registration.dependencies) dependency.check();
  if (const auto& type = registration.source_type; type && !Address::is_valid_part(*type))
    fail(ErrorKind::invalid_input, quote(*type), " cannot be a source type; f:Bm25Index is an example");
  if (!registration.source_type && !registration.dependencies.empty())
    fail(ErrorKind::invalid_input, "only a graph source has dependencies; give it a source type");
  if (registration.dependencies.size() > max_dependencies)
    fail(ErrorKind::invalid_input, "a record has at most ", max_dependencies, " dependencies");
  if (registration.source_branch) Address{registration.address.name, *registration.source_branch}.check();
  if (registration.source_branch == registration.address.branch ||
      std::ranges::count(registration.dependencies, registration.address) > 0)
    fail(ErrorKind::invalid_input, quote(registration.address.text()), " cannot derive from itself");
}

std::optional<std::string> objection_to(const ConcernPush& push, const Record& record) {
  const ConcernValue& current = record.values[push.concern];
  const std::string_view watermark = info_of(push.concern).watermark_key;
  if (record.meta.retracted) return concat(quote(record.meta.address.text()), " is retracted");
  if (push.concern == Concern::head && record.meta.repo)
    return concat(quote(record.meta.address.text()), " follows a branch, so only commits move its head");
  if (push.expected && push.expected->v != current.v)
    return concat(watermark, " is ", current.v, ", not the expected ", push.expected->v);
  if (push.expected && current.v > 0 && push.expected->payload && *push.expected->payload != current.payload)
    return concat("the payload at ", watermark, ' ', current.v, " is not the expected one");
  if (push.value.v > current.v || (push.admin && push.value.v == current.v && current.v > 0))
    return std::nullopt;
  return concat(watermark, " is already ", current.v, ", and must rise");
}

}  // namespace

std::optional<Record> StoredNames::find(const Address& address) {
  address.check();
  const std::optional<StoredRecord> stored = backend_->read(address);
  return stored ? std::optional(record_of(*stored)) : std::nullopt;
}

std::vector<Record> StoredNames::list(const RecordFilter& filter) {
  std::vector<Record> records;
  for (const StoredRecord& stored :
       backend_->read_all(filter.source_type ? Kind::graph_source : filter.kind)) {
    if (Record record = record_of(stored); filter.matches(record)) records.push_back(std::move(record));
  }
  std::ranges::sort(records, {}, [](const Record& record) -> const Address& { return record.meta.address; });
  return records;
}

WriteResult StoredNames::create(const Registration& registration) {
  check(registration);
  return create_record(Meta{registration});
}

WriteResult StoredNames::create_record(Meta meta) {
  meta.created_at = clock_.now();
  meta.updated_at_ms = clock_.unix_ms();
  WriteResult conflict;
  std::optional<Meta> replaced;
  until_settled(Address(meta.address), [&](const std::optional<StoredRecord>& stored) {
    if (!stored) return backend_->insert(meta);
    if (const Record record = record_of(*stored); !record.meta.retracted) {
      conflict =
          Conflict{concat(quote(meta.address.text()), " already exists"), record.values[Concern::status]};
      meta = record.meta;
      return true;
    }
    replaced = stored->meta;
    meta.generation = stored->meta.generation + 1;
    meta.branches = stored->meta.branches;
    meta.children = stored->meta.children;
    return backend_->swap_meta(stored->meta, meta);
  });
  if (meta.generation > 0) settle(meta.address);
  if (replaced) count_child(*replaced);
  count_child(meta);
  return conflict;
}

WriteResult StoredNames::retract(const Address& address, const std::optional<std::string>& reason) {
  if (reason && (reason->size() > max_reason_size || !is_utf8(*reason)))
    fail(ErrorKind::invalid_input, "a reason is UTF-8 of at most ", max_reason_size, " bytes");
  return retract(address, reason, Writer::anyone);
}

WriteResult StoredNames::retract(const Address& address, const std::optional<std::string>& reason,
                                 Writer writer) {
  std::optional<Meta> meta;
  WriteResult conflict;
  until_settled(address, [&](const std::optional<StoredRecord>& stored) {
    if (!stored) return true;
    meta = stored->meta;
    const Record record = record_of(*stored);
    const ConcernValue& old = record.values[Concern::status];
    if (record.state() == retracted_state) return true;
    if (meta->repo && writer == Writer::anyone) {
      conflict = Conflict{
          concat(quote(address.text()), " follows a branch, so only deleting that retracts it"), old};
      return true;
    }
    Json status = Json().set("state", retracted_state).set("retracted_at", clock_.now());
    if (reason) status.set("reason", reason);
    return write(*stored, Concern::status, {old.v + 1, status});
  });
  if (!meta) return unknown_address(address);
  if (conflict) return conflict;
  settle(address);
  count_child(*meta);
  return std::nullopt;
}

WriteResult StoredNames::push(const Address& address, const ConcernPush& push) {
  push.check();
  WriteResult conflict;
  until_settled(address, [&](const std::optional<StoredRecord>& stored) {
    if (!stored) {
      conflict = unknown_address(address);
      return true;
    }
    if (push.concern == Concern::head && stored->meta.kind() != Kind::ledger)
      fail(ErrorKind::invalid_input, quote(address.text()), " is a graph source, which has no head");
    const Record record = record_of(*stored);
    if (const std::optional<std::string> reason = objection_to(push, record))
      conflict = Conflict{*reason, record.values[push.concern]};
    return conflict || write(*stored, push.concern, push.value);
  });
  return conflict;
}

std::chrono::milliseconds StoredNames::poll_interval() const {
  return backend_->is_metered() ? std::chrono::seconds(1) : NameService::poll_interval();
}

void StoredNames::follow_branch(const Address& address, const GenesisId& repo, const ConcernValue& head,
                                const std::function<bool()>& is_latest) {
  bool overruled = false;
  const auto move_head = [&](const StoredRecord& stored) {
    const ConcernValue shown = record_of(stored).values[Concern::head];
    if (shown.v < head.v) return write(stored, Concern::head, head);
    if (shown == head || !is_latest()) return true;
    overruled = write(stored, Concern::index, {}) && write(stored, Concern::head, head);
    return overruled;
  };
  until_settled(address, [&](const std::optional<StoredRecord>& stored) {
    if (stands_for_branch(stored, repo)) return move_head(*stored);
    if (!claim_for_branch(address, stored, repo)) return false;
    const std::optional<StoredRecord> claimed = backend_->read(address);
    return stands_for_branch(claimed, repo) && move_head(*claimed);
  });
  if (overruled) {
    std::ignore = push_with_retry(*this, address, Concern::status, [](const ConcernValue& old) {
      return ConcernValue{old.v + 1, old.payload};
    });
  }
}

bool StoredNames::claim_for_branch(const Address& address, const std::optional<StoredRecord>& stored,
                                   const GenesisId& repo) {
  if (is_live_ledger(stored)) {
    Meta meta = stored->meta;
    meta.repo = repo;
    return backend_->swap_meta(stored->meta, meta);
  }
  if (stored) std::ignore = retract(address, "a branch took its address", Writer::pile_owner);
  Meta meta{{address}};
  meta.repo = repo;
  return !create_record(meta);
}

void StoredNames::end_branch(const Address& address) {
  std::ignore = retract(address, "the branch was deleted", Writer::pile_owner);
}

void StoredNames::set_source_branch(const Address& address, const std::string& source) {
  Meta next;
  until_settled(address, [&](const std::optional<StoredRecord>& stored) {
    next = stored.value().meta;
    next.source_branch = next.source_branch.value_or(source);
    return backend_->swap_meta(stored->meta, next);
  });
  count_child(next);
}

void StoredNames::until_settled(const Address& address,
                                const std::function<bool(const std::optional<StoredRecord>&)>& attempt) {
  address.check();
  for (Backoff backoff = Backoff::for_contention(); !attempt(backend_->read(address));) {
    if (!backoff.wait())
      fail(ErrorKind::io, "too many others are writing ", quote(address.text()), "; try again");
  }
}

bool StoredNames::write(const StoredRecord& stored, Concern concern, const ConcernValue& value) {
  const Slot& slot = stored.slots[concern];
  // A slot that is newer than the meta was read after the record started over.
  return slot.generation <= stored.meta.generation &&
         backend_->swap_slot(stored.meta, concern, slot, {value, stored.meta.generation});
}

void StoredNames::settle(const Address& address) {
  until_settled(address, [&](const std::optional<StoredRecord>& stored) {
    if (!stored) return true;
    Record record = record_of(*stored);
    for (const ConcernInfo& info : concerns_of(stored->meta.kind())) {
      const bool is_stale = stored->slots[info.concern].generation < stored->meta.generation;
      if (is_stale && !write(*stored, info.concern, record.values[info.concern])) return false;
    }
    if (record.meta == stored->meta) return true;
    record.meta.updated_at_ms = clock_.unix_ms();
    return backend_->swap_meta(stored->meta, record.meta);
  });
}

/// Makes the source of `child` agree with what is now at the child's address.
void StoredNames::count_child(const Meta& child) {
  if (!child.source_branch) return;
  until_settled({child.address.name, *child.source_branch}, [&](const std::optional<StoredRecord>& source) {
    const std::optional<Record> now = source ? find(child.address) : std::nullopt;
    const bool counts = now && !now->meta.retracted && now->meta.source_branch == child.source_branch;
    if (!source || counts == source->meta.children.contains(child.address.branch)) return true;
    Meta next = source->meta;
    if (counts) {
      next.children.insert(child.address.branch);
      ++next.branches;
    } else {
      next.children.erase(child.address.branch);
      next.branches -= std::min<std::uint64_t>(next.branches, 1);
    }
    next.updated_at_ms = clock_.unix_ms();
    return backend_->swap_meta(source->meta, next);
  });
}

}  // namespace bbg
