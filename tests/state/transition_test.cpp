#include "bbg/merkle/mmr.h"
#include "bbg/state/leaves.h"
#include "bbg/state/records/mutator_set.h"
#include "bbg/state/time_unit.h"

#include "support/graph.h"
#include "support/tree_model.h"

namespace bbg::test {
namespace {

std::array<Digest, 3> graph_roots(const Graph& graph) {
  const Checkpoint& checkpoint = graph.checkpoint;
  return {checkpoint.tree_root(Tree::particles), checkpoint.tree_root(Tree::axons_out),
          checkpoint.tree_root(Tree::axons_in)};
}

/// Some ends are given by cid alone, and some links start at an axon.
Links tricky_links(Random& random, std::size_t count) {
  Links links = random_links(random, count, 60);
  for (NamedLink& link : links) {
    if (random.below(3) == 0) link.to = concat("cid:", cid_of(link.to));
    const NamedLink& other = random.pick(links);
    if (random.below(20) == 0)
      link.from = concat("cid:", axon_id(suite(), cid_of(other.from), cid_of(other.to)));
  }
  return links;
}

/// One link at a time, into plain maps.
struct GraphModel {
  explicit GraphModel(const Links& links) {
    for (const NamedLink& link : links) add(link);
  }

  void add(const NamedLink& link) {
    const Cid from = cid_of(link.from);
    const Cid to = cid_of(link.to);
    particles[from].has_text |= !link.from.starts_with("cid:");
    particles[to].has_text |= !link.to.starts_with("cid:");
    for (const Cid& end : std::set{from, to}) particles[end].energy += link.amount;
    std::optional<Axon>& axon = particles[axon_id(suite(), from, to)].axon;
    if (!axon) axon = Axon{{}, from, to};
    axon->weight += link.amount;
    if (link.valence != 0) (link.valence > 0 ? axon->stake_yes : axon->stake_no) += link.amount;
    axon->meta_score += link.valence;
  }

  [[nodiscard]] std::array<Digest, 3> roots() const {
    std::array<Leaves, 3> trees;
    for (const auto& [cid, leaf] : particles) {
      trees[0][to_bytes(cid)] = encoded(leaf);
      if (!leaf.axon) continue;
      const Bytes flags =
          encoded(EdgeLeaf{particles.at(leaf.axon->from).has_text, particles.at(leaf.axon->to).has_text});
      trees[1][to_bytes(pair_of(leaf.axon->from, leaf.axon->to))] = flags;
      trees[2][to_bytes(pair_of(leaf.axon->to, leaf.axon->from))] = flags;
    }
    return {model_root(trees[0]), model_root(trees[1]), model_root(trees[2])};
  }

  std::map<Cid, ParticleLeaf> particles;
};

TEST(Transition, AnyOrderAndAnyBatchesGiveTheModelsGraph) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    Links links = tricky_links(random, 500);
    const std::array<Digest, 3> expected = GraphModel(links).roots();
    for (const std::size_t largest_signal : {2000UL, 100UL, 12UL}) {
      random.shuffle(links);
      Graph graph;
      for (auto next = links.begin(); next != links.end();) {
        std::vector<Bytes> signals;
        for (std::uint8_t signer = 0; signer < 3 && next != links.end(); ++signer) {
          const auto count =
              std::min(links.end() - next, static_cast<std::ptrdiff_t>(random.below(largest_signal) + 1));
          signals.push_back(graph.signal({next, next + count}, signer));
          next += count;
        }
        ASSERT_FALSE(graph.try_commit(signals));
      }
      ASSERT_EQ(graph_roots(graph), expected) << seed << ' ' << largest_signal;
    }
  }
}

TEST(Transition, EveryTreeHashesToItsRootOnAnyNumberOfThreads) {
  std::set<Root> roots;
  for (const unsigned threads : {1U, 2U, 7U}) {
    Random random(1);
    Graph graph;
    for (int batch = 0; batch < 3; ++batch) graph.commit(tricky_links(random, 1100), Graph::founded, threads);
    roots.insert(graph.checkpoint.root());
    for (const TreeInfo& info : all_trees) {
      ASSERT_EQ(graph.checkpoint.tree_root(info.tree), model_root(leaves_of(graph.state, info.tree)))
          << info.name;
    }
  }
  EXPECT_EQ(roots.size(), 1);
}

TEST(Transition, FocusIsGrantedOnTheRecordAndConserved) {
  Graph graph;
  ASSERT_FALSE(graph.try_commit({graph.signal({{"a", "b", 5}}, 1), graph.signal({{"a", "a", 7}}, 2)}));
  graph.commit({{"b", "c", 11}});
  EXPECT_EQ(Ledger::read(graph.state).issued_focus, 23);
  const NeuronLeaf neuron =
      graph.state.leaf<NeuronLeaf>(Tree::neurons, neuron_id(suite(), key(1).public_key())).value();
  EXPECT_EQ(neuron.stake, 16);
  EXPECT_EQ(neuron.focus, 0);
  EXPECT_EQ(graph.state.leaf<ParticleLeaf>(Tree::particles, cid_of("a")).value().energy, 12);
}

