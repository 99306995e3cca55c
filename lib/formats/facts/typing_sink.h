// Applies --typed and --type to facts that have no columns: those of JSON, RDF and the facts form.
#pragma once

#include <map>

#include "bbg/formats/facts/fact_sources.h"
#include "bbg/formats/facts/value_types.h"

namespace bbg {

/// Passes facts on to the sink of a reading, with the types that its options ask for.
class TypingSink final : public FactSink {
 public:
  /// Keeps a reference to `reading`.
  explicit TypingSink(const FactReading& reading);

  void add(const Fact& fact) override;
  /// Warns of each --type whose attribute no fact had.
  void warn_of_unused_types() const;

 private:
  struct Declaration {
    ValueType type;
    bool is_used = false;
  };

  [[nodiscard]] std::optional<ValueType> type_for(const Fact& fact);

  const FactReading& reading_;
  std::map<std::string_view, Declaration> declarations_;
  std::string buffer_;
};

}  // namespace bbg
