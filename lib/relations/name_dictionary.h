// The values of a query over a state. A string that could be a particle's name is known by its cid, so a
// particle joins with an entity or a constant of its name, and its text is read only if something looks at
// it. Internal.
#pragma once

#include "bbg/ask/dictionary.h"
#include "bbg/state/state.h"

namespace bbg::ask {

/// How a query spells a name: with `text:` before it if it could be taken for a cid, an id or such a
/// spelling.
[[nodiscard]] std::string name_spelling(std::string_view text);

struct ParticleName {
  Cid cid;
  bool has_text = false;

  bool operator==(const ParticleName&) const = default;
};

class NameDictionary final : public Dictionary {
 public:
  /// With `reads_ahead` it may read texts that nothing needs, which a proof cannot have.
  NameDictionary(const HashSuite& suite, Budget& costs, bool reads_ahead);

  [[nodiscard]] Term term_of(const Datum& value) override;
  /// `state` holds its text, if it has one, and must outlive the dictionary.
  [[nodiscard]] Term particle(const ParticleName& name, StateReader& state);
  /// Makes a later `particle` faster.
  void prefetch(const Cid& cid) const { __builtin_prefetch(&slots_[first_slot_of(cid)]); }

  /// Nothing for a value that names no particle.
  [[nodiscard]] std::optional<ParticleName> name_in(Term term) const;

 private:
  struct Entry {
    ParticleName name;
    bool is_name = false;
    StateReader* holder = nullptr;  ///< Of its text, once a row has shown it as a particle.
    const Datum* given = nullptr;   ///< Its value, once that has come up as a string.
  };

  void load(Term term) override;
  void load_all();
  [[nodiscard]] std::optional<ParticleName> name_spelled(std::string_view string) const;
  [[nodiscard]] std::size_t first_slot_of(const Cid& cid) const;
  [[nodiscard]] std::uint32_t& slot_of(const ParticleName& name);
  [[nodiscard]] Term term_named(const ParticleName& name);

  const HashSuite& suite_;
  bool reads_ahead_;
  LargeVector<Entry> entries_;        ///< By term.
  LargeVector<std::uint32_t> slots_;  ///< A hash table of terms plus 1.
  std::deque<Datum> given_;
  std::size_t loads_ = 0;
};

}  // namespace bbg::ask
