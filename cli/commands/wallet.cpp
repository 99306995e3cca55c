#include "bbg/wallet/wallet.h"

#include "bbg/base/text.h"
#include "bbg/state/assets/asset_leaves.h"

#include "submission.h"

namespace bbg::cli {
namespace {

/// All that is printed. It is read first, since a damaged index makes the reading start over.
struct Holdings {
  Holdings(Wallet found, StateReader& state) : wallet(std::move(found)), worth(wallet.worth_of_links(state)) {
    for (const OwnedLink& owned : wallet.links()) {
      for (const Cid& end : {owned.unlink.link.from, owned.unlink.link.to}) names.try_emplace(end);
    }
    for (auto& [cid, name] : names) {
      const bool has_text = state.leaf<ParticleLeaf>(Tree::particles, cid).value_or(ParticleLeaf()).has_text;
      name = state.name_of(cid, has_text);
    }
    for (const OwnedCoins& coins : wallet.coins())
      symbols[coins.coin] = state.leaf<CoinLeaf>(Tree::coins, coins.coin).value().terms.symbol;
  }

  Wallet wallet;
  std::vector<std::uint64_t> worth;
  std::map<Cid, std::string> names;
  std::map<Cid, std::string> symbols;
};

void write_record(JsonWriter& json, const HashSuite& suite, const Opening& opening, std::uint64_t position) {
  json.field("private", opening.is_private).field("commitment", opening.leaf(suite).commitment);
  if (opening.is_private) json.field("opening", opening.digest);
  json.field("position", position);
}

void print(Context& context, const HashSuite& suite, const Holdings& held) {
  for (std::size_t i = 0; const OwnedLink& owned : held.wallet.links()) {
    const LinkFields& link = owned.unlink.link;
    const std::string& from = held.names.at(link.from);
    const std::string& to = held.names.at(link.to);
    const std::uint64_t worth = held.worth[i++];
    context.print_item(
        concat(owned.is_private() ? "private\t" : "link\t", printable(from), '\t', printable(to), '\t',
               link.amount, '\t', worth),
        [&](JsonWriter& json) {
          json.field("kind", "link").field("from", from).field("to", to).field("amount", link.amount);
          json.field("valence", link.valence).field("worth", worth).field("epoch", owned.place.epoch);
          write_record(json, suite, held.wallet.opening_of(owned), owned.place.position);
        });
  }
  for (const OwnedCoins& coins : held.wallet.coins()) {
    const std::string& symbol = held.symbols.at(coins.coin);
    context.print_item(concat("coins\t", printable(symbol), '\t', coins.input.amount), [&](JsonWriter& json) {
      json.field("kind", "coins")
          .field("symbol", symbol)
          .field("coin", coins.coin)
          .field("amount", coins.input.amount);
      write_record(json, suite, held.wallet.opening_of(coins), coins.position);
    });
  }
}

Exit run_wallet(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const Commit head = context.commit_to_read();
  const HashSuite& suite = head.read_checkpoint(repository.store()).suite();
  const std::optional<std::string> word = arguments.find("--as");
  const std::optional<NeuronId> owner = word ? std::optional(neuron_named(suite, *word)) : std::nullopt;
  std::optional<Holdings> held;
  repository.read_state(head, [&](StateReader& state) {
    held.emplace(Wallet(repository.store(), head, state, context.author().key, context.console(), owner),
                 state);
  });
  print(context, suite, held.value());
  return Exit::done;
}

}  // namespace

Command wallet_command() {
  return {
      "wallet",
      "List the links and coins that you hold",
      "bbg wallet --json",
      {at_option,
       {"--as", Takes::value, "List this author's public links and coins instead", "NEURON", ValueKind::key}},
      run_wallet,
      "A link's line ends with its amount, and the focus that 'bbg unlink' would give back for it."};
}

}  // namespace bbg::cli
