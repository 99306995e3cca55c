#include "bbg/state/links/link_update.h"

#include "bbg/base/prefetch.h"
#include "bbg/base/sort.h"
#include "bbg/state/leaves.h"
#include "bbg/state/links/axon_ids.h"

namespace bbg {
namespace {

struct Edge {
  std::uint32_t from;
  std::uint32_t to;
};

LargeVector<Cid> axon_ids_of(const HashSuite& suite, const LinkDelta& delta) {
  return axon_ids(suite, delta.axons.size(), [&](std::size_t i) {
    prefetch_ahead(i, delta.axons.size(),
                   [&](std::size_t soon) { return &delta.cids[delta.axons[soon].to]; });
    return pair_of(delta.cids[delta.axons[i].from], delta.cids[delta.axons[i].to]);
  });
}

/// Counts the links from each neuron to each particle.
class BackingEdits final : public Edits {
 public:
  BackingEdits(const HashSuite& suite, const LinkDelta& delta) : delta_(delta) {
    for (std::size_t i = 0; i < delta.signals.size(); ++i)
      signals_[delta.signals[i]->neuron(suite)].push_back(i);
  }

  bool next(KeyBuffer& key) override {
    while (done_ == targets_.size()) {
      if (signals_.empty()) return false;
      start_next_neuron();
    }
    key = pair_of(neuron_.as<Cid>(), delta_.cids[targets_[done_]]).bytes;
    return true;
  }

  bool edit(std::optional<ByteView> old_value, ByteWriter& value) override {
    auto leaf = decode_or_zero<BackingLeaf>(old_value);
    for (const std::uint32_t to = targets_[done_]; done_ < targets_.size() && targets_[done_] == to; ++done_)
      ++leaf.links;
    leaf.encode(value);
    return true;
  }

 private:
  void start_next_neuron() {
    const auto entry = signals_.extract(signals_.begin());
    neuron_ = entry.key();
    targets_.clear();
    done_ = 0;
    for (const std::size_t i : entry.mapped()) {
      for (const Link& link : delta_.signals[i]->links) targets_.push_back(delta_.ranks[i][link.to]);
    }
    // Counting takes a pass over all particles, which only a neuron with many links repays.
    if (targets_.size() < delta_.cids.size() / 8) return std::sort(targets_.begin(), targets_.end());
    const auto target = [this](std::size_t i) { return targets_[i]; };
    targets_ = sort_into_groups(targets_.size(), delta_.cids.size(), target, target,
                                [](std::span<std::uint32_t>) {});
  }

  const LinkDelta& delta_;
  std::map<NeuronId, std::vector<std::size_t>> signals_;  ///< Of the neurons that are still to come.
  NeuronId neuron_;
  LargeVector<std::uint32_t> targets_;  ///< Ranks, ascending.
  std::size_t done_ = 0;
};

}  // namespace

/// Merges the ends of the links with their axons. One particle can be both.
class LinkUpdate::ParticleEdits final : public Edits {
 public:
  explicit ParticleEdits(LinkUpdate& update)
      : update_(update),
        delta_(update.delta_),
        axon_ids_(axon_ids_of(update.suite_, delta_)),
        order_(order_of<Cid>(axon_ids_)) {}

  bool next(KeyBuffer& key) override {
    at_end_particle_ = rank_ < delta_.cids.size();
    at_axon_ = axon_ < order_.size();
    if (!at_end_particle_ && !at_axon_) return false;
    if (at_end_particle_ && at_axon_) {
      const std::strong_ordering order = delta_.cids[rank_] <=> axon_ids_[order_[axon_]];
      at_end_particle_ = std::is_lteq(order);
      at_axon_ = std::is_gteq(order);
    }
    std::ranges::copy((at_axon_ ? axon_ids_[order_[axon_]] : delta_.cids[rank_]).bytes, key.begin());
    return true;
  }

  bool edit(std::optional<ByteView> old_value, ByteWriter& value) override {
    auto leaf = decode_or_zero<ParticleLeaf>(old_value);
    if (at_end_particle_) add_end(leaf, old_value.has_value());
    if (at_axon_) add_axon(leaf);
    leaf.encode(value);
    return true;
  }

  [[nodiscard]] std::span<const ParticleText> new_texts() const { return new_texts_; }

 private:
  void add_end(ParticleLeaf& leaf, bool existed) {
    leaf.energy += delta_.energies[rank_];
    if (!leaf.has_text && !delta_.texts[rank_].empty()) {
      leaf.has_text = true;
      new_texts_.push_back({delta_.cids[rank_], delta_.texts[rank_]});
      if (existed) update_.newly_named_.push_back(delta_.cids[rank_]);
    }
    ++rank_;
  }

  void add_axon(ParticleLeaf& leaf) {
    prefetch_axons();
    const AxonDelta& added = delta_.axons[order_[axon_++]];
    if (!leaf.axon) leaf.axon = {{}, delta_.cids[added.from], delta_.cids[added.to], update_.epoch_};
    leaf.axon->add(added.totals);
    leaf.axon->last_epoch = update_.epoch_;
  }

