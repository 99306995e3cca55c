#include "bbg/repo/repository.h"

#include "bbg/base/text.h"
#include "bbg/proof/question.h"
#include "bbg/repo/pile_store.h"
#include "bbg/state/transition.h"

namespace bbg {

Repository::Repository(std::unique_ptr<Store> store, std::optional<Path> index_folder, const Runtime& runtime)
    : store_(std::move(store)),
      temporary_index_(index_folder ? nullptr : std::make_unique<TemporaryFolder>()),
      index_(index_folder ? *index_folder : temporary_index_->path()),
      runtime_(runtime) {}

Repository Repository::open(const Location& location, const Runtime& runtime) {
  return {std::make_unique<PileStore>(location.pile, location.catalog(), runtime.reporter), location.states(),
          runtime};
}

Repository Repository::create(const Location& location, std::string name, const Author& author,
                              const Runtime& runtime, SuiteId suite) {
  create_durable_folder(location.pile.parent_path());
  PileStore::create(location.pile);
  Repository repository = open(location, runtime);
  repository.found(std::move(name), author, suite);
  return repository;
}

void Repository::found(std::string name, const Author& author, SuiteId suite) {
  Genesis genesis{suite, author.key.public_key(), author.clock.now(), {}, std::move(name)};
  if (!is_utf8(genesis.name))
    fail(ErrorKind::invalid_input, "the name ", quote(genesis.name), " is not UTF-8");
  if (!author.clock.is_fixed()) fill_random(genesis.salt);

  const StateIndex::Lock lock = index_.lock();
  IndexedState state = index_.empty_state(hash_suite(suite));
  const Checkpoint checkpoint = found_state(state, genesis);

  BlobBuffer blobs;
  const Handle nothing = blobs.put(ByteView());
  Commit commit{.content = nothing,
                .metadata = nothing,
                .message = blobs.put(as_bytes(concat("Create ", genesis.name))),
                .time = genesis.time,
                .step = CommitStep{0, blobs.put(checkpoint.encode()), blobs.put(genesis.encode())}};
  commit.write(blobs, author.key);
  const Branch branch = Branch::write(blobs, blobs, branch_id(default_branch), std::string(default_branch),
                                      commit, author.key, genesis.time);
  if (!store_->branches().empty() || !store_->swap_branch({branch.id, std::nullopt, branch.metadata},
                                                          blobs.blobs(), author.clock.unix_ms())) {
    fail(ErrorKind::invalid_input, "there is already a repository here; it was left as it is");
  }
  save_state(lock, checkpoint, state);
}

std::vector<Branch> Repository::branches() {
  std::vector<Branch> all;
  for (const BranchPointer& pointer : store_->branches()) all.push_back(Branch::read(*store_, pointer));
  std::ranges::stable_sort(all, {}, &Branch::name);
  return all;
}

std::optional<Branch> Repository::find_branch(std::string_view name) {
  std::vector<Branch> all = branches();
  const auto found = std::ranges::find(all, name, &Branch::name);
  return found == all.end() ? std::nullopt : std::optional(std::move(*found));
}

Branch Repository::current_branch() {
  std::vector<Branch> all = branches();
  if (all.empty())
    fail(ErrorKind::invalid_input, "the pile has no branch; found a repository with: bbg init");
  const auto usual = std::ranges::find(all, default_branch, &Branch::name);
  return std::move(usual == all.end() ? all.front() : *usual);
}

Commit Repository::head_of(const Branch& branch) {
  if (!branch.head) fail(ErrorKind::invalid_input, "branch ", quote(branch.name), " has no commit");
  return Commit::read(*store_, *branch.head);
}

Answer Repository::get(const Commit& commit, const Claim& claim) {
  const Checkpoint checkpoint = commit.read_checkpoint(*store_);
  Answer answer;
  read_state(commit, [&](ProvableState& state) { answer = bbg::get(claim, checkpoint, state); });
  return answer;
}

Proved Repository::prove(const Commit& commit, const Claim& claim, std::string_view branch) {
  std::optional<SignedHead> head;
  for (Branch& candidate : branches()) {
    if (candidate.head == commit.id && (!head || candidate.name == branch))
      head = std::move(candidate.signed_head);
  }
  const Checkpoint checkpoint = commit.read_checkpoint(*store_);
  Proved proved;
  read_state(commit, [&](ProvableState& state) { proved = bbg::prove(claim, checkpoint, state, head); });
  return proved;
}

void Repository::read_state(const Commit& commit, const std::function<void(ProvableState&)>& read) {
  const Checkpoint checkpoint = commit.read_checkpoint(*store_);
  try {
    if (std::optional<IndexedState> state = index_.load(checkpoint)) return read(*state);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
  }
  const StateIndex::Lock lock = index_.lock();
  healing_index(lock, [&] {
    IndexedState state = replay_to(*store_, commit, index_, lock, runtime_);
    save_state(lock, checkpoint, state);
    read(state);
  });
}

void Repository::healing_index(const StateIndex::Lock& lock, const std::function<void()>& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged_index) throw;
    runtime_.reporter.warn(concat(error.what(), "; rebuilding the index from the pile"));
  }
  index_.clear(lock);
  work();
}

void Repository::save_state(const StateIndex::Lock& lock, const Checkpoint& checkpoint,
                            const IndexedState& state) {
  try {
    // Another process may have moved a branch, and its new state must not be thinned out.
    store_->refresh();
    std::set<Root> heads;
    for (const Branch& branch : branches()) {
      if (branch.signed_head) heads.insert(head_of(branch).read_checkpoint(*store_).root());
    }
    index_.save(lock, checkpoint, state, heads);
  } catch (const Error& error) {
    runtime_.reporter.warn(concat("the index was not updated: ", error.what()));
  }
}

void Repository::reindex() {
  const StateIndex::Lock lock = index_.lock();
  store_->refresh();
  const std::vector<Branch> all = branches();
  index_.clear(lock);
  std::set<Root> heads;
  for (const Branch& branch : all) {
    if (!branch.signed_head) continue;
    const Commit head = head_of(branch);
    const Checkpoint checkpoint = head.read_checkpoint(*store_);
    heads.insert(checkpoint.root());
    index_.save(lock, checkpoint, replay_to(*store_, head, index_, lock, runtime_), heads);
  }
}

}  // namespace bbg
