// What a graph source indexes and how, as the `config` of its nameservice record holds it.
#pragma once

#include "bbg/text/json_value.h"

namespace bbg {

enum class SourceType { bm25, hnsw, lattice };
enum class Metric { cosine, l2 };

/// Throws `invalid_input`.
[[nodiscard]] SourceType source_type_named(std::string_view name);
[[nodiscard]] std::string_view name_of(SourceType type);

/// As the nameservice knows it, such as `f:Bm25Index`.
[[nodiscard]] std::string_view registered_name_of(SourceType type);
/// Nothing for the source of another program.
[[nodiscard]] std::optional<SourceType> source_type_registered_as(std::string_view name);

inline constexpr std::size_t max_dimensions = 16384;

struct Bm25Settings {
  double k1 = 1.2;
  double b = 0.75;
  bool stem = false;
};

struct HnswSettings {
  Metric metric = Metric::cosine;
  std::size_t dimensions = 0;  ///< 0 leaves it to the first vector.
  std::size_t m = 16;
  std::size_t ef_construction = 128;
  std::size_t ef = 128;
};

struct SourceConfig {
  SourceType type = SourceType::bm25;
  std::optional<std::vector<std::string>> fields;  ///< Attributes; nothing stands for all.
  bool particles = false;
  Bm25Settings bm25;
  HnswSettings hnsw;

  /// What is left out takes its default, and unknown keys are ignored. Throws `invalid_input`.
  [[nodiscard]] static SourceConfig of(SourceType type, const Json& json);

  /// Every key that its type has.
  [[nodiscard]] Json json() const;
  /// Only those that shape the stored index. The others can change without a rebuild.
  [[nodiscard]] Json layout() const;
};

}  // namespace bbg
