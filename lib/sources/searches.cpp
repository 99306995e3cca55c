#include "bbg/sources/searches.h"

#include "bbg/base/text.h"
#include "bbg/sources/source_files.h"

namespace bbg {
namespace {

class HealingSource final : public OpenSource {
 public:
  HealingSource(Sources& sources, const Source& source, const Commit& reading,
                const std::atomic<bool>* is_cancelled)
      : sources_(sources),
        repository_(sources.repository()),
        source_(source),
        files_(sources.index_folder(), source),
        is_cancelled_(is_cancelled) {
    if (source.published && !opens_as_published()) repair(std::nullopt);
    compare_with(reading);
  }

  [[nodiscard]] std::uint64_t index_t() const override { return opened_ ? opened_->coverage.t : 0; }
  [[nodiscard]] bool is_behind() const override { return is_behind_; }

  [[nodiscard]] std::vector<std::string> columns() const override { return columns_of(source_.config.type); }

  std::vector<ask::Datum::List> find(const ask::Datum& query, const ask::SearchOptions& options) override {
    if (!opened_) return {};
    try {
      return opened_->index->find(query, options);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::malformed) throw;
      repair(error);
    }
    return opened_->index->find(query, options);
  }

 private:
  /// A rebuild may be replacing the file, so only a fault that is found under the lock counts.
  bool opens_as_published() try {
    opened_ = files_.open(SourceAccess::read);
    return opened_ && !is_stale();
  } catch (const Error&) {
    return false;
  }

  /// Someone who cannot write to the repository has a copy of their own, which no update reaches.
  [[nodiscard]] bool is_stale() const {
    return repository_.store().contains(source_.published.value()) &&
           !leads_to(repository_.store(), source_.published.value(), opened_->coverage.commit);
  }

  void repair(std::optional<Error> damage) {
    const std::string damaged_file = damage ? opened_->file : "";
    opened_.reset();
    const File lock = files_.lock();
    // Whoever had the lock may have done the work, or gone further.
    source_.published = sources_.find(source_.address).published.value_or(source_.published.value());
    try {
      opened_ = files_.open(SourceAccess::read);
      if (!opened_ || opened_->file != damaged_file) damage.reset();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::malformed) throw;
      damage = error;
    }
    const bool is_recent = opened_ && !is_stale();
    if (is_recent && !damage) return;

    const Handle goal = is_recent ? opened_->coverage.commit : source_.published.value();
    if (!repository_.store().contains(goal))
      fail(ErrorKind::invalid_input, "the commit that ", name(),
           " was built from is gone; run 'bbg source update'");
    if (damage) files_.warn_of_damage(*damage, reporter());
    if (!damage && !opened_)
      reporter().warn(concat(name(), " has no index for its config; building one from the pile"));
    opened_.reset();
    const Commit commit = Commit::read(repository_.store(), goal);
    const auto keep_alive = [this] { stop_if(is_cancelled_); };
    std::ignore = damage ? files_.rebuild(lock, repository_, commit, keep_alive)
                         : files_.advance(lock, repository_, commit, keep_alive);
    opened_ = files_.open(SourceAccess::read).value();
  }

  void compare_with(const Commit& reading) {
    const std::optional<Handle> indexed = opened_ ? std::optional(opened_->coverage.commit) : std::nullopt;
    // It keeps answering after its branch has been deleted.
    const std::optional<Commit> head = sources_.find_head_of(source_);
    is_behind_ = head && !answers_for(indexed, *head);
    if (answers_for(indexed, reading)) return;
    const std::string standing =
        concat("it has indexed ", quote(source_.ledger.text()), " up to t ", index_t());
    if (is_behind_)
      reporter().warn(concat(name(), " is behind: ", standing, ", and that is at t ", head->step.value().t,
                             "; 'bbg source update' catches up"));
    if (!head || head->id != reading.id)
      reporter().warn(concat(name(), " is not at the commit that is read: ", standing));
  }

  [[nodiscard]] std::string name() const { return "the source " + quote(source_.address.text()); }
  [[nodiscard]] Reporter& reporter() const { return repository_.runtime().reporter; }

  Sources& sources_;
  Repository& repository_;
  Source source_;
  SourceFiles files_;
  const std::atomic<bool>* is_cancelled_;
  std::optional<SourceFiles::Opened> opened_;  ///< Nothing until the first update.
  bool is_behind_ = false;
};

}  // namespace

Searches::Searches(Repository& repository, Location location, const Clock& clock, Commit reading,
                   const std::atomic<bool>* is_cancelled)
    : repository_(repository),
      location_(std::move(location)),
      clock_(clock),
      reading_(std::move(reading)),
      is_cancelled_(is_cancelled) {}

OpenSource& Searches::named(std::string_view name) {
  const Address address = Address::parse(name);
  std::unique_ptr<OpenSource>& source = open_[address];
  if (!sources_) sources_.emplace(repository_, location_, clock_);
  if (!source)
    source = std::make_unique<HealingSource>(*sources_, sources_->find(address), reading_, is_cancelled_);
  return *source;
}

}  // namespace bbg
