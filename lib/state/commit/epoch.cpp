#include "bbg/state/commit/epoch.h"

#include "bbg/base/parallel.h"
#include "bbg/base/sort.h"
#include "bbg/state/commit/page_rank.h"
#include "bbg/state/leaves.h"

namespace bbg {
namespace {

/// Finds cids in an ascending list, mostly with one probe.
class CidNumbers {
 public:
  /// Keeps a view of `cids`.
  explicit CidNumbers(std::span<const Cid> cids)
      : cids_(cids),
        bits_(static_cast<unsigned>(std::bit_width(cids.size() | 1))),
        starts_((std::size_t{1} << bits_) + 1, 0) {
    for (const Cid& cid : cids) ++starts_[bucket_of(cid) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  [[nodiscard]] std::optional<std::uint32_t> find(const Cid& cid) const {
    const Cid* end = cids_.data() + starts_[bucket_of(cid) + 1];
    const Cid* found = std::lower_bound(cids_.data() + starts_[bucket_of(cid)], end, cid);
    if (found == end || *found != cid) return std::nullopt;
    return static_cast<std::uint32_t>(found - cids_.data());
  }

  [[nodiscard]] std::uint32_t at(const Cid& cid) const {
    const std::optional<std::uint32_t> number = find(cid);
    if (!number) fail(ErrorKind::malformed, "particle ", cid, " has an axon but no energy");
    return *number;
  }

  void prefetch(const Cid& cid) const { __builtin_prefetch(cids_.data() + starts_[bucket_of(cid)]); }

 private:
  [[nodiscard]] std::size_t bucket_of(const Cid& cid) const {
    return to_size(load_big_endian(cid.data()) >> (64 - bits_));
  }

  std::span<const Cid> cids_;
  unsigned bits_;
  LargeVector<std::uint32_t> starts_;
};

/// Erases keys that are given in any order.
class Erasures final : public Edits {
 public:
  explicit Erasures(std::span<const CidPair> keys) : keys_(keys), order_(order_of(keys)) {}

  bool next(KeyBuffer& key) override {
    if (done_ == order_.size()) return false;
    key = keys_[order_[done_++]].bytes;
    return true;
  }

  bool edit(std::optional<ByteView> old_value, ByteWriter& /*value*/) override {
    if (!old_value) fail(ErrorKind::malformed, "an axon is missing from a directional tree");
    return false;
  }

 private:
  std::span<const CidPair> keys_;
  LargeVector<std::uint32_t> order_;
  std::size_t done_ = 0;
};

/// The graph as the epoch leaves it, and the edits that take `particles` there. A *node* is a particle
/// that had axons before the epoch, and is known by its place among those.
class Epoch final : public Edits {
 public:
  Epoch(MutableState& state, Ledger& ledger) : state_(state), ledger_(ledger), rules_(ledger.rules) {}

  void run(const Runtime& runtime) {
    state_.scan(Tree::particles, KeyRange::starting_with({}), [this](ByteView key, ByteView value) {
      survey(Cid::load(key.data()), ParticleLeaf::decode(value));
    });
    const CidNumbers numbers(nodes_);
    number_ends(numbers);
    rank_nodes();
    run_tasks(runtime, "Updating trees",
              {
                  [&] { state_.update(Tree::particles, *this); },
                  [&] { erase(Tree::axons_out, pruned_out_); },
                  [&] { erase(Tree::axons_in, pruned_in_); },
                  [&] { update_karma(numbers); },
              });
  }

  bool next(KeyBuffer& key) override {
    if (edited_ < changing_.size()) std::ranges::copy(changing_[edited_].bytes, key.begin());
    return edited_ < changing_.size();
  }

  bool edit(std::optional<ByteView> old_value, ByteWriter& value) override {
    ++edited_;
    auto leaf = decode_or_zero<ParticleLeaf>(old_value);
    const bool is_node = leaf.energy > 0;
    leaf.energy = is_node ? energies_[edited_nodes_] : 0;
    leaf.rank = is_node ? ranks_[edited_nodes_++] : 0;
    if (leaf.axon) {
      for (std::uint64_t* part : {&leaf.axon->weight, &leaf.axon->stake_yes, &leaf.axon->stake_no})
        *part = rules_.decayed(*part);
      if (rules_.prunes(leaf.axon->weight)) leaf.axon.reset();
    }
    leaf.encode(value);
    return leaf.is_needed();
  }

 private:
  void survey(const Cid& cid, const ParticleLeaf& leaf) {
    if (leaf.energy > 0) nodes_.push_back(cid);
    const bool reweighed = leaf.axon && survey_axon(*leaf.axon);
    if (leaf.energy > 0 || leaf.rank > 0 || reweighed) changing_.push_back(cid);
  }

  /// Works out the axon's decay or pruning, and returns whether its leaf changes.
  bool survey_axon(const Axon& axon) {
    if (axon.weight > max_amount - total_weight_) fail(ErrorKind::malformed, "the weights exceed all focus");
    total_weight_ += axon.weight;
    const std::uint64_t weight = rules_.decayed(axon.weight);
    if (rules_.prunes(weight)) {
      ledger_.decay_pool += axon.weight;
      pruned_out_.push_back(pair_of(axon.from, axon.to));
      pruned_in_.push_back(pair_of(axon.to, axon.from));
      return true;
    }
    ledger_.decay_pool += axon.weight - weight;
    ends_.push_back({axon.from, axon.to});
    edges_.push_back({0, 0, weight});
    return weight != axon.weight;
  }

  void number_ends(const CidNumbers& numbers) {
    constexpr std::size_t prefetch_distance = 8;
    energies_.assign(nodes_.size(), 0);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      for (const Cid& soon : ends_[std::min(i + prefetch_distance, edges_.size() - 1)])
        numbers.prefetch(soon);
      WeightedEdge& edge = edges_[i];
      edge.from = numbers.at(ends_[i][0]);
      edge.to = numbers.at(ends_[i][1]);
      energies_[edge.from] += edge.weight;
      if (edge.to != edge.from) energies_[edge.to] += edge.weight;
    }
    ends_ = {};
  }

  /// Nodes that have lost their last axon take no part.
  void rank_nodes() {
    LargeVector<std::uint32_t> dense(nodes_.size());
    std::uint32_t living = 0;
    for (std::size_t node = 0; node < nodes_.size(); ++node) dense[node] = energies_[node] > 0 ? living++ : 0;
    for (WeightedEdge& edge : edges_) edge = {dense[edge.from], dense[edge.to], edge.weight};
    const LargeVector<std::uint64_t> ranks = page_rank(living, std::move(edges_));
    ranks_.resize(nodes_.size());
    for (std::size_t node = 0; node < nodes_.size(); ++node)
      ranks_[node] = energies_[node] > 0 ? ranks[dense[node]] : 0;
  }

  void erase(Tree tree, std::span<const CidPair> keys) {
    Erasures edits(keys);
    state_.update(tree, edits);
  }

  void update_karma(const CidNumbers& numbers) {
    std::map<NeuronId, std::uint64_t> karma;
    state_.scan(Tree::backing, KeyRange::starting_with({}), [&](ByteView key, ByteView) {
      if (const auto node = numbers.find(second_of(key))) karma[NeuronId::load(key.data())] += ranks_[*node];
    });
    EditList edits;
    state_.scan(Tree::neurons, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
      NeuronLeaf neuron = NeuronLeaf::decode(value);
      const std::uint64_t earned = karma[NeuronId::load(key.data())];
      if (std::exchange(neuron.karma, earned) != earned) edits.put(key, encoded(neuron));
    });
    state_.update(Tree::neurons, edits);
  }

  MutableState& state_;
  Ledger& ledger_;
  Rules rules_;
  std::uint64_t total_weight_ = 0;

  LargeVector<Cid> nodes_;
  LargeVector<std::uint64_t> energies_;
  LargeVector<std::uint64_t> ranks_;

  LargeVector<std::array<Cid, 2>> ends_;  ///< Of each of `edges_`, until those are numbered.
  LargeVector<WeightedEdge> edges_;       ///< The axons that stay.
  LargeVector<CidPair> pruned_out_;
  LargeVector<CidPair> pruned_in_;

  LargeVector<Cid> changing_;  ///< The keys to edit.
  std::size_t edited_ = 0;
  std::size_t edited_nodes_ = 0;
};

}  // namespace

void run_epoch(MutableState& state, Ledger& ledger, const Runtime& runtime) {
  ++ledger.epoch;
  Epoch(state, ledger).run(runtime);
}

}  // namespace bbg
