// Cards, and names, which are cards.
#include "bbg/base/text.h"

#include "answer_printer.h"
#include "submission.h"

namespace bbg::cli {
namespace {

constexpr Parameter new_owner_word{"NEURON", Takes::one, "The new owner", ValueKind::key};

Exit finish(Submission& submission, std::string_view verb, const ParticleRef& card) {
  const std::string what = concat("card ", quote(card.spelling()));
  const Cid id = card.id(submission.checkpoint().suite());
  return submission.finish(concat(verb, ' ', what), what, [&](JsonWriter& json) { json.field("card", id); });
}

Exit run_card_mint(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  const KeptParticle content = arguments.id("P");
  submission.add(MintCard{content, arguments.get("--metadata")});
  return finish(submission, "Mint", content.ref());
}

Exit run_card_transfer(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  const KeptParticle card = arguments.has("ID")
                                ? arguments.id("ID")
                                : KeptParticle{concat(name_card_prefix, arguments.get("NAME"))};
  submission.add(TransferCard{card.ref().id(submission.checkpoint().suite()),
                              submission.neuron_named(arguments.get("NEURON"))});
  return finish(submission, "Transfer", card.ref());
}

Exit run_card_list(Context& context, const Arguments& /*arguments*/) {
  print_each(context, Tree::cards, "card");
  return Exit::done;
}

Exit run_name_set(Context& context, const Arguments& arguments) {
  Submission submission(context, arguments);
  submission.add(SetName{arguments.get("NAME"), arguments.particle("P")});
  return finish(submission, "Set", {concat(name_card_prefix, arguments.get("NAME"))});
}

Exit run_name_resolve(Context& context, const Arguments& arguments) {
  const Answer answer = context.get(Claim::parse({"name", arguments.get("NAME")}));
  const auto column = static_cast<std::size_t>(std::ranges::find(answer.columns, "target", &Column::name) -
                                               answer.columns.begin());
  const std::string* target =
      answer.rows.empty() ? nullptr : std::get_if<std::string>(&answer.rows.front().at(column));
  if (context.wants_json()) {
    print_answer(context, answer);
  } else if (target != nullptr) {
    context.console().line(printable(*target));
  } else {
    context.console().remark(answer.rows.empty() ? "The name is unclaimed."
                                                 : "The name has an owner, but no target.");
  }
  return target != nullptr ? Exit::done : Exit::no;
}

Exit run_name_prove(Context& context, const Arguments& arguments) {
  write_proof(context, Claim::parse({"name", arguments.get("NAME")}),
              arguments.find("--output").value_or("-"));
  return Exit::done;
}

}  // namespace

Command card_command() {
  return {.name = "card",
          .summary = "Mint and transfer cards: texts or ids with one owner",
          .example = "bbg card mint 'Design notes'",
          .notes = neuron_notes,
          .subcommands = {
              {"mint", "Become the owner of a particle that has none",
               "bbg card mint 'Design notes' --metadata draft",
               with_submission_options({{"P", Takes::one, "Its content: a text, or a cid"},
                                        {"--metadata", Takes::value, "Any text; it never changes", "TEXT"}}),
               run_card_mint},
              {"transfer", "Give one of your cards away", "bbg card transfer 'Design notes' \"$NEURON\"",
               with_submission_options({{"ID", Takes::one, "Its content or id"}, new_owner_word}),
               run_card_transfer},
              {"list", "List all cards, names among them", "bbg card list", {at_option}, run_card_list},
          }};
}

Command name_command() {
  constexpr Parameter name{"NAME", Takes::one, "Any text"};
  return {.name = "name",
          .summary = "Claim names, and point each at a text or an id",
          .example = "bbg name set stable libc6",
          .notes = neuron_notes,
          .subcommands = {
              {"set", "Claim a name, or bind one of yours afresh", "bbg name set stable libc6",
               with_submission_options({name, {"P", Takes::one, "Its target: a text, or cid:HEX"}}),
               run_name_set},
              {"resolve",
               "Print a name's target; exits 1 if it has none",
               "bbg name resolve stable",
               {name, at_option},
               run_name_resolve},
              {"prove",
               "Prove a name's target, or that it is unclaimed",
               "bbg name prove stable -o stable.proof",
               {name, proof_output_option, at_option},
               run_name_prove},
              {"transfer", "Give one of your names away", "bbg name transfer stable \"$NEURON\"",
               with_submission_options({name, new_owner_word}), run_card_transfer},
          }};
}

}  // namespace bbg::cli
