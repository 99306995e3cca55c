#include "bbg/formats/facts/blank_matching.h"

#include <map>
#include <numeric>

#include "bbg/formats/blanks/blank_names.h"
#include "bbg/trible/fact_encoder.h"
#include "bbg/trible/values/value.h"

#include "formats/fact_testing.h"

namespace bbg::test {
namespace {

/// A term of a made-up graph is a blank node's number, or if negative a named entity's.
struct Arc {
  int from;
  int label;
  int to;
};

using Arcs = std::vector<Arc>;

LargeVector<LabelledId> labels_in(FactChange& change) {
  LargeVector<LabelledId> labels;
  find_labels(change.metadata, change.blobs, labels);
  merge_labels(labels);
  return labels;
}

std::vector<Id> blank_ids_in(FactChange& change) {
  std::vector<Id> ids;
  for (const auto& [id, label] : labels_in(change)) {
    if (label.names_entity() && label.name.starts_with("_:")) ids.push_back(id);
  }
  return ids;
}

/// Tries every renaming, so it is only for a few blank nodes.
bool are_isomorphic(FactChange a, FactChange b) {
  const std::vector<Id> from = blank_ids_in(a);
  std::vector<Id> to = blank_ids_in(b);
  if (from.size() != to.size() || a.content.size() != b.content.size()) return false;
  const auto renamed = [&](const Id& id) {
    const auto found = std::ranges::find(from, id);
    return found == from.end() ? id : to[static_cast<std::size_t>(found - from.begin())];
  };
  const auto is_kept = [&](const Trible& fact) {
    return std::ranges::binary_search(b.content, Trible{renamed(fact.entity), fact.attribute,
                                                        id_value(renamed(read_id_value(fact.value)))});
  };
  do {
    if (std::ranges::all_of(a.content, is_kept)) return true;
  } while (std::ranges::next_permutation(to).found);
  return false;
}

void add_cycle(Arcs& arcs, int first, int size) {
  for (int i = 0; i < size; ++i) {
    arcs.push_back({first + i, 0, first + (i + 1) % size});
    arcs.push_back({first + (i + 1) % size, 0, first + i});
  }
}

/// A hub over cycles of the given sizes. Counting neighbours cannot tell one cycle's nodes from another's.
void add_wheel(Arcs& arcs, int hub, const std::vector<int>& cycles) {
  for (int first = hub + 1; const int size : cycles) {
    add_cycle(arcs, first, size);
    for (const int end = first + size; first < end; ++first) arcs.push_back({hub, 1, first});
  }
}

std::string turtle_list(const std::vector<std::uint64_t>& items) {
  std::string text = "<x:s> <x:p> (";
  for (const std::uint64_t item : items) text += concat(' ', item);
  return text + " ) .";
}

class BlankMatchingTest : public FactTest {
 protected:
  FactChange encoded(const std::string& name, std::string_view text) {
    FactEncoder encoder(no_blobs_);
    Reporter silent;
    read_facts(text_input(name, text, silent), {}, encoder, silent);
    return encoder.finish();
  }

  /// With the blank nodes named in a random order. Two calls with one `scope` use the same names.
  FactChange encoded(const Arcs& arcs, std::string_view scope) {
    int count = 0;
    for (const Arc& arc : arcs) count = std::max({count, arc.from + 1, arc.to + 1});
    std::vector<int> labels(static_cast<std::size_t>(count));
    std::iota(labels.begin(), labels.end(), 0);
    random.shuffle(labels);
    const auto name = [&](int term) {
      return term < 0 ? concat(term) : concat("_:", scope, labels[static_cast<std::size_t>(term)]);
    };
    FactEncoder encoder(no_blobs_);
    for (const Arc& arc : arcs)
      encoder.add({{name(arc.from)}, {concat(arc.label)}, Term::reference_to({name(arc.to)})});
    return encoder.finish();
  }

  Arcs random_arcs(std::uint64_t nodes, std::uint64_t count) {
    const std::uint64_t named = random.below(3);
    const std::uint64_t labels = 1 + random.below(2);
    const auto term = [&] { return static_cast<int>(random.below(nodes + named) - named); };
    Arcs arcs(count);
    for (Arc& arc : arcs) arc = {term(), static_cast<int>(random.below(labels)), term()};
    return arcs;
  }

