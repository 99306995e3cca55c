#include "bbg/ask/values/datum_json.h"
#include "bbg/proof/claims/query_claim.h"
#include "bbg/proof/claims/question.h"
#include "bbg/proof/verify.h"
#include "bbg/prover/recorder.h"
#include "bbg/relations/state_database.h"
#include "bbg/trible/fact_encoder.h"

#include "support/graph.h"
#include "support/naive_program.h"
#include "support/tree_model.h"

namespace bbg::test {
namespace {

/// The pairs as links and as facts, among others that no query here reaches.
struct Scene : Graph {
  Scene(Random& random, Pairs links, Pairs facts) : axon(std::move(links)), knows(std::move(facts)) {
    Links all = random_links(random, 12, 6);
    for (const auto& [from, to] : axon) all.push_back({node_name(from), node_name(to), weight_of(from)});
    commit(all);
    FactEncoder encoder(strings);
    for (int i = 0; i < 6; ++i)
      encoder.add({{concat("other ", i)}, {"knows"}, Term::reference_to({"nobody"})});
    for (const auto& [from, to] : knows) {
      const std::string value = node_name(to);
      encoder.add({{node_name(from)},
                   {"knows"},
                   to % 2 == 0 ? Term::reference_to({value}) : Term{TermKind::string, value}});
    }
    encoder.add({{"n"}, {"note"}, {TermKind::string, std::string(40, '.')}});
    commit_facts(encoder.finish());
  }

  explicit Scene(Random& random) : Scene(random, random_pairs(random), random_pairs(random)) {}

  static std::uint64_t weight_of(int from) { return static_cast<std::uint64_t>(from) + 1; }

  std::vector<Row> queried(const std::string& text) {
    ask::Budget budget;
    return rows_of(ask::run_query({text}, {suite(), state, strings}, budget)).rows;
  }

  [[nodiscard]] Verdict judge(const std::string& text, ByteView proof) const {
    return verify(checkpoint.root(), Claim::parse({"query", text}), proof);
  }

  /// What a prover with a plan of its own would send.
  Bytes proof_by(const std::string& text, const ask::Plan& plan) {
    const Claim claim = Claim::parse({"query", text});
    const Bytes hint = plan.encode();
    Recorder recorder(suite(), state, strings);
    std::ignore = evaluate({claim, checkpoint, recorder, recorder, hint});
    return recorder.complete({claim, checkpoint, std::nullopt, hint});
  }

  Pairs axon;
  Pairs knows;
};

std::vector<Row> rows_in(const Pairs& pairs) {
  std::vector<Row> rows;
  for (const auto& [from, to] : pairs) rows.push_back({node_name(from), node_name(to)});
  return rows;
}

std::vector<Row> counts_in(const Pairs& pairs) {
  std::map<int, std::int64_t> counts;
  for (const auto& pair : pairs) ++counts[pair.first];
  std::vector<Row> rows;
  rows.reserve(counts.size());
  for (const auto& [node, count] : counts) rows.push_back({node_name(node), count});
  return rows;
}

TEST(QueryProof, RandomProgramsAgreeWithANaiveEvaluatorAndSoDoTheirProofs) {
  std::size_t partial = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed);
    Scene scene(random);
    const NaiveProgram naive(random, false);
    const PairRelations model = naive.evaluate(scene.axon, scene.knows);
    for (const auto& [rule, expected] : {std::pair(" ?[a, b] := p[a, b]", rows_in(model.at("p"))),
                                         {" ?[a, b] := s[a, b]", rows_in(model.at("s"))},
                                         {" ?[a, count(b)] := r[a, b]", counts_in(model.at("r"))}}) {
      const std::string text = naive.text + rule;
      ASSERT_EQ(scene.queried(text), expected) << text;
      const Verdict verdict = scene.judge(text, scene.prove({"query", text}).proof);
      ASSERT_TRUE(verdict) << verdict.reason << text;
      ASSERT_EQ(verdict.answer->rows, expected) << text;
      partial += !expected.empty() && expected.size() < node_count * node_count ? 1U : 0U;
    }
  }
  EXPECT_GT(partial, 120);
}

