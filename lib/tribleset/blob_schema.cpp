#include "bbg/tribleset/blob_schema.h"

#include "bbg/trible/simple_archive.h"
#include "bbg/tribleset/trible_set.h"

namespace bbg {
namespace {

void check_utf8(std::string_view text, ErrorKind kind) {
  const std::size_t valid = valid_utf8_size(text);
  if (valid < text.size()) fail(kind, "a long string is not UTF-8 at offset ", valid);
}

class BuiltinBlobSchema final : public BlobSchema {
 public:
  using Check = void (*)(ByteView);

  BuiltinBlobSchema(std::string_view name, const Id& id, Check rule) : name_(name), id_(id), check_(rule) {}

  Id id() const override { return id_; }
  std::string_view name() const override { return name_; }
  void check(ByteView blob) const override { check_(blob); }

 private:
  std::string_view name_;
  Id id_;
  Check check_;
};

}  // namespace

const BlobSchemaRegistry& BlobSchemaRegistry::builtin() {
  static const BlobSchemaRegistry registry = [] {
    BlobSchemaRegistry schemas;
    const auto add = [&](std::string_view name, const Id& id, BuiltinBlobSchema::Check check) {
      schemas.add(std::make_shared<BuiltinBlobSchema>(name, id, check));
    };
    add("LongString", blob_schema_id::long_string,
        [](ByteView blob) { check_utf8(as_text(blob), ErrorKind::malformed); });
    add("SimpleArchive", blob_schema_id::simple_archive,
        [](ByteView blob) { (void)read_simple_archive(blob); });
    add("Unknown", blob_schema_id::unknown, [](ByteView /*blob*/) {});
    return schemas;
  }();
  return registry;
}

Bytes BlobCodec<std::string>::encode(std::string_view text) {
  check_utf8(text, ErrorKind::invalid_input);
  return to_bytes(as_bytes(text));
}

std::string BlobCodec<std::string>::decode(ByteView blob) {
  check_utf8(as_text(blob), ErrorKind::malformed);
  return std::string(as_text(blob));
}

Bytes BlobCodec<TribleSet>::encode(const TribleSet& set) {
  return set.to_archive();
}

TribleSet BlobCodec<TribleSet>::decode(ByteView blob) {
  return TribleSet::from_archive(blob);
}

}  // namespace bbg
