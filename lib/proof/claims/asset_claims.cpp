// Claims about what neurons own or claim: records, coins, cards, names, locations and files.
#include "bbg/merkle/mmr.h"
#include "bbg/proof/claims/question.h"
#include "bbg/state/assets/asset_leaves.h"
#include "bbg/state/ledger.h"
#include "bbg/state/records/spent_records.h"

namespace bbg {
namespace {

/// A record is asked for by its commitment, or if it is private also by its opening.
struct WantedRecord {
  explicit WantedRecord(const Question& question)
      : digest(question.hash(0)), if_opening(Opening{digest, true}.leaf(question.suite())) {}

  [[nodiscard]] bool matches(const RecordLeaf& leaf) const {
    return leaf.commitment == digest || leaf.is_same_record(if_opening);
  }
  [[nodiscard]] bool opens(const RecordLeaf& leaf) const {
    return !leaf.is_private || leaf.is_same_record(if_opening);
  }

  Digest digest;
  RecordLeaf if_opening;
};

Rows record(const Question& question) {
  Rows result{{{"commitment"}, {"position"}, {"private"}, {"spent"}}};
  if (question.hint.empty()) {
    if (!find_record(question).empty()) fail(ErrorKind::malformed, "it lacks the record's position");
    return result;
  }
  const WantedRecord wanted(question);
  const auto leaf = question.hint.size() == sizeof(MmrKey)
                        ? question.state.leaf<RecordLeaf>(Tree::cyberlinks, question.hint)
                        : std::nullopt;
  if (!leaf || !wanted.matches(*leaf)) fail(ErrorKind::malformed, "the record is not where it says");

  const std::uint64_t position = mmr_position(question.hint);
  Cell spent = std::monostate();
  if (wanted.opens(*leaf)) {
    const Ledger ledger = Ledger::read(question.state);
    SpentBits bits(question.state, ledger.windowed_records());
    spent = SpentRecords(question.state, bits, question.suite(), ledger)
                .has({wanted.digest, leaf->is_private}, position);
  }
  result.rows.push_back({leaf->commitment.hex(), position, leaf->is_private, spent});
  return result;
}

Rows coin(const Question& question) {
  Rows result{{{"symbol"}, {"coin", true}, {"supply"}, {"burned"}, {"cap"}, {"authority"}}};
  const Cid id = question.particle(0);
  if (const auto leaf = question.state.leaf<CoinLeaf>(Tree::coins, id)) {
    const CreateCoin& terms = leaf->terms;
    result.rows.push_back(
        {terms.symbol, id.hex(), leaf->supply, leaf->burned, terms.cap, terms.authority.hex()});
  }
  return result;
}

void add_target(Row& row, const CardLeaf& card, const HashSuite& suite) {
  if (!card.target) return row.resize(row.size() + 2, std::monostate());
  row.insert(row.end(), {card.target->ref().spelling(), card.target->ref().id(suite).hex()});
}

Rows card(const Question& question) {
  Rows result{{{"content"}, {"card", true}, {"owner"}, {"metadata"}, {"target"}, {"target_cid", true}}};
  const Cid id = question.particle(0);
  if (const auto leaf = question.state.leaf<CardLeaf>(Tree::cards, id)) {
    result.rows.push_back({leaf->content.ref().spelling(), id.hex(), leaf->owner.hex(), leaf->metadata});
    add_target(result.rows.back(), *leaf, question.suite());
  }
  return result;
}

Rows name(const Question& question) {
  Rows result{{{"name"}, {"card", true}, {"owner"}, {"target"}, {"target_cid", true}}};
  const Cid id = name_card(question.suite(), question.claim.argument(0));
  if (const auto leaf = question.state.leaf<CardLeaf>(Tree::cards, id)) {
    result.rows.push_back({question.claim.argument(0), id.hex(), leaf->owner.hex()});
    add_target(result.rows.back(), *leaf, question.suite());
  }
  return result;
}

Rows no_locations() {
  return {{{"neuron"}, {"lat"}, {"lon"}, {"time"}, {"signal", true}}};
}

Row row_of(const NeuronId& neuron, const LocationLeaf& leaf) {
  return {neuron.hex(), Number{degrees_text(leaf.point.latitude)}, Number{degrees_text(leaf.point.longitude)},
          leaf.time, leaf.signal.hex()};
}

Rows location(const Question& question) {
  Rows result = no_locations();
  const auto neuron = question.hash(0).as<NeuronId>();
  if (const auto leaf = question.state.leaf<LocationLeaf>(Tree::locations, neuron))
    result.rows.push_back(row_of(neuron, *leaf));
  return result;
}

Rows locations_in_box(const Question& question) {
  const Claim& claim = question.claim;
  const std::int64_t south = parse_latitude(claim.argument(0));
  const std::int64_t west = parse_longitude(claim.argument(1));
  const std::int64_t north = parse_latitude(claim.argument(2));
  const std::int64_t east = parse_longitude(claim.argument(3));

  Rows result = no_locations();
  const auto scan = [&](std::int64_t band, std::int64_t from, std::int64_t to) {
    const auto range = KeyRange::between(place_prefix({band, from}), place_prefix({band, to}));
    question.state.scan(Tree::places, range, [&](ByteView key, ByteView value) {
      const LocationLeaf leaf = LocationLeaf::decode(value);
      if (leaf.point.latitude >= south && leaf.point.latitude <= north)
        result.rows.push_back(row_of(NeuronId::load(key.last(NeuronId::size()).data()), leaf));
    });
  };
  const std::int64_t first_band = south - (south + Coordinates::max_latitude) % Coordinates::degree;
  for (std::int64_t band = first_band; band <= north; band += Coordinates::degree) {
    if (west > east) scan(band, -Coordinates::max_longitude, east);
    scan(band, west, west > east ? Coordinates::max_longitude : east);
  }
  std::sort(result.rows.begin(), result.rows.end());
  return result;
}

Rows file(const Question& question) {
  Rows result{{{"cid"}, {"size"}, {"shares_root", true}, {"body", true}, {"publisher"}}};
  const Cid id = question.particle(0);
  if (const auto leaf = question.state.leaf<FileLeaf>(Tree::files, id)) {
    const FileCommitment& file = leaf->commitment;
    result.rows.push_back(
        {id.hex(), file.size, file.shares_root.hex(), file.body.hex(), leaf->publisher.hex()});
  }
  return result;
}

}  // namespace

// Without its position, only the whole list can show that a record is absent.
Bytes find_record(const Question& question) {
  const WantedRecord wanted(question);
  Bytes found;
  question.state.scan(Tree::cyberlinks, KeyRange::starting_with({}), [&](ByteView key, ByteView value) {
    if (found.empty() && wanted.matches(RecordLeaf::decode(value))) found = to_bytes(key);
  });
  return found;
}

std::span<const ClaimKind> asset_claims() {
  using enum Parameter;
  static const auto kinds = std::to_array<ClaimKind>({
      {.name = "record",
       .usage = "COMMITMENT",
       .meaning = "where a record of a wallet is, and whether it is spent",
       .parameters = {hash},
       .evaluate = record,
       .takes_hint = true},
      {"coin", "D", "the supply and terms of the coin with this symbol or id", {id}, coin},
      {"card", "ID", "who owns the card with this content or id", {id}, card},
      {"name", "NAME", "who owns a name, and what it stands for", {label}, name},
      {"location", "N", "where the author N claims to be", {hash}, location},
      {"locations",
       "S W N E",
       "all claimed locations in a box of degrees",
       {latitude, longitude, latitude, longitude},
       locations_in_box},
      {"file", "P", "the size and shares of a file", {id}, file},
  });
  return kinds;
}

}  // namespace bbg
