// The ids by which tribles knows its schemas, and the ids that it derives from them.
#pragma once

#include "bbg/trible/trible.h"

namespace bbg {

/// The attributes that describe other attributes and entities.
namespace attribute {

inline constexpr Id name = id_from_hex("7FB28C0B48E1924687857310EE230414");
inline constexpr Id legacy_name = id_from_hex("2E26F8BA886495A8DF04ACF0ED3ACBD4");
inline constexpr Id value_schema = id_from_hex("213F89E3F49628A105B3830BD3A6612C");

}  // namespace attribute

namespace schema_id {

inline constexpr Id gen_id = id_from_hex("B08EE1D45EB081E8C47618178AFE0D81");
inline constexpr Id short_string = id_from_hex("2D848DB0AF112DB226A6BF1A3640D019");
inline constexpr Id boolean = id_from_hex("73B414A3E25B0C0F9E4D6B0694DC33C5");
inline constexpr Id u256_be = id_from_hex("DC3CFB719B05F019FB8101A6F471A982");
inline constexpr Id u256_le = id_from_hex("49E70B4DBD84DC7A3E0BDDABEC8A8C6E");
inline constexpr Id i256_be = id_from_hex("CE3A7839231F1EB390E9E8E13DAED782");
inline constexpr Id i256_le = id_from_hex("DB94325A37D96037CBFC6941A4C3B66D");
inline constexpr Id r256_be = id_from_hex("CA5EAF567171772C1FFD776E9C7C02D1");
inline constexpr Id r256_le = id_from_hex("0A9B43C5C2ECD45B257CDEFC16544358");
inline constexpr Id f64 = id_from_hex("C80A60F4A6F2FBA5A8DB2531A923EC70");
inline constexpr Id f256_be = id_from_hex("A629176D4656928D96B155038F9F2220");
inline constexpr Id f256_le = id_from_hex("D9A419D3CAA0D8E05D8DAB950F5E80F2");
inline constexpr Id ns_tai_interval = id_from_hex("2170014368272A2B1B18B86B1F1F1CB5");
inline constexpr Id legacy_ns_tai_interval = id_from_hex("675A2E885B12FCBC0EEC01E6AEDD8AA8");
inline constexpr Id blake3_hash = id_from_hex("4160218D6C8F620652ECFBD7FDC7BDB3");
inline constexpr Id blake2b_hash = id_from_hex("91F880222412A49F012BE999942E6199");
inline constexpr Id ed25519_r = id_from_hex("995A86FFC83DB95ECEAA17E226208897");
inline constexpr Id ed25519_s = id_from_hex("10D35B0B628E9E409C549D8EC1FB3598");
inline constexpr Id ed25519_public_key = id_from_hex("69A872254E01B4C1ED36E08E40445E93");
inline constexpr Id unknown = id_from_hex("4EC697E8599AC79D667C722E2C8BEBF4");

// handle_schema_id of a blob schema and blake3_hash.
inline constexpr Id long_string_handle = id_from_hex("C7F6BEDB2BB70DCD769EA439A43FB75B");
inline constexpr Id simple_archive_handle = id_from_hex("FF4C729BA012C2BB5595690B6200026F");
inline constexpr Id unknown_blob_handle = id_from_hex("1752F17FB067698896B5ACA70D5E4D59");

}  // namespace schema_id

namespace blob_schema_id {

inline constexpr Id long_string = id_from_hex("8B173C65B7DB601A11E8A190BD774A79");
inline constexpr Id simple_archive = id_from_hex("8F4A27C8581DADCBA1ADA8BA228069B6");
inline constexpr Id succinct_archive = id_from_hex("8FAD1D4C7F884B51BAA5D6C56B873E41");
inline constexpr Id unknown = id_from_hex("EAB14005141181B0C10C4B5DD7985F8D");

}  // namespace blob_schema_id

/// The value schema of handles that name blobs of `blob_schema` by a `hash_schema` digest.
[[nodiscard]] Id handle_schema_id(const Id& blob_schema, const Id& hash_schema);

/// The id that tribles gives an attribute that is declared by name.
[[nodiscard]] Id named_attribute_id(std::string_view name, const Id& value_schema);

}  // namespace bbg
