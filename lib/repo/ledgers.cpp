#include "bbg/repo/ledgers.h"

#include "bbg/base/text.h"
#include "bbg/names/content_id.h"
#include "bbg/names/lease.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/genesis.h"

namespace bbg {
namespace {

constexpr std::string_view default_graph = "default";
/// Every reindex takes its leases under this one name, so that it need not wait for those of a crashed one to
/// expire. The index's own lock keeps rebuilds apart.
constexpr std::string_view reindex_holder = "bbg reindex";

}  // namespace

std::string ledger_name_of(BlobSource& blobs, Commit commit) {
  while (!commit.parents.empty()) commit = Commit::read(blobs, commit.parents.front());
  if (!commit.step) fail(ErrorKind::damaged, "commit ", commit.id, " is no genesis");
  std::string name = blobs.read(commit.step->genesis.value(), "genesis", Genesis::decode).name;
  if (Address::is_valid_part(name)) return name;
  name = printable(name).substr(0, Address::longest_part);
  return name.empty() ? "graph" : name.substr(0, valid_utf8_size(name));
}

ConcernValue ledger_head_of(const Commit& commit) {
  const std::uint64_t t = commit.step.value().t;
  return t == 0 ? ConcernValue() : ConcernValue{t, Json().set("id", content_id(commit.id)).set("t", t)};
}

Ledgers::Ledgers(Repository& repository, const Clock& clock, std::chrono::seconds patience)
    : repository_(repository),
      clock_(clock),
      database_(std::make_shared<SqliteBackend>(repository.names_file(), patience)),
      names_(database_, clock) {}

std::unique_ptr<Ledgers> Ledgers::open(const Location& location, const Clock& clock, const Runtime& runtime) {
  auto repository = std::make_unique<Repository>(Repository::open(location, runtime));
  auto ledgers = std::make_unique<Ledgers>(*repository, clock);
  ledgers->own_repository_ = std::move(repository);
  return ledgers;
}

std::optional<Record> Ledgers::find(const Address& address) {
  catch_up();
  return names_.find(address);
}

std::vector<Record> Ledgers::list(const RecordFilter& filter) {
  catch_up();
  return names_.list(filter);
}

WriteResult Ledgers::create(const Registration& registration) {
  return writing([&] { return names_.create(registration); });
}

WriteResult Ledgers::retract(const Address& address, const std::optional<std::string>& reason) {
  return writing([&] { return names_.retract(address, reason); });
}

WriteResult Ledgers::push(const Address& address, const ConcernPush& push) {
  return writing([&] { return names_.push(address, push); });
}

void Ledgers::catch_up() {
  if (is_current(read_view())) return;
  database_->transaction([&] {
    // Read again, since a view of the pile from before the transaction could undo another writer's work.
    const View view = read_view();
    for (const auto& [address, record] : view.records) {
      if (!view.heads.contains(address)) names_.end_branch(address);
    }
    for (const auto& [address, head] : view.heads) {
      if (!is_current(view, address)) update(address, head);
    }
  });
}

void Ledgers::note_origin(const BranchOrigin& origin) {
  database_->transaction([&] {
    catch_up();
    const View view = read_view();
    for (const auto& [address, head] : view.heads) {
      if (address.branch == origin.branch && view.heads.contains({address.name, origin.source}))
        names_.set_source_branch(address, origin.source);
    }
  });
}

WriteResult Ledgers::reindex() {
  View view;
  std::vector<Lease> leases;
  const auto release = [&] {
    for (const Lease& lease : leases) std::ignore = lease.release(names_, clock_.now());
  };
  WriteResult conflict;
  database_->transaction([&] {
    catch_up();
    view = read_view();
    for (const auto& [address, head] : view.heads) {
      const Lease lease{
          .address = address, .holder = std::string(reindex_holder), .target_t = head.checkpoint.t()};
      conflict = lease.acquire(names_, clock_.now());
      if (conflict) return release();
      leases.push_back(lease);
    }
  });
  if (conflict) return conflict;

  try {
    repository_.reindex();
  } catch (const Error&) {
    release();
    throw;
  }
  database_->transaction([&] {
    for (const auto& [address, head] : view.heads) publish_index_of(address, head);
    release();
    catch_up();
  });
  return std::nullopt;
}

Ledgers::View Ledgers::read_view() {
  View view;
  std::map<GenesisId, std::string> name_by_genesis;
  for (Record& record : names_.list({Kind::ledger})) {
    if (!record.meta.repo || record.meta.retracted) continue;
    name_by_genesis.emplace(*record.meta.repo, record.meta.address.name);
    view.records.emplace(Address(record.meta.address), std::move(record));
  }

  Store& store = repository_.store();
  store.refresh();
  for (const Branch& branch : repository_.branches()) {
    if (branch.upstream || !branch.head) continue;
    const std::optional<Commit> commit = last_state_of(store, repository_.head_of(branch));
    if (!commit) continue;
    const Checkpoint checkpoint = commit->read_checkpoint(store);
    std::string& name = name_by_genesis[checkpoint.genesis()];
    if (name.empty()) name = ledger_name_of(store, *commit);
    // The Rust crate allows branch names that no address can hold.
    if (const Address address{name, branch.name}; address.is_valid())
      view.heads.emplace(address, Head{*commit, checkpoint});
  }
  return view;
}

bool Ledgers::is_current(const View& view) const {
  return view.records.size() == view.heads.size() &&
         std::ranges::all_of(view.heads, [&](const auto& entry) { return is_current(view, entry.first); });
}

bool Ledgers::is_current(const View& view, const Address& address) const {
  if (!view.records.contains(address)) return false;
  const Record& record = view.records.at(address);
  const Head& head = view.heads.at(address);
  return record.meta.repo == head.checkpoint.genesis() &&
         record.values[Concern::head] == ledger_head_of(head.commit) && !can_publish_index(record, head);
}

bool Ledgers::can_publish_index(const Record& record, const Head& head) const {
  return indexed_t(record.values[Concern::index].payload, default_graph).value_or(0) < head.checkpoint.t() &&
         !live_holder(record.values[Concern::status].payload, clock_.now()) &&
         repository_.index().has(head.checkpoint.root());
}

void Ledgers::update(const Address& address, const Head& head) {
  if (const std::optional<Record> old = names_.find(address);
      old && old->meta.source_type && !old->meta.retracted)
    repository_.runtime().reporter.warn(
        concat("the graph source ", quote(address.text()), " gives way to the branch of that name"));
  names_.follow_branch(address, head.checkpoint.genesis(), ledger_head_of(head.commit), [] { return true; });
  // Inside the transaction, finding the lease free is as good as taking and releasing it.
  if (!can_publish_index(names_.find(address).value(), head)) return;
  end_expired_lease(names_, address, clock_.now());
  publish_index_of(address, head);
}

/// The checkpoint names the root of every tree in the index. If a later index was published, that one stays.
void Ledgers::publish_index_of(const Address& address, const Head& head) {
  if (head.checkpoint.t() == 0) return;
  std::ignore = publish_index(names_, address, default_graph, content_id(head.commit.step.value().checkpoint),
                              head.checkpoint.t());
}

WriteResult Ledgers::writing(const std::function<WriteResult()>& write) {
  if (!repository_.names_file())
    fail(ErrorKind::invalid_input,
         "there is nowhere to keep names here; clone it first, or name a nameservice with --ns");
  WriteResult result;
  database_->transaction([&] {
    catch_up();
    result = write();
  });
  return result;
}

}  // namespace bbg
