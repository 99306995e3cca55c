#include "bbg/trible/values/value_schema.h"

#include <nlohmann/json.hpp>

#include <fstream>

#include "bbg/trible/values/value.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

const ValueSchema& schema(std::string_view name) {
  return *SchemaRegistry::builtin().find(name);
}

std::string canonical(std::string_view name, std::string_view text) {
  const std::optional<Value> value = schema(name).from_text(text);
  return value ? schema(name).to_text(*value) : "(refused)";
}

/// `head`, then `fill` digits, then `tail`.
Value hex_value(const std::string& head, char fill = '0', const std::string& tail = "") {
  return Value::from_hex(head + std::string(64 - head.size() - tail.size(), fill) + tail).value();
}

/// Runs of the bytes at which encodings change, so that every schema meets valid and extreme values.
Value edgy_value(Random& random) {
  Value value;
  for (std::size_t at = 0; at < Value::size();) {
    const Bytes noise = random.bytes(32);
    const int fill = random.pick(std::array{0, 0, 0, 0xff, 0xff, 0x7f, 0x80, 0xf0, 1, -1, -1});
    const std::size_t end = std::min(at + random.pick(std::array{1UL, 1UL, 2UL, 8UL, 16UL, 32UL}), 32UL);
    for (; at < end; ++at) value.bytes[at] = fill < 0 ? noise[at] : static_cast<std::byte>(fill);
  }
  return value;
}

TEST(ValueSchemaTest, EveryValidValueSurvivesItsTextAndNoOtherHasOne) {
  for (const auto& each : SchemaRegistry::builtin().all()) {
    SCOPED_TRACE(each->name());
    Random random(1);
    int valid = 0;
    for (int i = 0; i < 1500; ++i) {
      const Value value = edgy_value(random);
      if (each->is_valid(value)) {
        ++valid;
        ASSERT_EQ(each->from_text(each->to_text(value)), value) << each->to_text(value);
      } else if (i % 16 == 0) {
        EXPECT_THAT(error_of(ErrorKind::malformed, [&] { (void)each->to_text(value); }),
                    HasSubstr(each->name()));
      }
    }
    EXPECT_GE(valid, 10);
  }
}

TEST(ValueSchemaTest, ValuesWrittenByTheRustCrateHaveTheirKnownTexts) {
  for (const auto& [file, interval] :
       {std::pair{"v0.46.4-merge", "NsTAIInterval"}, std::pair{"e2ab415f-linear", "LegacyNsTAIInterval"}}) {
    const std::optional<Path> path = shared_data(concat("piles/", file, ".json"));
    if (!path) GTEST_SKIP() << "piles/" << file << ".json is missing";
    const std::map<std::string, std::pair<std::string, std::string>> known{
        {"a4", {"U256BE", "258"}},
        {"a5", {"U256LE", "258"}},
        {"a6", {"I256BE", "-2"}},
        {"a7", {"I256LE", "-2"}},
        {"a8", {"R256BE", "-3/4"}},
        {"a9", {"R256LE", "-3/4"}},
        {"aa", {interval, "3908988837000000000..3908988838000000000"}},
        {"ac", {"Boolean", "true"}},
        {"ad", {"F64", "1.5"}}};
    std::set<std::string> seen;
    const nlohmann::json listing = nlohmann::json::parse(std::ifstream(*path));
    for (const auto& commit : listing.at("commits")) {
      for (const std::string trible : commit.at("content_tribles")) {
        const auto expected = known.find(trible.substr(32, 2));
        if (expected == known.end() || trible.substr(34, 2) != expected->first) continue;
        const auto& [name, text] = expected->second;
        const Value value = hex_value(trible.substr(64));
        EXPECT_EQ(schema(name).to_text(value), text);
        EXPECT_EQ(schema(name).from_text(text), value);
        seen.insert(name);
      }
    }
    EXPECT_GE(seen.size(), 7) << file;
  }
}

