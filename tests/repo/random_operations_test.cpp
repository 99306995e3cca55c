// Operations of every kind, drawn at random over branches that merge. The model is only a list of what each
// signal made and spent, so the wallets and the graph are checked against something that knows no positions.
#include "bbg/proof/transition_proof.h"
#include "bbg/proof/verify.h"
#include "bbg/prover/transition_prover.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/edgesets/edge.h"

#include "support/economy.h"

namespace bbg::test {
namespace {

constexpr std::uint8_t signers = 3;
constexpr std::string_view edge_set_message = "EdgeSets";

using LinkKey = std::tuple<NeuronId, Cid, Cid, std::uint64_t, std::int64_t>;

struct Effects {
  std::vector<LinkKey> made;
  std::map<RecordName, LinkKey> spent;
  std::vector<LinkKey> spent_privately;
};

class Simulation {
 public:
  Simulation(const Rules& rules, std::uint64_t seed) : rules_(rules), economy_(rules), random_(seed) {
    Line& main = economy_.main;
    main.act(1, CreateCoin{"coin 0", neuron(1)});
    for (std::uint8_t signer = 1; signer <= signers; ++signer) {
      main.act(1, MintCoins{cid_of("coin 0"), {neuron(signer), 500}});
      main.act(signer, MintCard{{concat("card ", signer)}});
      SpendCoins spend{.coin = cid_of("coin 0"), .bridged = 150};
      EXPECT_TRUE(main.wallet(signer).fund(spend));
      EXPECT_EQ(main.act(signer, spend), "");
    }
    lines_.assign(3, main);
  }

  void step() {
    Line& line = lines_[random_.below(lines_.size())];
    const Handle before = line.workspace.head().id;
    const std::uint64_t kind = random_.below(12);
    if (kind == 0) {
      line.epoch();
    } else if (kind < 4) {
      const Line other = random_.pick(lines_);
      if (!line.merge(other).empty()) ++tally["conflict"];
    } else {
      commit_batch(line);
    }
    if (line.workspace.head().id == before) return;
    check_graph(line);
    check_wallets(line);
    check_replay(line);
    if (++commits_ % 5 > 0) return;
    line.workspace.commit(Batch::of_edge_sets(suite()), edge_set_message);
    check_edge_sets(line);
  }

  std::map<std::string, int> tally;

 private:
  std::uint8_t any_signer() { return static_cast<std::uint8_t>(random_.below(signers) + 1); }
  std::string any(std::string_view what, std::uint64_t count) {
    return concat(what, ' ', random_.below(count));
  }

  Operation random_asset_operation(const Wallet& wallet) {
    const std::uint64_t kind = random_.below(11);
    const Cid coin = cid_of(any("coin", 2));
    const Payment payment{neuron(any_signer()), random_.below(30) + 1};
    if (kind == 0) return CreateCoin{"coin 1", payment.owner, 60};
    if (kind == 1) return MintCoins{coin, payment};
    if (kind == 2) return MintCard{{any("card", 8)}, "about it"};
    if (kind == 3)
      return TransferCard{cid_of(any(random_.below(2) == 0 ? "card" : "name:name", 4)), payment.owner};
    if (kind == 4) return SetName{any("name", 3), {any("node", 6)}};
    if (kind == 5) return PutFile{cid_of(any("node", 9)), {random_.below(2)}};
    if (kind == 6) return ReclaimFile{cid_of(any("node", 9))};
    SpendCoins spend{coin, {}, {payment}, random_.below(2) * 20};
    if (kind > 7 && wallet.fund(spend)) return spend;
    return SetLocation{{static_cast<std::int64_t>(random_.below(3)) * Coordinates::degree, 5}};
  }

  Bytes random_signal(Line& line, std::uint8_t signer, bool hidden) {
    const Wallet wallet = line.wallet(signer);
    Links links = random_links(random_, random_.below(4), 6);
    if (random_.below(8) == 0)
      links.push_back({concat("cid:", axon_id(suite(), cid_of("node 0"), cid_of("node 0"))), "node 1"});
    SignalBuilder builder = builder_of(links);
    Effects effects;
    for (const NamedLink& link : links)
      effects.made.emplace_back(neuron(signer), cid_of(link.from), cid_of(link.to), link.amount,
                                link.valence);
    for (const OwnedLink& owned : wallet.links()) {
      if (owned.is_private() != hidden || random_.below(3) > 0) continue;
      builder.add(owned.unlink);
      if (hidden) {
        effects.spent_privately.push_back(key_of(signer, owned));
      } else {
        effects.spent.emplace(owned.unlink.record, key_of(signer, owned));
      }
    }
    if (!hidden && (builder.is_empty() || random_.below(3) > 0)) builder.add(random_asset_operation(wallet));
    if (builder.is_empty()) return {};
    Bytes signal = line.sign(signer, std::move(builder), hidden ? Secrecy::required : Secrecy::allowed);
    effects_[Signal::decode(suite(), signal).id] = effects;
    return signal;
  }

