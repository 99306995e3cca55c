#include "bbg/formats/links/link_reader.h"

#include "bbg/base/text.h"
#include "bbg/text/compression.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using namespace std::string_view_literals;
using Lines = std::vector<std::string>;

class LinkReaderTest : public ::testing::Test {
 protected:
  /// Each link as "from>to:amount", with a sign after it for a valence.
  Lines read(const std::string& name, std::string_view content, const LinkOptions& options = {}) {
    ByteWriter bytes;
    bytes.raw(as_bytes(content));
    SignalBuilder builder;
    read_links(TextInput(name, FileBytes(std::move(bytes)), warnings), options, builder, warnings);
    if (builder.link_count() == 0) return {};

    const ByteWriter encoded = builder.sign(suite(), {}, key(1));
    const Signal signal = Signal::decode(suite(), encoded.view());
    Lines lines;
    for (const Link& link : signal.links) {
      lines.push_back(concat(as_text(signal.particles[link.from].bytes), '>',
                             as_text(signal.particles[link.to].bytes), ':', link.amount,
                             link.valence == 0  ? ""
                             : link.valence > 0 ? "+"
                                                : "-"));
    }
    return lines;
  }

  std::string refusal(const std::string& name, std::string_view content, const LinkOptions& options = {}) {
    return error_of(ErrorKind::invalid_input, [&] { read(name, content, options); });
  }

  Warnings warnings;
};

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes(as_text(std::as_bytes(std::span(text))));
  for (std::size_t i = 0; big_endian && i < bytes.size(); i += 2) std::swap(bytes[i], bytes[i + 1]);
  return bytes;
}

TEST_F(LinkReaderTest, EveryFormGivesTheSameLinksWithoutAWarning) {
  const std::string plain = "from,to,amount\ncafé,b,2\nb,c,1\n";
  const std::vector<std::pair<std::string, std::string>> files{
      {"a.csv", plain},
      {"-", plain},
      {"a.csv.zst", std::string(as_text(compress(as_bytes(plain)).view()))},
      {"a.csv", "\xef\xbb\xbf" + plain},
      {"a.csv", utf16(u"\ufefffrom,to,amount\r\ncafé,b,2\r\nb,c,1\r\n", false)},
      {"a.txt", utf16(u"\ufefffrom\tto\tamount\r\ncafé\tb\t2\r\nb\tc\t1", true)},
      {"a.csv", utf16(u"from,to,amount\ncafé,b,2\nb,c,1\n", false)},
      {"a.csv", "from,to,amount\rcafé,b,2\r\r,,\rb,c,1\x1a"},
      {"a.CSV", "\n\n Source ; TARGET ;Weight;note\n\"café\";\"b\";2,00;x,y\nb;c;+1;\"a;\n\"\"b\"\n;;;\n"},
      {"a.csv", "sep=|\r\nto|from|amount\r\nb|café|2.0\r\nc|b|001|\r\n"},
      {"a.csv", "~id,~from,~to,weight:int\n1,café,b,2\n2,b,c,1\n"},
      {"a.tsv", "from\tto\tamount\ncafé\tb\t2\nb\tc\t1\n"},
      {"a.txt", "# a graph, with a comma\n  café \t b\t2 # why\n\nb c\n"},
      {"a.el", "café b\t2\nb c\n"},
      {"-", "café\tb\t2\nb\tc\n"},
      {"a.edges", "source target weight\ncafé b 2\nb c 1\n"},
      {"a.json",
       R"([{"from": "caf\u00e9", "to": "b", "amount": 2, "x": {"to": [1]}}, {"Target": "c", "source": "b"}])"},
      {"-", R"({"nodes": [{"id": "b"}], "links": [["café", "b", "2"]], "x": [1], "edges": [["b", "c"]]})"},
      {"a.jsonl", "{\"from\": \"café\", \"to\": \"b\", \"weight\": 2}\r\n\n[\"b\", \"c\"]"},
  };
  for (const auto& [name, content] : files) {
    EXPECT_THAT(read(name, content), ElementsAre("café>b:2", "b>c:1")) << printable(content);
    EXPECT_THAT(warnings.all, IsEmpty()) << printable(content);
  }
}

