// Schemas, found by id or by name. Threads may share a registry that none of them adds to.
#pragma once

#include <algorithm>
#include <memory>

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/trible/trible.h"

namespace bbg {

template <class Schema>
class Registry {
 public:
  /// Throws `invalid_input` if the id or the name is missing or taken.
  void add(std::shared_ptr<const Schema> schema) {
    if (!schema || schema->id() == Id() || schema->name().empty()) {
      fail(ErrorKind::invalid_input, "a schema needs an id and a name");
    }
    if (find(schema->id()))
      fail(ErrorKind::invalid_input, "there is already a schema with id ", schema->id());
    if (find(schema->name())) {
      fail(ErrorKind::invalid_input, "there is already a schema named ", quote(schema->name()));
    }
    schemas_.push_back(std::move(schema));
  }

  /// The schema with this id or name, or null if there is none.
  [[nodiscard]] const Schema* find(const Id& id) const { return find_by(&Schema::id, id); }
  [[nodiscard]] const Schema* find(std::string_view name) const { return find_by(&Schema::name, name); }

  /// In the order that they were added.
  [[nodiscard]] std::span<const std::shared_ptr<const Schema>> all() const { return schemas_; }

 private:
  template <class Property, class Wanted>
  [[nodiscard]] const Schema* find_by(Property property, const Wanted& wanted) const {
    const auto found = std::ranges::find(schemas_, wanted, property);
    return found == schemas_.end() ? nullptr : found->get();
  }

  std::vector<std::shared_ptr<const Schema>> schemas_;
};

}  // namespace bbg
