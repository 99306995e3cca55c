#include "bbg/text/json_value.h"

#include <nlohmann/json.hpp>

#include "support/testing.h"

namespace bbg::test {
namespace {

TEST(JsonValue, AgreesWithAnotherParserOnDamagedDocuments) {
  const std::string sample =
      R"({"b": [1, -2.5e3, true, null, {}], "a": "x\n\u00e9\ud83d\ude00é", "c": {"d": [[]]}})";
  Random random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text = sample;
    text[random.below(text.size())] = random.pick(std::string_view("{}[]\",:\\ 0e-.\xff"));
    const auto theirs = nlohmann::json::parse(text, nullptr, false);
    if (theirs.is_discarded()) {
      error_of(ErrorKind::malformed, [&] { std::ignore = Json::parse(text); });
    } else {
      EXPECT_EQ(nlohmann::json::parse(Json::parse(text).text()), theirs) << text;
    }
  }
}

TEST(JsonValue, ComparesNumbersByValueAndKeepsTheirDigits) {
  for (const char* same : {"120", "120.0", "1.2e2", "1200E-1", "0.012e+4"})
    EXPECT_TRUE(Json::parse(same) == Json(120)) << same;
  for (const char* other :
       {"12", "-120", "120.0000000000000000000001", "\"120\"", "1e99999999999999999999"}) {
    EXPECT_FALSE(Json::parse(other) == Json(120)) << other;
    EXPECT_EQ(Json::parse(other).text(), other);
  }
  EXPECT_TRUE(Json::parse("-0.0e5") == Json(0));
}

TEST(JsonValue, IsExactlyOneValue) {
  for (const std::string& bad :
       {std::string(), std::string("1 2"), std::string(R"({"a": 1, "a": 1})"), std::string(10'000, '[')})
    error_of(ErrorKind::malformed, [&] { std::ignore = Json::parse(bad); });
  EXPECT_EQ(error_of(ErrorKind::malformed, [] { std::ignore = Json::parse(R"({"t": -1})").whole_at("t"); }),
            "t must be a whole number");
}

}  // namespace
}  // namespace bbg::test
