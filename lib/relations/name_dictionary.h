// The Dictionary for a query over a state. A string that could be a particle's name is known by its cid, so a
// particle joins with an entity or a constant of that name, and its text is read only if the query needs it.
#pragma once

#include "bbg/ask/dictionary.h"
#include "bbg/state/state.h"
#include "bbg/trible/fact.h"

namespace bbg::ask {

/// How a query spells a name: with `text:` before it if it could be taken for a cid, an id or such a
/// spelling.
[[nodiscard]] std::string name_spelling(std::string_view text);
/// Spells a name's text as above, or gives `id:HEX` if it has none.
[[nodiscard]] std::string name_spelling(const Name& name);

struct ParticleName {
  Cid cid;
  bool has_text = false;

  bool operator==(const ParticleName&) const = default;
};

class NameDictionary final : public Dictionary {
 public:
  /// With `reads_ahead` it may read texts in bulk that the query does not need. That is faster, but must be
  /// off for a proof.
  NameDictionary(const HashSuite& suite, Budget& costs, bool reads_ahead);

  [[nodiscard]] Term term_of(const Datum& value) override;
  /// The term of a particle whose text, if it has one, is in `state`. Keeps a reference to `state`. One
  /// dictionary takes fewer than 256 states.
  [[nodiscard]] Term particle(const ParticleName& name, StateReader& state);
  /// Like `particle` for a few dozen names at once, which overlaps their cache misses. Appends to `terms`.
  void particles(std::span<const ParticleName> names, StateReader& state, std::vector<Term>& terms);

  /// The particle that a term could name, or nullopt if its value is not a name.
  [[nodiscard]] std::optional<ParticleName> name_in(Term term) const;

 private:
  /// Small, since a scan of all links looks up one for each.
  struct Entry {
    ParticleName name;
    bool is_name = false;
    std::uint8_t holder = 0;  ///< In `holders_`, from 1, once a row has shown it as a particle.
    std::uint32_t given = 0;  ///< In `given_`, from 1, once its value has come up as a string.
  };

  void load(Term term) override;
  void load_one(Term term);
  void load_all();
  [[nodiscard]] std::optional<ParticleName> name_spelled(std::string_view string) const;
  [[nodiscard]] std::uint32_t& slot_of(const ParticleName& name, std::size_t hash);
  [[nodiscard]] Term term_named(const ParticleName& name, std::size_t hash);
  [[nodiscard]] Term add(const ParticleName& name, std::size_t hash);
  void note_holder(Term term, StateReader& state);

  const HashSuite& suite_;
  bool reads_ahead_;
  LargeVector<Entry> entries_;        ///< By term.
  LargeVector<std::uint32_t> slots_;  ///< A hash table of terms plus 1.
  std::vector<StateReader*> holders_;
  std::deque<Datum> given_;
  std::size_t loads_ = 0;  ///< Since the last `load_all`.
};

}  // namespace bbg::ask
