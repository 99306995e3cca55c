#include "bbg/sources/sources.h"

#include "bbg/ask/query_error.h"
#include "bbg/base/text.h"
#include "bbg/names/content_id.h"
#include "bbg/names/lease.h"
#include "bbg/repo/commits/history.h"
#include "bbg/sources/source_files.h"

namespace bbg {
namespace {

/// A lease that is renewed while work goes on, and released afterwards.
class HeldLease {
 public:
  HeldLease(Lease lease, NameService& names, const Clock& clock)
      : lease_(std::move(lease)), names_(names), clock_(clock) {}
  HeldLease(const HeldLease&) = delete;
  HeldLease& operator=(const HeldLease&) = delete;

  ~HeldLease() {
    try {
      if (renewed_at_ && !conflict_) std::ignore = lease_.release(names_, clock_.now());
    } catch (const Error&) {
      // It ends by itself.
    }
  }

  /// Takes it, and takes it again once a third of its time has passed. A conflict is final.
  const WriteResult& keep() {
    const std::uint64_t now = clock_.unix_ms();
    if (conflict_ || (renewed_at_ && now < *renewed_at_ + lease_.seconds * 1000 / 3)) return conflict_;
    conflict_ = lease_.acquire(names_, now / 1000);
    renewed_at_ = now;
    return conflict_;
  }

 private:
  Lease lease_;
  NameService& names_;
  Clock clock_;
  std::optional<std::uint64_t> renewed_at_;
  WriteResult conflict_;
};

/// The watermark cannot fall, even if a branch is made again with a lower `t`. The payload has the true one.
WriteResult publish(NameService& names, const Address& address, const Handle& id, const Commit& commit) {
  const std::uint64_t t = commit.step.value().t;
  const Json payload = Json().set("id", content_id(id)).set("index_t", t).set("commit", commit.id);
  bool is_news = true;
  const auto decide = [&](const ConcernValue& current) -> Decision {
    is_news = current.payload != payload && std::max(t, current.v) > 0;
    return is_news ? Decision(ConcernValue{std::max(t, current.v), payload}) : "it is published";
  };
  const WriteResult conflict = push_with_retry(names, address, Concern::index, decide, true);
  return is_news ? conflict : std::nullopt;
}

}  // namespace

Sources::Sources(Repository& repository, const Location& location, const Clock& clock)
    : repository_(repository), index_folder_(location.index), clock_(clock), names_(repository, clock) {
  if (location.is_lone_pile())
    fail(ErrorKind::invalid_input, "a lone pile has no graph sources; clone it first");
}

const Path& Sources::index_folder() const {
  if (!index_folder_) fail(ErrorKind::io, "there is no writable folder for the index of a source");
  return *index_folder_;
}

Address Sources::ledger_of(std::string_view branch) {
  for (const Record& record : names_.list({Kind::ledger})) {
    const Meta& meta = record.meta;
    if (meta.repo && !meta.retracted && (meta.address.branch == branch || meta.address.text() == branch))
      return meta.address;
  }
  fail(ErrorKind::invalid_input, "no branch ", quote(branch),
       " has a commit made by bbg; 'bbg ns list' shows the ledgers");
}

Record Sources::record_of(const Address& address) {
  if (std::optional<Record> record = names_.find(address); record && Source::is_one(*record))
    return std::move(*record);
  std::vector<std::string> names;
  for (const Record& other : names_.list({Kind::graph_source})) {
    if (Source::is_one(other)) names.push_back(other.meta.address.text());
  }
  const std::string near =
      ask::suggestion(address.text(), std::vector<std::string_view>(names.begin(), names.end()));
  fail(ErrorKind::invalid_input, "there is no source ", quote(address.text()),
       near.empty() ? "; 'bbg source create' makes one" : near);
}

Source Sources::find(const Address& address) {
  return Source::of(record_of(address));
}

std::optional<Commit> Sources::find_head_of(const Source& source) {
  const std::optional<Record> ledger = names_.find(source.ledger);
  if (!ledger || ledger->meta.retracted || !ledger->meta.repo) return std::nullopt;
  return last_state_of(repository_.store(), repository_.head_of(repository_.branch(source.ledger.branch)));
}

Commit Sources::head_of(const Source& source) {
  std::optional<Commit> head = find_head_of(source);
  if (!head)
    fail(ErrorKind::invalid_input, quote(source.address.text()), " derives from ",
         quote(source.ledger.text()), ", which is not a branch here; 'bbg source delete' removes it");
  return std::move(*head);
}

std::vector<Source> Sources::list() {
  std::vector<Source> sources;
  for (const Record& record : names_.list({Kind::graph_source})) {
    try {
      if (Source::is_one(record)) sources.push_back(Source::of(record));
    } catch (const Error& error) {
      repository_.runtime().reporter.warn(error.what());
    }
  }
  return sources;
}

WriteResult Sources::create(const Address& address, const Address& ledger, const SourceConfig& config) {
  WriteResult conflict;
  names_.database().transaction([&] {
    conflict = names_.create({address, std::string(registered_name_of(config.type)), {ledger}});
    if (conflict) return;
    conflict = push_with_retry(names_, address, Concern::config, [&](const ConcernValue& current) {
      return ConcernValue{current.v + 1, config.json()};
    });
  });
  return conflict;
}

WriteResult Sources::remove(const Address& address) {
  if (WriteResult conflict = names_.retract(record_of(address).meta.address, std::nullopt)) return conflict;
  SourceFiles::remove(index_folder(), address);
  return std::nullopt;
}

std::variant<Updated, Conflict> Sources::update(const Address& address, const UpdateOptions& options) {
  const Source source = find(address);
  HeldLease lease({address, options.holder, options.lease_seconds, LeasePurpose::indexing,
                   head_of(source).step.value().t},
                  names_, clock_);
  if (const WriteResult& conflict = lease.keep()) return *conflict;

  // A holder whose lease ran out may still be at work, and get further than the head that was read above.
  const SourceFiles files(index_folder(), source);
  const File lock = files.lock();
  const Commit head = head_of(source);
  const auto keep_alive = [&] {
    stop_if(options.is_cancelled);
    lease.keep();
  };
  const auto [fed, was_rebuilt] = options.rebuild ? files.rebuild(lock, repository_, head, keep_alive)
                                                  : files.advance(lock, repository_, head, keep_alive);
  if (const WriteResult& conflict = lease.keep()) return *conflict;
  if (const WriteResult conflict = publish(names_, address, files.id_at(head.id), head)) return *conflict;
  return Updated{head.step.value().t, fed.commits, fed.added, fed.skipped, was_rebuilt};
}

}  // namespace bbg
