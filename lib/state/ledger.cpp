#include "bbg/state/ledger.h"

namespace bbg {
namespace {

/// A counter's key is its index here.
constexpr std::array counters{&Ledger::clock,   &Ledger::epoch,   &Ledger::issued_focus, &Ledger::decay_pool,
                              &Ledger::records, &Ledger::batches, &Ledger::ancestors};
constexpr std::uint8_t founder_entry = 19;
constexpr std::uint8_t version_entry = 20;
constexpr std::uint8_t frozen_entry = 21;

}  // namespace

bool Ledger::issue(std::uint64_t focus) {
  if (issued_focus > max_amount || focus > max_amount - issued_focus) return false;
  issued_focus += focus;
  return true;
}

Ledger Ledger::read(StateReader& state) {
  Ledger ledger;
  state.scan(Tree::ledger, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    const auto entry = static_cast<std::uint8_t>(key.front());
    ByteReader in(value);
    if (entry < counters.size()) {
      ledger.*counters.at(entry) = in.varint();
      if (ledger.*counters.at(entry) == 0) fail(ErrorKind::malformed, "the ledger has a leaf for a zero");
    } else if (entry == founder_entry) {
      ledger.founder = in.fixed<NeuronId>();
    } else if (entry == version_entry) {
      ledger.version = stored_rules_version(in.varint());
    } else if (entry == frozen_entry) {
      ledger.frozen_records = in.varint();
      if (ledger.version == RulesVersion::first || ledger.frozen_records == 0 ||
          ledger.frozen_records > ledger.records)
        fail(ErrorKind::malformed, "the ledger's number of records under rules 1 is not valid");
    } else {
      ledger.rules.set({entry, in.varint()});
    }
    in.expect_end();
  });
  if (ledger.clock > max_unix_time ||
      std::max({ledger.records, ledger.batches, ledger.ancestors}) > max_amount)
    fail(ErrorKind::malformed, "a number in the ledger is too large");
  return ledger;
}

void Ledger::write(MutableState& state) const {
  EditList edits;
  const auto set = [&](std::size_t entry, std::uint64_t number) {
    const std::array key{static_cast<std::byte>(entry)};
    ByteWriter value;
    value.varint(number);
    number == 0 ? edits.erase(key) : edits.put(key, value.view());
  };
  for (std::size_t entry = 0; entry < counters.size(); ++entry) set(entry, this->*counters.at(entry));
  for (const auto& [entry, value] : rules.entries()) set(entry, value);
  if (rules.staked) edits.put(std::array{std::byte{founder_entry}}, founder);
  if (version != RulesVersion::first) set(version_entry, static_cast<std::uint64_t>(version));
  if (frozen_records > 0) set(frozen_entry, frozen_records);
  state.update(Tree::ledger, edits);
}

}  // namespace bbg
