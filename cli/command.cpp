#include "command.h"

#include "bbg/base/text.h"
#include "bbg/proof/claim.h"

namespace bbg::cli {

std::vector<std::string_view> Parameter::spellings() const {
  if (key() == names) return {names};
  return {names.substr(0, names.find(',')), key()};
}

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

std::string Arguments::text(std::string_view key) const {
  if (!is_utf8(get(key))) fail(ErrorKind::invalid_input, quote(get(key)), " is not UTF-8");
  return get(key);
}

Digest Arguments::digest(std::string_view key) const {
  const std::optional<Digest> parsed = Digest::from_hex(trim(get(key)));
  if (!parsed) fail(ErrorKind::invalid_input, key, " takes 64 hex digits, not ", quote(get(key)));
  return *parsed;
}

std::string claim_notes() {
  return concat("Claims:\n", describe_claims(),
                "P and Q are names as they were ingested, or cid:HEX. E and A are names as they were added, "
                "or id:HEX.");
}

std::vector<Command> all_commands() {
  return {init_command(),     clone_command(),      ingest_command(),  add_command(),    status_command(),
          reset_command(),    commit_command(),     root_command(),    get_command(),    prove_command(),
          verify_command(),   inspect_command(),    query_command(),   source_command(), search_command(),
          lattice_command(),  log_command(),        show_command(),    diff_command(),   checkout_command(),
          export_command(),   link_command(),       unlink_command(),  wallet_command(), signal_command(),
          epoch_command(),    edgeset_command(),    coin_command(),    card_command(),   name_command(),
          location_command(), file_command(),       noun_command(),    branch_command(), switch_command(),
          merge_command(),    remote_command(),     fetch_command(),   pull_command(),   push_command(),
          follow_command(),   serve_command(),      ns_command(),      signer_command(), archive_command(),
          gc_command(),       fsck_command(),       reindex_command(), pile_command(),   key_command(),
          hash_command(),     completions_command()};
}

}  // namespace bbg::cli
