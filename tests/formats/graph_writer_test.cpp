#include "bbg/formats/links/graph_writer.h"

#include "bbg/formats/links/link_reader.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

using namespace std::string_view_literals;

std::string written(std::string_view format, const std::vector<NamedAxon>& axons) {
  std::string text;
  write_graph(graph_output_named(format), axons, [&](std::string_view piece) { text += piece; });
  return text;
}

TEST(GraphWriter, HostileNamesAreReadBackAsTheSameLinks) {
  Random random(2);
  Warnings warnings;
  for (int round = 0; round < 200; ++round) {
    Lines names{"from", "to", "cid:" + std::string(64, 'a')};
    while (names.size() < 12) names.push_back(ParticleRef{hostile_text(random)}.spelling());
    if (round > 0) random.shuffle(names);

    std::vector<NamedAxon> axons;
    SignalBuilder links;
    for (std::size_t i = 0; i < names.size(); i += 2) {
      axons.push_back({names[i], names[i + 1], 1 + random.below(std::uint64_t{1} << 60)});
      links.add_link(ParticleRef::parse(names[i]), ParticleRef::parse(names[i + 1]), axons.back().weight);
    }
    const Bytes expected = links.sign(suite(), {}, key(1)).copy();
    for (const std::string format : {"csv", "jsonl"}) {
      const std::string text = written(format, axons);
      SignalBuilder read_back;
      read_links(text_input(round % 2 == 0 ? "a." + format : "-", text, warnings), {}, read_back, warnings);
      ASSERT_EQ(read_back.sign(suite(), {}, key(1)).copy(), expected) << text;
    }
  }
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST(GraphWriter, NamesStayTextInDotAndGraphml) {
  const std::vector<NamedAxon> axons{{"\"]; <b>&lt;\\", "a\r\n\0\uffff"sv, 3}, {"b", "\"]; <b>&lt;\\", 1}};
  EXPECT_EQ(written("dot", axons),
            "digraph {\n"
            R"(  "\"]; <b>&amp;lt;\\" -> "a&#9229;\n&#9216;)"
            "\uffff\" [label=3];\n"
            R"(  "b" -> "\"]; <b>&amp;lt;\\" [label=1];)"
            "\n}\n");
  EXPECT_THAT(written("graphml", axons), ::testing::EndsWith(R"(
    <node id="n0"><data key="name">"]; &lt;b&gt;&amp;lt;\</data></node>
    <node id="n1"><data key="name">a&#13;&#10;\u0000\uFFFF</data></node>
    <node id="n2"><data key="name">b</data></node>
    <edge source="n0" target="n1"><data key="weight">3</data></edge>
    <edge source="n2" target="n0"><data key="weight">1</data></edge>
  </graph>
</graphml>
)"));
}

TEST(GraphWriter, AnUnknownFormatListsTheOthers) {
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [] { written("svg", {}); }),
              HasSubstr("csv, jsonl, dot, graphml"));
}

}  // namespace
}  // namespace bbg::test