/// Every proof that lacks one part of this one, and whose witnesses still hash to the root.
std::vector<Bytes> with_a_part_removed(ByteView bytes) {
  const ProofFile whole = ProofFile::decode(bytes);
  std::vector<Bytes> lacking;
  for (const auto& [tree, witness] : whole.witnesses) {
    ProofFile proof = whole;
    for (const Bytes& smaller : with_a_node_hidden(witness, info_of(tree).key_size)) {
      proof.witnesses[tree] = smaller;
      lacking.push_back(proof.encode());
    }
    proof.witnesses.erase(tree);
    lacking.push_back(proof.encode());
  }
  for (const auto list : {&ProofFile::texts, &ProofFile::strings}) {
    for (std::ptrdiff_t i = 0; i < std::ssize(whole.*list); ++i) {
      ProofFile proof = whole;
      (proof.*list).erase((proof.*list).begin() + i);
      lacking.push_back(proof.encode());
    }
  }
  return lacking;
}

std::vector<std::string> varied_queries(Random& random) {
  const NaiveProgram naive(random, false);
  return {naive.text + " ?[a, b] := s[a, b]",
          "r[p] := p = 'n' r[p] := r[q], *axon[q, p] or *knows[q, p] ?[p, e] := r[p], *particle[p, e]",
          "?[p, sum(w)] := *axon{from: p, to: q, weight: w}, not *knows[p, q], p in ['n', 'nx', 'nxx']",
          "?[a, v] := *fact['n', a, v]",
          "?[a, b, c] := *axon[a, b], *axon[b, c], *axon[c, a], a <= b",
          "?[p, e] := *particle[p, e] :order -e :limit 2",
          "?[node, rank] <~ PageRank(*axon[])"};
}

TEST(QueryProof, RemovingAnyPartOfAWitnessMakesItFail) {
  std::size_t tried = 0;
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    Scene scene(random);
    for (const std::string& text : varied_queries(random)) {
      for (const Bytes& proof : with_a_part_removed(scene.prove({"query", text}).proof)) {
        ASSERT_THAT(scene.judge(text, proof).reason,
                    ::testing::ContainsRegex("leaves out|has no witness|withholds|shows nothing"))
            << text;
        ++tried;
      }
    }
  }
  EXPECT_GT(tried, 1000);
}

void scramble(ask::Plan& plan, Random& random) {
  for (auto& [site, steps] : plan.joins) {
    if (steps.empty() || random.below(plan.joins.size()) > 1) continue;
    random.shuffle(steps);
    if (random.below(2) == 0) steps[random.below(steps.size())].lister = random.below(5);
  }
  for (const char* relation : {"axon", "knows"}) {
    if (random.below(2) == 0) plan.read_whole.insert({relation, 0b11});
  }
}

TEST(QueryProof, AnyPlanGivesTheSameAnswerOrFails) {
  std::size_t other_proofs = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    Scene scene(random);
    for (const std::string& text : varied_queries(random)) {
      const Proved honest = scene.prove({"query", text});
      const ask::Plan planned = ask::Plan::decode(ProofFile::decode(honest.proof).hint);
      for (int round = 0; round < 6; ++round) {
        ask::Plan plan = planned;
        scramble(plan, random);
        try {
          const Bytes proof = scene.proof_by(text, plan);
          ASSERT_EQ(scene.judge(text, proof).answer, honest.answer) << text;
          other_proofs += plan != planned ? 1U : 0U;
        } catch (const Error& error) {
          ASSERT_THAT(error.what(), HasSubstr("its plan"));
        }
      }
    }
  }
  EXPECT_GT(other_proofs, 200);
}

