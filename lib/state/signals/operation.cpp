#include "bbg/state/signals/operation.h"

#include "bbg/base/text.h"
#include "bbg/state/fields.h"

namespace bbg {
namespace {

constexpr std::size_t first_code = 16;

template <std::size_t... Index>
constexpr auto operation_readers(std::index_sequence<Index...> /*indexes*/) {
  return std::array{+[](ByteReader& in) -> Operation {
    return read_fields<std::variant_alternative_t<Index, Operation>>(in);
  }...};
}

struct FormCheck {
  ErrorKind kind;

  void amount(std::uint64_t value) const {
    if (value == 0 || value > max_amount) fail(kind, "an amount must be from 1 to ", max_amount);
  }

  void label(std::string_view what, std::string_view text, std::size_t least) const {
    if (text.size() < least || text.size() > max_label_size || !is_utf8(text))
      fail(kind, what, " must be UTF-8 text of ", least, " to ", max_label_size, " bytes");
  }

  template <class Items>
  [[nodiscard]] std::uint64_t total(const Items& items) const {
    std::uint64_t sum = 0;
    for (const auto& item : items) {
      amount(item.amount);
      amount(sum += item.amount);
    }
    return sum;
  }

  void operator()(const Unlink& unlink) const {
    amount(unlink.link.amount);
    if (unlink.link.valence < -1 || unlink.link.valence > 1) fail(kind, "a valence must be -1, 0 or 1");
  }

  void operator()(const CreateCoin& create) const {
    label("a coin's symbol", create.symbol, 1);
    amount(create.cap);
  }

  void operator()(const MintCoins& mint) const { amount(mint.payment.amount); }

  void operator()(const SpendCoins& spend) const {
    const std::uint64_t taken = total(spend.inputs);
    if (taken == 0 || spend.bridged > taken || total(spend.outputs) != taken - spend.bridged)
      fail(kind, "the coins that are spent must equal those that are paid and bridged");
  }

  void operator()(const MintCard& mint) const {
    label("a card's content", mint.content.text, 0);
    label("a card's metadata", mint.metadata, 0);
  }

  void operator()(const SetName& set) const {
    label("a name", set.name, 1);
    label("a name's target", set.target.text, 0);
  }

  void operator()(const SetLocation& set) const {
    if (!set.point.is_valid()) fail(kind, "a location is not on the Earth");
  }

  void operator()(const TransferCard& /*transfer*/) const {}
  void operator()(const PutFile& /*put*/) const {}
  void operator()(const ReclaimFile& /*reclaim*/) const {}
};

}  // namespace

void check_operation(const Operation& operation, ErrorKind kind) {
  std::visit(FormCheck{kind}, operation);
}

void write_operation(ByteWriter& out, const Operation& operation) {
  out.u8(static_cast<std::uint8_t>(first_code + operation.index()));
  std::visit([&](const auto& fields) { write_fields(out, fields); }, operation);
}

Operation read_operation(std::uint8_t code, ByteReader& in) {
  constexpr auto readers = operation_readers(std::make_index_sequence<std::variant_size_v<Operation>>());
  if (code < first_code || code - first_code >= readers.size())
    fail(ErrorKind::malformed, "a signal has operation ", code, ", which this bbg does not know");
  Operation operation = readers.at(code - first_code)(in);
  check_operation(operation, ErrorKind::malformed);
  return operation;
}

Cid name_card(const HashSuite& suite, std::string_view name) {
  return ParticleRef{concat(name_card_prefix, name)}.id(suite);
}

}  // namespace bbg
