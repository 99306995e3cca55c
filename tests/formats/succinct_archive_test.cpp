#include "bbg/succinct/succinct_archive.h"

#include "bbg/succinct/archive_query.h"
#include "bbg/succinct/elias_fano.h"
#include "bbg/succinct/succinct_layout.h"
#include "bbg/text/compression.h"
#include "bbg/trible/fact_encoder.h"
#include "bbg/trible/values/value.h"

#include "support/testing.h"

namespace bbg::test {
namespace {

using Body = std::vector<std::uint64_t>;

std::vector<Trible> matches(SuccinctArchive& archive, const TriblePattern& pattern) {
  std::vector<Trible> found;
  archive.match(pattern, [&](const Trible& trible) { found.push_back(trible); });
  return found;
}

/// Tries all eight ways to bind the fields of `probe`.
void expect_patterns(SuccinctArchive& archive, std::span<const Trible> model, const Trible& probe) {
  for (unsigned bound = 0; bound < 8; ++bound) {
    TriblePattern pattern;
    if ((bound & 1) != 0) pattern.entity = probe.entity;
    if ((bound & 2) != 0) pattern.attribute = probe.attribute;
    if ((bound & 4) != 0) pattern.value = probe.value;
    std::vector<Trible> expected;
    std::ranges::copy_if(model, std::back_inserter(expected), [&](const Trible& each) {
      return each == Trible{pattern.entity.value_or(each.entity), pattern.attribute.value_or(each.attribute),
                            pattern.value.value_or(each.value)};
    });
    if (bound == 2) std::ranges::stable_sort(expected, {}, &Trible::value);
    ASSERT_EQ(matches(archive, pattern), expected) << bound;
    ASSERT_EQ(archive.count(pattern), expected.size()) << bound;
  }
}

/// Many of its ids and values share a start, and some values are its ids.
class Vocabulary {
 public:
  Vocabulary(Random& random, std::size_t size) : random_(random) {
    for (std::size_t i = 0; i < size; ++i) {
      Id id = Id::load(random.bytes(Id::size()).data());
      if (i % 3 == 0) std::fill_n(id.data(), 12, std::byte{7});
      ids_.push_back(id);
      values_.insert(values_.end(), {id_value(id), number_value(i), string_value(concat("text ", i)).second,
                                     Value::load(random.bytes(Value::size()).data())});
    }
  }

  Trible trible() {
    return {random_.pick(ids_), ids_[random_.below(1 + random_.below(5))], random_.pick(values_)};
  }

 private:
  Random& random_;
  std::vector<Id> ids_;
  std::vector<Value> values_;
};

struct Named {
  explicit Named(const std::function<void(FactEncoder&)>& add_facts) {
    BlobBuffer none;
    FactEncoder encoder(none);
    add_facts(encoder);
    change = encoder.finish();
    find_labels(change.metadata, change.blobs, labels);
  }

  Bytes archive(unsigned threads = 1) {
    return write_succinct_archive(change.content, labels, change.blobs, threads).copy();
  }

