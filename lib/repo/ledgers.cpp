#include "bbg/repo/ledgers.h"

#include "bbg/base/text.h"
#include "bbg/names/content_id.h"
#include "bbg/names/lease.h"
#include "bbg/repo/history.h"
#include "bbg/state/genesis.h"

namespace bbg {
namespace {

constexpr std::string_view default_graph = "default";
/// The index's own lock keeps rebuilds apart. With one name for all, the next need not wait out a crashed
/// one.
constexpr std::string_view reindex_holder = "bbg reindex";

/// For a write inside a transaction, where no other writer can interfere.
void expect_written(const WriteResult& conflict) {
  if (conflict) fail(ErrorKind::io, "the nameservice refuses the pile's own heads: ", conflict->reason);
}

}  // namespace

std::string ledger_name_of(BlobSource& blobs, Commit commit) {
  while (!commit.parents.empty()) commit = Commit::read(blobs, commit.parents.front());
  if (!commit.step) fail(ErrorKind::damaged, "commit ", commit.id, " is no genesis");
  std::string name = blobs.read(commit.step->genesis.value(), "genesis", Genesis::decode).name;
  if (Address{name, "main"}.is_valid()) return name;
  name = printable(name).substr(0, Address::longest_part);
  return name.empty() ? "graph" : name.substr(0, valid_utf8_size(name));
}

ConcernValue ledger_head_of(const Commit& commit) {
  const std::uint64_t t = commit.step.value().t;
  return t == 0 ? ConcernValue() : ConcernValue{t, Json().set("id", content_id(commit.id)).set("t", t)};
}

Ledgers::Ledgers(Repository& repository, const Clock& clock)
    : repository_(repository),
      clock_(clock),
      database_(std::make_shared<SqliteBackend>(repository.names_file())),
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
  return writing([&] {
    const WriteResult conflict = unless_branch(address, Concern::status, "'bbg branch -d' retracts it");
    return conflict ? conflict : names_.retract(address, reason);
  });
}

WriteResult Ledgers::push(const Address& address, const ConcernPush& push) {
  push.check();
  return writing([&] {
    const WriteResult conflict =
        push.concern == Concern::head
            ? unless_branch(address, Concern::head, "only a commit or a pull moves its head")
            : std::nullopt;
    return conflict ? conflict : names_.push(address, push);
  });
}

void Ledgers::catch_up() {
  if (is_current(read_heads())) return;
  database_->transaction([&] {
    // Read again, since a view of the pile from before the transaction could undo another writer's work.
    const Heads heads = read_heads();
    for (const auto& [address, genesis] : database_->pile_branches()) {
      if (heads.contains(address)) continue;
      std::ignore = names_.retract(address, "the branch was deleted");
      database_->set_pile_branch(address, std::nullopt);
    }
    for (const auto& [address, head] : heads) {
      move_head(address, head);
      // Inside the transaction, finding the lease free is as good as taking and releasing it.
      if (can_publish_index(names_.find(address).value(), head)) publish_index_of(address, head);
    }
  });
}

void Ledgers::note_origin(const BranchOrigin& origin) {
  database_->transaction([&] {
    catch_up();
    const std::map<Address, std::string> branches = database_->pile_branches();
    for (const auto& [address, genesis] : branches) {
      if (address.branch == origin.branch && branches.contains({address.name, origin.source}))
        names_.set_source_branch(address, origin.source);
    }
  });
}

WriteResult Ledgers::reindex() {
  Heads heads;
  std::vector<Lease> leases;
  const auto release = [&] {
    for (const Lease& lease : leases) std::ignore = lease.release(names_);
  };
  WriteResult conflict;
  database_->transaction([&] {
    catch_up();
    heads = read_heads();
    for (const auto& [address, head] : heads) {
      const Lease lease{
          .address = address, .holder = std::string(reindex_holder), .target_t = head.checkpoint.t()};
      if ((conflict = lease.acquire(names_, clock_.now()))) return release();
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
    for (const auto& [address, head] : heads) publish_index_of(address, head);
    release();
    catch_up();
  });
  return std::nullopt;
}

Ledgers::Heads Ledgers::read_heads() {
  Store& store = repository_.store();
  store.refresh();
  std::map<std::string, std::string> name_by_genesis;
  for (const auto& [address, genesis] : database_->pile_branches())
    name_by_genesis.emplace(genesis, address.name);

  Heads heads;
  for (const Branch& branch : repository_.branches()) {
    if (branch.upstream || !branch.head) continue;
    const std::optional<Commit> commit = last_state_of(store, repository_.head_of(branch));
    if (!commit) continue;
    const Checkpoint checkpoint = commit->read_checkpoint(store);
    std::string& name = name_by_genesis[checkpoint.genesis().hex()];
    if (name.empty()) name = ledger_name_of(store, *commit);
    // The Rust crate allows branch names that no address can hold.
    if (const Address address{name, branch.name}; address.is_valid())
      heads.emplace(address, Head{*commit, checkpoint});
  }
  return heads;
}

bool Ledgers::is_current(const Heads& heads) {
  const std::map<Address, std::string> known = database_->pile_branches();
  return known.size() == heads.size() && std::ranges::all_of(heads, [&](const auto& entry) {
           const auto& [address, head] = entry;
           const std::optional<Record> record = known.contains(address) ? names_.find(address) : std::nullopt;
           return record && !record->meta.retracted && known.at(address) == head.checkpoint.genesis().hex() &&
                  record->values[Concern::head] == ledger_head_of(head.commit) &&
                  !can_publish_index(*record, head);
         });
}

bool Ledgers::can_publish_index(const Record& record, const Head& head) const {
  return record.values[Concern::index].v < head.checkpoint.t() &&
         !live_holder(record.values[Concern::status].payload, clock_.now()) &&
         repository_.index().has(head.checkpoint.root());
}

void Ledgers::move_head(const Address& address, const Head& head) {
  std::optional<Record> record = names_.find(address);
  if (record && record->meta.kind() != Kind::ledger)
    expect_written(names_.retract(address, "a branch took its address"));
  if (!record || record->meta.retracted || record->meta.kind() != Kind::ledger) {
    expect_written(names_.create({address}));
    record = names_.find(address);
  }
  database_->set_pile_branch(address, head.checkpoint.genesis().hex());

  const ConcernValue wanted = ledger_head_of(head.commit);
  const ConcernValue& shown = record.value().values[Concern::head];
  if (shown.v < wanted.v) {
    expect_written(names_.push(address, {Concern::head, wanted}));
  } else if (shown != wanted) {
    names_.overrule_head(address, wanted);
  }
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

WriteResult Ledgers::unless_branch(const Address& address, Concern concern, std::string_view advice) {
  if (!database_->pile_branches().contains(address)) return std::nullopt;
  return Conflict{concat(quote(address.text()), " follows a branch of the pile; ", advice),
                  names_.find(address).value().values[concern]};
}

}  // namespace bbg
