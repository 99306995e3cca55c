#include "bbg/proof/claim.h"

#include "bbg/base/text.h"
#include "bbg/proof/claims/question.h"

namespace bbg {
namespace {

constexpr std::size_t max_claim_words = 1 << 16;

constexpr std::string_view edges_only_word = "--edges-only";

/// Without weights, `changes` has fewer rows and not just fewer columns. So it is another question, which a
/// prover must not be free to answer instead.
bool spells_out_edges_only(const ClaimKind& kind) {
  return kind.name == "changes";
}

const ClaimKind& kind_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ClaimKind* kind : all_claim_kinds()) {
    if (kind->name == name) return *kind;
    names.push_back(kind->name);
  }
  fail(ErrorKind::invalid_input, quote(name), " is not a claim; start with one of: ", join(names, ", "));
}

/// In single quotes, as a shell reads them, if it would otherwise not stand as one word.
std::string delimited(const std::string& word) {
  if (!word.empty() && word.find_first_of(" '") == std::string::npos) return word;
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? "'\\''" : std::string(1, c);
  return text + "'";
}

}  // namespace

std::vector<const ClaimKind*> all_claim_kinds() {
  std::vector<const ClaimKind*> kinds;
  for (const std::span<const ClaimKind> group :
       {graph_claims(), fact_claims(), asset_claims(), history_claims(), query_claims(), edge_claims()}) {
    for (const ClaimKind& kind : group) kinds.push_back(&kind);
  }
  return kinds;
}

Claim Claim::parse(std::vector<std::string> words) {
  const ClaimKind& kind = kind_named(words.empty() ? "" : words.front());
  if (spells_out_edges_only(kind) && words.size() == 3 && words.back() == edges_only_word) {
    words.pop_back();
    return parse(std::move(words)).without_weights();
  }
  if (!kind.takes(words.size() - 1) || words.size() > max_claim_words) {
    fail(ErrorKind::invalid_input, "this claim is written '", trim(concat(kind.name, ' ', kind.usage)),
         "'; put quotes around a name that has spaces");
  }
  for (std::size_t i = 1; i < words.size(); ++i)
    words[i] = spell_argument(resolve_parameter(kind.parameter(i - 1), words[1]), words[i], words[1]);
  if (kind.repeated > 0 && kind.parameters.back() == Parameter::binding)
    sort_bindings(std::span(words).subspan(kind.parameters.size()));
  return {kind, std::move(words)};
}

Claim Claim::decode(ByteView bytes) {
  ByteReader in(bytes);
  const bool edges_only = in.flag();
  std::vector<std::string> words;
  while (!in.at_end() && words.size() < max_claim_words) words.emplace_back(in.text());
  try {
    const Claim claim = parse(std::move(words));
    Claim flagged = edges_only ? claim.without_weights() : claim;
    if (equal(flagged.encode(), bytes)) return flagged;
  } catch (const Error& error) {
    fail(ErrorKind::malformed, "its claim is not valid: ", error.what());
  }
  fail(ErrorKind::malformed, "its claim is not spelled canonically");
}

Bytes Claim::encode() const {
  ByteWriter out;
  out.u8(edges_only_ ? 1 : 0);
  for (const std::string& word : words_) out.text(word);
  return out.copy();
}

Parameter Claim::parameter(std::size_t index) const {
  return resolve_parameter(kind_->parameter(index), argument(0));
}

Claim Claim::without_weights() const {
  if (!kind_->has_weights)
    fail(ErrorKind::invalid_input, "only out, in, axon and changes have weights to leave out");
  Claim claim = *this;
  claim.edges_only_ = true;
  return claim;
}

std::string Claim::text() const {
  std::vector<std::string> words;
  std::ranges::transform(words_, std::back_inserter(words), delimited);
  if (edges_only_ && spells_out_edges_only(*kind_)) words.emplace_back(edges_only_word);
  return join(words, " ");
}

bool Claim::asks_same_as(const Claim& other, const HashSuite& suite) const {
  if (kind_ != other.kind_ || argument_count() != other.argument_count()) return false;
  if (edges_only_ != other.edges_only_ && spells_out_edges_only(*kind_)) return false;
  for (std::size_t i = 0; i < argument_count(); ++i) {
    const Parameter parameter = this->parameter(i);
    if (meaning_of_argument(parameter, argument(i), suite) !=
        meaning_of_argument(parameter, other.argument(i), suite))
      return false;
  }
  return true;
}

std::string describe_claims() {
  constexpr std::size_t usage_width = 31;
  std::string text;
  for (const ClaimKind* kind : all_claim_kinds()) {
    std::string usage = concat("  ", kind->name, ' ', kind->usage);
    usage.resize(std::max(usage.size() + 1, usage_width), ' ');
    text += concat(usage, kind->meaning, '\n');
  }
  return text;
}

}  // namespace bbg