TEST_F(LinkReaderTest, EachGuessComesWithAWarning) {
  for (const auto& [content, warning] :
       {std::pair("from,to\ncaf\xe9,\x80\n", "a.csv:2: this is not UTF-8"),
        {"Links of \"May\"\nExported today,\n\nfrom,to\ncafé,€\n", "a.csv:4: skipped 2 title rows"},
        {"from, to\ncafé , €\n", "a.csv:2: spaces"},
        {"from,to,amount\ncafé,€,\n", "a.csv:2: an empty amount"}}) {
    warnings.all.clear();
    EXPECT_THAT(read("a.csv", content), ElementsAre("café>€:1"));
    EXPECT_THAT(warnings.all, ElementsAre(HasSubstr(warning)));
  }
  EXPECT_THAT(read("a.json", R"(["a", "b", null])"), ElementsAre("a>b:1"));
  EXPECT_THAT(warnings.all.back(), HasSubstr("an empty amount"));
}

TEST_F(LinkReaderTest, NamesAreKeptExactly) {
  EXPECT_THAT(
      read("a.csv", "from,to\n007,7\nA,a\n\" x \",\"1,\r\n\"\"2\"\"\"\n5\" disk,text:cid:1\n#a,1e3\n"),
      ElementsAre("007>7:1", "A>a:1", " x >1,\r\n\"2\":1", "5\" disk>cid:1:1", "#a>1e3:1"));
  EXPECT_THAT(read("a.tsv", "from\tto\n\"Weird Al\" Yankovic\t\"a, b\n"),
              ElementsAre("\"Weird Al\" Yankovic>\"a, b:1"));
  EXPECT_THAT(
      read("a.json", "[[9007199254740993, 18446744073709551616], [19.990, -0], [18446744069414584321, 1E2]]"),
      ElementsAre("9007199254740993>18446744073709551616:1", "19.990>-0:1", "18446744069414584321>1E2:1"));
}

TEST_F(LinkReaderTest, AmountsAreExactOrRefusedByEveryRoute) {
  const auto routes = [](const std::string& amount) {
    return std::vector<std::pair<std::string, std::string>>{{"a.csv", "from,to,amount\na,b," + amount},
                                                            {"a.edges", "\na b " + amount},
                                                            {"a.json", "[\n[\"a\", \"b\", " + amount + "]]"}};
  };
  for (const std::string amount : {"9007199254740993", "9223372036854775807"}) {
    for (const auto& [name, content] : routes(amount))
      EXPECT_THAT(read(name, content), ElementsAre("a>b:" + amount));
  }
  for (const auto& [amount, cause] : {std::pair("0", "is zero"),
                                      {"-3", "is negative"},
                                      {"19.99", "has a fraction"},
                                      {"1.000", "has a fraction or a thousands"},
                                      {"1e3", "is not written in plain"},
                                      {"9223372036854775808", "is too large"},
                                      {"18446744069414584321", "is too large"},
                                      {"18446744073709551616", "is too large"}}) {
    for (const auto& [name, content] : routes(amount)) {
      EXPECT_THAT(refusal(name, content), HasSubstr(concat(name, ":2: the amount '", amount, "' ", cause)));
    }
  }
}

TEST_F(LinkReaderTest, ColumnsCanBeChosen) {
  const std::string table = "Flights\nid,Origin,dest,miles:int,liked\n1,a,b,5,-1\n";
  EXPECT_THAT(read("a.csv", table, {.from = "origin", .to = "3", .amount = "miles", .valence = "liked"}),
              ElementsAre("a>b:5-"));
  EXPECT_THAT(read("a.csv", table, {.from = "3", .to = "2"}), ElementsAre("b>a:1"));
  EXPECT_THAT(read("a.csv", "Links, by month\nfrom,to,n\na,b,4\n", {.from = "2", .to = "1"}),
              ElementsAre("b>a:1"));
  EXPECT_THAT(read("a.csv", "a;b;2;1\nc;d\n", {.has_header = false}), ElementsAre("a>b:2+", "c>d:1"));
  EXPECT_THAT(read("-", "New York\tBoston\n", {.has_header = false}), ElementsAre("New York>Boston:1"));
  EXPECT_THAT(read("-", "a\tb\t{}\nc\td\t{}\n", {.from = "1", .to = "2"}), ElementsAre("a>b:1", "c>d:1"));
  EXPECT_THAT(read("a.csv", "a,b;c\n", {.separator = ';', .has_header = false}), ElementsAre("a,b>c:1"));
  EXPECT_THAT(read("a.jsonl", R"({"p": "a", "q": "b"})", {.from = "q", .to = "p"}), ElementsAre("b>a:1"));
  EXPECT_THAT(read("a.csv", "[a] b\n", {.format = LinkFormat::edges}), ElementsAre("[a]>b:1"));
}