  void commit_batch(Line& line) {
    std::vector<Bytes> open;
    std::vector<Bytes> hidden;
    for (std::uint8_t signer = 1; signer <= signers; ++signer) {
      if (random_.below(2) == 0) open.push_back(random_signal(line, signer, false));
      if (random_.below(4) == 0) hidden.push_back(random_signal(line, signer, true));
    }
    std::erase(hidden, Bytes());
    if (open.empty() && hidden.empty()) return;
    const Root before = line.checkpoint().root();
    if (!line.commit(open, hidden).empty()) {
      ++tally["refusal"];
      ASSERT_EQ(line.checkpoint().root(), before);
      return;
    }
    for (const auto* signals : {&open, &hidden}) {
      for (const Bytes& bytes : *signals) {
        for (const Operation& operation : Signal::decode(suite(), bytes).operations)
          ++tally[concat(signals == &open ? "operation " : "private ", operation.index())];
      }
    }
  }

  static LinkKey key_of(std::uint8_t signer, const OwnedLink& owned) {
    const LinkFields& link = owned.unlink.link;
    return {neuron(signer), link.from, link.to, link.amount, link.valence};
  }

  void check_graph(Line& line) {
    std::map<Cid, ParticleLeaf> particles;
    for (const auto& [cid, value] : line.leaves(Tree::particles))
      particles[Cid::load(cid.data())] = ParticleLeaf::decode(value);
    Leaves out;
    Leaves in;
    std::map<Cid, std::uint64_t> energies;
    std::uint64_t focus = line.ledger().decay_pool;
    for (const auto& [cid, leaf] : particles) {
      if (!leaf.axon) continue;
      const Axon& axon = *leaf.axon;
      ASSERT_EQ(cid, axon_id(suite(), axon.from, axon.to));
      ASSERT_GE(axon.weight, std::max<std::uint64_t>(1, axon.stake_yes + axon.stake_no));
      focus += axon.weight;
      for (const Cid& end : std::set{axon.from, axon.to}) energies[end] += axon.weight;
      out[to_bytes(pair_of(axon.from, axon.to))] = in[to_bytes(pair_of(axon.to, axon.from))] =
          encoded(EdgeLeaf{particles.at(axon.from).has_text, particles.at(axon.to).has_text});
    }
    for (const auto& [cid, leaf] : particles) {
      ASSERT_EQ(leaf.energy, energies[cid]);
      ASSERT_TRUE(leaf.energy > 0 || leaf.axon);
    }
    ASSERT_EQ(line.leaves(Tree::axons_out), out);
    ASSERT_EQ(line.leaves(Tree::axons_in), in);
    for (const auto& [id, value] : line.leaves(Tree::neurons)) focus += NeuronLeaf::decode(value).focus;
    ASSERT_EQ(focus, line.ledger().issued_focus);
    ASSERT_EQ(line.leaves(Tree::places).size(), line.leaves(Tree::locations).size());
  }

  std::map<LinkKey, int> modelled_links(Line& line) {
    std::map<LinkKey, int> links;
    std::set<SignalId> applied;
    for (const auto& [id, value] : line.leaves(Tree::applied)) {
      if (!AppliedLeaf::decode(value).skipped) applied.insert(SignalId::load(id.data()));
    }
    std::set<RecordName> spent;
    for (const SignalId& id : applied) {
      for (const LinkKey& link : effects_[id].made) ++links[link];
      for (const LinkKey& link : effects_[id].spent_privately) --links[link];
      for (const auto& [record, link] : effects_[id].spent) {
        if (applied.contains(record.signal) && spent.insert(record).second) --links[link];
      }
    }
    std::erase_if(links, [](const auto& entry) { return entry.second == 0; });
    return links;
  }

