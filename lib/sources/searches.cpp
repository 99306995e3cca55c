#include "bbg/sources/searches.h"

#include "bbg/base/text.h"
#include "bbg/repo/history.h"
#include "bbg/sources/source_files.h"

namespace bbg {
namespace {

class HealingSource final : public OpenSource {
 public:
  HealingSource(Sources& sources, const Source& source, const std::optional<Commit>& reading)
      : repository_(sources.repository()), source_(source), files_(sources.index_folder(), source) {
    if (source.published) open();
    // It keeps answering after its branch has been deleted.
    if (const std::optional<Commit> commit = reading ? reading : sources.find_head_of(source))
      compare_with(*commit);
  }

  [[nodiscard]] std::uint64_t index_t() const override { return opened_ ? opened_->coverage.t : 0; }
  [[nodiscard]] bool is_behind() const override { return is_behind_; }

  [[nodiscard]] std::vector<std::string> columns() const override { return columns_of(source_.config.type); }

  std::vector<ask::Datum::List> find(const ask::Datum& query, const ask::SearchOptions& options) override {
    if (!opened_) return {};
    try {
      return opened_->index->find(query, options);
    } catch (const Error& error) {
      heal(error);
    }
    return opened_->index->find(query, options);
  }

 private:
  void open() {
    try {
      opened_ = files_.open(SourceAccess::read);
      if (opened_) return;
    } catch (const Error&) {
      // A rebuild may have been replacing the file, so only what is found under the lock counts.
    }
    try {
      const File lock = files_.lock();
      opened_ = files_.open(SourceAccess::read);
      if (opened_) return;
      reporter().warn(concat(name(), " has no index for its config; building one from the pile"));
      rebuild(lock, source_.published.value());
    } catch (const Error& error) {
      heal(error);
    }
  }

  void heal(const Error& damage) {
    if (damage.kind() != ErrorKind::malformed) throw damage;
    files_.warn_of_damage(damage, reporter());
    const Handle commit = opened_ ? opened_->coverage.commit : source_.published.value();
    opened_.reset();  // A writer that has the lock may be waiting for this reader.
    rebuild(files_.lock(), commit);
  }

  void rebuild(const File& lock, const Handle& commit) {
    if (!repository_.store().find(commit))
      fail(ErrorKind::invalid_input, "the commit that ", name(),
           " was built from is gone; run 'bbg source update'");
    std::ignore = files_.rebuild(lock, repository_, Commit::read(repository_.store(), commit), [] {});
    opened_ = files_.open(SourceAccess::read).value();
  }

  void compare_with(const Commit& commit) {
    BlobSource& blobs = repository_.store();
    const std::uint64_t t = commit.step ? commit.step->t : UINT64_MAX;
    if (opened_ ? opened_->coverage.commit == commit.id : t == 0) return;
    const bool is_known = opened_ && blobs.find(opened_->coverage.commit);
    is_behind_ = !is_known || !is_ancestor(blobs, commit.id, opened_->coverage.commit);
    const bool can_catch_up =
        !opened_ || (is_known && is_ancestor(blobs, opened_->coverage.commit, commit.id));
    const std::string standing =
        concat("it has indexed ", quote(source_.ledger.text()), " up to t ", index_t());
    if (!can_catch_up) {
      reporter().warn(concat(name(), " is not at the commit that is read: ", standing));
    } else {
      reporter().warn(concat(name(), " is behind: ", standing,
                             commit.step ? concat(", and this is t ", t) : "",
                             "; 'bbg source update' catches up"));
    }
  }

  [[nodiscard]] std::string name() const { return "the source " + quote(source_.address.text()); }
  [[nodiscard]] Reporter& reporter() const { return repository_.runtime().reporter; }

  Repository& repository_;
  Source source_;
  SourceFiles files_;
  std::optional<SourceFiles::Opened> opened_;  ///< Nothing until the first update.
  bool is_behind_ = false;
};

}  // namespace

Searches::Searches(Repository& repository, Location location, const Clock& clock,
                   std::optional<Commit> reading)
    : repository_(repository), location_(std::move(location)), clock_(clock), reading_(std::move(reading)) {}

OpenSource& Searches::named(std::string_view name) {
  const Address address = Address::parse(name);
  std::unique_ptr<OpenSource>& source = open_[address];
  if (!sources_) sources_.emplace(repository_, location_, clock_);
  if (!source) source = std::make_unique<HealingSource>(*sources_, sources_->find(address), reading_);
  return *source;
}

}  // namespace bbg
