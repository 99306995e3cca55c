#include <map>

#include "bbg/base/sort.h"
#include "bbg/succinct/succinct_archive.h"
#include "bbg/succinct/succinct_layout.h"
#include "bbg/succinct/triple_ring.h"
#include "bbg/succinct/value_table.h"
#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

using Triple = TripleRing::Triple;

/// Each fact brings at most three values, and their numbers must fit in 32 bits.
constexpr std::size_t max_facts_and_labels = std::size_t{1} << 30;

/// Merges `labels`, and returns the ids that a query can find by name, ascending. These need have no facts.
std::vector<Id> merge_and_list_attributes(LargeVector<LabelledId>& labels) {
  std::vector<LabelledId> candidates;
  std::ranges::copy_if(labels, std::back_inserter(candidates), [](const LabelledId& each) {
    return !each.label.name.empty() && !each.label.names_entity();
  });
  merge_labels(labels);
  std::vector<Id> ids;
  for (const auto& [id, label] : candidates) {
    if (label_in(labels, id)->name == label.name) ids.push_back(id);
  }
  sort_distinct(ids);
  return ids;
}

struct Numbering {
  Numbering(std::span<const Trible> facts, std::span<const Id> more_ids) {
    LargeVector<Value> mentions;
    const auto mention = [&](const Value& value) {
      mentions.push_back(value);
      return static_cast<std::uint32_t>(mentions.size() - 1);
    };
    std::map<Id, std::uint32_t> attributes;
    triples.reserve(facts.size());
    for (const Trible* previous = nullptr; const Trible& fact : facts) {
      const bool is_same_entity = previous != nullptr && previous->entity == fact.entity;
      const auto [attribute, is_new] = attributes.try_emplace(fact.attribute);
      if (is_new) attribute->second = mention(id_value(fact.attribute));
      triples.push_back({is_same_entity ? triples.back()[0] : mention(id_value(fact.entity)),
                         attribute->second, mention(fact.value)});
      previous = &fact;
    }
    for (const Id& id : more_ids) mention(id_value(id));

    LargeVector<std::uint32_t> numbers(mentions.size());
    for (const std::uint32_t i : order_of<Value>(mentions)) {
      if (values.empty() || values.back() != mentions[i]) values.push_back(mentions[i]);
      numbers[i] = static_cast<std::uint32_t>(values.size() - 1);
    }
    for (Triple& triple : triples) {
      for (std::uint32_t& field : triple) field = numbers[field];
    }
  }

  [[nodiscard]] std::uint32_t number_of(const Id& id) const {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(values, id_value(id)) - values.begin());
  }

  LargeVector<Value> values;  ///< Ascending.
  LargeVector<Triple> triples;
};

/// The record of each value. The records point into `numbering` and `labels`, which must outlive them.
class Records {
 public:
  Records(const Numbering& numbering, std::span<const LabelledId> labels, BlobSource& strings)
      : all_(numbering.values.size()) {
    for (std::size_t number = 0; number < all_.size(); ++number)
      describe(number, numbering.values[number], labels);
    std::map<std::uint32_t, bool> holds_long_strings;
    for (const auto& [entity, attribute, value] : numbering.triples) {
      ValueRecord& record = all_[value];
      if (record.kind != RecordKind::bare) continue;
      // The values of one attribute resemble each other.
      record.family = attribute;
      const auto [holds, is_new] = holds_long_strings.try_emplace(attribute);
      if (is_new) {
        const Label* label = label_in(labels, read_id_value(numbering.values[attribute]));
        holds->second = label != nullptr && label->holds_long_strings();
      }
      if (!holds->second) continue;
      Blob text = strings.get(numbering.values[value].as<Handle>(), "the long string");
      record = {RecordKind::long_string, attribute, text.bytes};
      if (owners_.empty() || owners_.back() != text.owner) owners_.push_back(std::move(text.owner));
    }
  }

  [[nodiscard]] std::span<const ValueRecord> all() const { return all_; }

 private:
  void describe(std::size_t number, const Value& value, std::span<const LabelledId> labels) {
    const std::optional<Id> id = ValueCodec<Id>::decode(value);
    const Label* label = id ? label_in(labels, *id) : nullptr;
    if (label == nullptr) {
      all_[number].content = ByteView(value).first(as_text(value).find_last_not_of('\0') + 1);
    } else if (label->names_entity()) {
      if (id_of({label->name}) != id)
        fail(ErrorKind::invalid_input, "id:", *id, " does not derive from the name in its label");
      all_[number] = {RecordKind::entity_name, 0, as_bytes(label->name)};
    } else {
      ByteWriter content;
      content.raw(*id);
      label->encode(content);
      all_[number] = {RecordKind::labelled_id, 0, encoded_labels_.emplace_back(content.copy())};
    }
  }

  std::vector<ValueRecord> all_;
  std::deque<Bytes> encoded_labels_;
  std::vector<std::shared_ptr<const void>> owners_;
};

}  // namespace

ByteWriter write_succinct_archive(std::span<const Trible> facts, LargeVector<LabelledId> labels,
                                  BlobSource& strings, unsigned threads) {
  if (facts.size() + labels.size() > max_facts_and_labels) {
    fail(ErrorKind::invalid_input, "an archive holds at most ", max_facts_and_labels,
         " facts and names; select fewer commits");
  }
  std::ignore = blame_malformed(ErrorKind::invalid_input, "cannot archive the tribles",
                                [&] { return read_simple_archive(std::as_bytes(facts)); });
  const std::vector<Id> attributes = merge_and_list_attributes(labels);
  const Numbering numbering(facts, attributes);
  const auto value_count = static_cast<std::uint32_t>(numbering.values.size());

  std::vector<std::uint64_t> by_name(attributes.size());
  std::ranges::transform(attributes, by_name.begin(), [&](const Id& id) {
    return succinct::name_entry(succinct::digest_of_name(label_in(labels, id)->name),
                                numbering.number_of(id));
  });
  std::ranges::sort(by_name);

  auto [eav, ave, vea] = TripleRing::write(numbering.triples, value_count);
  auto table = ValueTable::write(numbering.values, Records(numbering, labels, strings).all(), threads);
  const std::array<std::vector<std::uint64_t>, succinct::part_kinds> parts{
      std::move(eav),          std::move(ave),        std::move(vea),          std::move(table.keys),
      std::move(table.places), std::move(table.ends), std::move(table.blocks), EliasFano::write(by_name)};

  std::vector<std::uint64_t> body{facts.size(), value_count, table.block_count, by_name.size()};
  for (const auto& part : parts) body.push_back(part.size());
  for (const auto& part : parts) body.insert(body.end(), part.begin(), part.end());
  return write_pages(succinct::format, body);
}

}  // namespace bbg
