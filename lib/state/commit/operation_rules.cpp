#include "bbg/state/commit/operation_rules.h"

#include "bbg/base/text.h"
#include "bbg/state/assets/asset_leaves.h"
#include "bbg/state/links/delegates.h"

namespace bbg {
namespace {

std::string too_much_focus() {
  return concat("it would take the sum of all amounts past ", max_amount);
}

std::string no_such(std::string_view what, const Cid& id) {
  return concat("there is no ", what, " with the id ", id);
}

}  // namespace

Objection stake_focus(const NeuronId& id, NeuronLeaf& neuron, std::uint64_t amount, Ledger& ledger) {
  const std::uint64_t lacking = amount - std::min(amount, neuron.focus);
  if (lacking > 0 && ledger.rules.staked) {
    return concat("neuron ", id, " has ", neuron.focus, " focus, and its links need ", amount,
                  "; in a staked repository, focus comes from 'bbg coin bridge'");
  }
  if (!ledger.issue(lacking)) return too_much_focus();
  neuron.focus = neuron.focus + lacking - amount;
  neuron.stake += amount;
  return std::nullopt;
}

void release_public_link(Overlay& state, const NeuronId& id, NeuronLeaf& neuron, const LinkFields& link,
                         std::uint64_t refund) {
  neuron.focus += refund;
  neuron.stake -= std::min(neuron.stake, link.amount);

  const CidPair key = pair_of(id.as<Cid>(), link.to);
  const std::uint64_t links = state.leaf<BackingLeaf>(Tree::backing, key).value_or(BackingLeaf()).links;
  links > 1 ? state.put(Tree::backing, key, BackingLeaf{links - 1}) : state.erase(Tree::backing, key);
}

OperationRules::OperationRules(Pending& pending, const Signal& signal, std::uint64_t first_record)
    : pending_(pending),
      state_(pending.state),
      signal_(signal),
      first_record_(first_record),
      id_(signal.neuron(pending.suite)),
      neuron_(state_.leaf<NeuronLeaf>(Tree::neurons, id_).value_or(NeuronLeaf())) {}

Objection OperationRules::finish() {
  Objection objection = stake_focus(id_, neuron_, signal_.total_amount, pending_.ledger);
  state_.put(Tree::neurons, id_, neuron_);
  return objection;
}

Objection OperationRules::operator()(const Unlink& unlink) {
  SpentLink spent;
  if (Objection objection = pending_.unlink(id_, unlink, spent)) return objection;
  if (!spent.was_gone) release_public_link(state_, id_, neuron_, unlink.link, spent.refund());
  return std::nullopt;
}

Objection OperationRules::operator()(const CreateCoin& create) {
  const Cid id = ParticleRef{create.symbol}.id(pending_.suite);
  if (state_.value(Tree::coins, id)) return concat("coin ", quote(create.symbol), " already exists");
  state_.put(Tree::coins, id, CoinLeaf{create});
  return std::nullopt;
}

Objection OperationRules::operator()(const MintCoins& mint) {
  std::optional<CoinLeaf> coin = state_.leaf<CoinLeaf>(Tree::coins, mint.coin);
  if (!coin) return no_such("coin", mint.coin);
  const auto& [symbol, authority, cap] = coin->terms;
  if (authority != id_) return concat("only neuron ", authority, " may mint ", quote(symbol));
  if (const std::uint64_t room = cap - coin->supply - coin->burned; mint.payment.amount > room)
    return concat("the cap of ", quote(symbol), " leaves only ", room, " to mint");
  coin->supply += mint.payment.amount;
  state_.put(Tree::coins, mint.coin, *coin);
  pay(mint.coin, mint.payment);
  return std::nullopt;
}

Objection OperationRules::operator()(const SpendCoins& spend) {
  Removal removal;
  for (const CoinInput& input : spend.inputs) {
    const auto open = [&](std::uint64_t) {
      return open_coins(pending_.suite, id_, spend.coin, input.amount, input.record);
    };
    if (Objection objection = pending_.spend(input.record, open, removal)) return objection;
  }
  for (const Payment& payment : spend.outputs) pay(spend.coin, payment);
  if (spend.bridged == 0) return std::nullopt;

  std::optional<CoinLeaf> coin = state_.leaf<CoinLeaf>(Tree::coins, spend.coin);
  if (!coin) return no_such("coin", spend.coin);
  Ledger& ledger = pending_.ledger;
  // Otherwise anyone could mint a budget of their own.
  if (ledger.rules.staked && coin->terms.authority != ledger.founder)
    return "in a staked repository, only coins whose authority is the founder give focus";
  if (!ledger.issue(spend.bridged)) return too_much_focus();
  neuron_.focus += spend.bridged;
  coin->supply -= spend.bridged;
  coin->burned += spend.bridged;
  state_.put(Tree::coins, spend.coin, *coin);
  return std::nullopt;
}

void OperationRules::pay(const Cid& coin, const Payment& payment) {
  const RecordName name{signal_.id, pending_.ledger.records - first_record_};
  pending_.append(open_coins(pending_.suite, payment.owner, coin, payment.amount, name).leaf(pending_.suite));
}

Objection OperationRules::operator()(const MintCard& mint) {
  const Cid id = mint.content.ref().id(pending_.suite);
  if (state_.value(Tree::cards, id))
    return concat("card ", quote(mint.content.ref().spelling()), " already exists");
  state_.put(Tree::cards, id, CardLeaf{id_, mint.content, mint.metadata});
  return std::nullopt;
}

Objection OperationRules::operator()(const TransferCard& transfer) {
  std::optional<CardLeaf> card = state_.leaf<CardLeaf>(Tree::cards, transfer.card);
  if (!card) return no_such("card", transfer.card);
  if (card->owner != id_)
    return concat("card ", quote(card->content.ref().spelling()), " belongs to neuron ", card->owner);
  card->owner = transfer.owner;
  state_.put(Tree::cards, transfer.card, *card);
  return std::nullopt;
}

Objection OperationRules::operator()(const SetName& set) {
  const Cid id = name_card(pending_.suite, set.name);
  CardLeaf card = state_.leaf<CardLeaf>(Tree::cards, id).value_or(CardLeaf{id_});
  if (card.owner != id_) return concat("the name ", quote(set.name), " belongs to neuron ", card.owner);
  card.content = {concat(name_card_prefix, set.name)};
  card.target = set.target;
  state_.put(Tree::cards, id, card);
  return std::nullopt;
}

Objection OperationRules::operator()(const SetLocation& set) {
  if (const auto old = state_.leaf<LocationLeaf>(Tree::locations, id_)) {
    // A merge may bring an older claim after a newer one.
    if (old->time > signal_.header.time) return std::nullopt;
    state_.erase(Tree::places, place_key(old->point, id_));
  }
  const LocationLeaf leaf{set.point, signal_.header.time, signal_.id};
  state_.put(Tree::locations, id_, leaf);
  state_.put(Tree::places, place_key(set.point, id_), leaf);
  return std::nullopt;
}

Objection OperationRules::operator()(const PutFile& put) {
  const auto old = state_.leaf<FileLeaf>(Tree::files, put.file);
  if (old && old->commitment == put.commitment) return std::nullopt;
  if (old && old->publisher != id_)
    return concat("neuron ", old->publisher, " has published other shares for file ", put.file);
  state_.put(Tree::files, put.file, FileLeaf{put.commitment, id_});
  return std::nullopt;
}

Objection OperationRules::operator()(const ReclaimFile& reclaim) {
  const auto file = state_.leaf<FileLeaf>(Tree::files, reclaim.file);
  if (!file) return std::nullopt;  // Two branches may both reclaim it.
  if (file->publisher != id_)
    return concat("only neuron ", file->publisher, " may reclaim file ", reclaim.file);
  if (state_.value(Tree::particles, reclaim.file)) return concat("file ", reclaim.file, " still has axons");
  state_.erase(Tree::files, reclaim.file);
  return std::nullopt;
}

void OperationRules::grant(const KeyGrant& grant) {
  const CidPair key = delegate_key(id_, grant.key);
  grant.is_allowed ? state_.put(Tree::delegates, key, EmptyLeaf()) : state_.erase(Tree::delegates, key);
}

}  // namespace bbg
