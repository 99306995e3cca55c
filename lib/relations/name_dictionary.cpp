#include "bbg/relations/name_dictionary.h"

#include "bbg/ask/costs.h"
#include "bbg/base/sort.h"
#include "bbg/crypto/table_hash.h"
#include "bbg/state/particle.h"

namespace bbg::ask {
namespace {

std::size_t hash_of(const ParticleName& name) {
  return TableHash()(name.cid);
}

}  // namespace

std::string name_spelling(std::string_view text) {
  return text.starts_with(cid_prefix) ? concat(text_prefix, text) : Name{text}.spelling();
}

std::string name_spelling(const Name& name) {
  return name.has_text() ? name_spelling(name.text) : name.spelling();
}

NameDictionary::NameDictionary(const HashSuite& suite, Budget& costs, bool reads_ahead)
    : Dictionary(costs), suite_(suite), reads_ahead_(reads_ahead), slots_(64, 0) {}

std::optional<ParticleName> NameDictionary::name_spelled(std::string_view string) const {
  if (string.starts_with(cid_prefix)) {
    const std::optional<Cid> cid = Cid::from_hex(string.substr(cid_prefix.size()));
    return cid && string.ends_with(cid->hex()) ? std::optional(ParticleName{*cid}) : std::nullopt;
  }
  const std::string_view text = string.substr(string.starts_with(text_prefix) ? text_prefix.size() : 0);
  if (text.empty() || name_spelling(text) != string) return std::nullopt;
  return ParticleName{ParticleRef{text}.id(suite_), true};
}

Term NameDictionary::term_of(const Datum& value) {
  const std::optional<ParticleName> name =
      value.is<std::string>() ? name_spelled(value.string()) : std::nullopt;
  if (!name) return Dictionary::term_of(value);
  budget.work_on(4 * value.size());
  const Term term = term_named(*name, hash_of(*name));
  if (std::uint32_t& given = entries_[number_of(term)].given; given == 0) {
    budget.hold(value.size());
    given_.push_back(value);
    given = static_cast<std::uint32_t>(given_.size());
  }
  return term;
}

Term NameDictionary::particle(const ParticleName& name, StateReader& state) {
  const Term term = term_named(name, hash_of(name));
  if (entries_[number_of(term)].holder == 0) note_holder(term, state);
  return term;
}

void NameDictionary::particles(std::span<const ParticleName> names, StateReader& state,
                               std::vector<Term>& terms) {
  std::vector<std::size_t> hashes(names.size());
  std::ranges::transform(names, hashes.begin(), hash_of);
  const std::size_t mask = slots_.size() - 1;
  for (const std::size_t hash : hashes) __builtin_prefetch(&slots_[hash & mask]);
  for (const std::size_t hash : hashes) {
    if (slots_[hash & mask] == 0) continue;
    const Entry& likely = entries_[slots_[hash & mask] - 1];
    __builtin_prefetch(&likely.name);
    __builtin_prefetch(&likely.holder);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    terms.push_back(term_named(names[i], hashes[i]));
    if (entries_[number_of(terms.back())].holder == 0) note_holder(terms.back(), state);
  }
}

void NameDictionary::note_holder(Term term, StateReader& state) {
  if (std::ranges::count(holders_, &state) == 0) holders_.push_back(&state);
  Entry& entry = entries_[number_of(term)];
  entry.holder = static_cast<std::uint8_t>(std::ranges::find(holders_, &state) - holders_.begin() + 1);
  // A proof holds the text of each particle whose value is asked for, whichever came up first.
  if (entry.name.has_text && is_defined(term) && !reads_ahead_) std::ignore = state.text_of(entry.name.cid);
}

std::optional<ParticleName> NameDictionary::name_in(Term term) const {
  const bool is_name = number_of(term) < entries_.size() && entries_[number_of(term)].is_name;
  return is_name ? std::optional(entries_[number_of(term)].name) : std::nullopt;
}

void NameDictionary::load(Term term) {
  // Texts come many times faster in the order of their cids.
  constexpr std::size_t reads_per_lookup = 32;
  if (reads_ahead_ && ++loads_ > 16 + entries_.size() / reads_per_lookup) return load_all();
  load_one(term);
}

void NameDictionary::load_one(Term term) {
  const auto& [name, is_name, holder, given] = entries_[number_of(term)];
  if (!name.has_text) return define(term, concat(cid_prefix, name.cid));
  define(term, holder > 0 ? name_spelling(holders_[holder - 1]->text_of(name.cid)) : given_[given - 1]);
}

void NameDictionary::load_all() {
  static_assert(offsetof(Entry, name) == 0 && offsetof(ParticleName, cid) == 0);
  for (const std::uint32_t number :
       order_of_keys(entries_.front().name.cid.data(), entries_.size(), Cid::size(), sizeof(Entry))) {
    budget.work(1);
    if (!is_defined(Term{number})) load_one(Term{number});
  }
  loads_ = 0;
}

std::uint32_t& NameDictionary::slot_of(const ParticleName& name, std::size_t hash) {
  const std::size_t mask = slots_.size() - 1;
  while (slots_[hash & mask] != 0 && entries_[slots_[hash & mask] - 1].name != name) ++hash;
  return slots_[hash & mask];
}

Term NameDictionary::term_named(const ParticleName& name, std::size_t hash) {
  const std::uint32_t slot = slot_of(name, hash);
  return slot != 0 ? Term{slot - 1} : add(name, hash);
}

Term NameDictionary::add(const ParticleName& name, std::size_t hash) {
  const Term term = reserve();
  budget.hold(2 * bytes_of::known_name * (number_of(term) + 1 - entries_.size()));
  entries_.resize(number_of(term));
  if (entries_.size() * 4 >= slots_.size()) {
    slots_.assign(std::bit_ceil(entries_.size() * 8), 0);
    for (std::uint32_t number = 0; number < entries_.size(); ++number) {
      if (!entries_[number].is_name) continue;
      // No two are the same, so none has to be compared.
      std::size_t slot = hash_of(entries_[number].name);
      while (slots_[slot & (slots_.size() - 1)] != 0) ++slot;
      slots_[slot & (slots_.size() - 1)] = number + 1;
    }
  }
  slot_of(name, hash) = number_of(term) + 1;
  entries_.push_back({name, true});
  return term;
}

}  // namespace bbg::ask
