#include "bbg/trible/fact_encoder.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

void fill(test::Economy& economy) {
  using namespace test;
  Line& line = economy.main;
  const auto commit = [](const std::string& refusal) { expect(refusal.empty(), refusal.c_str()); };
  commit(line.link(1, {{"a", "b", 5, 1}, {"b", "c", 2}, {"c", "a", 9, -1}, {"a", "c"}}));
  Line side = line;
  commit(side.link(2, {{"d", "a", 3}}));
  commit(line.link_privately(2, {{"a", "b", 4}, {"c", "d", 4}}));
  line.merge(side);
  commit(line.act(1, CreateCoin{"GOLD", neuron(1)}));
  commit(line.act(1, MintCoins{cid_of("GOLD"), {neuron(1), 50}}));
  commit(line.act(1, SetName{"home", {"a"}}));
  commit(line.act(1, MintCard{{"picture"}, "framed"}));
  commit(line.act(1, SetLocation{}));
  commit(line.unlink(2, line.wallet(2).links().back()));

  FactEncoder facts(line.workspace);
  facts.add({{"a"}, {"knows"}, Term::reference_to({"b"})});
  facts.add({{"b"}, {"knows"}, Term::reference_to({"c"})});
  facts.add({{"a"}, {"size"}, {TermKind::number, "4.5"}});
  facts.add({{"b"}, {"title"}, {TermKind::tagged, "un texte assez long pour avoir son propre blob", "fr"}});
  line.workspace.commit(facts.finish(), "Facts");
  line.epoch();
  line.workspace.commit(Batch::of_edge_sets(suite()), "EdgeSets");
}

}  // namespace

test::Economy& sample() {
  static test::Economy economy({.decay = 900'000});
  static std::once_flag filled;
  std::call_once(filled, fill, economy);
  return economy;
}

}  // namespace bbg::fuzz
