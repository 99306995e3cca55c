// A set of triples of texts, found by any one of their words. Each triple is three linked records whose
// keys start with the hash of their word, so the triples of a word are neighbours in its branch.
#pragma once

#include "bbg/sources/lattice/lattice.h"

namespace bbg::lattice {

struct Triple {
  std::string noun;
  std::string verb;
  std::string modifier;

  friend auto operator<=>(const Triple&, const Triple&) = default;
};

class TripleIndex {
 public:
  /// `lattice` must outlive it. Flushing is left to the caller.
  explicit TripleIndex(Lattice& lattice) : lattice_(lattice) {}

  /// False if it was there already.
  bool add(std::string_view noun, std::string_view verb, std::string_view modifier);
  /// False if it was not there.
  bool remove(std::string_view noun, std::string_view verb, std::string_view modifier);
  /// Removes the records of `word` in `branch`, and the rest of any triples that they are part of.
  void remove_word(Branch branch, std::string_view word);

  /// The triples that have `word` as their noun, verb or modifier, in the order of their keys.
  [[nodiscard]] std::vector<Triple> find(Branch role, std::string_view word) const;

  /// The record filed under the hash of `word`, if any, and those that stand for it in triples.
  [[nodiscard]] std::vector<RecordId> records_of(Branch branch, std::string_view word) const;
  /// The triple that a record is part of, if links lead from it through the other two branches and back.
  [[nodiscard]] std::optional<Triple> triple_at(RecordId id) const;

  /// A few bytes of the caller's, which are flushed with the triples.
  [[nodiscard]] std::optional<std::string> note() const;
  void set_note(std::string_view note);

 private:
  using Words = std::array<std::string_view, 3>;

  [[nodiscard]] std::optional<RecordId> find_noun(const Words& words, const Key& first) const;
  void erase(std::span<const RecordId> ids);

  Lattice& lattice_;
};

}  // namespace bbg::lattice
