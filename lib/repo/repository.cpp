#include "bbg/repo/repository.h"

#include "bbg/base/text.h"
#include "bbg/repo/claim_target.h"
#include "bbg/repo/commits/history.h"
#include "bbg/repo/commits/tag.h"
#include "bbg/repo/ledgers.h"
#include "bbg/repo/stores/pile_store.h"

namespace bbg {
namespace {

std::vector<Handle> heads_of(std::span<const Branch> branches) {
  std::vector<Handle> found;
  for (const Branch& branch : branches) {
    if (branch.head) found.push_back(*branch.head);
  }
  return found;
}

}  // namespace

Commit write_genesis(BlobBuffer& blobs, std::string name, const Author& author, SuiteId suite,
                     const Rules& rules) {
  Genesis genesis{suite, author.key.public_key(), author.clock.now(), {}, std::move(name), rules};
  if (!is_utf8(genesis.name))
    fail(ErrorKind::invalid_input, "the name ", quote(genesis.name), " is not UTF-8");
  if (!author.clock.is_fixed()) fill_random(genesis.salt);
  IndexedState state(hash_suite(suite), {});  // Far too small to need a folder.
  const Checkpoint checkpoint = found_state(state, genesis);

  const Handle nothing = blobs.put(ByteView());
  Commit commit{.content = nothing,
                .metadata = nothing,
                .message = blobs.put(as_bytes(concat("Create ", genesis.name))),
                .time = genesis.time,
                .step = CommitStep{0, blobs.put(checkpoint.encode()), blobs.put(genesis.encode())}};
  commit.write(blobs, author.key);
  return commit;
}

Repository::Repository(std::unique_ptr<Store> store, const Runtime& runtime, std::optional<Path> index_folder,
                       Settings settings, std::optional<Path> names_file)
    : store_(std::move(store)),
      runtime_(runtime),
      settings_(std::move(settings)),
      names_file_(std::move(names_file)),
      temporary_index_(index_folder ? nullptr : std::make_unique<TemporaryFolder>()),
      index_folder_(index_folder ? *index_folder : temporary_index_->path()),
      index_(states_in(index_folder_.path())) {}

Repository Repository::open(const Location& location, const Runtime& runtime) {
  location.require_pile();
  return {std::make_unique<PileStore>(location.pile, location.catalog(), runtime.reporter), runtime,
          location.index, Settings(location.home), location.names()};
}

Repository Repository::create(const Location& location, const Runtime& runtime) {
  create_durable_folder(location.pile.parent_path());
  PileStore::create(location.pile);
  Repository repository = open(location, runtime);
  if (!repository.settings_.branch()) repository.settings_.set_branch(default_branch);
  return repository;
}

void Repository::found(std::string name, const Author& author, SuiteId suite, const Rules& rules) {
  BlobBuffer blobs;
  const Commit genesis = write_genesis(blobs, std::move(name), author, suite, rules);
  const Branch branch = Branch::write(blobs, blobs, branch_id(default_branch), std::string(default_branch),
                                      genesis, author.key, author.clock.now());
  if (!store_->branches().empty() ||
      !store_->apply(
          {{{branch.id, std::nullopt, branch.metadata}}, blobs.blobs(), {}, author.clock.unix_ms()})) {
    fail(ErrorKind::invalid_input, "there is already a repository here; it was left as it is");
  }
  update_names();
}

File Repository::take_turn() {
  File turn = index_folder_.lock();
  store_->refresh();
  return turn;
}

std::vector<Branch> Repository::branches_and_tags() {
  // Metadata is read only for branches that have moved since the last call.
  std::map<Id, Branch> older = std::exchange(known_branches_, {});
  std::vector<Branch> all;
  for (const BranchPointer& pointer : store_->branches()) {
    const auto known = older.find(pointer.id);
    const bool unmoved = known != older.end() && known->second.metadata == pointer.metadata;
    all.push_back(unmoved ? std::move(known->second) : Branch::read(*store_, pointer));
    known_branches_.emplace(pointer.id, all.back());
  }
  std::ranges::stable_sort(all, {}, &Branch::name);
  return all;
}

std::vector<Branch> Repository::branches() {
  std::vector<Branch> all = branches_and_tags();
  std::erase_if(all, [](const Branch& record) { return names_tag(record.name); });
  return all;
}

std::vector<Branch> Repository::tags() {
  std::vector<Branch> all = branches_and_tags();
  std::erase_if(all, [](const Branch& record) { return !names_tag(record.name); });
  return all;
}

std::optional<Branch> Repository::find_tag(std::string_view name) {
  std::vector<Branch> all = tags();
  const auto found = std::ranges::find(all, stored_tag_name(name), &Branch::name);
  return found == all.end() ? std::nullopt : std::optional(std::move(*found));
}

std::optional<Branch> Repository::find_branch(std::string_view name) {
  std::vector<Branch> all = branches();
  const auto found = std::ranges::find(all, name, &Branch::name);
  return found == all.end() ? std::nullopt : std::optional(std::move(*found));
}

Branch Repository::branch(std::string_view name) {
  std::optional<Branch> found = find_branch(name);
  if (!found || found->upstream)
    fail(ErrorKind::invalid_input, "there is no branch ", quote(name), "; 'bbg branch' lists them");
  return std::move(*found);
}

std::optional<Branch> Repository::find_current_branch() {
  const std::string name = settings_.branch().value_or(std::string(default_branch));
  if (std::optional<Branch> chosen = find_branch(name)) return chosen;
  if (name != default_branch) return std::nullopt;
  // A pile from elsewhere need not have the usual branch.
  std::vector<Branch> all = branches();
  std::erase_if(all, [](const Branch& branch) { return branch.upstream.has_value(); });
  std::ranges::stable_partition(all, [](const Branch& branch) { return branch.head.has_value(); });
  return all.empty() ? std::nullopt : std::optional(std::move(all.front()));
}

Branch Repository::current_branch() {
  if (std::optional<Branch> current = find_current_branch()) return std::move(*current);
  if (branches().empty())
    fail(ErrorKind::invalid_input, "the pile has no branch; found a repository with: bbg init");
  fail(ErrorKind::invalid_input, "the current branch no longer exists; choose one with: bbg switch NAME");
}

Commit Repository::head_of(const Branch& branch) {
  if (!branch.head) fail(ErrorKind::invalid_input, "branch ", quote(branch.name), " has no commit");
  return Commit::read(*store_, *branch.head);
}

std::vector<Handle> Repository::heads() {
  return heads_of(branches_and_tags());
}

Refs Repository::refs() {
  Refs refs{*store_};
  for (const Branch& branch : branches_and_tags()) refs.branches.emplace(branch.name, branch.head);
  if (const std::optional<Branch> current = find_current_branch()) refs.head = current->head;
  return refs;
}

std::optional<GenesisId> Repository::genesis() {
  for (const Handle& head : heads()) {
    if (const std::optional<GenesisId> id = genesis_of(*store_, Commit::read(*store_, head))) return id;
  }
  return std::nullopt;
}

bool Repository::create_branch(std::string_view name, const Commit& start, const Author& author,
                               const std::optional<std::string>& source) {
  check_branch_name(name);
  if (find_branch(name)) fail(ErrorKind::invalid_input, "branch ", quote(name), " already exists");
  // A remote may have both a branch and a tag of one name, and its branch must stay usable here.
  if (find_tag(name) && !find_branch(tracking_name(default_remote, name)))
    fail(ErrorKind::invalid_input, quote(name), " is a tag; give the branch another name");
  BlobBuffer blobs;
  const Branch branch = Branch::write(blobs, *store_, branch_id(name), std::string(name), start, author.key,
                                      author.clock.now());
  if (!store_->apply(
          {{{branch.id, std::nullopt, branch.metadata}}, blobs.blobs(), {start.id}, author.clock.unix_ms()}))
    return false;
  update_names(source ? std::optional(BranchOrigin{branch.name, *source}) : std::nullopt);
  return true;
}

bool Repository::create_tag(std::string_view name, const Commit& commit, std::string_view message,
                            const Author& author) {
  BlobBuffer blobs;
  const Branch tag = Tag::write(blobs, *store_, name, commit, message, author);
  if (find_branch(name) || find_branch(concat(tracking_prefix, name)))
    fail(ErrorKind::invalid_input, quote(name), " is a branch; give the tag another name");
  check_signer(tag);
  return store_->apply(
      {{{tag.id, std::nullopt, tag.metadata}}, blobs.blobs(), {commit.id}, author.clock.unix_ms()});
}

bool Repository::delete_branch(const Branch& branch) {
  if (!store_->apply({{{branch.id, branch.metadata, std::nullopt}}})) return false;
  update_names();
  return true;
}

void Repository::check_signers(std::span<const Commit> commits) const {
  const std::set<PublicKey> allowed = settings_.allowed_signers();
  if (allowed.empty()) return;
  for (const Commit& commit : commits) {
    if (!commit.step) {
      fail(ErrorKind::invalid_input, "commit ", commit.id,
           " was not made by bbg and only its content is signed, so the list of allowed signers refuses it");
    }
    if (!allowed.contains(commit.author.value())) {
      fail(ErrorKind::invalid_input, "key ", *commit.author,
           " is not an allowed signer, so its commit is refused; see 'bbg signer list'");
    }
  }
}

void Repository::check_signer(const Branch& branch) const {
  const std::set<PublicKey> allowed = settings_.allowed_signers();
  if (allowed.empty() || !branch.head || (branch.signed_head && allowed.contains(branch.signed_head->signer)))
    return;
  fail(ErrorKind::invalid_input,
       names_tag(branch.name) ? "tag " + quote(tag_in(branch.name))
                              : "the head of branch " + quote(branch.name),
       " is not signed by an allowed signer; see 'bbg signer list'");
}

Answer Repository::get(const Commit& commit, const Claim& claim, const ClaimOptions& options) {
  const ClaimTarget target(*this, commit, claim, options);
  Answer answer;
  read_state(target.commit(), [&](ProvableState& state) { answer = target.get(state); });
  return answer;
}

std::optional<SignedHead> Repository::signed_head_at(const Commit& commit, std::string_view branch) {
  std::optional<SignedHead> head;
  std::optional<SignedHead> any_tag;
  // A branch hides a tag of the same name, as it does in a revision.
  const bool is_branch = find_branch(branch) || find_branch(concat(tracking_prefix, branch));
  for (const Branch& tag : tags()) {
    if (tag.head != commit.id) continue;
    if (tag.name == branch || (!is_branch && tag_in(tag.name) == branch)) return tag.signed_head;
    if (!any_tag) any_tag = tag.signed_head;
  }
  for (const Branch& candidate : branches()) {
    const bool preferred = candidate.name == branch || candidate.name == concat(tracking_prefix, branch);
    if (candidate.head == commit.id && (!head || preferred))
      head = candidate.read_upstream(*store_).value_or(candidate).signed_head;
  }
  return head ? head : any_tag;
}

Proved Repository::prove(const Commit& commit, const Claim& claim, std::string_view branch,
                         const ClaimOptions& options) {
  const ClaimTarget target(*this, commit, claim, options);
  const std::optional<SignedHead> head = signed_head_at(target.commit(), branch);
  Proved proved;
  read_state(target.witnessed(), [&](ProvableState& state) { proved = target.prove(state, head); });
  return proved;
}

IndexedState Repository::state_at(const Commit& commit, const Runtime& runtime) {
  const Checkpoint checkpoint = commit.read_checkpoint(*store_);
  if (std::optional<IndexedState> saved = index_.load(checkpoint)) return std::move(*saved);
  IndexedState state = replay_to(*store_, commit, index_, runtime);
  save_state(checkpoint, state);
  return state;
}

void Repository::read_state(const Commit& commit, const std::function<void(ProvableState&)>& read) {
  healing_index([&] {
    IndexedState state = state_at(commit, runtime_);
    read(state);
  });
}

void Repository::healing_index(const std::function<void()>& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
    runtime_.reporter.warn(concat(error.what(), "; rebuilding the index from the pile"));
  }
  index_.clear(index_.lock());
  work();
}

