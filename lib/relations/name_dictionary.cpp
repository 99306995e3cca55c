#include "bbg/relations/name_dictionary.h"

#include "bbg/base/sort.h"
#include "bbg/crypto/table_hash.h"
#include "bbg/state/particle.h"
#include "bbg/trible/fact.h"

namespace bbg::ask {
namespace {

constexpr std::string_view cid_prefix = "cid:";
constexpr std::string_view text_prefix = "text:";

}  // namespace

std::string name_spelling(std::string_view text) {
  return text.starts_with(cid_prefix) ? concat(text_prefix, text) : Name{text}.spelling();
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
  const Term term = term_named(*name);
  if (const Datum*& given = entries_[number_of(term)].given; given == nullptr) {
    budget.hold(value.size());
    given = &given_.emplace_back(value);
  }
  return term;
}

Term NameDictionary::particle(const ParticleName& name, StateReader& state) {
  const Term term = term_named(name);
  Entry& entry = entries_[number_of(term)];
  if (entry.holder != nullptr) return term;
  entry.holder = &state;
  // A proof holds the text of each particle whose value is asked for, whichever came up first.
  if (name.has_text && is_defined(term) && !reads_ahead_) std::ignore = state.text_of(name.cid);
  return term;
}

std::optional<ParticleName> NameDictionary::name_in(Term term) const {
  const bool is_name = number_of(term) < entries_.size() && entries_[number_of(term)].is_name;
  return is_name ? std::optional(entries_[number_of(term)].name) : std::nullopt;
}

void NameDictionary::load(Term term) {
  // Texts come many times faster in the order of their cids.
  constexpr std::size_t reads_per_lookup = 32;
  if (reads_ahead_ && ++loads_ > 16 + entries_.size() / reads_per_lookup) return load_all();
  const auto& [name, is_name, holder, given] = entries_[number_of(term)];
  if (!name.has_text) return define(term, concat(cid_prefix, name.cid));
  define(term, holder != nullptr ? name_spelling(holder->text_of(name.cid)) : *given);
}

void NameDictionary::load_all() {
  static_assert(offsetof(Entry, name) == 0 && offsetof(ParticleName, cid) == 0);
  reads_ahead_ = false;
  for (const std::uint32_t number :
       order_of_keys(entries_.front().name.cid.data(), entries_.size(), Cid::size(), sizeof(Entry))) {
    budget.work(1);
    if (!is_defined(Term{number})) load(Term{number});
  }
  reads_ahead_ = true;
  loads_ = 0;
}

std::size_t NameDictionary::first_slot_of(const Cid& cid) const {
  return TableHash()(cid) & (slots_.size() - 1);
}

std::uint32_t& NameDictionary::slot_of(const ParticleName& name) {
  std::size_t slot = first_slot_of(name.cid);
  while (slots_[slot] != 0 && entries_[slots_[slot] - 1].name != name)
    slot = (slot + 1) & (slots_.size() - 1);
  return slots_[slot];
}

Term NameDictionary::term_named(const ParticleName& name) {
  if (const std::uint32_t slot = slot_of(name)) return Term{slot - 1};
  const Term term = reserve();
  budget.hold(2 * sizeof(Entry) * (number_of(term) + 1 - entries_.size()));
  entries_.resize(number_of(term) + 1);
  entries_.back() = {name, true};
  if (entries_.size() * 4 > slots_.size()) {
    slots_.assign(std::bit_ceil(entries_.size() * 8), 0);
    for (std::uint32_t number = 0; number < number_of(term); ++number) {
      if (entries_[number].is_name) slot_of(entries_[number].name) = number + 1;
    }
  }
  slot_of(name) = number_of(term) + 1;
  return term;
}

}  // namespace bbg::ask