// A later evaluator may number values differently, and must still find every part of an old proof needed.
TEST(QueryProof, WhatAPlanReadsDoesNotDependOnTheOrderOfTerms) {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    Random random(seed);
    Scene scene(random);
    for (const std::string& text : varied_queries(random)) {
      const Bytes honest = scene.prove({"query", text}).proof;
      const ProofFile parts = ProofFile::decode(honest);
      ask::Plan plan = ask::Plan::decode(parts.hint);
      ask::Budget budget;
      ask::NameDictionary names(suite(), budget, false);
      for (int i = 0; i < node_count; ++i)
        std::ignore = names.term_of(node_name(static_cast<int>(random.below(node_count))));
      Recorder recorder(suite(), scene.state, scene.strings);
      ask::StateDatabase database({suite(), recorder, recorder}, names, {&plan});
      std::ignore = ask::evaluate(ask::Program::parse(text, {}, budget), database, {&plan});
      ASSERT_EQ(recorder.complete({parts.claim, parts.checkpoint, parts.head, parts.hint}), honest) << text;
    }
  }
}

TEST(QueryProof, AChangedByteFailsOrIsInThePlanAndChangesNothing) {
  Random random(3);
  Scene scene(random, {{0, 1}, {1, 2}, {1, 3}}, {{2, 0}});
  const std::string text = "?[b] := *axon['n', a], *axon[a, b], not *knows[b, _]";
  const Proved honest = scene.prove({"query", text});
  ASSERT_THAT(honest.answer.rows, ElementsAre(Row{"nxxx"}));
  const ByteView plan = ProofFile::decode(honest.proof).hint;
  for (std::size_t at = 0; at < honest.proof.size(); ++at) {
    Bytes proof = honest.proof;
    proof[at] ^= std::byte{1} << random.below(8);
    const Verdict verdict = scene.judge(text, proof);
    const bool is_in_plan = &honest.proof[at] >= plan.data() && &honest.proof[at] < plan.data() + plan.size();
    ASSERT_TRUE(!verdict || (is_in_plan && verdict.answer == honest.answer)) << at;
  }
}

