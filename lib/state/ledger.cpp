#include "bbg/state/ledger.h"

namespace bbg {
namespace {

/// A field's key is its index here.
constexpr std::array fields{&Ledger::clock,   &Ledger::epoch,   &Ledger::issued_focus, &Ledger::decay_pool,
                            &Ledger::records, &Ledger::batches, &Ledger::ancestors};

}  // namespace

Ledger Ledger::read(StateReader& state) {
  Ledger ledger;
  state.scan(Tree::ledger, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    const auto index = static_cast<std::size_t>(key.front());
    if (index >= fields.size())
      fail(ErrorKind::malformed, "the ledger has an entry that this bbg does not know");
    ByteReader in(value);
    ledger.*fields.at(index) = in.varint();
    in.expect_end();
  });
  return ledger;
}

void Ledger::write(StateStore& state) const {
  EditList edits;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const std::array key{static_cast<std::byte>(index)};
    const std::uint64_t number = this->*fields.at(index);
    if (number == 0) {
      edits.erase(key);
      continue;
    }
    ByteWriter value;
    value.varint(number);
    edits.put(key, value.view());
  }
  state.update(Tree::ledger, edits);
}

}  // namespace bbg
