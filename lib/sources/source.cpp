#include "bbg/sources/source.h"

#include "bbg/base/text.h"

namespace bbg {

bool Source::is_one(const Record& record) {
  return !record.meta.retracted && source_type_registered_as(record.meta.source_type.value_or(""));
}

Source Source::of(const Record& record) {
  const Meta& meta = record.meta;
  try {
    if (!is_one(record)) fail(ErrorKind::invalid_input, "it is not a live bm25, hnsw or lattice source");
    if (meta.dependencies.size() != 1) fail(ErrorKind::invalid_input, "it must depend on exactly one ledger");
    const SourceType type = source_type_registered_as(*meta.source_type).value();
    // Anyone may push an index, and one that bbg cannot read only means a rebuild.
    const Json& index = record.values[Concern::index].payload;
    const auto* commit = index["commit"].get_if<std::string>();
    return {meta.address,
            meta.dependencies.front(),
            SourceConfig::of(type, record.values[Concern::config].payload),
            meta.generation,
            record.values[Concern::status].payload,
            index["index_t"].as_whole().value_or(0),
            commit != nullptr ? Handle::from_hex(*commit) : std::nullopt};
  } catch (const Error& error) {
    fail(error.kind(), "cannot use ", quote(meta.address.text()), ": ", error.what());
  }
}

bool answers_for(const std::optional<Handle>& indexed, const Commit& commit) {
  return indexed ? *indexed == commit.id : commit.step && commit.step->t == 0;
}

}  // namespace bbg
