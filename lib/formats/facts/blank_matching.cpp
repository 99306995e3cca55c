#include "bbg/formats/facts/blank_matching.h"

#include "bbg/crypto/blake3.h"
#include "bbg/formats/blanks/equal_components.h"
#include "bbg/formats/blanks/similar_nodes.h"
#include "bbg/formats/facts/blank_nodes.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

using blanks::BlankNames;

/// The name that the metadata of `change` gives to an entity, or the empty text.
std::string_view entity_name_in(FactChange& change, const Id& id) {
  const auto label = std::ranges::lower_bound(change.metadata, Trible{id, attribute::name, {}});
  if (label == change.metadata.end() || label->entity != id || label->attribute != attribute::name) return {};
  const std::optional<Blob> name = change.blobs.find(label->value.as<Handle>());
  if (!name) return {};
  // Attributes have names too, but their ids derive from more. Only a name that could be blank is worth a
  // hash.
  const std::string_view text = as_text(name->bytes);
  const bool could_be_blank = text.starts_with(blanks::blank_prefix) || starts_with_shortened_stem(text);
  return !could_be_blank || named_id(name->handle) == id ? text : std::string_view();
}

/// The blank nodes of both versions.
struct BothBlankNames {
  BothBlankNames(FactChange& change, std::span<const Trible> current_facts,
                 const LabelLookup& current_labels) {
    const std::vector<Id> entities = blanks::entities_in(change.content);
    incoming = blanks::find_blank_names(change.content, entities,
                                        [&](const Id& id) { return entity_name_in(change, id); });
    current = blanks::find_blank_names(
        current_facts, blanks::entities_in(current_facts), [&](const Id& id) -> std::string_view {
          if (const std::optional<std::size_t> place = incoming.place_of(id)) return incoming.names[*place];
          // If the change names a node by its id alone, no other node may be renamed to it.
          if (std::ranges::binary_search(entities, id)) return {};
          const Label* label = current_labels(id);
          return label != nullptr && label->names_entity() ? label->name : std::string_view();
        });
  }

  /// A name that neither version has, for a node whose own name went to another.
  [[nodiscard]] std::string unused_name(std::string name) const {
    for (;;) {
      name = concat(blanks::blank_prefix, short_digest(Blake3().hash(as_bytes(name)), 16), "_0");
      const Id id = id_of({name});
      if (!incoming.place_of(id) && !current.place_of(id)) return name;
    }
  }

  BlankNames incoming;
  BlankNames current;
};

/// The incoming nodes whose names change, with their new names.
BlankNames new_names(const BothBlankNames& names, const blanks::BlankGraph& graph,
                     const blanks::Partners& partners) {
  // Only a mutual match counts, so that not even a collision of hashes can give two nodes one name.
  const auto is_paired = [&](blanks::Node node) {
    return node != blanks::no_node && partners[node] != blanks::no_node && partners[node] != node &&
           partners[partners[node]] == node;
  };
  BlankNames renamed;
  for (blanks::Node node = 0; node < graph.first_side_size; ++node) {
    const blanks::Node namesake = graph.namesakes[node];
    if (is_paired(node) ? partners[node] == namesake : !is_paired(namesake)) continue;
    renamed.ids.push_back(names.incoming.ids[node]);
    renamed.names.push_back(is_paired(node) ? names.current.names[partners[node] - graph.first_side_size]
                                            : names.unused_name(names.incoming.names[node]));
  }
  return renamed;
}

/// Drops those of `texts` that nothing in `change` refers to, so that they are not stored.
void drop_unused_texts(FactChange& change, std::vector<Handle> texts) {
  std::ranges::sort(texts);
  std::vector<bool> is_used(texts.size());
  const auto place_of = [&](const Handle& handle) {
    const auto found = std::ranges::lower_bound(texts, handle);
    return found != texts.end() && *found == handle ? static_cast<std::size_t>(found - texts.begin())
                                                    : SIZE_MAX;
  };
  for (const Tribles* tribles : {&change.content, &change.metadata}) {
    for (const Trible& trible : *tribles) {
      const std::size_t place =
          could_be_handle(trible.value) ? place_of(trible.value.as<Handle>()) : SIZE_MAX;
      if (place != SIZE_MAX) is_used[place] = true;
    }
  }
  BlobBuffer kept;
  for (const Blob& blob : change.blobs.blobs()) {
    const std::size_t place = place_of(blob.handle);
    if (place == SIZE_MAX || is_used[place]) kept.put(blob);
  }
  change.blobs = std::move(kept);
}

void rename_entities(FactChange& change, const BlankNames& renamed) {
  std::vector<Handle> old_names;
  std::erase_if(change.metadata, [&](const Trible& label) {
    if (label.attribute != attribute::name || !renamed.place_of(label.entity)) return false;
    old_names.push_back(label.value.as<Handle>());
    return true;
  });
  std::vector<Id> new_ids;
  for (const std::string& name : renamed.names) {
    const Handle handle = change.blobs.put(as_bytes(name));
    change.metadata.push_back({new_ids.emplace_back(named_id(handle)), attribute::name, handle.as<Value>()});
  }
  for (Trible& fact : change.content) {
    if (const std::optional<std::size_t> place = renamed.place_of(fact.entity)) fact.entity = new_ids[*place];
    const std::optional<Id> id = blanks::referenced_id(fact.value);
    if (const auto place = id ? renamed.place_of(*id) : std::nullopt) fact.value = id_value(new_ids[*place]);
  }
  sort_tribles(change.content);
  sort_tribles(change.metadata);
  drop_unused_texts(change, std::move(old_names));
}

}  // namespace

bool has_blank_nodes(FactChange& change) {
  // Reading the start of each text in order is much faster than looking up each entity's name.
  return std::ranges::any_of(change.blobs.blobs(), [&](const Blob& blob) {
    if (!as_text(blob.bytes).starts_with(blanks::blank_prefix)) return false;
    const Trible label{named_id(blob.handle), attribute::name, blob.handle.as<Value>()};
    return std::ranges::binary_search(change.metadata, label);
  });
}

void keep_blank_nodes(FactChange& incoming, std::span<const Trible> current,
                      const LabelLookup& current_labels, Reporter& reporter) {
  if (current.empty() || !has_blank_nodes(incoming)) return;
  const BothBlankNames names(incoming, current, current_labels);
  if (names.current.ids.empty()) return;

  const blanks::BlankGraph graph({incoming.content, names.incoming}, {current, names.current});
  blanks::Partners partners(graph.size, blanks::no_node);
  if (const std::size_t given_up = blanks::match_equal_components(graph, partners); given_up > 0) {
    reporter.warn(concat(counted(given_up, "blank node"),
                         " are too much alike to match with the old ones within the limit on work, so their "
                         "facts count as changed; give some of them names"));
  }
  blanks::match_similar_nodes(graph, partners);
  if (const BlankNames renamed = new_names(names, graph, partners); !renamed.ids.empty())
    rename_entities(incoming, renamed);
}

}  // namespace bbg