  /// Matches `incoming`, checks what must always hold, and returns how many facts are added or removed.
  std::size_t match(FactChange& incoming, FactChange current) {
    const std::size_t facts = incoming.content.size();
    const std::size_t entities = blanks::entities_in(incoming.content).size();
    const std::size_t names = incoming.metadata.size();
    const std::size_t texts = incoming.blobs.blobs().size();
    const LargeVector<LabelledId> labels = labels_in(current);
    keep_blank_nodes(
        incoming, current.content, [&](const Id& id) { return label_in(labels, id); }, warnings);

    EXPECT_EQ(incoming.content.size(), facts);
    EXPECT_EQ(blanks::entities_in(incoming.content).size(), entities);
    EXPECT_EQ(incoming.metadata.size(), names);
    EXPECT_EQ(incoming.blobs.blobs().size(), texts);
    EXPECT_TRUE(std::ranges::is_sorted(incoming.content) && std::ranges::is_sorted(incoming.metadata));
    std::vector<Trible> changed;
    std::ranges::set_symmetric_difference(incoming.content, current.content, std::back_inserter(changed));
    if (changed.empty()) {
      EXPECT_TRUE(labels_in(incoming).size() == labels.size() && incoming.metadata == current.metadata);
    }
    return changed.size();
  }

  std::size_t changes(const std::string& extension, std::string_view before, std::string_view after) {
    FactChange incoming = encoded("after." + extension, after);
    return match(incoming, encoded("before." + extension, before));
  }

  std::size_t changes(const Arcs& before, const Arcs& after, std::string_view scope = "new") {
    FactChange incoming = encoded(after, scope);
    return match(incoming, encoded(before, "old"));
  }

  Random random{17};

