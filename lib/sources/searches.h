// Graph sources, opened for searching. A missing or damaged index is rebuilt as it was last published.
// One thread uses them at a time.
#pragma once

#include "bbg/ask/search.h"
#include "bbg/sources/sources.h"

namespace bbg {

class OpenSource : public ask::Searchable {
 public:
  /// The `t` of the last commit that its hits come from.
  [[nodiscard]] virtual std::uint64_t index_t() const = 0;
  /// Whether the head of its ledger is another commit than that.
  [[nodiscard]] virtual bool is_behind() const = 0;
};

class Searches final : public ask::Searchables {
 public:
  /// Each source warns if it does not stand at `reading`. `repository` must outlive it. Nothing is opened
  /// until a source is asked for. Setting `is_cancelled` stops a rebuild.
  Searches(Repository& repository, Location location, const Clock& clock, Commit reading,
           const std::atomic<bool>* is_cancelled = nullptr);

  /// `name` is an address, whose branch may be left out.
  [[nodiscard]] OpenSource& named(std::string_view name) override;

 private:
  Repository& repository_;
  Location location_;
  Clock clock_;
  Commit reading_;
  const std::atomic<bool>* is_cancelled_;
  std::optional<Sources> sources_;
  std::map<Address, std::unique_ptr<OpenSource>> open_;
};

}  // namespace bbg
