#include "bbg/repo/commits/checkout.h"

#include "bbg/repo/commits/history.h"
#include "bbg/trible/fact_decoder.h"

namespace bbg {
namespace {

/// Facts that agree in one field, and that field's name.
struct Group {
  std::string_view name;
  std::span<const Trible> facts;
};

std::vector<Group> groups_by_name(std::span<const Trible> facts, Id Trible::*field,
                                  std::span<const LabelledId> labels) {
  std::vector<Group> groups;
  for (auto start = facts.begin(); start != facts.end();) {
    const auto end =
        std::find_if(start, facts.end(), [&](const Trible& fact) { return fact.*field != (*start).*field; });
    const Label* label = label_in(labels, (*start).*field);
    groups.push_back({label != nullptr ? std::string_view(label->name) : "", {start, end}});
    start = end;
  }
  std::ranges::stable_sort(groups, {}, &Group::name);
  return groups;
}

}  // namespace

Tribles facts_of(BlobSource& blobs, std::span<const Commit> commits) {
  Tribles facts;
  for (const Commit& commit : commits) {
    const Commit::Archive content = Commit::read_archive(blobs, commit.content);
    facts.insert(facts.end(), content.tribles.begin(), content.tribles.end());
  }
  sort_tribles(facts);
  return facts;
}

Tribles facts_added(BlobSource& blobs, std::span<const Handle> before, const Handle& after) {
  Tribles facts = facts_of(blobs, commits_between(blobs, before, {&after, 1}));
  if (facts.empty()) return facts;
  // Two branches may have added the same fact.
  const Tribles old = facts_of(blobs, history_of(blobs, before));
  Tribles added;
  std::ranges::set_difference(facts, old, std::back_inserter(added));
  return added;
}

LargeVector<LabelledId> labels_of(BlobSource& blobs, std::span<const Handle> tips) {
  LargeVector<LabelledId> labels;
  for (const Commit& commit : history_of(blobs, tips)) commit.read_labels(blobs, labels);
  return labels;
}

void name_facts(BlobSource& blobs, std::span<const Handle> tips, std::span<const Trible> facts,
                FactSink& sink) {
  if (facts.empty()) return;
  LargeVector<LabelledId> labels = labels_of(blobs, tips);
  merge_labels(labels);

  FactDecoder decoder([&](const Id& id) { return label_in(labels, id); }, blobs);
  for (const Group& entity : groups_by_name(facts, &Trible::entity, labels)) {
    for (const Group& attribute : groups_by_name(entity.facts, &Trible::attribute, labels)) {
      for (const Trible& fact : attribute.facts) sink.add(decoder.decode(fact));
    }
  }
}

}  // namespace bbg
