// What people type and save: selectors, queries, tables, JSON and patches.
#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_reader.h"
#include "bbg/formats/facts/fact_writer.h"
#include "bbg/formats/links/link_reader.h"
#include "bbg/formats/rdf/rdf_patch.h"
#include "bbg/relations/query.h"
#include "bbg/repo/commits/selector.h"
#include "bbg/text/json_value.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

std::string written_again(const TextInput& input, const FactOptions& options, FactOutput output) {
  Reporter silent;
  std::string text;
  read_facts(input, options, *fact_writer(output, [&](std::string_view more) { text += more; }), silent);
  return text;
}

/// The facts of a file that is accepted come back unchanged from bbg's own forms.
void read_as_saved(const std::string& name, ByteView bytes) {
  Reporter silent;
  ByteWriter owned;
  owned.raw(bytes);
  std::optional<TextInput> input;
  if (!accepts({ErrorKind::invalid_input}, [&] { input.emplace(name, FileBytes(std::move(owned)), silent); }))
    return;
  expect(is_utf8(input->text()), "input was not made UTF-8");
  for (const bool has_header : {true, false}) {
    SignalBuilder links;
    accepts({ErrorKind::invalid_input},
            [&] { read_links(*input, {.has_header = has_header}, links, silent); });
  }
  accepts({ErrorKind::invalid_input}, [&] { written_again(*input, {.typed = true}, FactOutput::facts); });
  std::string facts;
  if (!accepts({ErrorKind::invalid_input},
               [&] { facts = written_again(*input, {.vectors = {"vector"}}, FactOutput::facts); }) ||
      facts.empty())
    return;
  expect(written_again({"again.facts", facts}, {}, FactOutput::facts) == facts,
         "facts changed on their way back");
}

std::string patch_written_again(std::string_view patch) {
  Reporter silent;
  std::string text;
  PatchWriter writer([&](std::string_view more) { text += more; });
  read_patch(
      {"input.rdfp", patch}, [&](const PatchRow& row) { writer.add(row); }, silent);
  writer.finish();
  return text;
}

std::optional<std::vector<ask::Datum::List>> answer_to(std::string_view text, const ask::Options& options) {
  std::optional<std::vector<ask::Datum::List>> rows;
  Workspace& workspace = sample().main.workspace;
  workspace.read_state([&](StateReader& state) {
    accepts({ErrorKind::invalid_input, ErrorKind::over_limit}, [&] {
      ask::Budget budget({.steps = 50'000, .bytes = 16 << 20});
      rows = ask::run_query({text, {{"x", "a"}}}, {test::suite(), state, workspace}, budget, options).rows;
    });
  });
  return rows;
}

/// An empty line ends each.
constexpr std::string_view example_queries = R"(r[a, b] := *axon{from: a, to: b}
r[a, c] := r[a, b], *knows[b, c]
?[b] := r[$x, b], not *size[b, _]

?[a, count(b), sum(w), collect(b)] := *axon[a, b, w], w % 2 == 1 or a in ['a', "c"] :order -a :limit 2

d[n, min(c)] := n = 'a', c = 0; d[n, min(c)] := d[m, k], *axon[m, n, w], c = k + w
?[n, c] := d[n, c]

?[x, y] := path(x, '(^axon / knows?)* | <size>', y), *particle{name: x, rank}, rank > 1e3 :offset 1

?[n, r] <~ PageRank(*axon[], iterations: 3) /* all */

e[a, b] <- [[1, 2], [2, 3.5]]; ?[c, n] <~ CommunityDetectionLouvain(e[])

s[] <- [['a']]; ?[a, b, c, p] <~ ShortestPathDijkstra(*axon[], s[])

?[e, t] := *fact{e, v, lang}, length(v) >= 0x1,
           t = to_string(-2 ^ 3 ~ null) ++ lowercase(coalesce(lang, '\u00e9'))

?[e] := ~words{e, score | query: 'a', k: 3}, *coin{symbol: e}, *card{owner: e} # no sources here

)";

std::vector<Bytes> queries_in(std::string_view text) {
  std::vector<Bytes> queries;
  for (std::size_t end = 0; (end = text.find("\n\n")) != std::string_view::npos; text.remove_prefix(end + 2))
    queries.push_back(test::bytes_of(text.substr(0, end)));
  return queries;
}

}  // namespace

