#include "bbg/wallet/wallet.h"

#include "bbg/base/sort.h"
#include "bbg/merkle/mmr.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/links/axon_ids.h"
#include "bbg/state/records/spent_records.h"

namespace bbg {
namespace {

/// What two links must share to count as the same.
struct LinkKey {
  Cid from;
  Cid to;
  std::uint64_t amount;
  std::int64_t valence;

  [[nodiscard]] ByteView bytes() const { return std::as_bytes(std::span(this, 1)); }
};

}  // namespace

/// Fills a wallet from the batches of a history, oldest first.
class Wallet::Finder {
 public:
  Finder(Wallet& wallet, StateReader& state, const SigningKey& key, Reporter& reporter)
      : wallet_(wallet),
        state_(state),
        key_(key),
        reporter_(reporter),
        ledger_(Ledger::read(state)),
        bits_(state, ledger_.windowed_records()) {}

  void read(const Batch& batch) {
    has_twins_ = has_twins_ || !batch.twins().empty();
    if (batch.sealed() && wallet_.neuron_ == neuron_id(*wallet_.suite_, key_.public_key()))
      read_notes(*batch.sealed());
    for (const Signal& signal : batch.signals()) {
      const bool is_own = signal.neuron(*wallet_.suite_) == wallet_.neuron_;
      if (!is_own && signal.operations.empty()) continue;
      const auto applied = state_.leaf<AppliedLeaf>(Tree::applied, signal.id);
      if (!applied || applied->skipped || !seen_.insert(signal.id).second) continue;
      if (is_own && !was_sealed(state_, *applied)) read_links(signal, *applied);
      read_operations(signal, *applied, is_own);
    }
  }

  /// Drops spent records and sorts the rest. A public spend names its record, which is quicker to check than
  /// the state.
  void finish() {
    std::ranges::sort(spent_);
    const auto is_spent = [this](const RecordName& name) { return std::ranges::binary_search(spent_, name); };
    std::erase_if(wallet_.links_, [&](const OwnedLink& link) { return is_spent(link.unlink.record); });
    std::erase_if(wallet_.coins_, [&](const OwnedCoins& coins) { return is_spent(coins.input.record); });
    const auto position_of = [](const OwnedLink& link) { return link.place.position; };
    if (!std::ranges::is_sorted(wallet_.links_, {}, position_of))
      std::ranges::sort(wallet_.links_, {}, position_of);
    std::ranges::sort(wallet_.coins_, {}, &OwnedCoins::position);
    if (has_twins_) drop_spent_twins();
  }

 private:
  /// No unlink names a link that a merge spent as a twin, or that was taken back through its twin.
  void drop_spent_twins() {
    std::vector<OwnedLink>& links = wallet_.links_;
    if (links.empty()) return;
    std::vector<std::uint64_t> spent;
    state_.scan(
        Tree::spent_public,
        KeyRange::between(mmr_key(links.front().place.position), mmr_key(links.back().place.position)),
        [&](ByteView key, ByteView) { spent.push_back(mmr_position(key)); });
    std::erase_if(
        links, [&](const OwnedLink& link) { return std::ranges::binary_search(spent, link.place.position); });
  }

  void read_links(const Signal& signal, const AppliedLeaf& applied) {
    const LargeVector<Cid> cids = cids_of(*wallet_.suite_, signal.particles);
    if (wallet_.links_.empty()) wallet_.links_.reserve(signal.links.size());
    for (std::uint64_t number = 0; number < signal.links.size(); ++number) {
      const Link& link = signal.links[number];
      const LinkFields fields{cids[link.from], cids[link.to], link.amount, link.valence, signal.header.time};
      wallet_.links_.push_back(
          {{{signal.id, number}, fields}, {applied.first_record + number, applied.epoch}});
    }
  }

