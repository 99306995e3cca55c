#include "bbg/base/text.h"
#include "bbg/front/bbg.h"
#include "bbg/repo/changes/patch_builder.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/repo/local/new_repository.h"
#include "bbg/repo/locked_workspace.h"

namespace bbg {
namespace {

void expect_utf8(std::initializer_list<std::string_view> texts) {
  for (const std::string_view text : texts) {
    if (!is_utf8(text)) fail(ErrorKind::invalid_input, quote(text), " is not UTF-8");
  }
}

Author author_with(std::string_view key) {
  return {KeyStore::of_user().get(key), Clock::from_environment()};
}

}  // namespace

struct Database::Parts {
  template <class Open>
  Parts(const DatabaseOptions& options, const Open& open)
      : key(options.key),
        repository(open(Runtime{options.threads > 0 ? options.threads : available_threads(),
                                options.reporter != nullptr ? *options.reporter : silent})) {}

  /// The current branch, with what other writers have committed to it.
  Branch latest_branch() {
    repository.store().refresh();
    return repository.current_branch();
  }

  void change_fact(const Fact& fact, bool is_added) {
    expect_utf8({fact.entity.text, fact.attribute.text, fact.value.text, fact.value.qualifier});
    if (!builder) builder.emplace(repository.store());
    builder->add("", fact, is_added);
  }

  std::string key;
  Reporter silent;
  Repository repository;
  SignalBuilder links;
  std::optional<PatchBuilder> builder;  ///< Has the facts since the last attempt to commit.
  FactPatch facts;                      ///< Those of earlier attempts.
};

Database::Database(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Database::Database(Database&& other) noexcept = default;
Database& Database::operator=(Database&& other) noexcept = default;
Database::~Database() = default;

Database Database::create(const std::filesystem::path& folder, const DatabaseOptions& options) {
  return Database(std::make_unique<Parts>(options, [&](const Runtime& runtime) {
    const NewRepository place = NewRepository::in(folder, false);
    const Author author = author_with(options.key);
    Repository repository = Repository::create(place.location, runtime);
    repository.found(place.name, author);
    return repository;
  }));
}

Database Database::open(const std::filesystem::path& folder, const DatabaseOptions& options) {
  const std::optional<Location> location = Location::discover(folder);
  if (!location)
    fail(ErrorKind::invalid_input, "there is no repository in ", folder.string(), " or above it");
  return Database(std::make_unique<Parts>(
      options, [&](const Runtime& runtime) { return Repository::open(*location, runtime); }));
}

void Database::add_link(std::string_view from, std::string_view to, std::uint64_t amount) {
  expect_utf8({from, to});
  parts_->links.add_link(ParticleRef::parse(from), ParticleRef::parse(to), amount);
}

void Database::add_fact(std::string_view entity, std::string_view attribute, std::string_view text) {
  add_fact({Name::parse(entity), Name::parse(attribute), {TermKind::string, text}});
}

void Database::add_fact(const Fact& fact) {
  parts_->change_fact(fact, true);
}

void Database::remove_fact(std::string_view entity, std::string_view attribute, std::string_view text) {
  remove_fact({Name::parse(entity), Name::parse(attribute), {TermKind::string, text}});
}

void Database::remove_fact(const Fact& fact) {
  parts_->change_fact(fact, false);
}

Root Database::commit(std::string_view message) {
  if (parts_->builder) parts_->facts.then(parts_->builder->finish());
  parts_->builder.reset();

  LockedWorkspace locked(parts_->repository, author_with(parts_->key));
  Workspace& workspace = locked.workspace();
  if (parts_->links.is_empty()) {
    workspace.commit_patch(parts_->facts, message);
  } else {
    const auto result = workspace.try_commit_patch(parts_->facts, workspace.sign(parts_->links), message);
    if (const auto* rejection = std::get_if<Rejection>(&result))
      fail(ErrorKind::invalid_input, "nothing was committed: ", rejection->text());
  }
  if (workspace.push())
    fail(ErrorKind::io, "another writer moved the branch, so nothing was committed; try again");
  parts_->links = {};
  parts_->facts = {};
  return workspace.checkpoint().root();
}

Root Database::root() {
  Repository& repository = parts_->repository;
  return repository.head_of(parts_->latest_branch()).read_checkpoint(repository.store()).root();
}

Answer Database::get(std::vector<std::string> claim, const ClaimOptions& options) {
  Repository& repository = parts_->repository;
  return repository.get(repository.head_of(parts_->latest_branch()), Claim::parse(std::move(claim)), options);
}

Bytes Database::prove(std::vector<std::string> claim, const ClaimOptions& options) {
  Repository& repository = parts_->repository;
  const Branch branch = parts_->latest_branch();
  return repository.prove(repository.head_of(branch), Claim::parse(std::move(claim)), branch.name, options)
      .proof;
}

Answer Database::query(std::string_view text, const ClaimOptions& options) {
  return get({"query", std::string(text)}, options);
}

}  // namespace bbg