TEST(ValueSchemaTest, IntegersReachTheirLimitsAndNoFurther) {
  const std::string near_2_256 =
      "11579208923731619542357098500868790785326998466564056403945758400791312963993";
  const std::string near_2_255 =
      "5789604461865809771178549250434395392663499233282028201972879200395656481996";
  EXPECT_EQ(schema("U256BE").to_text(hex_value("", 'f')), near_2_256 + "5");
  EXPECT_EQ(schema("I256BE").to_text(hex_value("7", 'f')), near_2_255 + "7");
  EXPECT_EQ(schema("I256LE").to_text(hex_value("", '0', "80")), "-" + near_2_255 + "8");
  EXPECT_FALSE(schema("U256BE").from_text(near_2_256 + "6"));
  EXPECT_FALSE(schema("I256BE").from_text(near_2_255 + "8"));
  EXPECT_FALSE(schema("I256BE").from_text("-" + near_2_255 + "9"));
}

TEST(ValueSchemaTest, OtherSpellingsReadAsTheCanonicalOne) {
  const std::vector<std::array<std::string, 3>> cases{
      {"U256BE", "007", "7"},
      {"I256BE", "-0", "0"},
      {"R256BE", "-6/8", "-3/4"},
      {"R256LE", "5", "5/1"},
      {"R256LE", "0/9", "0/1"},
      {"GenId", std::string(32, 'A'), std::string(32, 'a')},
      {"LegacyNsTAIInterval", "2..-01", "2..-1"},
      {"F64", "-0.0", "-0"},
      {"F64", "1e20", "100000000000000000000"},
      {"F64", "1e21", "1e+21"},
      {"F64", "123.4560", "123.456"},
      {"F64", "1e-6", "0.000001"},
      {"F64", "0.00000015", "1.5e-7"},
      {"F64", "0x1p-1074", "5e-324"},
      {"F64", "-2e-324", "-0"},
      {"F64", "9007199254740993", "9007199254740992"},
      {"F64", "nan:FFF0000000000001", "nan:fff0000000000001"},
      {"F256BE", "-1.5", "-0x1.8p+0"},
      {"F256BE", "0.1", "0x1." + std::string(58, '9') + "ap-4"},
      {"F256BE", "1e-99999999", "0x0p+0"},
      {"F256BE", "2.25e-78984", "0x0." + std::string(58, '0') + "1p-262142"},
      // 2^237 + 1 and + 3 lie halfway between neighbours.
      {"F256LE", "220855883097298041197912187592864814478435487109452369765200775161577473", "0x1p+237"},
      {"F256LE", "220855883097298041197912187592864814478435487109452369765200775161577475",
       "0x1." + std::string(58, '0') + "2p+237"}};
  for (const auto& [name, text, expected] : cases) EXPECT_EQ(canonical(name, text), expected) << text;
  EXPECT_EQ(schema("F256BE").from_text("1.5"), hex_value("3ffff8"));
  EXPECT_EQ(schema("F256LE").from_text("-inf"), hex_value("", '0', "f0ffff"));
}

TEST(ValueSchemaTest, TextThatIsNotRepresentableIsRefused) {
  const std::map<std::string, std::vector<std::string>> cases{
      {"GenId", {"", std::string(32, '0'), std::string(31, '1')}},
      {"ShortString", {std::string(33, 'a'), std::string("a\0b", 3), "\xff"}},
      {"Boolean", {"", "True", "1"}},
      {"U256BE", {"", "-1", "+1", "1.0", " 1", "0x1"}},
      {"I256BE", {"-", "--1", "1-"}},
      {"R256BE", {"1/0", "1/-2", "1/", "/2", "170141183460469231731687303715884105728/1"}},
      {"NsTAIInterval", {"2..1", "1", "1...2"}},
      {"F64", {"", ".", "1e", "1e309", "nan", "infinity", "nan:7ff0000000000000", "0x1.00000000000008p0"}},
      {"F256BE", {"1e78914", "0x1p262144", "0x1p-262379", "1.2.3", "1e+-1", std::string(5000, '1')}},
      {"ED25519PublicKey", {hex_value("02").hex()}},
      {"Blake3", {"", std::string(64, 'g')}}};
  for (const auto& [name, texts] : cases) {
    for (const std::string& text : texts)
      EXPECT_EQ(canonical(name, text), "(refused)") << name << ' ' << text;
  }
}

