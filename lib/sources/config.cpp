#include "bbg/sources/config.h"

#include "bbg/base/text.h"
#include "bbg/formats/format_names.h"
#include "bbg/trible/fact.h"
#include "bbg/trible/values/float_text.h"

namespace bbg {
namespace {

constexpr FormatNames<SourceType, 3> source_types{{"bm25", "hnsw", "lattice"}};
constexpr FormatNames<SourceType, 3> registered_types{{"f:Bm25Index", "f:HnswIndex", "bbg:Lattice"}};
constexpr FormatNames<Metric, 2> metrics{{"cosine", "l2"}};

template <class Number>
void read_number(const Json& json, std::string_view key, Number least, Number most, Number& setting) {
  if (json[key].is_null()) return;
  const auto* written = json[key].get_if<Json::Number>();
  const std::optional<double> number = written != nullptr ? parse_f64(written->text) : std::nullopt;
  constexpr bool is_whole = std::integral<Number>;
  if (!number || *number < static_cast<double>(least) || *number > static_cast<double>(most) ||
      (is_whole && !json[key].as_whole())) {
    fail(ErrorKind::invalid_input, key, " is a ", is_whole ? "whole " : "", "number from ",
         static_cast<std::size_t>(least), " to ", static_cast<std::size_t>(most), ", not ",
         printable(json[key].text()));
  }
  setting = static_cast<Number>(*number);
}

std::optional<std::vector<std::string>> read_fields(const Json& json) {
  if (json["fields"].is_null()) return std::nullopt;
  std::vector<std::string> fields;
  for (const Json& field : json.array_at("fields")) {
    const std::string& name = fields.emplace_back(field.string("a field"));
    if (!Name::is_valid(name) || !is_utf8(name))
      fail(ErrorKind::invalid_input, "a field is the name of an attribute, not ", quote(name));
  }
  return fields;
}

void read_bm25(const Json& json, SourceConfig& config) {
  config.particles = json["particles"].is_null() ? !config.fields : json.flag_at("particles");
  config.bm25.stem = json.flag_at("stem");
  read_number(json, "k1", 0.0, 1000.0, config.bm25.k1);
  read_number(json, "b", 0.0, 1.0, config.bm25.b);
}

void read_hnsw(const Json& json, SourceConfig& config) {
  if (!config.fields)
    fail(ErrorKind::invalid_input, "an hnsw source needs fields: the attributes that hold its vectors");
  HnswSettings& settings = config.hnsw;
  if (const std::optional<std::string> name = json.find_string("metric")) {
    const std::optional<Metric> metric = metrics.find(ascii_lower(*name));
    if (!metric) fail(ErrorKind::invalid_input, "the metric is cosine or l2, not ", quote(*name));
    settings.metric = *metric;
  }
  read_number<std::size_t>(json, "dimensions", 1, max_dimensions, settings.dimensions);
  read_number<std::size_t>(json, "m", 2, 256, settings.m);
  read_number<std::size_t>(json, "ef_construction", 1, 100'000, settings.ef_construction);
  read_number<std::size_t>(json, "ef", 1, 100'000, settings.ef);
}

}  // namespace

SourceType source_type_named(std::string_view name) {
  const std::optional<SourceType> type = source_types.find(name);
  if (!type) fail(ErrorKind::invalid_input, "a source's type is bm25, hnsw or lattice, not ", quote(name));
  return *type;
}

std::string_view name_of(SourceType type) {
  return source_types.names.at(static_cast<std::size_t>(type));
}

std::string_view registered_name_of(SourceType type) {
  return registered_types.names.at(static_cast<std::size_t>(type));
}

std::optional<SourceType> source_type_registered_as(std::string_view name) {
  return registered_types.find(name);
}

SourceConfig SourceConfig::of(SourceType type, const Json& json) {
  return blame_malformed(ErrorKind::invalid_input, "its config", [&] {
    SourceConfig config{type, read_fields(json)};
    if (type == SourceType::bm25) read_bm25(json, config);
    if (type == SourceType::hnsw) read_hnsw(json, config);
    if (config.fields && config.fields->empty() && !config.particles)
      fail(ErrorKind::invalid_input, "a source with no fields would have nothing to index");
    return config;
  });
}

Json SourceConfig::layout() const {
  Json json = Json().set("fields", fields ? Json::array_of(*fields) : Json());
  if (type == SourceType::bm25) json.set("particles", particles).set("stem", bm25.stem);
  if (type == SourceType::hnsw) {
    json.set("metric", metrics.names.at(static_cast<std::size_t>(hnsw.metric)));
    json.set("dimensions", hnsw.dimensions == 0 ? Json() : Json(hnsw.dimensions));
    json.set("m", hnsw.m).set("ef_construction", hnsw.ef_construction);
  }
  return json;
}

Json SourceConfig::json() const {
  Json json = layout();
  if (type == SourceType::bm25)
    json.set("k1", Json::Number{format_f64(bm25.k1)}).set("b", Json::Number{format_f64(bm25.b)});
  if (type == SourceType::hnsw) json.set("ef", hnsw.ef);
  return json;
}

}  // namespace bbg