Target selector_target() {
  return {
      bytes_of_each({"HEAD~3^2..main ^HEAD~11", "main^@ HEAD^! HEAD~2...HEAD",
                     "time_range(2020-01-01, 2030-01-01T10:00:00Z)",
                     "union(history_of(a), filter(ancestors(HEAD), message='Facts'))",
                     "difference(descendants(HEAD~4), intersection(parents(main), nth_ancestor(HEAD, 1)))",
                     "symmetric_diff(commit(abcd), HEAD) filter(..HEAD, author=00ff)"}),
      [refs = sample().repository.refs()](ByteView bytes) {
        accepts({ErrorKind::invalid_input}, [&] {
          std::set<Handle> later;
          for (const Commit& commit : select_commits(refs, as_text(bytes))) {
            expect(std::ranges::none_of(commit.parents, [&](const Handle& id) { return later.contains(id); }),
                   "a commit came after its parent");
            expect(later.insert(commit.id).second, "a commit came twice");
          }
        });
      }};
}

/// A plan changes what a query reads, and never what it answers.
Target datalog_target() {
  return {queries_in(example_queries), [](ByteView bytes) {
            const auto rows = answer_to(as_text(bytes), {});
            if (!rows) return;
            ask::Plan plan;
            const auto planned = answer_to(as_text(bytes), {.plan = &plan, .extends_plan = true});
            expect(!planned || planned == rows, "a plan changed the answer");
          }};
}

Target csv_target() {
  using namespace std::string_view_literals;
  return {bytes_of_each({"from,to,amount,valence\na,b,3,-1\n\"c,\"\"d\"\"\n\",cid:00,,\n",
                         "sep=;\r\nA title\r\nid;size\r\n\xe9;3,00\r\n",
                         "e\ta\tv\ttype\tdatatype\tlang\nx\ty\tz\tentity\t\t\nx\ty\t1\t\t\tfr\n",
                         "a b 2 # edges\nb c\n", "\xff\xfei\0d\0,\0v\0\n\0a\0,\0b\0"sv}),
          [](ByteView bytes) {
            for (const char* name : {"input.csv", "input.tsv", "input.edges"}) read_as_saved(name, bytes);
          }};
}

Target json_target() {
  return {bytes_of_each(
              {R"([{"id": "a", "n": [1.50, true, null, {"b": "\u00e9\ud83d\ude00"}], "vector": [1, -2e3]}])",
               R"({"links": [{"source": "a", "target": 7, "weight": 2}, ["b", "c", 3, -1]]})",
               R"({"e": "id:0123456789abcdef0123456789abcdef", "a": "text:b", "v": "12", "type": "U256BE"}
{"e": "a", "a": "b", "v": "1", "datatype": "http://www.w3.org/2001/XMLSchema#int"})"}),
          [](ByteView bytes) {
            read_as_saved("input.json", bytes);
            std::optional<Json> json;
            if (accepts({ErrorKind::malformed}, [&] { json = Json::parse(as_text(bytes)); }))
              expect(Json::parse(json->text()) == json, "JSON changed on its way back");
          }};
}

Target patch_target() {
  return {bytes_of_each(
              {R"(H id <x:1> . TX . PA x <x:> . A _:a <x:p> "\u00e9\n"@fr <x:g> . TC . # Done)",
               R"(D <urn:bbg:name:a%20b> <x:p> "1"^^<urn:bbg:type:number> . TX . A <_:b> <p> -.5e3 . TA .)"}),
          [](ByteView bytes) {
            std::string patch;
            if (accepts({ErrorKind::invalid_input}, [&] { patch = patch_written_again(as_text(bytes)); }))
              expect(patch_written_again(patch) == patch, "a patch changed on its way back");
          }};
}

}  // namespace bbg::fuzz