  void read_operations(const Signal& signal, const AppliedLeaf& applied, bool is_own) {
    std::uint64_t number = signal.links.size();
    const auto receive = [&](const Cid& coin, const Payment& payment) {
      if (payment.owner == wallet_.neuron_)
        wallet_.coins_.push_back(
            {coin, {{signal.id, number}, payment.amount}, applied.first_record + number});
      ++number;
    };
    for (const Operation& operation : signal.operations) {
      if (const auto* unlink = std::get_if<Unlink>(&operation); unlink != nullptr && is_own)
        spent_.push_back(unlink->record);
      if (const auto* mint = std::get_if<MintCoins>(&operation)) receive(mint->coin, mint->payment);
      if (const auto* spend = std::get_if<SpendCoins>(&operation)) {
        for (const CoinInput& input : spend->inputs) spent_.push_back(input.record);
        for (const Payment& payment : spend->outputs) receive(spend->coin, payment);
      }
    }
  }

  void read_notes(const Sealed& sealed) {
    if (!std::ranges::binary_search(sealed.neurons, wallet_.neuron_, {}, &SealedNeuron::id)) return;
    const std::optional<NoteKey> key = NoteKey::between(key_, sealed.sender);
    const SignalId& signal = sealed.signals.front();
    const auto applied = state_.leaf<AppliedLeaf>(Tree::applied, signal);
    if (!key || !applied || applied->skipped) return;

    const LargeVector<Cid> cids = cids_of(*wallet_.suite_, sealed.particles);
    for (std::uint64_t number = 0; number < sealed.records.size(); ++number) {
      const auto& [commitment, locked] = sealed.records[number];
      const std::optional<Bytes> text = key->unlock(commitment, locked);
      const std::uint64_t position = applied->first_record + number;
      // The signal may also be in another batch, and have been applied from there.
      if (!text || record_at(state_, position).commitment != commitment ||
          !seen_positions_.insert(position).second)
        continue;

      const LinkNote note = LinkNote::decode(*text);
      const SealedAxon& axon = sealed.axons.at(std::min<std::size_t>(note.axon, sealed.axons.size() - 1));
      const LinkFields fields{cids[axon.from], cids[axon.to], note.amount, note.valence, note.time};
      take_private({{{signal, number}, fields, note.blinding}, {position, applied->epoch}}, commitment);
    }
  }

  void take_private(const OwnedLink& link, const Digest& commitment) {
    const HashSuite& suite = *wallet_.suite_;
    const Opening opening = wallet_.opening_of(link);
    if (opening.leaf(suite).commitment != commitment)
      return reporter_.warn(
          concat("the note for record ", commitment, " does not open it, so it cannot be spent"));
    if (!SpentRecords(state_, bits_, suite, ledger_).has(opening, link.place.position))
      wallet_.links_.push_back(link);
  }