  void check_wallets(Line& line) {
    std::map<LinkKey, int> links;
    std::map<Bytes, std::uint64_t> backing;
    std::map<CidPair, std::uint64_t> worth;
    std::map<Bytes, std::uint64_t> coins;
    for (std::uint8_t signer = 1; signer <= signers; ++signer) {
      const Wallet wallet = line.wallet(signer);
      std::vector<std::uint64_t> values;
      line.workspace.read_state([&](StateReader& state) { values = wallet.worth_of_links(state); });
      std::uint64_t stake = 0;
      for (std::size_t i = 0; const OwnedLink& owned : wallet.links()) {
        const LinkFields& link = owned.unlink.link;
        ++links[key_of(signer, owned)];
        stake += link.amount;
        worth[pair_of(link.from, link.to)] += values[i++];
        if (!owned.is_private()) ++backing[to_bytes(pair_of(neuron(signer).as<Cid>(), link.to))];
      }
      ASSERT_EQ(line.totals(signer).stake, stake);
      for (const OwnedCoins& owned : wallet.coins()) coins[to_bytes(owned.coin)] += owned.input.amount;
    }
    ASSERT_EQ(links, modelled_links(line));
    for (const auto& [key, value] : line.leaves(Tree::backing))
      ASSERT_EQ(BackingLeaf::decode(value).links, backing.extract(key).mapped());
    ASSERT_THAT(backing, IsEmpty());

    std::uint64_t burned = 0;
    for (const auto& [id, value] : line.leaves(Tree::coins)) {
      const CoinLeaf coin = CoinLeaf::decode(value);
      ASSERT_EQ(coin.supply, coins[id]);
      ASSERT_LE(coin.supply + coin.burned, coin.terms.cap);
      burned += coin.burned;
    }
    ASSERT_TRUE(!rules_.staked || line.ledger().issued_focus == burned);
    for (const auto& [ends, sum] : worth) {
      const std::uint64_t weight =
          line.weight(concat("cid:", Cid::load(ends.data())), concat("cid:", second_of(ends)));
      ASSERT_TRUE(rules_.decay > 0 ? sum <= weight : sum == weight);
    }
  }

  /// Sets that were kept up to date, across merges, must be those that the wallets give afresh.
  static void check_edge_sets(Line& line) {
    std::map<EdgeOwner, std::map<Bytes, LiveLink>> sets;
    for (std::uint8_t signer = 1; signer <= signers; ++signer) {
      const Wallet wallet = line.wallet(signer);
      for (const OwnedLink& owned : wallet.links()) {
        const LinkFields& link = owned.unlink.link;
        const bool is_from_axon = link.from == axon_id(suite(), cid_of("node 0"), cid_of("node 0"));
        const LiveLink edge{neuron(signer), link, owned.place.position, !is_from_axon, true};
        for (const EdgeOwner& owner : owned.is_private() ? std::vector<EdgeOwner>() : owners_of(edge))
          sets[owner][to_bytes(EdgePlace::of(edge, owner).bytes())] = edge;
      }
    }
    std::map<Tree, Leaves> expected;
    for (const auto& [owner, set] : sets) {
      std::vector<LiveLink> edges;
      for (const auto& [place, edge] : set) edges.insert(edges.end(), edge);
      expected[owner.tree][to_bytes(owner.id)] = encoded(EdgeSetLeaf::of(suite(), owner, edges, 1));
    }
    for (const Tree tree : {Tree::by_neuron, Tree::by_particle})
      ASSERT_TRUE(line.leaves(tree) == expected[tree]);
    ASSERT_EQ(line.rows({"cross-index"}).at(0).at(0), Cell(line.leaves(Tree::axons_out).size()));
    ASSERT_EQ(line.rows({"edgeset", "neuron", neuron(1).hex()}).size(),
              sets[EdgeOwner::of(neuron(1))].size());
  }

  /// Once on the whole of the parent's state, and once on a witness alone.
  void check_replay(Line& line) {
    const Commit& head = line.workspace.head();
    if (states_.contains(head.id) || head.read_message(line.workspace) == edge_set_message) return;
    const Commit parent = Commit::read(line.workspace, head.parents.front());
    const Repository& repository = economy_.repository;
    if (!states_.contains(parent.id))
      states_.emplace(parent.id, replay_to(line.workspace, parent, repository.index(), repository.runtime()));
    IndexedState state = states_.at(parent.id);
    const Bytes proof = prove_transition(read_step(line.workspace, head, UINT64_MAX), line.checkpoint(),
                                         state, line.workspace);
    ASSERT_EQ(verify(line.checkpoint().root(), Claim::parse({"transition", "HEAD"}), proof).reason, "");
    replay_commit(line.workspace, head, state, {2, economy_.warnings});
    states_.emplace(head.id, std::move(state));
  }

  int commits_ = 0;
  Rules rules_;
  Economy economy_;
  Random random_;
  std::vector<Line> lines_;
  std::map<SignalId, Effects> effects_;
  std::map<Handle, IndexedState> states_;
};

TEST(RandomOperations, ConserveFocusKeepTheTreesAgreeingAndReplay) {
  std::map<std::string, int> tally;
  for (std::uint64_t seed = 0;
       const Rules& rules : {Rules(), Rules{false, 250'000, 2}, Rules{true, 100'000, 0}}) {
    Simulation simulation(rules, seed++);
    for (int step = 0; step < 100; ++step) {
      SCOPED_TRACE(concat("seed ", seed - 1, ", step ", step));
      ASSERT_NO_FATAL_FAILURE(simulation.step());
    }
    for (const auto& [what, count] : simulation.tally) tally[what] += count;
  }
  // Each operation, a private spend, a conflict and a refusal.
  EXPECT_EQ(tally.size(), std::variant_size_v<Operation> + 3) << ::testing::PrintToString(tally);
}

}  // namespace
}  // namespace bbg::test
