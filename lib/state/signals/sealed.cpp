#include "bbg/state/signals/sealed.h"

#include <set>

#include "bbg/base/int128.h"
#include "bbg/base/sort.h"
#include "bbg/state/fields.h"

namespace bbg {
namespace {

void require(bool holds, std::string_view otherwise) {
  if (!holds) fail(ErrorKind::malformed, "its private part is not valid: ", otherwise);
}

template <class Items, class Key = std::identity>
void require_ascending(const Items& items, const Key& key = {}) {
  require(is_sorted_distinct(items, key), "a list is out of order");
}

template <class Items, class Amount>
std::uint64_t sum_of(const Items& items, const Amount& amount_of) {
  std::uint64_t sum = 0;
  for (const auto& item : items) {
    require(std::invoke(amount_of, item) <= max_amount - sum, "a total is too large");
    sum += std::invoke(amount_of, item);
  }
  return sum;
}

/// Checks that `links` links could add up to the totals of `items`, and returns their weight.
template <class Items>
std::uint64_t check_totals(const Items& items, std::size_t links) {
  for (const auto& item : items) {
    const LinkTotals& totals = item.totals;
    require(totals.stake_yes <= totals.weight && totals.stake_no <= totals.weight - totals.stake_yes,
            "an axon's stakes exceed its weight");
  }
  const std::uint64_t scores = sum_of(
      items, [](const auto& item) { return static_cast<std::uint64_t>(magnitude(item.totals.meta_score)); });
  require(items.size() <= links && scores <= links, "its totals take more links than it has");
  return sum_of(items, [](const auto& item) { return item.totals.weight; });
}

void check_links(const HashSuite& suite, const Sealed& sealed) {
  check_cids(suite, sealed.particles);
  require_ascending(cids_of(suite, sealed.particles));
  require_ascending(sealed.axons, [](const SealedAxon& axon) { return std::pair(axon.from, axon.to); });
  require_ascending(sealed.records, &SealedRecord::commitment);
  std::set<std::uint64_t> ends;
  for (const SealedAxon& axon : sealed.axons) {
    require(std::max(axon.from, axon.to) < sealed.particles.size() && axon.totals.weight > 0,
            "an axon is not valid");
    ends.insert({axon.from, axon.to});
  }
  require(ends.size() == sealed.particles.size(), "it lists a particle that it never uses");
  const std::uint64_t weight = check_totals(sealed.axons, sealed.records.size());
  require(weight == sum_of(sealed.neurons, &SealedNeuron::staked) && weight >= sealed.records.size(),
          "its links' totals do not balance");
}

void check_spends(const Sealed& sealed) {
  const SealedSpends none;
  const SealedSpends& spends = sealed.spends ? *sealed.spends : none;
  require(sealed.spends ? !spends.removals.empty() : !sealed.records.empty(), "it does nothing");
  require_ascending(spends.removals);
  for (const Removal& removal : spends.removals) {
    require(removal.size() == Window().trials && std::ranges::is_sorted(removal), "a removal is not valid");
    const Positions candidates = Window().candidates(removal, spends.records);
    require(candidates.first < candidates.end, "a removal fits no record");
  }
  require_ascending(spends.withdrawals, [](const Withdrawal& from) { return pair_of(from.from, from.to); });
  for (const SealedNeuron& neuron : sealed.neurons)
    require(neuron.refunded <= neuron.released, "a refund exceeds the amounts that are spent");
  require(check_totals(spends.withdrawals, spends.removals.size()) ==
                  sum_of(sealed.neurons, &SealedNeuron::refunded) &&
              (sum_of(sealed.neurons, &SealedNeuron::released) > 0) == sealed.spends.has_value(),
          "its spends' totals do not balance");
}

/// What the totals show of the new links, or of the spent ones. `shares` are those of the neurons that take
/// part.
template <class Axons>
std::optional<std::string> exposure_of(const std::multiset<std::uint64_t>& shares, const Axons& axons) {
  if (axons.empty()) return std::nullopt;
  if (shares.size() == 1) return "they are all one neuron's";
  if (axons.size() == 1) return "they all join the same two particles";

  std::multiset<std::uint64_t> weights;
  for (const auto& axon : axons) weights.insert(axon.totals.weight);
  if (*weights.rbegin() > sum_of(shares, std::identity()) - *shares.rbegin())
    return "one neuron's total is so large that it must have a part in the heaviest axon";
  const auto matches_one = [&](std::uint64_t share) {
    return shares.count(share) == 1 && weights.count(share) == 1;
  };
  if (shares == weights && std::ranges::any_of(shares, matches_one))
    return "a neuron's total matches the weight of just one axon";
  return std::nullopt;
}

}  // namespace

LinkNote LinkNote::decode(ByteView bytes) {
  ByteReader in(bytes);
  return {in.u64(), in.u64(), std::int64_t{in.u8()} - 1, in.u64(), in.fixed<Digest>()};
}

void LinkNote::encode(ByteWriter& out) const {
  out.u64(axon);
  out.u64(amount);
  out.u8(static_cast<std::uint8_t>(valence + 1));
  out.u64(time);
  out.raw(blinding);
}

Sealed Sealed::decode(const HashSuite& suite, ByteView bytes) {
  auto sealed = decode_fields<Sealed>(bytes);
  require_ascending(sealed.signals);
  require_ascending(sealed.neurons, &SealedNeuron::id);
  require(sealed.neurons.size() <= sealed.signals.size(), "it has more neurons than signals");
  for (const SealedNeuron& neuron : sealed.neurons)
    require(neuron.staked > 0 || neuron.released > 0, "it lists a neuron that does nothing");
  check_links(suite, sealed);
  check_spends(sealed);
  return sealed;
}

std::optional<std::string> Sealed::exposure() const {
  std::multiset<std::uint64_t> stakes;
  std::multiset<std::uint64_t> refunds;
  for (const SealedNeuron& neuron : neurons) {
    if (neuron.staked > 0) stakes.insert(neuron.staked);
    if (neuron.released > 0) refunds.insert(neuron.refunded);
  }
  std::optional<std::string> found = exposure_of(stakes, axons);
  return found || !spends ? found : exposure_of(refunds, spends->withdrawals);
}

}  // namespace bbg