TEST(ValueSchemaTest, InvalidEncodingsAreKnown) {
  EXPECT_FALSE(schema("GenId").is_valid(Value()));
  EXPECT_FALSE(schema("GenId").is_valid(hex_value("01", '0', "01")));
  EXPECT_FALSE(schema("ShortString").is_valid(hex_value("610062")));
  EXPECT_FALSE(schema("Boolean").is_valid(hex_value("01")));
  EXPECT_FALSE(schema("F64").is_valid(hex_value("", '0', "01")));
  EXPECT_FALSE(schema("R256BE").is_valid(hex_value(std::string(31, '0') + "2", '0', "4")));
  EXPECT_FALSE(schema("NsTAIInterval").is_valid(hex_value("01")));
  EXPECT_TRUE(schema("ED25519PublicKey").is_valid(key(1).public_key().as<Value>()));
}

TEST(ValueSchemaTest, DerivedIdsAreThoseOfTribles) {
  const auto handle_of_schema = [](const Id& blob) { return handle_schema_id(blob, schema_id::blake3_hash); };
  EXPECT_EQ(handle_of_schema(blob_schema_id::long_string), schema_id::long_string_handle);
  EXPECT_EQ(handle_of_schema(blob_schema_id::simple_archive), schema_id::simple_archive_handle);
  EXPECT_EQ(handle_of_schema(blob_schema_id::unknown), schema_id::unknown_blob_handle);
  EXPECT_EQ(named_attribute_id("title", schema_id::short_string).hex(), "eee24a13d711a4a6ba9c8a571acccb67");
}

class Opaque final : public ValueSchema {
 public:
  Opaque(const Id& id, std::string_view name) : id_(id), name_(name) {}

  Id id() const override { return id_; }
  std::string_view name() const override { return name_; }
  bool is_valid(const Value& /*value*/) const override { return true; }
  std::string to_text(const Value& value) const override { return value.hex(); }
  std::optional<Value> from_text(std::string_view text) const override { return Value::from_hex(text); }

 private:
  Id id_;
  std::string_view name_;
};

TEST(ValueSchemaTest, ACopyOfTheRegistryTakesNewSchemasOnce) {
  SchemaRegistry registry = SchemaRegistry::builtin();
  const Id id{{std::byte{1}}};
  const auto refusal = [&](const Id& new_id, std::string_view name) {
    return error_of(ErrorKind::invalid_input, [&] { registry.add(std::make_shared<Opaque>(new_id, name)); });
  };
  EXPECT_THAT(refusal(schema_id::f64, "Mine"), HasSubstr("with id"));
  EXPECT_THAT(refusal(id, "F64"), HasSubstr("named 'F64'"));
  EXPECT_THAT(refusal(Id(), "Mine"), HasSubstr("needs an id"));
  registry.add(std::make_shared<Opaque>(id, "Mine"));
  EXPECT_EQ(registry.find(id)->name(), "Mine");
  EXPECT_EQ(SchemaRegistry::builtin().find("Mine"), nullptr);
}

TEST(ValueCodecTest, TypesConvertWithinTheirRange) {
  EXPECT_EQ(to_value(-2), hex_value("", 'f', "e"));
  EXPECT_EQ(from_value<std::uint64_t>(to_value(UINT64_MAX)), UINT64_MAX);
  EXPECT_EQ(from_value<Ratio>(to_value(Ratio{2, 4})), (Ratio{1, 2}));
  EXPECT_EQ(read_time_value(time_value(1'700'000'000)), 1'700'000'000);
  EXPECT_THAT(error_of(ErrorKind::malformed, [] { (void)from_value<std::uint8_t>(to_value(256)); }),
              HasSubstr("range"));
  EXPECT_THAT(error_of(ErrorKind::malformed, [] { (void)from_value<std::uint64_t>(to_value(-1)); }),
              HasSubstr("range"));
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [] { (void)to_value(std::string(33, 'a')); }),
              HasSubstr("32 bytes"));
}

}  // namespace
}  // namespace bbg::test
