// What a blob's bytes mean: at run time by a BlobSchema, and at compile time by a BlobCodec.
#pragma once

#include "bbg/trible/values/registry.h"
#include "bbg/trible/values/value.h"

namespace bbg {

/// Immutable, so threads may share one.
class BlobSchema {
 public:
  virtual ~BlobSchema() = default;

  [[nodiscard]] virtual Id id() const = 0;
  [[nodiscard]] virtual std::string_view name() const = 0;
  /// Throws `malformed`, with the reason, unless `blob` follows the schema.
  virtual void check(ByteView blob) const = 0;
};

/// To add schemas of your own, copy `builtin()`.
class BlobSchemaRegistry : public Registry<BlobSchema> {
 public:
  /// LongString, SimpleArchive and Unknown.
  [[nodiscard]] static const BlobSchemaRegistry& builtin();
};

/// Specialise this for a type of your own. `encode` throws `invalid_input`, and `decode` `malformed`.
template <class T>
struct BlobCodec;

template <>
struct BlobCodec<std::string> {
  static constexpr Id handle_schema = schema_id::long_string_handle;
  static Bytes encode(std::string_view text);
  static std::string decode(ByteView blob);
};

class TribleSet;

template <>
struct BlobCodec<TribleSet> {
  static constexpr Id handle_schema = schema_id::simple_archive_handle;
  static Bytes encode(const TribleSet& set);
  static TribleSet decode(ByteView blob);
};

template <>
struct BlobCodec<Bytes> {
  static constexpr Id handle_schema = schema_id::unknown_blob_handle;
  static Bytes encode(ByteView bytes) { return to_bytes(bytes); }
  static Bytes decode(ByteView blob) { return to_bytes(blob); }
};

/// The handle of a blob that holds a T.
template <class T>
struct HandleOf {
  Handle handle;

  bool operator==(const HandleOf&) const = default;
};

template <class T>
struct ValueCodec<HandleOf<T>> {
  static constexpr const Id& schema = BlobCodec<T>::handle_schema;
  static constexpr std::string_view description = "a handle";
  static std::optional<Value> encode(const HandleOf<T>& typed) { return typed.handle.template as<Value>(); }
  static std::optional<HandleOf<T>> decode(const Value& value) { return HandleOf<T>{value.as<Handle>()}; }
};

template <class T>
HandleOf<T> put_blob(BlobBuffer& blobs, const T& item) {
  const auto bytes = std::make_shared<const Bytes>(BlobCodec<T>::encode(item));
  return {blobs.put(Blob{handle_of(*bytes), *bytes, bytes})};
}

/// Throws `damaged` if the blob is missing or does not hold a T.
template <class T>
[[nodiscard]] T get_blob(BlobSource& blobs, const HandleOf<T>& typed) {
  return blobs.read(typed.handle, "blob", BlobCodec<T>::decode);
}

}  // namespace bbg
