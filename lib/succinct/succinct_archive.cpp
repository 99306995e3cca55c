#include "bbg/succinct/succinct_archive.h"

#include <map>

#include "bbg/succinct/succinct_layout.h"
#include "bbg/succinct/triple_ring.h"
#include "bbg/succinct/value_table.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

struct Contents {
  explicit Contents(Words body) {
    const Words count_words = body.take(succinct::count_kinds);
    const Words sizes = body.take(succinct::part_kinds);
    for (std::size_t i = 0; i < count_words.size(); ++i) {
      if (count_words.at(i) > UINT32_MAX) fail(ErrorKind::malformed, "one of its counts is too large");
      counts.push_back(static_cast<std::uint32_t>(count_words.at(i)));
    }
    for (std::size_t i = 0; i < sizes.size(); ++i) parts.push_back(body.take(sizes.at(i)));
    if (body.size() != 0) fail(ErrorKind::malformed, "it goes on after its last part");
  }

  std::vector<std::uint32_t> counts;
  std::vector<Words> parts;
};

Id id_in(const Value& value) {
  const std::optional<Id> id = ValueCodec<Id>::decode(value);
  if (!id) fail(ErrorKind::malformed, "it has some other value in the place of an id");
  return *id;
}

}  // namespace

struct SuccinctArchive::Parts {
  explicit Parts(CheckedPages::Source source) : pages(succinct::format, std::move(source)) {}

  /// The pattern with its fields as value numbers, or nullopt if the archive lacks one of them.
  std::optional<TripleRing::Pattern> numbered(const TriblePattern& pattern) {
    const auto as_value = [](const std::optional<Id>& id) {
      return id ? std::optional(id_value(*id)) : std::nullopt;
    };
    const std::array fields{as_value(pattern.entity), as_value(pattern.attribute), pattern.value};
    TripleRing::Pattern numbers;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (!fields.at(i)) continue;
      numbers.at(i) = values.number_of(*fields.at(i));
      if (!numbers.at(i)) return std::nullopt;
    }
    return numbers;
  }

  /// The name and the id of an entry of `by_name`.
  std::pair<Digest, Id> attribute_at(std::uint64_t place) {
    const std::uint64_t entry = by_name.at(place);
    const auto number = static_cast<std::uint32_t>(entry);
    const std::optional<Label> label = values.label_at(number);
    const Digest name = succinct::digest_of_name(label ? label->name : "");
    if (!label || succinct::name_entry(name, number) != entry ||
        (place > 0 && by_name.at(place - 1) >= entry))
      fail(ErrorKind::malformed, "an attribute is filed under the wrong name");
    return {name, id_in(values.value_at(number))};
  }

  CheckedPages pages;
  Contents contents{Words(pages)};
  TripleRing ring{
      {contents.parts[succinct::eav], contents.parts[succinct::ave], contents.parts[succinct::vea]},
      contents.counts[succinct::facts]};
  ValueTable values{
      {contents.parts[succinct::keys], contents.parts[succinct::places], contents.parts[succinct::block_ends],
       contents.parts[succinct::block_bytes], contents.counts[succinct::blocks]},
      contents.counts[succinct::values]};
  EliasFano by_name{contents.parts[succinct::by_name], contents.counts[succinct::names]};
};

SuccinctArchive::SuccinctArchive(File file) {
  if (file.size()) {
    parts_ = std::make_unique<Parts>(std::move(file));
    return;
  }
  // An endless stream of something else is refused by its start.
  piped_.resize(succinct::format.magic.size() + 1);
  piped_.resize(file.read(piped_));
  ByteReader(piped_).expect_format(succinct::format.magic, succinct::format.version);
  const ByteWriter rest = file.read_all();
  piped_.insert(piped_.end(), rest.view().begin(), rest.view().end());
  parts_ = std::make_unique<Parts>(ByteView(piped_));
}

SuccinctArchive::SuccinctArchive(ByteView bytes) : parts_(std::make_unique<Parts>(bytes)) {}

SuccinctArchive::~SuccinctArchive() = default;

std::size_t SuccinctArchive::size() const {
  return parts_->ring.size();
}

std::size_t SuccinctArchive::count(const TriblePattern& pattern) {
  const std::optional<TripleRing::Pattern> numbers = parts_->numbered(pattern);
  const TripleRing::Rows rows = numbers ? parts_->ring.find(*numbers) : TripleRing::Rows();
  return rows.end - rows.first;
}

void SuccinctArchive::match(const TriblePattern& pattern, const std::function<void(const Trible&)>& visit) {
  const std::optional<TripleRing::Pattern> numbers = parts_->numbered(pattern);
  if (!numbers) return;
  // A field is often that of the trible before.
  TripleRing::Pattern known;
  std::array<Value, 3> fields;
  parts_->ring.match(*numbers, [&](const TripleRing::Triple& triple) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (std::exchange(known.at(i), triple.at(i)) != triple.at(i))
        fields.at(i) = parts_->values.value_at(triple.at(i));
    }
    visit({id_in(fields[0]), id_in(fields[1]), fields[2]});
  });
}

TribleSet SuccinctArchive::to_set() {
  LargeVector<Trible> tribles;
  match({}, [&](const Trible& trible) { tribles.push_back(trible); });
  return TribleSet(tribles);
}

std::optional<Label> SuccinctArchive::label_of(const Id& id) {
  const std::optional<std::uint32_t> number = parts_->values.number_of(id_value(id));
  return number ? parts_->values.label_at(*number) : std::nullopt;
}

std::optional<Blob> SuccinctArchive::find(const Handle& handle) {
  const std::optional<std::uint32_t> number = parts_->values.number_of(handle.as<Value>());
  return number ? parts_->values.long_string_at(*number) : std::nullopt;
}

void SuccinctArchive::visit_attributes(const Digest& first, const Digest& last,
                                       const std::function<void(const Digest&, const Id&)>& visit) {
  const std::uint64_t end = parts_->by_name.count_below(succinct::name_entry(last, UINT32_MAX));
  for (std::uint64_t place = parts_->by_name.count_below(succinct::name_entry(first, 0)); place < end;
       ++place) {
    const auto [name, id] = parts_->attribute_at(place);
    if (first <= name && name <= last) visit(name, id);
  }
}

void SuccinctArchive::check() {
  for (std::uint64_t place = 0; place < parts_->pages.size(); ++place)
    std::ignore = parts_->pages.word(place);
  parts_->ring.check();
  parts_->values.check();
  parts_->by_name.check();
  for (std::uint64_t place = 0; place < parts_->by_name.size(); ++place) parts_->attribute_at(place);
  std::map<Id, bool> holds_long_strings;
  match({}, [&](const Trible& fact) {
    const auto [holds, is_new] = holds_long_strings.try_emplace(fact.attribute);
    if (is_new) {
      const std::optional<Label> label = label_of(fact.attribute);
      holds->second = label && label->holds_long_strings();
    }
    if (holds->second && !contains(fact.value.as<Handle>()))
      fail(ErrorKind::malformed, "it lacks the long string ", fact.value);
  });
}

std::uint64_t SuccinctArchive::bytes_read() const {
  return parts_->pages.bytes_read();
}

}  // namespace bbg