  void prefetch_axons() const {
    const auto axon_at = [this](std::size_t i) { return &delta_.axons[order_[i]]; };
    prefetch_ahead(
        axon_, order_.size(), axon_at, [this](std::size_t i) { return &axon_ids_[order_[i]]; },
        [&](std::size_t i) { return &axon_at(i)->totals.meta_score; },
        [&](std::size_t i) { return &delta_.cids[axon_at(i)->from]; },
        [&](std::size_t i) { return &delta_.cids[axon_at(i)->to]; });
  }

  LinkUpdate& update_;
  const LinkDelta& delta_;
  LargeVector<Cid> axon_ids_;
  LargeVector<std::uint32_t> order_;
  LargeVector<ParticleText> new_texts_;

  std::size_t rank_ = 0;
  std::size_t axon_ = 0;  ///< In `order_`.
  bool at_end_particle_ = false;
  bool at_axon_ = false;
};

class LinkUpdate::EdgeEdits final : public Edits {
 public:
  /// `edges` are in the key order of `tree`.
  EdgeEdits(const LinkUpdate& update, Tree tree, LargeVector<Edge> edges)
      : update_(update),
        first_(tree == Tree::axons_out ? &Edge::from : &Edge::to),
        second_(tree == Tree::axons_out ? &Edge::to : &Edge::from),
        edges_(std::move(edges)) {}

  bool next(KeyBuffer& key) override {
    if (done_ == edges_.size()) return false;
    const LargeVector<Cid>& cids = update_.delta_.cids;
    prefetch_ahead(done_, edges_.size(), [&](std::size_t i) { return &cids[edges_[i].*second_]; });
    key = pair_of(cids[edges_[done_].*first_], cids[edges_[done_].*second_]).bytes;
    return true;
  }

  bool edit(std::optional<ByteView> /*old_value*/, ByteWriter& value) override {
    const Edge& edge = edges_[done_++];
    EdgeLeaf{update_.has_text_[edge.from], update_.has_text_[edge.to]}.encode(value);
    return true;
  }

 private:
  const LinkUpdate& update_;
  std::uint32_t Edge::*first_;
  std::uint32_t Edge::*second_;
  LargeVector<Edge> edges_;
  std::size_t done_ = 0;
};

LinkUpdate::LinkUpdate(MutableState& state, const HashSuite& suite, const LinkDelta& delta,
                       std::uint64_t epoch)
    : state_(state), suite_(suite), delta_(delta), epoch_(epoch), has_text_(delta.cids.size(), true) {
  for (std::size_t rank = 0; rank < delta.cids.size(); ++rank) {
    if (!delta.texts[rank].empty()) continue;
    const auto leaf = state.leaf<ParticleLeaf>(Tree::particles, delta.cids[rank]);
    has_text_[rank] = leaf && leaf->has_text;
  }
}

void LinkUpdate::update_particles() {
  ParticleEdits edits(*this);
  state_.update(Tree::particles, edits);
  state_.add_texts(edits.new_texts());
}

void LinkUpdate::update_axons_out() {
  LargeVector<Edge> edges(delta_.axons.size());
  std::ranges::transform(delta_.axons, edges.begin(), [](const AxonDelta& axon) {
    return Edge{axon.from, axon.to};
  });
  EdgeEdits edits(*this, Tree::axons_out, std::move(edges));
  state_.update(Tree::axons_out, edits);
}

void LinkUpdate::update_axons_in() {
  const LargeVector<AxonDelta>& axons = delta_.axons;
  // The sort is stable, so each target's sources stay in order.
  EdgeEdits edits(*this, Tree::axons_in,
                  sort_into_groups(
                      axons.size(), delta_.cids.size(), [&](std::size_t i) { return axons[i].to; },
                      [&](std::size_t i) {
                        return Edge{axons[i].from, axons[i].to};
                      },
                      [](std::span<Edge>) {}));
  state_.update(Tree::axons_in, edits);
}

void LinkUpdate::update_backing() {
  BackingEdits edits(suite_, delta_);
  state_.update(Tree::backing, edits);
}

void LinkUpdate::mark_new_texts() {
  EditList out_edits;
  EditList in_edits;
  const auto mark = [&](const Cid& from, const Cid& to, ByteView value) {
    EdgeLeaf leaf = EdgeLeaf::decode(value);
    leaf.from_has_text |= std::ranges::binary_search(newly_named_, from);
    leaf.to_has_text |= std::ranges::binary_search(newly_named_, to);
    out_edits.put(pair_of(from, to), encoded(leaf));
    in_edits.put(pair_of(to, from), encoded(leaf));
  };
  for (const Cid& cid : newly_named_) {
    const KeyRange range = KeyRange::starting_with(cid);
    state_.scan(Tree::axons_out, range,
                [&](ByteView key, ByteView value) { mark(cid, second_of(key), value); });
    state_.scan(Tree::axons_in, range,
                [&](ByteView key, ByteView value) { mark(second_of(key), cid, value); });
  }
  state_.update(Tree::axons_out, out_edits);
  state_.update(Tree::axons_in, in_edits);
}

}  // namespace bbg