TEST(Transition, OneBadSignalRefusesTheWholeBatch) {
  Graph graph;
  const Bytes applied = graph.signal({{"a", "b", max_amount - 10}});
  ASSERT_FALSE(graph.try_commit({applied}));
  const Bytes good = graph.signal({{"c", "d"}});
  Bytes forged = graph.signal({{"e", "f"}});
  forged.back() ^= std::byte{1};

  const PerTree<Digest> before = graph.state.roots();
  for (const auto& [bad, reason] : {std::pair(applied, "already"),
                                    {good, "already"},
                                    {forged, "signature"},
                                    {Graph("other").signal({{"a", "b"}}), "another repository"},
                                    {graph.signal({{"x", "y", 10}}, 2), "sum of all amounts"}}) {
    EXPECT_THAT(graph.try_commit({good, bad}).value().reason, HasSubstr(reason));
    EXPECT_EQ(graph.state.roots(), before);
  }
  EXPECT_FALSE(graph.try_commit({good, graph.signal({{"x", "y", 9}}, 2)}));
}

TEST(Transition, TheWindowSlidesOnTheNinthRecord) {
  Graph graph;
  for (std::size_t records = 1; records <= 26; ++records) {
    graph.commit({{"a", "b"}});
    std::set<Bytes> commitments;
    for (const auto& [key, value] : leaves_of(graph.state, Tree::cyberlinks)) commitments.insert(value);
    ASSERT_EQ(commitments.size(), records);
    ASSERT_EQ(leaves_of(graph.state, Tree::spent).size(), (records - 1) / 8);
  }
}

TEST(Transition, SlidingMovesAChunksBitsIntoTheArchive) {
  Graph graph;
  EditList window;
  window.put(mmr_key(1), as_bytes("\x01\x02"));
  window.put(mmr_key(3), as_bytes("\x03\x04"));
  graph.state.update(Tree::balance, window);
  Window().slide(graph.state, 0, 25);
  EXPECT_EQ(leaves_of(graph.state, Tree::spent), (Leaves{{to_bytes(mmr_key(0)), {}},
                                                         {to_bytes(mmr_key(1)), bytes_of("\x01\x02")},
                                                         {to_bytes(mmr_key(2)), {}}}));
  EXPECT_EQ(leaves_of(graph.state, Tree::balance), (Leaves{{to_bytes(mmr_key(3)), bytes_of("\x03\x04")}}));
}

TEST(Transition, TheFirstCommitOfEachUnitSnapshotsItsParent) {
  Graph graph;
  const auto at = [](const char* text) { return parse_time(text).value(); };
  graph.commit({{"a", "b"}}, at("2024-12-29T23:59:59Z"));  // A Sunday.
  const Digest sunday = graph.checkpoint.bbg_root();
  graph.commit({{"a", "c"}}, at("2024-12-30T00:00:00Z"));
  graph.commit({{"a", "d"}}, at("2024-12-30T00:30:00Z"));
  graph.commit({{"a", "e"}}, at("2020-01-01"));  // The clock does not go back.
  graph.commit({{"a", "f"}}, at("2025-01-01"));  // The day after a new moon.

  const auto count = [&](const char* unit) { return graph.rows({"time", unit, "0", "9999999999"}).size(); };
  EXPECT_THAT((std::array{count("steps"), count("seconds"), count("hours"), count("days"), count("weeks"),
                          count("moons"), count("years")}),
              ElementsAre(5, 4, 3, 3, 2, 2, 2));
  EXPECT_THAT(graph.rows({"time", "days", "2024-12-30", "2024-12-31"}),
              ElementsAre(Row{"days", 20087UL, 1UL, sunday.hex()}));
}

TEST(Signal, OnlyItsOwnFormDecodes) {
  const Bytes good = Graph().signal({{"a", "b", 5}});
  const std::size_t link = good.size() - Signature::size() - 4;
  const auto refusal = [&](std::size_t at, int value) {
    Bytes bytes = good;
    bytes[at] = static_cast<std::byte>(value);
    return error_of(ErrorKind::malformed, [&] { std::ignore = Signal::decode(suite(), bytes); });
  };
  EXPECT_THAT(refusal(link, 15), HasSubstr("operation 15"));
  EXPECT_THAT(refusal(link + 1, 1), HasSubstr("out of turn"));
  EXPECT_THAT(refusal(link + 2, 0), HasSubstr("never uses"));
  EXPECT_THAT(refusal(link + 3, 0), HasSubstr("amount"));
  EXPECT_THAT(refusal(link - 2, 0xff), HasSubstr("UTF-8"));
  for (std::size_t size = 0; size < good.size(); ++size) {
    error_of(ErrorKind::malformed,
             [&] { std::ignore = Signal::decode(suite(), ByteView(good).first(size)); });
  }
}

TEST(Checkpoint, AnUnknownSectionIsHashedAndAnEmptyOneIsRefused) {
  const Checkpoint checkpoint = Graph().checkpoint;
  const auto with_section = [&](std::string_view name, const Digest& root) {
    ByteWriter out;
    out.raw(checkpoint.encode());
    out.text(name);
    out.varint(1);
    out.raw(root);
    return Checkpoint::decode(out.view());
  };
  EXPECT_NE(with_section("newer", Digest()).root(), checkpoint.root());
  EXPECT_EQ(with_section("newer", Digest()).bbg_root(), checkpoint.bbg_root());
  error_of(ErrorKind::malformed, [&] { with_section("newer", empty_tree_hash(suite())); });
  error_of(ErrorKind::malformed, [&] { with_section("earlier", Digest()); });
}

}  // namespace
}  // namespace bbg::test
