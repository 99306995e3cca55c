// What a signal can do besides adding links.
#pragma once

#include <variant>

#include "bbg/state/assets/coordinates.h"
#include "bbg/state/assets/file_commitment.h"
#include "bbg/state/particle.h"
#include "bbg/state/records/record.h"

namespace bbg {

/// The most bytes in a coin's symbol, a name, or any text of a card. These are kept in leaves.
inline constexpr std::size_t max_label_size = 4096;

/// A name is the card whose content is this prefix and the name.
inline constexpr std::string_view name_card_prefix = "name:";

/// Spends one of the signer's links.
struct Unlink {
  RecordName record;
  LinkFields link;
  std::optional<Digest> blinding;  ///< Only of a private link, and only in a private signal.

  static auto fields(auto& self) { return std::tie(self.record, self.link, self.blinding); }
};

/// Creates a coin. Its id is the cid of its symbol.
struct CreateCoin {
  std::string symbol;
  NeuronId authority;
  std::uint64_t cap = max_amount;  ///< The most that may ever be minted.

  static auto fields(auto& self) { return std::tie(self.symbol, self.authority, self.cap); }
};

struct Payment {
  NeuronId owner;
  std::uint64_t amount = 0;

  static auto fields(auto& self) { return std::tie(self.owner, self.amount); }
};

struct MintCoins {
  Cid coin;
  Payment payment;

  static auto fields(auto& self) { return std::tie(self.coin, self.payment); }
};

struct CoinInput {
  RecordName record;
  std::uint64_t amount = 0;

  static auto fields(auto& self) { return std::tie(self.record, self.amount); }
};

/// Spends the signer's coin records `inputs`, pays `outputs`, and burns the rest, `bridged`, for as much
/// focus.
struct SpendCoins {
  Cid coin;
  std::vector<CoinInput> inputs;
  std::vector<Payment> outputs;
  std::uint64_t bridged = 0;

  static auto fields(auto& self) { return std::tie(self.coin, self.inputs, self.outputs, self.bridged); }
};

/// Creates a card, which is a particle with one owner. Its id is the cid of its content.
struct MintCard {
  KeptParticle content;
  std::string metadata;

  static auto fields(auto& self) { return std::tie(self.content, self.metadata); }
};

struct TransferCard {
  Cid card;
  NeuronId owner;

  static auto fields(auto& self) { return std::tie(self.card, self.owner); }
};

/// Mints the name's card if no one has, and binds it.
struct SetName {
  std::string name;
  KeptParticle target;

  static auto fields(auto& self) { return std::tie(self.name, self.target); }
};

struct SetLocation {
  Coordinates point;

  static auto fields(auto& self) { return std::tie(self.point); }
};

struct PutFile {
  Cid file;
  FileCommitment commitment;

  static auto fields(auto& self) { return std::tie(self.file, self.commitment); }
};

struct ReclaimFile {
  Cid file;

  static auto fields(auto& self) { return std::tie(self.file); }
};

/// An operation's code follows from its index here, so the order is part of the format.
using Operation = std::variant<Unlink, CreateCoin, MintCoins, SpendCoins, MintCard, TransferCard, SetName,
                               SetLocation, PutFile, ReclaimFile>;

/// Throws an Error of `kind` for an operation that is valid in no state, such as an amount of 0.
void check_operation(const Operation& operation, ErrorKind kind);

/// Writes its code, and then its fields.
void write_operation(ByteWriter& out, const Operation& operation);
/// Reads the fields that follow `code`, and checks them. Throws `malformed`.
[[nodiscard]] Operation read_operation(std::uint8_t code, ByteReader& in);

[[nodiscard]] Cid name_card(const HashSuite& suite, std::string_view name);

}  // namespace bbg
