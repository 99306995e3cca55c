#include "bbg/state/edgesets/edge_set_update.h"

#include "bbg/state/edgesets/edge_store.h"
#include "bbg/state/ledger.h"
#include "bbg/state/links/axon_ids.h"
#include "bbg/state/links/twin_chain.h"

namespace bbg {
namespace {

void check_size(std::size_t rows) {
  if (rows > max_table_rows)
    fail(ErrorKind::malformed, "an EdgeSet or a column holds at most ", max_table_rows, " rows");
}

class SetEdits final : public Edits {
 public:
  SetEdits(StateReader& state, const HashSuite& suite, Tree tree, LargeVector<Digest> owners,
           const Runtime& runtime)
      : state_(state), suite_(suite), tree_(tree), owners_(std::move(owners)), runtime_(runtime) {}

  bool next(KeyBuffer& key) override {
    constexpr std::size_t sets_between_reports = 4096;
    if (done_ == owners_.size()) return false;
    if (done_ % sets_between_reports == 0)
      runtime_.reporter.progress("Committing EdgeSets", done_, owners_.size());
    std::ranges::copy(owners_[done_].bytes, key.begin());
    return true;
  }

  bool edit(std::optional<ByteView> /*old_value*/, ByteWriter& value) override {
    const EdgeOwner owner{tree_, owners_[done_++]};
    const LargeVector<LiveLink> edges = stored_edges(state_, owner);
    check_size(edges.size());
    if (!edges.empty()) EdgeSetLeaf::of(suite_, owner, edges, runtime_.threads).encode(value);
    return !edges.empty();
  }

 private:
  StateReader& state_;
  const HashSuite& suite_;
  Tree tree_;
  LargeVector<Digest> owners_;
  const Runtime& runtime_;
  std::size_t done_ = 0;
};

/// The (from, to) of each axon, in the key order of `tree`, which is `axons_out` or `axons_in`.
LargeVector<CidPair> axons_in_order_of(StateReader& state, Tree tree) {
  LargeVector<CidPair> axons;
  state.scan(tree, KeyRange::starting_with({}), [&](ByteView key, ByteView) {
    axons.push_back(tree == Tree::axons_out ? CidPair::load(key.data()) : flipped(key));
  });
  return axons;
}

}  // namespace

EdgeSetUpdate::EdgeSetUpdate(MutableState& state, const HashSuite& suite)
    : state_(state),
      suite_(suite),
      old_(Coverage::in(state)),
      ledger_(Ledger::read(state)),
      bits_(state, ledger_.windowed_records()) {}

bool EdgeSetUpdate::is_public(const Signal& signal, const AppliedLeaf& applied) {
  return applied.records >= signal.links.size() && !was_sealed(state_, applied);
}

void EdgeSetUpdate::add(const Batch& batch) {
  for (const Signal& signal : batch.signals()) {
    const auto applied = state_.leaf<AppliedLeaf>(Tree::applied, signal.id);
    if (!applied || applied->skipped || !is_public(signal, *applied) || !seen_.insert(signal.id).second)
      continue;
    const NeuronId neuron = signal.neuron(suite_);
    // A merge can bring a second copy of a signal that is already covered.
    if (!old_ || applied->first_record >= old_->records) add_links(signal, neuron, applied->first_record);
    for (const Operation& operation : signal.operations) {
      if (const auto* unlink = std::get_if<Unlink>(&operation)) add_unlink(*unlink, neuron);
    }
  }
  for (const Twins& pair : batch.twins()) {
    add_unlink({pair.newer, pair.link}, pair.neuron);
    add_unlink({pair.older, pair.link}, pair.neuron);
  }
}

/// A sealed entry can list the id of a signal that was never carried out, so the record must be spent too.
void EdgeSetUpdate::add_unlink(const Unlink& unlink, const NeuronId& neuron) {
  const auto source = state_.leaf<AppliedLeaf>(Tree::applied, unlink.record.signal);
  if (!source || source->skipped) return;
  const Opening opening = open_public_link(suite_, neuron, unlink.link, source->epoch, unlink.record);
  // Twins came under rules 2, so their positions decide, whatever the opening.
  for (const RecordPlace& place :
       twin_chain(state_, {source->first_record + unlink.record.number, source->epoch})) {
    if (SpentRecords(state_, bits_, suite_, ledger_).has(opening, place.position))
      spent_.push_back({neuron, unlink.link, place.position});
  }
}

void EdgeSetUpdate::add_links(const Signal& signal, const NeuronId& neuron, std::uint64_t first_record) {
  const LargeVector<Cid> cids = cids_of(suite_, signal.particles);
  if (added_.empty()) added_.reserve(signal.links.size());
  for (std::uint64_t position = first_record; const Link& link : signal.links) {
    added_.push_back({neuron,
                      {cids[link.from], cids[link.to], link.amount, link.valence, signal.header.time},
                      position++,
                      signal.particles[link.from].is_text,
                      signal.particles[link.to].is_text});
  }
}

void EdgeSetUpdate::finish(std::uint64_t t, const Runtime& runtime) {
  const std::size_t added = added_.size();
  LargeVector<LiveLink> changes = std::move(added_);
  changes.insert(changes.end(), spent_.begin(), spent_.end());
  // The larger run goes first, so that the store need not merge the two.
  LargeVector<Digest> particles = store_edges(state_, Tree::by_particle, changes, added);
  LargeVector<Digest> neurons = store_edges(state_, Tree::by_neuron, std::exchange(changes, {}), added);
  update_sets(Tree::by_particle, std::move(particles), runtime);
  update_sets(Tree::by_neuron, std::move(neurons), runtime);

  Coverage coverage = old_.value_or(Coverage());
  coverage.t = t;
  coverage.records = ledger_.records;
  update_columns(coverage, runtime);
  EditList edits;
  edits.put(Coverage::key, encoded(coverage));
  state_.update(Tree::coverage, edits);
}

void EdgeSetUpdate::update_sets(Tree tree, LargeVector<Digest> owners, const Runtime& runtime) {
  SetEdits edits(state_, suite_, tree, std::move(owners), runtime);
  state_.update(tree, edits);
}

/// Each column is read from its own tree, or their agreement would show nothing.
void EdgeSetUpdate::update_columns(Coverage& coverage, const Runtime& runtime) {
  const auto commit = [&](const LargeVector<Cid>& axons) {
    check_size(axons.size());
    return CommittedTable(suite_, axons, runtime.threads).commitment();
  };
  const auto commit_ends = [&](std::span<const CidPair> axons) {
    return commit(axon_ids(suite_, axons.size(), [&](std::size_t i) { return axons[i]; }));
  };
  LargeVector<CidPair> outward = axons_in_order_of(state_, Tree::axons_out);
  if (!store_axons(state_, outward) && old_) return;
  coverage.axons_out = commit_ends(std::exchange(outward, {}));
  coverage.axons_in = commit_ends(axons_in_order_of(state_, Tree::axons_in));
  LargeVector<Cid> listed;
  state_.scan(Tree::particles, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    if (ParticleLeaf::decode(value).axon) listed.push_back(Cid::load(key.data()));
  });
  coverage.particles = commit(listed);
}

}  // namespace bbg
