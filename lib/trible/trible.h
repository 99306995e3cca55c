// The 64-byte fact: an entity, an attribute and a value.
#pragma once

#include "bbg/base/bytes.h"

namespace bbg {

/// Names an entity or an attribute. All zeros is not an id.
using Id = FixedBytes<16, struct IdTag>;

/// 32 bytes whose meaning is given by the attribute's schema.
using Value = FixedBytes<32, struct ValueTag>;

/// The BLAKE3 digest of a blob's stored bytes, under every hash suite.
using Handle = FixedBytes<32, struct HandleTag>;

struct Trible {
  Id entity;
  Id attribute;
  Value value;

  auto operator<=>(const Trible&) const = default;
};

static_assert(sizeof(Trible) == 64 && alignof(Trible) == 1);

/// An id written in source code. Bad digits do not compile.
consteval Id id_from_hex(std::string_view hex) {
  return Id::from_hex(hex).value();
}

}  // namespace bbg
