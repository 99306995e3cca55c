#include "bbg/trible/entity_record.h"

#include "bbg/base/codec.h"
#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

namespace bbg {

Id derive_id(ByteView pairs) {
  return Id::load(handle_of(pairs).data() + Handle::size() - Id::size());
}

EntityRecord EntityRecord::read(ByteView blob) {
  const std::span<const Trible> tribles = read_simple_archive(blob);
  if (tribles.empty() || tribles.front().entity != tribles.back().entity) {
    fail(ErrorKind::malformed, "it does not describe exactly one entity");
  }
  EntityRecord record;
  for (const Trible& trible : tribles) record.add(trible.attribute, trible.value);
  return record;
}

void EntityRecord::remove(const Id& attribute) {
  std::erase_if(pairs_, [&](const auto& pair) { return pair.first == attribute; });
}

std::vector<Value> EntityRecord::all(const Id& attribute) const {
  std::vector<Value> values;
  for (auto pair = pairs_.lower_bound({attribute, {}}); pair != pairs_.end() && pair->first == attribute;
       ++pair) {
    values.push_back(pair->second);
  }
  return values;
}

std::optional<Value> EntityRecord::find_value(const Id& attribute) const {
  const std::vector<Value> values = all(attribute);
  if (values.size() > 1) fail(ErrorKind::malformed, "attribute ", attribute, " has several values");
  return values.empty() ? std::nullopt : std::optional(values.front());
}

Value EntityRecord::get_value(const Id& attribute, std::string_view what) const {
  const std::optional<Value> value = find_value(attribute);
  if (!value) fail(ErrorKind::malformed, "it has no ", what);
  return *value;
}

Bytes EntityRecord::pair_bytes() const {
  ByteWriter out;
  for (const auto& [attribute, value] : pairs_) {
    out.raw(attribute);
    out.raw(value);
  }
  return out.copy();
}

Bytes EntityRecord::write() const {
  const Id entity = derived_id();
  std::vector<Trible> tribles;
  tribles.reserve(pairs_.size());
  for (const auto& [attribute, value] : pairs_) tribles.push_back({entity, attribute, value});
  return write_simple_archive(std::move(tribles));
}

}  // namespace bbg