  FactChange change;
  LargeVector<LabelledId> labels;
};

Named packages(std::size_t count) {
  return Named([&](FactEncoder& facts) {
    Random random(count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::string name = concat("package-", i);
      facts.add({{name}, {"needs"}, Term::reference_to({concat("package-", random.below(count + 1))})});
      facts.add({{name}, {"size"}, {TermKind::number, concat(random.below(1000))}});
      facts.add({{name}, {"digest"}, {TermKind::string, to_hex(random.bytes(32))}});
      facts.add({{name}, {"title"}, {TermKind::tagged, name, i % 2 == 0 ? "en" : "fr"}});
    }
  });
}

std::size_t rows_of(SuccinctArchive& archive, std::string_view text) {
  ask::Budget budget;
  return query_archive(archive, {text}, budget).rows.size();
}

Body body_of(ByteView file) {
  CheckedPages pages(succinct::format, file);
  Body body;
  while (body.size() < pages.size()) body.push_back(pages.word(body.size()));
  return body;
}

TEST(SuccinctArchive, AnswersEveryPatternAsAPlainListDoes) {
  Random random(8);
  BlobBuffer no_strings;
  for (const std::size_t size : {0U, 1U, 2U, 127U, 128U, 129U, 255U, 256U, 257U, 511U, 512U, 513U, 2000U}) {
    for (const std::size_t words : {5 + size / 30, 5 + size}) {
      Vocabulary vocabulary(random, words);
      std::set<Trible> set;
      while (set.size() < size) set.insert(vocabulary.trible());
      const std::vector<Trible> model(set.begin(), set.end());
      const ByteWriter file = write_succinct_archive(model, {}, no_strings);
      SuccinctArchive archive(file.view());
      archive.check();
      EXPECT_EQ(archive.size(), size);
      EXPECT_TRUE(archive.to_set() == TribleSet(model));
      for (int i = 0; i < 5; ++i) {
        expect_patterns(archive, model, vocabulary.trible());
        if (size > 0)
          expect_patterns(archive, model,
                          i == 0   ? model.front()
                          : i == 1 ? model.back()
                                   : random.pick(model));
      }
    }
  }
}

TEST(SuccinctArchive, CarriesLabelsAndLongStringsAroundTheSizeOfABlock) {
  for (const std::size_t count : {1U, 255U, 256U, 257U, 511U, 512U, 513U}) {
    Named named = packages(count);
    const Bytes file = named.archive();
    SuccinctArchive archive(file);
    archive.check();
    for (const auto& [id, label] : named.labels) ASSERT_EQ(archive.label_of(id), label);
    std::size_t texts = 0;
    for (const Trible& fact : named.change.content) {
      const std::optional<Blob> text = archive.find(fact.value.as<Handle>());
      ASSERT_EQ(text.has_value(), named.change.blobs.contains(fact.value.as<Handle>()));
      if (text && handle_of(text->bytes) == fact.value.as<Handle>()) ++texts;
    }
    EXPECT_EQ(texts, count);
    EXPECT_EQ(archive.label_of(id_of({"absent"})), std::nullopt);
  }
}

TEST(SuccinctArchive, KeepsATextThatCompressesBeyondTheBoundOnExpansion) {
  const std::string text(3 << 20, 'x');
  const Bytes file = Named([&](FactEncoder& facts) {
                       facts.add({{"e"}, {"a"}, {TermKind::string, text}});
                     }).archive();
  EXPECT_TRUE(as_text(SuccinctArchive(file).get(handle_of(as_bytes(text)), "text").bytes) == text);
}

TEST(SuccinctArchive, BytesDependOnNeitherThreadsNorTheOrderOfLabels) {
  Named named = packages(5000);
  const Bytes file = named.archive();
  named.labels.push_back(named.labels.front());
  Random(1).shuffle(named.labels);
  EXPECT_TRUE(named.archive(2) == file);
}

TEST(SuccinctArchive, RefusesToWriteWhatItCouldNotRead) {
  BlobBuffer none;
  const Trible fact{id_of({"e"}), id_of({"a"}), {}};
  for (const std::vector<Trible>& facts : {std::vector{fact, fact}, std::vector{Trible()}})
    error_of(ErrorKind::invalid_input, [&] { std::ignore = write_succinct_archive(facts, {}, none); });
  Named named = packages(1);
  for (auto& [id, label] : named.labels) label.name = "another";
  EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { named.archive(); }), HasSubstr("does not derive"));
}

