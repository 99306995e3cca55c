#include "bbg/sources/lattice/triple_index.h"

#include <algorithm>

#include "bbg/sources/lattice/cross_walk.h"

namespace bbg::lattice {
namespace {

constexpr Branch note_branch = Branch::cooccurrence;
constexpr std::string_view note_name = "note";

// The seed is public, so hashes can be made to collide. The last byte of a key tells such triples apart.
constexpr std::uint64_t last_variant = 0xff;

/// The first keys that a triple may take: half of each word's hash, then a hash of all three.
std::array<Key, 3> keys_of(const std::array<std::string_view, 3>& words) {
  std::array<Key, 3> keys{hash_key(words[0]), hash_key(words[1]), hash_key(words[2])};
  const std::uint64_t shared = hash_key(as_text(std::as_bytes(std::span(keys)))).low & ~last_variant;
  for (Key& key : keys) key.low = shared;
  return keys;
}

}  // namespace

std::optional<RecordId> TripleIndex::find_noun(const Words& words, const Key& first) const {
  std::optional<RecordId> found;
  const auto compare = [&](const Entry& entry) {
    const std::optional<Triple> held = triple_at(entry.record);
    if (held && words == Words{held->noun, held->verb, held->modifier}) found = entry.record;
    return !found;
  };
  lattice_.scan(Branch::noun, compare, first, {first.high, first.low | last_variant});
  return found;
}

bool TripleIndex::add(std::string_view noun, std::string_view verb, std::string_view modifier) {
  const Words words{noun, verb, modifier};
  std::array<Key, 3> keys = keys_of(words);
  if (find_noun(words, keys[0])) return false;
  for (std::uint64_t variant = 0; variant <= last_variant; ++variant) {
    if (lattice_.insert_triple(keys, {{{noun}, {verb}, {modifier}}})) return true;
    for (Key& key : keys) ++key.low;
  }
  fail(ErrorKind::over_limit, "more than ", last_variant + 1, " triples have the same hash");
}

bool TripleIndex::remove(std::string_view noun, std::string_view verb, std::string_view modifier) {
  const Words words{noun, verb, modifier};
  const std::optional<RecordId> start = find_noun(words, keys_of(words)[0]);
  if (!start) return false;
  erase(cross_walk(lattice_, *start, Pattern::full));
  return true;
}

void TripleIndex::remove_word(Branch branch, std::string_view word) {
  const Key own_key = hash_key(word);
  std::vector<RecordId> ids;
  for (const RecordId id : records_of(branch, word)) {
    ids.push_back(id);
    // Words that were put one by one outlive each other, even if their links form a triple.
    if (lattice_.key_of(id) != own_key && triple_at(id))
      std::ranges::copy(cross_walk(lattice_, id, Pattern::full), std::back_inserter(ids));
  }
  erase(ids);
}

void TripleIndex::erase(std::span<const RecordId> ids) {
  for (const RecordId id : ids) {
    if (lattice_.is_live(id)) lattice_.erase(lattice_.record(id).branch, lattice_.key_of(id));
  }
}

std::vector<RecordId> TripleIndex::records_of(Branch branch, std::string_view word) const {
  const Key key = hash_key(word);
  std::vector<RecordId> ids;
  const auto collect = [&](const Entry& entry) {
    if (entry.key == key || lattice_.data(entry.record) == word) ids.push_back(entry.record);
    return true;
  };
  lattice_.scan(branch, collect, {key.high, 0}, {key.high, UINT64_MAX});
  return ids;
}

std::optional<Triple> TripleIndex::triple_at(RecordId id) const {
  const std::vector<RecordId> round = cross_walk(lattice_, id, Pattern::full);
  if (round.size() != 4 || round.back() != id) return std::nullopt;
  const std::size_t start = *place_in_triple(lattice_.record(id).branch);
  const auto word = [&](std::size_t place) { return lattice_.data(round[(place + 3 - start) % 3]); };
  return Triple{word(0), word(1), word(2)};
}

std::vector<Triple> TripleIndex::find(Branch role, std::string_view word) const {
  const std::uint64_t high = hash_key(word).high;
  std::vector<Triple> triples;
  const auto collect = [&](const Entry& entry) {
    if (lattice_.data(entry.record) != word) return true;
    if (std::optional<Triple> triple = triple_at(entry.record)) triples.push_back(std::move(*triple));
    return true;
  };
  lattice_.scan(role, collect, {high, 0}, {high, UINT64_MAX});
  return triples;
}

std::optional<std::string> TripleIndex::note() const {
  const std::optional<RecordId> id = lattice_.find(note_branch, hash_key(note_name));
  if (!id) return std::nullopt;
  return lattice_.data(*id);
}

void TripleIndex::set_note(std::string_view note) {
  lattice_.put(note_branch, hash_key(note_name), {note});
}

}  // namespace bbg::lattice
