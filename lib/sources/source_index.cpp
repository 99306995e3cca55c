#include "bbg/sources/source_index.h"

namespace bbg {

std::unique_ptr<SourceIndex> SourceIndex::open(const SourceConfig& config, const Path& file,
                                               SourceAccess access) {
  if (config.type == SourceType::bm25) return open_text_index(config.bm25, file, access);
  if (config.type == SourceType::hnsw) return open_vector_index(config.hnsw, file, access);
  return open_lattice_index(file, access);
}

std::vector<std::string> columns_of(SourceType type) {
  if (type == SourceType::bm25) return {"e", "score"};
  if (type == SourceType::hnsw) return {"e", "score", "distance"};
  return {"e", "score", "a", "v", "role"};
}

std::string text_to_search(const ask::Datum& query, const ask::SearchOptions& options) {
  if (options.ef) fail(ErrorKind::invalid_input, "only an hnsw source takes ef");
  if (query.is_null() || query.is<ask::Datum::List>())
    fail(ErrorKind::invalid_input, "this source is searched by a text, not by ", query.mention());
  return query.is<std::string>() ? query.string() : query.text();
}

}  // namespace bbg