  Wallet& wallet_;
  StateReader& state_;
  const SigningKey& key_;
  Reporter& reporter_;
  Ledger ledger_;
  SpentBits bits_;
  std::set<SignalId> seen_;
  std::set<std::uint64_t> seen_positions_;
  std::vector<RecordName> spent_;
  bool has_twins_ = false;
};

Wallet::Wallet(BlobSource& blobs, const Commit& head, StateReader& state, const SigningKey& key,
               Reporter& reporter, const std::optional<NeuronId>& principal)
    : suite_(&head.read_checkpoint(blobs).suite()),
      neuron_(principal.value_or(neuron_id(*suite_, key.public_key()))) {
  Finder finder(*this, state, key, reporter);
  const std::vector<Commit> commits = commits_between(blobs, {}, {&head.id, 1});
  for (std::size_t done = 0; const Commit& commit : commits) {
    reporter.progress("Finding your records", done++, commits.size());
    if (const std::optional<Batch> batch = commit.read_batch(blobs, *suite_)) finder.read(*batch);
  }
  finder.finish();
}

Opening Wallet::opening_of(const OwnedLink& link) const {
  const auto& [name, fields, blinding] = link.unlink;
  return blinding ? open_private_link(*suite_, neuron_, fields, *blinding)
                  : open_public_link(*suite_, neuron_, fields, link.place.epoch, name);
}

Opening Wallet::opening_of(const OwnedCoins& coins) const {
  return open_coins(*suite_, neuron_, coins.coin, coins.input.amount, coins.input.record);
}

std::vector<std::uint64_t> Wallet::worth_of_links(StateReader& state) const {
  const Ledger ledger = Ledger::read(state);
  std::vector<std::uint64_t> worth(links_.size());
  std::ranges::transform(links_, worth.begin(),
                         [](const OwnedLink& link) { return link.unlink.link.amount; });
  if (ledger.epoch == 0 || (ledger.rules.decay == 0 && ledger.rules.prune_below == 0)) return worth;

  const LargeVector<Cid> ids = axon_ids(*suite_, links_.size(), [&](std::size_t i) {
    return pair_of(links_[i].unlink.link.from, links_[i].unlink.link.to);
  });
  for (const std::uint32_t i : order_of<Cid>(ids)) {
    const std::optional<Axon> axon =
        state.leaf<ParticleLeaf>(Tree::particles, ids[i]).value_or(ParticleLeaf()).axon;
    const auto withdrawal = worth_of(links_[i].unlink.link, links_[i].place.epoch, axon, ledger);
    worth[i] = withdrawal ? withdrawal->totals.weight : 0;
  }
  return worth;
}

std::uint64_t Wallet::balance_of(const Cid& coin) const {
  std::uint64_t balance = 0;
  for (const OwnedCoins& coins : coins_) balance += coins.coin == coin ? coins.input.amount : 0;
  return balance;
}

bool Wallet::fund(SpendCoins& spend) const {
  std::uint64_t needed = spend.bridged;
  for (const Payment& payment : spend.outputs) needed += payment.amount;
  if (needed > balance_of(spend.coin)) return false;
  std::uint64_t taken = 0;
  for (const OwnedCoins& coins : coins_) {
    if (coins.coin != spend.coin || taken >= needed) continue;
    spend.inputs.push_back(coins.input);
    taken += coins.input.amount;
  }
  if (taken > needed) spend.outputs.push_back({neuron_, taken - needed});
  return true;
}

std::size_t Wallet::replace_links(StateReader& state, const Signal& wanted, bool privately,
                                  SignalDrafts& drafts) const {
  const LargeVector<Cid> cids = cids_of(*suite_, wanted.particles);
  LargeVector<LinkKey> keys;
  keys.reserve(links_.size() + wanted.links.size());
  for (const OwnedLink& owned : links_) {
    const LinkFields& link = owned.unlink.link;
    keys.push_back({link.from, link.to, link.amount, link.valence});
  }
  for (const Link& link : wanted.links)
    keys.push_back({cids[link.from], cids[link.to], link.amount, link.valence});

  // Among equal keys the owned links come first, oldest to newest, and wait there for a wanted one.
  const std::vector<std::uint64_t> worth = worth_of_links(state);
  std::vector<bool> matched(keys.size());
  std::vector<std::uint32_t> waiting;
  for (const std::uint32_t i : order_of<LinkKey>(keys)) {
    if (!waiting.empty() && !equal(keys[waiting.back()].bytes(), keys[i].bytes())) waiting.clear();
    if (i < links_.size()) {
      if (worth[i] > 0) waiting.push_back(i);
    } else if (!waiting.empty()) {
      matched[i] = matched[waiting.back()] = true;
      waiting.pop_back();
    }
  }

  drafts.open.mark();
  std::size_t left = 0;
  for (std::size_t i = 0; i < links_.size(); ++i) {
    if (matched[i]) continue;
    if (links_[i].is_private() && !privately) {
      ++left;
    } else {
      drafts.unlink(links_[i]);
    }
  }
  for (std::size_t i = links_.size(); const Link& link : wanted.links) {
    if (matched[i++]) continue;
    (privately ? drafts.hidden : drafts.open)
        .add_link(wanted.particles[link.from].ref(), wanted.particles[link.to].ref(), link.amount,
                  link.valence);
  }
  return left;
}

std::optional<Link> Wallet::first_link_kept_by_others(StateReader& state, const Signal& wanted) const {
  if (!links_.empty() || Ledger::read(state).records == 0) return std::nullopt;
  const LargeVector<Cid> cids = cids_of(*suite_, wanted.particles);
  LargeVector<CidPair> pairs;
  pairs.reserve(wanted.links.size());
  for (const Link& link : wanted.links) pairs.push_back(pair_of(cids[link.from], cids[link.to]));
  for (const std::uint32_t i : order_of<CidPair>(pairs)) {
    if (state.value(Tree::axons_out, pairs[i])) return wanted.links[i];
  }
  return std::nullopt;
}

}  // namespace bbg