TEST_F(LinkReaderTest, BadInputNamesItsLineAndCause) {
  const std::vector<std::tuple<std::string, std::string, std::string>> cases{
      {"a.csv", "from,to\n\"a\nb\",c\n\nd,\n", "a.csv:5: the 'to' end"},
      {"a.csv", "from,to\r\n\"\",b\r\n", "a.csv:2: the 'from' end"},
      {"a.csv", "from,to,amount\na,b,1,5\n", "a.csv:2: this row has 4 cells"},
      {"a.csv", "from,to,valence\na,b,2\n", "a.csv:2: the valence '2'"},
      {"a.csv", "from,to\na,\"b\nc,d\n", "a.csv:2: a quote is never closed"},
      {"a.csv", "from,to\na,\"b\"c\n", "a.csv:2: text follows"},
      {"a.csv", "from,to\ncid:12,b\n", "a.csv:2: 'cid:12' is not"},
      {"a.csv", "from,to\na,b\nfrom,to\n", "a.csv:3: this row repeats the header"},
      {"a.csv", "a,b\nfrom,to\nc,d\n", "a.csv:2: this looks like the header"},
      {"a.csv", "from,source,to\na,b,c\n", "a.csv:1: both 'from' and 'source'"},
      {"a.csv", "a,b\nc,d\n", "--no-header"},
      {"-", "x;y\nc;d\n", "among 'x', 'y'"},
      {"a.csv", "from,to\ncafé,b\ncaf\xe9,b\n", "a.csv:3: this is not UTF-8, but other text (a.csv:2) is"},
      {"a.csv", "from,to\na,\x81\n", "a.csv:2: this is neither"},
      {"a.csv", utf16(u"\ufefffrom,to\na,b", false) + "x", "a.csv:2: this is not valid UTF-16LE"},
      {"a.csv",
       std::string("\x7f"
                   "ELF\0\0\0\0"sv),
       "not a text file"},
      {"a.csv.gz", "\x1f\x8b", "zcat"},
      {"a.zst", std::string(as_text(compress(as_bytes("from,to\na,b\n")).view().first(12))), "cut short"},
      {"a.csv", "from,to,amount\na,b,9223372036854775807\na,b,1\n", "a.csv:3: the amounts add up"},
      {"a.csv", "from,to\na," + std::string(max_text_size + 1, 'x'), "a.csv:2: the name"},
      {"a.edges", "a b\nc\n", "a.edges:2: the 'to' end"},
      {"a.edges", "a b 1 1 x\n", "a.edges:1: this row has 5 cells"},
      {"a.jsonl", "[\"a\", \"b\"]\n{\"from\": \"a\",}\n", "a.jsonl:2: this is not valid JSON"},
      {"a.jsonl", R"({"from": "a", "to": ["b"]})", "'to' is neither"},
      {"a.jsonl", R"({"from": "a", "from": "b", "to": "c"})", "both 'from' and 'from'"},
      {"a.json", R"([["a", "b"], 7])", "a link is an object"},
      {"a.json", R"([{"from": "a", "to": "b"})", "not valid JSON"},
      {"a.json", std::string(100'000, '['), "nest more than"},
  };
  for (const auto& [name, content, message] : cases) EXPECT_THAT(refusal(name, content), HasSubstr(message));
  EXPECT_THAT(refusal("a.csv", "a,b;c\n", {.has_header = false}), HasSubstr("--separator"));
  EXPECT_THAT(refusal("a.csv", "from,to\na,b\n", {.amount = "n"}), HasSubstr("no column 'n'"));
}

TEST(Compression, StopsAtItsLimit) {
  const ByteWriter bomb = compress(Bytes(5'000'000));
  EXPECT_EQ(decompress(bomb.view(), 5'000'000).size(), 5'000'000);
  EXPECT_THAT(error_of(ErrorKind::malformed, [&] { std::ignore = decompress(bomb.view(), 1000); }),
              HasSubstr("more than 1000"));
}

}  // namespace
}  // namespace bbg::test