TEST(SuccinctArchive, OpeningReadsOnePageAndAPointQueryLittleMore) {
  const Bytes file = packages(30'000).archive();
  SuccinctArchive archive(file);
  EXPECT_LT(archive.bytes_read(), 2048);
  EXPECT_EQ(rows_of(archive, "?[a, v] := *fact['package-77', a, v]"), 4);
  EXPECT_LT(archive.bytes_read(), file.size() / 15);
}

/// Whether it passes `check`, after which all patterns have to agree. Any fault must be `malformed`.
bool is_consistent(ByteView file) {
  const auto survives = [&](const std::function<void(SuccinctArchive&)>& use) {
    try {
      SuccinctArchive archive(file);
      use(archive);
      return true;
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::malformed) << error.what();
      return false;
    }
  };
  const bool answers = survives(
      [](SuccinctArchive& archive) { rows_of(archive, "?[e, a, v, lang] := *fact{e, a, v, lang}"); });
  survives([](SuccinctArchive& archive) {
    rows_of(archive, "?[e, v] := *fact[e, 'needs', 'package-1'], *fact[e, _, v]");
  });
  if (!survives([](SuccinctArchive& archive) { archive.check(); })) return false;
  EXPECT_TRUE(answers);
  SuccinctArchive archive(file);
  const std::vector<Trible> model = matches(archive, {});
  EXPECT_EQ(std::ranges::adjacent_find(model, std::greater_equal<>()), model.end());
  for (std::size_t i = 0; i < model.size(); i += 1 + model.size() / 3)
    expect_patterns(archive, model, model[i]);
  return true;
}

TEST(SuccinctArchive, WrongContentsUnderRightChecksumsAreRefusedOrConsistent) {
  Random random(3);
  for (const std::size_t count : {3U, 40U}) {
    const Body body = body_of(packages(count).archive());
    std::size_t refused = 0;
    for (std::size_t place = 0; place < body.size(); ++place) {
      const std::uint64_t flipped = body[place] ^ std::uint64_t{1} << random.below(64);
      for (const std::uint64_t word : {flipped, body[place] + 1, place % 2 == 0 ? 0 : UINT64_MAX}) {
        Body forged = body;
        forged[place] = word;
        if (!is_consistent(write_pages(succinct::format, forged).view())) ++refused;
      }
    }
    EXPECT_GT(refused, 2 * body.size());
  }
}

/// An archive of no facts and one value, which is zero, in this block.
std::string refusal_of_block(const ByteWriter& packed) {
  Body block((packed.size() + 7) / 8);
  std::ranges::copy(packed.view(), std::as_writable_bytes(std::span(block)).begin());
  const Body keys = EliasFano::write(Body{0});
  const Body ends = EliasFano::write(Body{packed.size()});
  Body body{0, 1, 1, 0, 0, 0, 0, keys.size(), 1, ends.size(), block.size(), 0};
  for (const Body& part : {keys, Body{0}, ends, block}) body.insert(body.end(), part.begin(), part.end());
  return error_of(ErrorKind::malformed,
                  [&] { SuccinctArchive(write_pages(succinct::format, body).view()).check(); });
}

TEST(SuccinctArchive, ABlockThatIsNotValidIsRefused) {
  using namespace std::literals;
  const auto refusal_of = [](std::string_view records) {
    return refusal_of_block(compress_bounded(as_bytes(records)));
  };
  EXPECT_THAT(refusal_of_block(compress(Bytes(std::size_t{1} << 24))), HasSubstr("expands to more than"));
  EXPECT_THAT(refusal_of(std::string(std::size_t{2} * 513, '\0')), HasSubstr("too many records"));
  EXPECT_THAT(refusal_of(""), HasSubstr("no record"));
  EXPECT_THAT(refusal_of("\0\1x"sv), HasSubstr("record of another"));
  for (const std::string_view records : {"\0\5x"sv, "\3\1x"sv})
    EXPECT_THAT(refusal_of(records), HasSubstr("ends too early"));
  for (const std::string& records : {"\4\0"s, "\3\23"s + std::string(16, '\0') + "\1x\1", "\2\0"s,
                                     "\2\1\xff"s, "\0\41"s + std::string(33, '\0')})
    EXPECT_THAT(refusal_of(records), HasSubstr("not valid"));
}

TEST(SuccinctArchive, ACountThatThePartsCannotHoldIsRefusedOnOpening) {
  for (std::size_t count = 0; count < succinct::count_kinds; ++count) {
    for (const std::uint64_t claimed : {std::uint64_t{UINT32_MAX}, std::uint64_t{1} << 60}) {
      Body body = body_of(packages(3).archive());
      body[count] = claimed;
      const ByteWriter file = write_pages(succinct::format, body);
      error_of(ErrorKind::malformed, [&] { const SuccinctArchive archive(file.view()); });
    }
  }
}

}  // namespace
}  // namespace bbg::test
