#include "bbg/proof/proof_file.h"
#include "bbg/proof/verify.h"
#include "bbg/state/facts/fact_keys.h"
#include "bbg/state/facts/fact_update.h"
#include "bbg/trible/fact_encoder.h"
#include "bbg/trible/values/value.h"

#include "support/graph.h"
#include "support/tree_model.h"

namespace bbg::test {
namespace {

const std::string long_text(40, 'x');

class FactsTest : public ::testing::Test {
 protected:
  FactChange encode(std::span<const Fact> facts) {
    FactEncoder encoder(graph.strings);
    for (const Fact& fact : facts) encoder.add(fact);
    return encoder.finish();
  }

  FactsTest() {
    graph.commit_facts(encode(std::to_array<Fact>({{{"ada"}, {"note"}, {TermKind::string, long_text}},
                                                   {{"ada"}, {"note"}, {TermKind::tagged, "7", "en"}},
                                                   {{"ada"}, {"knows"}, Term::reference_to({"bob"})},
                                                   {{"bob"}, {"note"}, {TermKind::native, "7", "U256BE"}}})));
  }

  Graph graph;
};

TEST_F(FactsTest, TheTreesAreTheModelsInAnyOrderOfArrival) {
  Random random(1);
  std::vector<std::string> words{long_text, ""};
  for (int i = 0; i < 40; ++i) words.push_back(concat("a shared start of some length ", i));
  const std::span names = std::span(words).subspan(2);
  std::vector<Fact> facts(3000);
  for (Fact& fact : facts) {
    fact = {{random.pick(names)}, {random.pick(names.first(5))}, {TermKind::string, random.pick(words)}};
  }

  Graph whole;
  whole.commit_facts(encode(facts));
  for (const Tree order : {Tree::facts_eav, Tree::facts_ave, Tree::facts_vea}) {
    Leaves leaves;
    for (const Trible& fact : encode(facts).content) {
      Bytes key = to_bytes(std::as_bytes(std::span(&fact, 1)));
      std::rotate(key.begin(),
                  key.begin() + (order == Tree::facts_eav   ? 0
                                 : order == Tree::facts_ave ? 16
                                                            : 32),
                  key.end());
      leaves[key] = {};
    }
    EXPECT_EQ(whole.checkpoint.tree_root(order), model_root(leaves));
  }

  random.shuffle(facts);
  Graph pieces;
  for (std::size_t at = 0; at < facts.size(); at += 500)
    pieces.commit_facts(encode(std::span(facts).subspan(at, 500)));
  EXPECT_EQ(pieces.checkpoint.sections(), whole.checkpoint.sections());
}

TEST_F(FactsTest, AWordMatchesValuesOfEveryKind) {
  EXPECT_THAT(graph.rows({"facts", "_", "note", "7"}),
              ElementsAre(Row{"ada", "note", "7", std::monostate(), std::monostate(), "en"},
                          Row{"bob", "note", "7", "U256BE", std::monostate(), std::monostate()}));
  EXPECT_THAT(graph.rows({"facts", "_", "note", "07"}), IsEmpty());
  EXPECT_EQ(graph.rows({"facts", "ada", "_", concat("id:", id_of({"bob"}))}),
            graph.rows({"facts", "_", "knows", "bob"}));
}

TEST_F(FactsTest, ANameOrALongValueCannotBeWithheld) {
  const Bytes honest = graph.prove({"facts", "ada", "_", "_"}).proof;
  const Root root = graph.checkpoint.root();
  EXPECT_EQ(verify_any_claim(root, honest).answer.value().rows.size(), 3);

  ProofFile proof = ProofFile::decode(honest);
  proof.strings.clear();
  EXPECT_THAT(verify_any_claim(root, proof.encode()).reason, HasSubstr("withholds the string"));
  proof = ProofFile::decode(honest);
  proof.witnesses.erase(Tree::labels);
  EXPECT_THAT(verify_any_claim(root, proof.encode()).reason, HasSubstr("no witness for labels"));

  Bytes changed = honest;
  for (std::byte& byte : changed) {
    byte ^= std::byte{1};
    ASSERT_FALSE(verify_any_claim(root, changed));
    byte ^= std::byte{1};
  }
}

TEST_F(FactsTest, RawTriblesCannotRenameOrRetypeWhatIsThere) {
  const std::vector<Row> before = graph.rows({"facts", "bob", "note", "_"});
  const Trible fact =
      encode(std::to_array<Fact>({{{"bob"}, {"note"}, {TermKind::native, "7", "U256BE"}}})).content.front();
  FactChange vandalism;
  for (const Id& victim : {fact.entity, fact.attribute}) {
    for (Trible label : label_tribles({"Aaa", schema_id::boolean}, vandalism.blobs)) {
      label.entity = victim;
      vandalism.metadata.push_back(label);
    }
  }
  sort_tribles(vandalism.metadata);
  graph.commit_facts(vandalism);
  EXPECT_EQ(graph.rows({"facts", "bob", "note", "_"}), before);
  EXPECT_THAT(graph.rows({"facts", "_", "Aaa", "_"}), IsEmpty());
}

}  // namespace
}  // namespace bbg::test
