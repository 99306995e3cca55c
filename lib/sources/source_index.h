// The file behind a graph source. One thread uses it at a time. Damage in it is thrown as `malformed`.
#pragma once

#include <memory>

#include "bbg/ask/search.h"
#include "bbg/crypto/digest.h"
#include "bbg/sources/config.h"
#include "bbg/system/file.h"

namespace bbg {

/// A fact, or the text of a particle. Names are spelled as a query spells them.
struct SourceEntry {
  Digest key;  ///< The same whenever this one comes again, and for no other.
  std::string_view entity;
  std::string_view attribute;  ///< Empty for a particle.
  std::string_view value;
};

enum class SourceAccess { create, update, read };

class SourceIndex {
 public:
  virtual ~SourceIndex() = default;

  /// Only one process at a time may create or update a file. Any number may read it meanwhile.
  [[nodiscard]] static std::unique_ptr<SourceIndex> open(const SourceConfig& config, const Path& file,
                                                         SourceAccess access);

  /// What the last `save` was given.
  [[nodiscard]] virtual std::string note() = 0;

  /// False if it has the entry already. Throws `invalid_input` if it cannot use it.
  virtual bool add(const SourceEntry& entry) = 0;

  /// Stores the note and all that was added, or else neither. Nothing may be added afterwards.
  virtual void save(std::string_view note) = 0;

  /// As Searchable::find.
  [[nodiscard]] virtual std::vector<ask::Datum::List> find(const ask::Datum& query,
                                                           const ask::SearchOptions& options) = 0;
};

/// Of the rows that `find` gives.
[[nodiscard]] std::vector<std::string> columns_of(SourceType type);

[[nodiscard]] std::unique_ptr<SourceIndex> open_text_index(const Bm25Settings& settings, const Path& file,
                                                           SourceAccess access);
[[nodiscard]] std::unique_ptr<SourceIndex> open_vector_index(const HnswSettings& settings, const Path& file,
                                                             SourceAccess access);
[[nodiscard]] std::unique_ptr<SourceIndex> open_lattice_index(const Path& file, SourceAccess access);

/// How many hits a ranked search gives unless it is told.
inline constexpr std::size_t usual_hits = 10;

/// The query of a source that is searched by text. Throws `invalid_input` for a list, for null, and for an
/// option that only vectors have.
[[nodiscard]] std::string text_to_search(const ask::Datum& query, const ask::SearchOptions& options);

}  // namespace bbg
