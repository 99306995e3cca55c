#include "bbg/sources/source_files.h"

#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"

namespace bbg {
namespace {

/// It must rise with any change to the bytes of an index. Every source is then rebuilt when it is next used.
constexpr int layout_version = 2;
constexpr std::size_t digits = 16;
constexpr std::string_view draft_name = "draft";

std::string short_hash(std::string_view text) {
  return Blake3().hash(as_bytes(text)).hex().substr(0, digits);
}

Path folder_of(const Path& index_folder, const Address& address) {
  return index_folder / "sources" / short_hash(address.text());
}

/// In order of name, so that a journal never goes before its file.
void remove_files(const Path& folder, const std::function<bool(std::string_view name)>& is_unwanted) {
  for (const std::string& name : names_in(folder)) {
    if (name != lock_name && is_unwanted(name)) remove_file(folder / name);
  }
}

std::string note_of(const Commit& commit, bool has_changeable_names) {
  return Json()
      .set("commit", commit.id)
      .set("t", commit.step.value().t)
      .set("changeable", has_changeable_names)
      .text();
}

Coverage coverage_in(std::string_view note) {
  const Json json = Json::parse(note);
  return {json.hash_at<Handle>("commit"), json.whole_at("t"), json.flag_at("changeable")};
}

}  // namespace

SourceFiles::SourceFiles(const Path& index_folder, const Source& source)
    : source_(source),
      folder_(folder_of(index_folder, source.address)),
      layout_(short_hash(concat(layout_version, ' ', name_of(source.config.type), ' ', source.generation, ' ',
                                source.config.layout().text()))) {}

Handle SourceFiles::id_at(const Handle& commit) const {
  return Blake3().hash(as_bytes(concat(layout_, ' ', commit))).as<Handle>();
}

std::optional<SourceFiles::Opened> SourceFiles::open(SourceAccess access) const {
  for (const std::string& name : names_in(folder_)) {
    if (!name.starts_with(layout_) || name.size() != 2 * digits) continue;
    std::unique_ptr<SourceIndex> index = SourceIndex::open(source_.config, folder_ / name, access);
    const Coverage coverage = coverage_in(index->note());
    return Opened{std::move(index), coverage, name};
  }
  return std::nullopt;
}

File SourceFiles::lock() const {
  return lock_folder(folder_);
}

Advance SourceFiles::advance(const File& lock, Repository& repository, const Commit& goal,
                             const std::function<void()>& keep_alive) const {
  try {
    if (const std::optional<Fed> fed = extend(repository, goal, keep_alive)) return {*fed};
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    warn_of_damage(error, repository.runtime().reporter);
  }
  return rebuild(lock, repository, goal, keep_alive);
}

std::optional<Fed> SourceFiles::extend(Repository& repository, const Commit& goal,
                                       const std::function<void()>& keep_alive) const {
  const std::optional<Opened> opened = open(SourceAccess::update);
  if (!opened) return std::nullopt;
  const auto& [commit, t, has_changeable_names] = opened->coverage;
  if (commit == goal.id) return Fed();
  // Its branch may have been deleted and made again.
  BlobSource& blobs = repository.store();
  if (!leads_to(blobs, commit, goal.id)) return std::nullopt;
  const Commit covered = Commit::read(blobs, commit);
  if (loses_facts(repository, covered, goal) ||
      (has_changeable_names && renames_facts(repository, covered, goal)))
    return std::nullopt;

  const Fed fed = feed(repository, commit, goal, source_.config, *opened->index, keep_alive);
  opened->index->save(note_of(goal, has_changeable_names || fed.has_changeable_names));
  return fed;
}

Advance SourceFiles::rebuild(const File& /*lock*/, Repository& repository, const Commit& goal,
                             const std::function<void()>& keep_alive) const {
  remove_files(folder_, [](std::string_view name) { return name.starts_with(draft_name); });
  std::unique_ptr<SourceIndex> draft =
      SourceIndex::open(source_.config, folder_ / draft_name, SourceAccess::create);
  const Fed fed = feed(repository, std::nullopt, goal, source_.config, *draft, keep_alive);
  draft->save(note_of(goal, fed.has_changeable_names));
  draft.reset();

  // A reader of the old file must never take the journal of the new one for its own.
  std::array<std::byte, digits / 2> fresh{};
  fill_random(fresh);
  remove_files(folder_, [](std::string_view name) { return name != draft_name; });
  rename_durably(folder_ / draft_name, folder_ / (layout_ + to_hex(fresh)));
  return {fed, true};
}

void SourceFiles::warn_of_damage(const Error& damage, Reporter& reporter) const {
  reporter.warn(concat("the index of ", quote(source_.address.text()), " is damaged: ", damage.what(),
                       "; rebuilding it from the pile"));
}

void SourceFiles::remove(const Path& index_folder, const Address& address) {
  const Path folder = folder_of(index_folder, address);
  const File lock = lock_folder(folder);
  remove_files(folder, [](std::string_view) { return true; });
}

}  // namespace bbg