std::set<Root> Repository::head_roots() {
  // Another process may have moved a branch, and its new state must not be thinned out.
  store_->refresh();
  // The states of tags are not kept, since tags only grow in number.
  std::set<Root> roots;
  for (const Handle& head : heads_of(branches())) {
    if (const Commit commit = Commit::read(*store_, head); commit.step)
      roots.insert(commit.read_checkpoint(*store_).root());
  }
  return roots;
}

void Repository::save_state(const Checkpoint& checkpoint, const IndexedState& state) {
  try {
    const StateIndex::Lock lock = index_.lock();
    index_.save(lock, checkpoint, state, head_roots());
  } catch (const Error& error) {
    runtime_.reporter.warn(concat("the index was not updated: ", error.what()));
  }
}

void Repository::update_names(const std::optional<BranchOrigin>& origin) {
  if (!names_file_) return;
  try {
    Ledgers ledgers(*this, Clock::from_environment(), std::chrono::seconds(3));
    origin ? ledgers.note_origin(*origin) : ledgers.catch_up();
  } catch (const Error& error) {
    runtime_.reporter.warn(concat("the nameservice was not updated: ", error.what()));
  }
}

void Repository::reindex() {
  const StateIndex::Lock lock = index_.lock();
  const std::set<Root> roots = head_roots();
  index_.clear(lock);
  for (const Handle& head : heads_of(branches())) {
    const Commit commit = Commit::read(*store_, head);
    if (commit.step)
      index_.save(lock, commit.read_checkpoint(*store_), replay_to(*store_, commit, index_, runtime_), roots);
  }
}

}  // namespace bbg
