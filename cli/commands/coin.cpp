#include "bbg/base/text.h"

#include "answer_printer.h"
#include "submission.h"

namespace bbg::cli {
namespace {

Cid coin_in(const Arguments& arguments, Submission& submission) {
  return arguments.id("COIN").ref().id(submission.checkpoint().suite());
}

Exit finish(Submission& submission, const Arguments& arguments, std::string_view verb) {
  const Cid coin = coin_in(arguments, submission);
  const std::uint64_t amount = arguments.number("AMOUNT").value();
  const std::string what = concat(amount, ' ', printable(arguments.get("COIN")));
  return submission.finish(concat(verb, ' ', what), what,
                           [&](JsonWriter& json) { json.field("coin", coin).field("amount", amount); });
}

Exit run_coin_create(Context& context, const Arguments& arguments) {
  const std::string symbol = arguments.id("SYMBOL").text;
  if (symbol.empty()) fail(ErrorKind::invalid_input, "that symbol looks like an id; put 'text:' before it");
  Submission submission(context, arguments);
  const NeuronId authority = arguments.has("--authority")
                                 ? submission.neuron_named(arguments.get("--authority"))
                                 : submission.neuron();
  submission.add(CreateCoin{symbol, authority, arguments.number("--cap").value_or(max_amount)});
  const std::string what = concat("coin ", printable(symbol));
  return submission.finish(concat("Create ", what), what, [&](JsonWriter& json) {
    json.field("symbol", symbol).field("coin", ParticleRef{symbol}.id(submission.checkpoint().suite()));
  });
}

Exit run_coin_mint(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  const NeuronId owner =
      arguments.has("NEURON") ? submission.neuron_named(arguments.get("NEURON")) : submission.neuron();
  submission.add(MintCoins{coin_in(arguments, submission), {owner, arguments.number("AMOUNT").value()}});
  return finish(submission, arguments, "Mint");
}

Exit run_coin_spend(Context& context, const Arguments& arguments) {
  const std::uint64_t amount = arguments.number("AMOUNT").value();
  if (amount == 0) fail(ErrorKind::invalid_input, "an amount must be at least 1");
  Submission submission(context, arguments);
  SpendCoins coins{coin_in(arguments, submission)};
  if (arguments.has("NEURON")) {
    coins.outputs.push_back({submission.neuron_named(arguments.get("NEURON")), amount});
  } else {
    coins.bridged = amount;
  }
  if (const Wallet wallet = submission.wallet(); !wallet.fund(coins)) {
    fail(ErrorKind::invalid_input, "key ", quote(context.key_name()), " has ", wallet.balance_of(coins.coin),
         " of ", quote(arguments.get("COIN")), ", not ", amount, "; 'bbg wallet' lists its coins");
  }
  submission.add(coins);
  return finish(submission, arguments, arguments.has("NEURON") ? "Transfer" : "Bridge");
}

Exit run_coin_list(Context& context, const Arguments& /*arguments*/) {
  print_each(context, Tree::coins, "coin");
  return Exit::done;
}

}  // namespace

Command coin_command() {
  constexpr Parameter coin{"COIN", Takes::one, "Its symbol or id"};
  constexpr Parameter amount{"AMOUNT", Takes::one, "A whole number"};
  return {
      .name = "coin",
      .summary = "Create, mint and transfer coins, and turn them into focus",
      .example = "bbg coin create GOLD --cap 1000",
      .notes = neuron_notes,
      .subcommands = {
          {"create", "Create a coin", "bbg coin create GOLD --cap 1000",
           with_submission_options(
               {{"SYMBOL", Takes::one, "A name that no coin has yet"},
                {"--cap", Takes::value, "The most that may ever be minted", "N"},
                {"--authority", Takes::value, "Who may mint; you by default", "NEURON", ValueKind::key}}),
           run_coin_create},
          {"mint", "Make new coins, as their authority", "bbg coin mint GOLD 100",
           with_submission_options(
               {coin, amount, {"NEURON", Takes::optional, "Who gets them; you by default", ValueKind::key}}),
           run_coin_mint},
          {"transfer", "Pay coins to a neuron", "bbg coin transfer GOLD 30 \"$NEURON\"",
           with_submission_options({coin, amount, {"NEURON", Takes::one, "Who gets them", ValueKind::key}}),
           run_coin_spend},
          {"bridge", "Burn coins for as much focus", "bbg coin bridge GOLD 50",
           with_submission_options({coin, amount}), run_coin_spend},
          {"list", "List all coins", "bbg coin list", {at_option}, run_coin_list},
      }};
}

}  // namespace bbg::cli
