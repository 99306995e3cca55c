#include "command.h"

#include "bbg/base/text.h"
#include "bbg/proof/claims/question.h"

namespace bbg::cli {

std::optional<std::string> Arguments::find(std::string_view key) const {
  const std::vector<std::string> values = all(key);
  return values.empty() ? std::nullopt : std::optional(values.back());
}

std::vector<std::string> Arguments::all(std::string_view key) const {
  const auto found = values_.find(key);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::vector<std::string> Arguments::list(std::string_view key) const {
  std::vector<std::string> items;
  for (const std::string& value : all(key)) {
    items.emplace_back();
    for (std::size_t at = 0; at < value.size(); ++at) {
      if (value.compare(at, 2, ",,") == 0) {
        items.back() += value[at++];
      } else if (value[at] == ',') {
        items.emplace_back();
      } else {
        items.back() += value[at];
      }
    }
  }
  return items;
}

std::optional<std::uint64_t> Arguments::number(std::string_view key) const {
  if (!has(key)) return std::nullopt;
  const std::optional<std::uint64_t> parsed = parse_unsigned(get(key));
  if (!parsed) fail(ErrorKind::invalid_input, key, " takes a whole number, not ", quote(get(key)));
  return parsed;
}

KeptParticle Arguments::particle(std::string_view key) const {
  return KeptParticle::of(ParticleRef::parse(text(key)));
}

KeptParticle Arguments::id(std::string_view key) const {
  return KeptParticle::of(ParticleRef::parse_id(text(key)));
}

NamedOptions Arguments::named_options() const {
  return {"--", [this](std::string_view name) { return find(concat("--", name)); }};
}

std::string Arguments::text(std::string_view key) const {
  if (!is_utf8(get(key))) fail(ErrorKind::invalid_input, quote(get(key)), " is not UTF-8");
  return get(key);
}

Digest Arguments::digest(std::string_view key) const {
  const std::optional<Digest> parsed = Digest::from_hex(trim(get(key)));
  if (!parsed) fail(ErrorKind::invalid_input, key, " takes 64 hex digits, not ", quote(get(key)));
  return *parsed;
}

Listing claim_listing() {
  Listing listing{"Claims"};
  for (const ClaimKind* kind : all_claim_kinds())
    listing.entries.push_back(
        {concat(kind->name, kind->usage.empty() ? "" : " ", kind->usage), kind->meaning});
  return listing;
}

Listing selector_listing() {
  return {"Selectors",
          {{"A  A~N  A^N  A^@  A^!  ^A  A..B  A..  ..B  A...B"},
           {"commit(A)  ancestors(A)  descendants(A)  parents(A)  nth_ancestor(A, N)  symmetric_diff(A, B)"},
           {"history_of(ENTITY)  time_range(FROM, TO)  filter(S, author=KEY)  filter(S, message=TEXT)"},
           {"union(S, T)  intersection(S, T)  difference(S, T)"}}};
}

}  // namespace bbg::cli
