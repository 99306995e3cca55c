#include "bbg/trible/values/value_schema.h"

#include "bbg/trible/values/float_text.h"
#include "bbg/trible/values/integer_text.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

/// Which values are valid and how they are spelled. Schemas that differ only in byte order share one.
struct Form {
  bool (*is_valid)(const Value&);
  std::string (*write)(const Value&);
  std::optional<Value> (*read)(std::string_view);
};

bool always_valid(const Value& /*value*/) {
  return true;
}

template <class T>
bool decodes_as(const Value& value) {
  return ValueCodec<T>::decode(value).has_value();
}

template <class T>
std::optional<Value> encoded(const std::optional<T>& item) {
  return item ? ValueCodec<T>::encode(*item) : std::nullopt;
}

std::string write_pair(Int128 first, std::string_view separator, Int128 second) {
  return concat(format_int128(first), separator, format_int128(second));
}

template <class Pair>
std::optional<Pair> read_pair(std::string_view text, std::string_view separator) {
  const std::size_t at = text.find(separator);
  if (at == std::string_view::npos) return std::nullopt;
  const std::optional<Int128> first = parse_int128(text.substr(0, at));
  const std::optional<Int128> second = parse_int128(text.substr(at + separator.size()));
  return first && second ? std::optional(Pair{*first, *second}) : std::nullopt;
}

constexpr Form hex_form{always_valid, [](const Value& value) { return value.hex(); }, Value::from_hex};

constexpr Form public_key_form{decodes_as<PublicKey>, hex_form.write,
                               [](std::string_view text) { return encoded(PublicKey::from_hex(text)); }};

constexpr Form id_form{decodes_as<Id>, [](const Value& value) { return from_value<Id>(value).hex(); },
                       [](std::string_view text) { return encoded(Id::from_hex(text)); }};

constexpr Form string_form{decodes_as<std::string>, from_value<std::string>, ValueCodec<std::string>::encode};

constexpr Form boolean_form{
    decodes_as<bool>,
    [](const Value& value) { return std::string(from_value<bool>(value) ? "true" : "false"); },
    [](std::string_view text) {
      return text == "true" || text == "false" ? ValueCodec<bool>::encode(text == "true") : std::nullopt;
    }};

constexpr Form unsigned_form{always_valid, format_uint256, parse_uint256};
constexpr Form signed_form{always_valid, format_int256, parse_int256};
constexpr Form f256_form{always_valid, format_f256, parse_f256};

constexpr Form f64_form{decodes_as<double>,
                        [](const Value& value) { return format_f64(from_value<double>(value)); },
                        [](std::string_view text) { return encoded(parse_f64(text)); }};

constexpr Form ratio_form{decodes_as<Ratio>,
                          [](const Value& value) {
                            const auto ratio = from_value<Ratio>(value);
                            return write_pair(ratio.numerator, "/", ratio.denominator);
                          },
                          [](std::string_view text) {
                            const std::optional<Int128> whole = parse_int128(text);
                            return encoded(whole ? Ratio{*whole, 1} : read_pair<Ratio>(text, "/"));
                          }};

constexpr Form interval_form{
    decodes_as<TaiInterval>,
    [](const Value& value) {
      const auto interval = from_value<TaiInterval>(value);
      return write_pair(interval.lower, "..", interval.upper);
    },
    [](std::string_view text) { return encoded(read_pair<TaiInterval>(text, "..")); }};

constexpr Form legacy_interval_form{always_valid,
                                    [](const Value& value) {
                                      const auto interval = std::bit_cast<TaiInterval>(value);
                                      return write_pair(interval.lower, "..", interval.upper);
                                    },
                                    [](std::string_view text) {
                                      const auto interval = read_pair<TaiInterval>(text, "..");
                                      return interval ? std::optional(std::bit_cast<Value>(*interval))
                                                      : std::nullopt;
                                    }};

/// Turns a schema's byte order into its form's, and back.
using Reorder = Value (*)(const Value&);

Value same_order(const Value& value) {
  return value;
}

struct Definition {
  std::string_view name;
  Id id;
  Form form;
  Reorder reorder = same_order;
};

constexpr std::array definitions{
    Definition{"GenId", schema_id::gen_id, id_form},
    Definition{"ShortString", schema_id::short_string, string_form},
    Definition{"Boolean", schema_id::boolean, boolean_form},
    Definition{"U256BE", schema_id::u256_be, unsigned_form},
    Definition{"U256LE", schema_id::u256_le, unsigned_form, reversed},
    Definition{"I256BE", schema_id::i256_be, signed_form},
    Definition{"I256LE", schema_id::i256_le, signed_form, reversed},
    Definition{"R256BE", schema_id::r256_be, ratio_form, halves_reversed},
    Definition{"R256LE", schema_id::r256_le, ratio_form},
    Definition{"F64", schema_id::f64, f64_form},
    Definition{"F256BE", schema_id::f256_be, f256_form},
    Definition{"F256LE", schema_id::f256_le, f256_form, reversed},
    Definition{"NsTAIInterval", schema_id::ns_tai_interval, interval_form},
    Definition{"LegacyNsTAIInterval", schema_id::legacy_ns_tai_interval, legacy_interval_form},
    Definition{"Blake3", schema_id::blake3_hash, hex_form},
    Definition{"Blake2b", schema_id::blake2b_hash, hex_form},
    Definition{"ED25519R", schema_id::ed25519_r, hex_form},
    Definition{"ED25519S", schema_id::ed25519_s, hex_form},
    Definition{"ED25519PublicKey", schema_id::ed25519_public_key, public_key_form},
    Definition{"LongString", schema_id::long_string_handle, hex_form},
    Definition{"SimpleArchive", schema_id::simple_archive_handle, hex_form},
    Definition{"Blob", schema_id::unknown_blob_handle, hex_form},
    Definition{"Unknown", schema_id::unknown, hex_form},
};

class BuiltinSchema final : public ValueSchema {
 public:
  explicit BuiltinSchema(const Definition& definition)
      : name_(definition.name), id_(definition.id), form_(definition.form), reorder_(definition.reorder) {}

  Id id() const override { return id_; }
  std::string_view name() const override { return name_; }

  bool is_valid(const Value& value) const override { return form_.is_valid(reorder_(value)); }

  std::string to_text(const Value& value) const override {
    if (!is_valid(value)) fail(ErrorKind::malformed, "value ", value, " is not a valid ", name());
    return form_.write(reorder_(value));
  }

  std::optional<Value> from_text(std::string_view text) const override {
    const std::optional<Value> value = form_.read(text);
    return value ? std::optional(reorder_(*value)) : std::nullopt;
  }

 private:
  std::string name_;
  Id id_;
  Form form_;
  Reorder reorder_;
};

}  // namespace

const SchemaRegistry& SchemaRegistry::builtin() {
  static const SchemaRegistry registry = [] {
    SchemaRegistry schemas;
    for (const Definition& definition : definitions) schemas.add(std::make_shared<BuiltinSchema>(definition));
    return schemas;
  }();
  return registry;
}

std::shared_ptr<const ValueSchema> make_handle_schema(std::string_view name, const Id& blob_schema) {
  return std::make_shared<BuiltinSchema>(
      Definition{name, handle_schema_id(blob_schema, schema_id::blake3_hash), hex_form});
}

}  // namespace bbg
