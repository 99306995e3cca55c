#include "bbg/repo/fact_listing.h"

#include "bbg/state/facts/fact_finder.h"
#include "bbg/state/facts/fact_keys.h"
#include "bbg/trible/fact_decoder.h"
#include "bbg/trible/values/value.h"

namespace bbg {

FactListing FactListing::all(StateReader& state) {
  FactListing listing;
  state.scan(Tree::facts_eav, KeyRange::starting_with({}),
             [&](ByteView key, ByteView) { listing.facts.push_back(trible_in(Tree::facts_eav, key)); });
  state.scan(Tree::labels, KeyRange::starting_with({}), [&](ByteView key, ByteView label) {
    listing.labels.push_back({Id::load(key.data()), Label::decode(label)});
  });
  return listing;
}

FactListing FactListing::around(StateReader& state, const HashSuite& suite, const Id& centre,
                                std::uint64_t depth) {
  FactListing listing;
  FactFinder finder(state, suite);
  const auto is_reference = [&](const Trible& fact) {
    return finder.schema_read_by(fact) == schema_id::gen_id;
  };
  std::set<Id> seen{centre};
  for (std::set<Id> ring{centre}; depth > 0 && !ring.empty(); --depth) {
    std::set<Id> next_ring;
    const auto reach = [&](const Id& entity) {
      if (seen.insert(entity).second) next_ring.insert(entity);
    };
    for (const Id& entity : ring) {
      finder.visit({Tree::facts_eav, to_bytes(entity)}, [&](const Trible& fact) {
        listing.facts.push_back(fact);
        if (is_reference(fact)) reach(read_id_value(fact.value));
      });
      finder.visit({Tree::facts_vea, to_bytes(id_value(entity))}, [&](const Trible& fact) {
        if (!is_reference(fact)) return;
        listing.facts.push_back(fact);
        reach(fact.entity);
      });
    }
    ring = std::move(next_ring);
  }
  sort_tribles(listing.facts);

  std::set<Id> named = std::move(seen);
  for (const Trible& fact : listing.facts) named.insert(fact.attribute);
  for (const Id& id : named) {
    if (const Label* label = finder.label_of(id)) listing.labels.push_back({id, *label});
  }
  return listing;
}

void FactListing::write(BlobSource& blobs, FactSink& sink) const {
  struct Place {
    std::string_view entity;
    std::string_view attribute;
    const Trible* fact;
  };
  const auto name_of = [this](const Id& id) {
    const Label* label = label_in(labels, id);
    return label != nullptr ? std::string_view(label->name) : std::string_view();
  };
  LargeVector<Place> order;
  order.reserve(facts.size());
  for (const Trible& fact : facts) order.push_back({name_of(fact.entity), name_of(fact.attribute), &fact});
  std::ranges::sort(order, {}, [](const Place& place) {
    return std::tie(place.entity, place.fact->entity, place.attribute, place.fact);
  });

  FactDecoder decoder([this](const Id& id) { return label_in(labels, id); }, blobs);
  for (const Place& place : order) sink.add(decoder.decode(*place.fact));
}

}  // namespace bbg
