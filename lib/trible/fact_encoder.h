// Turns facts into tribles. An entity's id derives from its name, and an attribute's from its name and
// the kind of its values, as in the Rust crate.
#pragma once

#include <unordered_map>

#include "bbg/trible/fact_change.h"
#include "bbg/trible/label.h"
#include "bbg/trible/values/value_schema.h"

namespace bbg {

/// The schema and the value that a string is stored as: inline if it fits, and otherwise by handle.
[[nodiscard]] std::pair<Id, Value> string_value(std::string_view text);

class FactEncoder final : public FactSink {
 public:
  /// Facts may refer to the blobs in `existing`. Keeps references to `existing` and `schemas`.
  explicit FactEncoder(BlobSource& existing, const SchemaRegistry& schemas = SchemaRegistry::builtin())
      : existing_(existing), schemas_(schemas) {}

  void add(const Fact& fact) override { change_.content.push_back(encode(fact)); }
  /// Keeps the labels and blobs of `fact`, and returns its trible without adding that.
  [[nodiscard]] Trible encode(const Fact& fact);

  /// Adds the facts (name, "content", the blob) and (name, "size", its size).
  void add_file(std::string_view name, Blob blob);

  /// Adds a trible as it is, along with any existing blob that its value is the handle of.
  void add_trible(const Trible& trible);

  /// How many facts refer to a file that is not there.
  [[nodiscard]] std::size_t missing_files() const { return missing_files_; }

  /// Returns all that was added, sorted. The encoder cannot be used afterwards.
  [[nodiscard]] FactChange finish();

 private:
  [[nodiscard]] Id entity_id(const Name& name);
  [[nodiscard]] Id attribute_id(const Name& name, const Id& schema, const Term& term);
  [[nodiscard]] std::pair<Id, Value> value_of(const Term& term);
  [[nodiscard]] std::pair<Id, Value> parsed_value(const ValueSchema* schema, const Term& term);
  bool attach(const Handle& handle);

  BlobSource& existing_;
  const SchemaRegistry& schemas_;
  FactChange change_;
  std::size_t missing_files_ = 0;

  std::string subject_;  ///< The last entity's name, since facts about one tend to come together.
  Id subject_id_;
  LargeVector<Handle> entity_names_;
  std::unordered_map<std::string, Id> attributes_;
  std::string attribute_key_;
};

}  // namespace bbg