 private:
  BlobBuffer no_blobs_;
};

TEST_F(BlankMatchingTest, TheSameDataSavedAnotherWayIsNoChange) {
  EXPECT_EQ(changes("ttl", "@prefix : <x:> . :s :p [ :q 1, [] ], [ :q 1 ], ( 1 [] 1 ) .",
                    "_:b <x:q> 1 . <x:s> <x:p> ( 1 _:c 1 ), _:b, _:a . _:a <x:q> _:d, 1 ."),
            0);
  EXPECT_EQ(changes("csv", "a,b\n1,2\n1,2\n3,\n", "b;a\n;3\n2;1\n2;1\n"), 0);
  EXPECT_EQ(changes("json", R"([{"a": {"b": [1, {"c": 2}]}}, {"a": {}}])",
                    R"([{"a": {}}, {"a": {"b": [{"c": 2}, 1]}}])"),
            0);
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(BlankMatchingTest, ObjectsWhoseNamesAreShortenedAreBlankOnlyInsideBlankNodes) {
  const auto nested = [](std::string_view start, int leaf) {
    std::string text(start);
    for (int depth = 0; depth < 40; ++depth) text += R"("a_long_key": {)";
    return concat(text, R"("leaf": )", leaf, std::string(41, '}'));
  };
  EXPECT_EQ(changes("json", nested("{", 1), nested("{ ", 1)), 0);
  EXPECT_EQ(changes("json", nested("{", 1), nested("{", 2)), 2);

  const FactChange named = encoded("a.json", nested(R"({"id": "x", )", 2) + R"({"b": 1})");
  FactChange incoming = named;
  EXPECT_EQ(match(incoming, encoded("b.json", nested(R"({"id": "x", )", 1) + R"({"b": 1})")), 82);
}

TEST_F(BlankMatchingTest, RandomGraphsMatchTheirRelabelledCopies) {
  for (int round = 0; round < 600; ++round) {
    const std::uint64_t nodes = 1 + random.below(30);
    const Arcs arcs = random_arcs(nodes, 1 + random.below(3 * nodes));
    ASSERT_EQ(changes(arcs, arcs, round % 2 == 0 ? "old" : "new"), 0) << round;
  }
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(BlankMatchingTest, TheResultIsAlwaysIsomorphicToTheInput) {
  for (int round = 0; round < 600; ++round) {
    const Arcs before = random_arcs(1 + random.below(5), 1 + random.below(8));
    Arcs after = random_arcs(1 + random.below(5), 1 + random.below(4));
    std::ranges::copy_if(before, std::back_inserter(after), [&](const Arc&) { return random.below(4) > 0; });
    const FactChange input = encoded(after, round % 2 == 0 ? "old" : "new");
    const FactChange current = encoded(before, "old");
    FactChange result = input;
    const std::size_t changed = match(result, current);
    ASSERT_TRUE(are_isomorphic(input, result)) << round;
    ASSERT_EQ(changed == 0, are_isomorphic(input, current)) << round;
  }
}

TEST_F(BlankMatchingTest, SymmetricGraphsMatchTheirRelabelledCopies) {
  std::map<std::string, Arcs> graphs;
  add_cycle(graphs["cycle"], 0, 1000);
  add_wheel(graphs["wheel"], 0, {3, 3, 6, 4, 4, 8, 3, 5});
  for (int i = 0; i < 60; ++i)
    add_wheel(graphs["wheels"], 7 * i, i % 3 == 0 ? std::vector{6} : std::vector{3, 3});
  for (int a = 0; a < 32; ++a) {
    for (int b = 0; b < 32; ++b) {
      graphs["clique"].push_back({a, 0, b});
      if (std::has_single_bit(static_cast<unsigned>(a ^ b))) graphs["hypercube"].push_back({a, 0, b});
    }
  }
  // Each node of these has two arcs in and two out.
  for (int round = 0; round < 20; ++round) {
    std::vector<int> targets(40);
    std::iota(targets.begin(), targets.end(), 0);
    for (const int label : {0, 1}) {
      random.shuffle(targets);
      for (int from = 0; const int to : targets)
        graphs[concat("regular ", round)].push_back({from++, label, to});
    }
  }
  for (const auto& [name, arcs] : graphs) EXPECT_EQ(changes(arcs, arcs), 0) << name;
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(BlankMatchingTest, AComponentPastTheLimitKeepsItsNamesAndLeavesOthersToMatch) {
  Arcs before{{-1, 2, 0}};
  Arcs after = before;
  std::vector<int> cycles(40, 3);
  add_wheel(before, 1, cycles);
  cycles.pop_back();
  cycles.back() = 6;
  add_wheel(after, 1, cycles);
  EXPECT_EQ(changes(before, after), 2 * 360);
  EXPECT_THAT(warnings.all, ElementsAre(HasSubstr("121 blank nodes are too much alike")));
}

TEST_F(BlankMatchingTest, AChangedValueIsOneFactOutAndOneIn) {
  EXPECT_EQ(changes("ttl", "<s> <p> [ <a> 1; <b> [ <c> 2 ] ], [ <a> 1; <b> [ <c> 3 ] ] .",
                    "<s> <p> [ <a> 1; <b> [ <c> 4 ] ], [ <a> 1; <b> [ <c> 2 ] ] ."),
            2);
  EXPECT_EQ(changes("csv", "a,b,c\n1,x,y\n2,x,y\n3,x,z\n", "a,b,c\n3,x,y\n2,x,y\n1,x,z\n"), 4);
  EXPECT_EQ(changes("json", R"({"a": {"b": {"c": 1, "d": 2}}, "e": [{"f": 1}, {"f": 2}]})",
                    R"({"a": {"b": {"c": 5, "d": 2}}, "e": [{"f": 1}, {"f": 2}]})"),
            2);
}

TEST_F(BlankMatchingTest, AChangeToEveryRowKeepsTheOtherCells) {
  std::string before = "x,y,day\n";
  std::string after = before;
  std::string nested_before;
  std::string nested_after;
  for (int i = 0; i < 2500; ++i) {
    before += concat(i / 50, ',', i % 50, ",1\n");
    after += concat(i % 50, ',', i / 50, ",2\n");
    nested_before += concat(R"({"in": {"a": 1, "b": 2}, "n": )", i, R"(, "on": )", i % 2, '}');
    nested_after += concat(R"({"in": {"a": 1, "b": 2}, "n": )", i, R"(, "on": )", 2 + i % 2, '}');
  }
  EXPECT_EQ(changes("csv", before, after), 2 * 2500);
  EXPECT_EQ(changes("json", nested_before, nested_after), 2 * 2500);
}

TEST_F(BlankMatchingTest, EditsToALongListChangeOnlyTheirPlaces) {
  for (const std::uint64_t values : {1U, 2U, 10U, 1'000'000U}) {
    SCOPED_TRACE(values);
    std::vector<std::uint64_t> items(2000);
    for (std::uint64_t& item : items) item = random.below(values);
    const std::string before = turtle_list(items);
    EXPECT_EQ(changes("ttl", before, before), 0);
    items[1000] = items[1000] == 1 ? 0 : 1;
    EXPECT_EQ(changes("ttl", before, turtle_list(items)), 2);
    // An item brings two facts, and moves the link to the next.
    items.insert(items.begin() + 300, 0);
    EXPECT_LE(changes("ttl", before, turtle_list(items)), 2 + 4);
    items.erase(items.begin() + 1700);
    EXPECT_LE(changes("ttl", before, turtle_list(items)), 2 + 4 + 4);
  }
}

// Quadratic work would take minutes, or pass the limit and warn.
TEST_F(BlankMatchingTest, ManyEqualNodesAreMatchedInNearLinearTime) {
  constexpr int count = 30'000;
  std::string rows = "a,b\n";
  Arcs list{{-1, 0, 0}};
  Arcs star;
  for (int i = 0; i < count; ++i) {
    rows += "1,2\n";
    list.push_back({i, 0, i + 1});
    star.push_back({0, 0, i + 1});
  }
  EXPECT_EQ(changes("csv", rows, rows + "1,2\n"), 2);
  for (const Arcs& arcs : {list, star}) {
    EXPECT_EQ(changes(arcs, arcs), 0);
    Arcs more = arcs;
    more.push_back({count / 2, 1, -1});
    EXPECT_EQ(changes(arcs, more), 1);
  }
  EXPECT_THAT(warnings.all, IsEmpty());
}

TEST_F(BlankMatchingTest, ANodeThatIsNamedByItsIdIsNotGivenToAnother) {
  const std::string by_id = concat(R"({"e": "id:)", id_of({"_:old"}), R"(", "a": "b", "v": 2})");
  EXPECT_EQ(
      changes("facts", R"({"e": "_:old", "a": "a", "v": 1})", R"({"e": "_:new", "a": "a", "v": 1})" + by_id),
      3);
}

TEST_F(BlankMatchingTest, ATextThatEqualsAnOldNameIsKept) {
  const std::string name = "_:" + std::string(40, 'n');
  FactChange incoming = encoded("a.facts", concat(R"({"e": ")", name, R"(", "a": "a", "v": ")", name, "\"}"));
  FactChange current = encoded("a.facts", concat(R"({"e": "_:old", "a": "a", "v": ")", name, "\"}"));
  const LargeVector<LabelledId> labels = labels_in(current);
  keep_blank_nodes(
      incoming, current.content, [&](const Id& id) { return label_in(labels, id); }, warnings);
  EXPECT_TRUE(incoming.content == current.content);
  EXPECT_TRUE(incoming.blobs.contains(handle_of(as_bytes(name))));
}

TEST_F(BlankMatchingTest, WithoutBlankNodesNothingIsLookedUp) {
  FactChange incoming = encoded("a.csv", concat("id,_:a\nx,_:", std::string(40, 'v')));
  FactChange current = encoded("a.csv", "a\n1\n");
  EXPECT_FALSE(has_blank_nodes(incoming));
  EXPECT_TRUE(has_blank_nodes(current));
  EXPECT_NO_THROW(keep_blank_nodes(incoming, current.content, LabelLookup(), warnings));
}

TEST_F(BlankMatchingTest, AirportsWithoutIdsMatchInAnyOrder) {
  const std::optional<Path> path = shared_data("air-routes/air-routes-latest-nodes.csv");
  if (!path) GTEST_SKIP() << "air-routes/air-routes-latest-nodes.csv is absent";
  const Bytes source = read_file(*path);
  const std::string before = concat("no_", as_text(source));
  std::vector<std::string_view> lines = lines_of(before);
  std::reverse(lines.begin() + 1, lines.end());
  std::string after = join(lines, "\n");
  EXPECT_EQ(changes("csv", before, after), 0);
  EXPECT_EQ(changes("csv", before, after.replace(after.find(",KATL,"), 6, ",KAUS,")), 2);
}

}  // namespace
}  // namespace bbg::test