TEST(QueryProof, TheVerifiersWorkIsBoundedAndItKnowsItsVersion) {
  Random random(1);
  Scene scene(random);
  const auto refusal = [&](const char* text, const ask::Plan& plan, const ask::Limits& limits,
                           int version = 1) {
    Bytes hint = plan.encode();
    hint[0] = static_cast<std::byte>(version);
    const ProofFile proof{Claim::parse({"query", text}), scene.checkpoint, std::nullopt, hint};
    return verify_any_claim(scene.checkpoint.root(), proof.encode(), {limits}).reason;
  };
  const char* endless = "n[x] <- [[0]] n[y] := n[x], y = x + 1 ?[x] := n[x]";
  const ask::Plan plan{{}, {{{1, 0, 1}, {{}}}, {{1, 0, 0}, {{}}}}};
  EXPECT_THAT(refusal(endless, plan, {10'000}), HasSubstr("more than 10000 steps"));
  EXPECT_THAT(refusal(endless, plan, {.bytes = 1 << 20}), HasSubstr("more than 1 MiB"));
  EXPECT_THAT(refusal(endless, {}, {}), HasSubstr("plan does not fit"));
  EXPECT_THAT(refusal("?[x] <- [[1 % 0]]", {}, {}), HasSubstr("query:1:"));
  EXPECT_EQ(refusal("?[x] <- [[1]]", {}, {}), "");
  EXPECT_THAT(refusal("?[x] <- [[1]]", {}, {}, 2), HasSubstr("version 2 of the query evaluator"));
}

TEST(QueryProof, ParametersHaveOneSpellingAndArePartOfTheClaim) {
  Random random(1);
  Scene scene(random);
  const char* text = "?[x, y] <- [[$a, $a1]]";
  const Bytes proof = scene.prove({"query", concat(text, '\n'), R"(a1= [1.50, "\u0041\n"])", "a=-7"}).proof;
  const auto judge = [&](const char* a, const char* a1) {
    return verify(scene.checkpoint.root(), Claim::parse({"query", text, a, a1}), proof);
  };
  EXPECT_THAT(judge("a=-7", R"(a1=[15e-1,"A\u000a"])").answer.value().rows,
              ElementsAre(Row{std::int64_t{-7}, JsonText{R"([1.5,"A\u000A"])"}}));
  EXPECT_THAT(judge("a=-7.0", R"(a1=[1.5,"A\n"])").reason, HasSubstr("another claim"));
  for (const char* word : {"a", "=1", "a b=1", "a=x", "a={}", "a=9223372036854775808",
                           "a=18446744073709551616", "a=1e999", "b=2"})
    error_of(ErrorKind::invalid_input, [&] { std::ignore = Claim::parse({"query", text, "b=1", word}); });
  error_of(ErrorKind::invalid_input, [] { std::ignore = ask::datum_in_json(std::string(100'000, '[')); });
}

TEST(QuerySince, NewAnswersAreThoseOfANaiveEvaluatorWhetherRowsComeOrGo) {
  std::size_t with_news = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    Random random(seed);
    Scene before(random);
    Pairs axon = before.axon;
    Pairs knows = before.knows;
    if (seed % 2 == 1 && !axon.empty()) axon.erase(axon.begin());
    for (Pairs* pairs : {&axon, &knows}) pairs->emplace(random.below(node_count), random.below(node_count));
    Scene after(random, axon, knows);

    const NaiveProgram naive(random, true);
    const PairRelations old_model = naive.evaluate(before.axon, before.knows);
    const PairRelations model = naive.evaluate(axon, knows);
    for (const char* name : {"*axon", "p", "s"}) {
      Pairs expected;
      std::ranges::set_difference(model.at(name), old_model.at(name),
                                  std::inserter(expected, expected.end()));
      const std::string text = concat(naive.text, " ?[a, d] := node[a], ", name, "[a, b], d = b ++ ''");
      ask::Budget budget;
      ASSERT_EQ(
          rows_of(ask::run_query_since({text}, suite(), before.state, after.state, after.strings, budget))
              .rows,
          rows_in(expected))
          << text;
      with_news += expected.empty() ? 0U : 1U;
    }
  }
  EXPECT_GT(with_news, 80);
}

TEST(QueryCost, HubsAndTheRestOfTheGraphAreNotRead) {
  Graph graph;
  Links links{{"leaf", "middle"}, {"middle", "hub"}};
  for (int spoke = 0; spoke < 3000; ++spoke)
    links.insert(links.end(), {{concat(spoke), "hub"}, {"hub", concat(spoke)}});
  graph.commit(links);
  for (const char* text :
       {"?[p] := *axon[p, 'hub'], *axon['leaf', p]", "?[p] := *axon['leaf', p], *axon[p, 'hub', w]",
        "?[p] := *axon['leaf', p], not *axon['hub', p]",
        "?[p] := w in ['LEAF', 'X'], u = lowercase(w), *axon[u ++ '', p]"}) {
    const Proved proved = graph.prove({"query", text});
    EXPECT_THAT(proved.answer.rows, ElementsAre(Row{"middle"}));
    EXPECT_LT(proved.proof.size(), 3000) << text;
  }

  // Any two of the three atoms have nine million matches.
  const Claim triangles = Claim::parse({"query", "?[count(a)] := *axon[a, b], *axon[b, c], *axon[c, a]"});
  const ask::Limits linear{300'000};
  ask::Budget budget(linear);
  EXPECT_EQ(
      ask::run_query(query_in(triangles), {suite(), graph.state, graph.strings}, budget).rows.at(0).at(0), 0);
  const Proved proved =
      prove(triangles, graph.checkpoint, graph.state, graph.strings, std::nullopt, {linear});
  EXPECT_TRUE(verify(graph.checkpoint.root(), triangles, proved.proof, {linear}));
}

}  // namespace
}  // namespace bbg::test
