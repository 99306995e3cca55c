#include "bbg/repo/overview.h"

#include "bbg/trible/fact_decoder.h"

namespace bbg {
namespace {

std::string_view type_of(const Label& attribute) {
  const ValueSchema& schema = schema_of(&attribute, SchemaRegistry::builtin());
  if (schema.id() == schema_id::gen_id) return "entity";
  if (schema.id() == schema_id::boolean) return "boolean";
  if (schema.id() != schema_id::short_string && schema.id() != schema_id::long_string_handle)
    return schema.name();
  return attribute.flavour == Flavour::number ? "number" : "string";
}

}  // namespace

Overview Overview::of(StateReader& state) {
  Overview overview{state.count({Tree::facts_eav, {}}), state.count({Tree::axons_out, {}}),
                    named_graphs(state)};
  std::set<Id> ids;
  state.scan(Tree::attributes, KeyRange::starting_with({}),
             [&](ByteView key, ByteView) { ids.insert(Id::load(&key[Digest::size()])); });
  for (const Id& id : ids) {
    const std::uint64_t count = state.count({Tree::facts_ave, to_bytes(id)});
    const std::optional<Label> label = state.leaf<Label>(Tree::labels, id);
    if (count == 0 || !label) continue;
    overview.attributes[{Name{label->name, id}.spelling(), std::string(type_of(*label)),
                         label->flavour == Flavour::typed ? label->qualifier : "",
                         label->flavour == Flavour::tagged ? label->qualifier : ""}] += count;
  }
  return overview;
}

}  // namespace bbg
