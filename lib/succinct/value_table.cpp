#include "bbg/succinct/value_table.h"

#include "bbg/base/parallel.h"
#include "bbg/base/sort.h"
#include "bbg/base/text.h"
#include "bbg/text/compression.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

constexpr unsigned slot_bits = 9;
constexpr std::size_t slots_per_block = std::size_t{1} << slot_bits;
/// Larger blocks compress better, but a look-up unpacks a whole one.
constexpr std::size_t usual_block_size = 16 << 10;
constexpr int compression_level = 7;
constexpr std::size_t max_cached_bytes = std::size_t{256} << 20;

unsigned place_bits_for(std::uint32_t block_count) {
  return static_cast<unsigned>(std::bit_width(block_count)) + slot_bits;
}

/// A 33-bit search key that never descends as values ascend. It skips the zeros before an id, so that few ids
/// or hashes share a key.
std::uint64_t key_of(const Value& value) {
  if (Id::load(value.data()) == Id()) return load_big_endian(value.data() + Id::size()) >> 32;
  return std::uint64_t{1} << 32 | load_big_endian(value.data()) >> 32;
}

Value value_in(RecordKind kind, ByteView content) {
  if (kind == RecordKind::long_string) return handle_of(content).as<Value>();
  if (kind == RecordKind::labelled_id) {
    ByteReader in(content);
    const Id id = in.fixed<Id>();
    // An entity's name must lead to its id, which only the kind that derives it ensures.
    if (!Label::decode(in.rest()).names_entity()) return id_value(id);
  }
  if (kind == RecordKind::entity_name && !content.empty() && is_utf8(as_text(content)))
    return id_value(id_of({as_text(content)}));
  if (kind != RecordKind::bare || content.size() > Value::size())
    fail(ErrorKind::malformed, "the record of a value is not valid");
  Value value;
  std::ranges::copy(content, value.data());
  return value;
}

/// The numbers of the records, with like ones side by side.
std::vector<std::uint32_t> storage_order(std::span<const ValueRecord> records) {
  std::vector<std::uint32_t> order(records.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t number) {
    const ValueRecord& record = records[number];
    return std::tuple(record.family, record.kind, as_text(record.content));
  });
  return order;
}

std::vector<std::span<const std::uint32_t>> cut_into_blocks(std::span<const std::uint32_t> order,
                                                            std::span<const ValueRecord> records) {
  std::vector<std::span<const std::uint32_t>> blocks;
  while (!order.empty()) {
    std::size_t count = 1;
    for (std::size_t size = records[order[0]].content.size(); count < std::min(order.size(), slots_per_block);
         ++count) {
      size += records[order[count]].content.size();
      if (size > usual_block_size) break;
    }
    blocks.push_back(order.first(count));
    order = order.subspan(count);
  }
  return blocks;
}

Bytes packed_block(std::span<const std::uint32_t> numbers, std::span<const ValueRecord> records) {
  ByteWriter block;
  for (const std::uint32_t number : numbers) {
    block.u8(static_cast<std::uint8_t>(records[number].kind));
    block.sized(records[number].content);
  }
  return compress_bounded(block.view(), compression_level).copy();
}

}  // namespace

ValueTableParts<std::vector<std::uint64_t>> ValueTable::write(std::span<const Value> values,
                                                              std::span<const ValueRecord> records,
                                                              unsigned threads) {
  const std::vector<std::uint32_t> order = storage_order(records);
  const std::vector<std::span<const std::uint32_t>> blocks = cut_into_blocks(order, records);
  const auto block_count = static_cast<std::uint32_t>(blocks.size());
  std::vector<Bytes> packed(blocks.size());
  run_ranges(threads, blocks.size(), 16, [&](std::size_t first, std::size_t end) {
    for (std::size_t block = first; block < end; ++block)
      packed[block] = packed_block(blocks[block], records);
  });

  std::vector<std::uint64_t> places(values.size());
  std::vector<std::uint64_t> ends;
  BitWriter block_bits;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    for (std::uint64_t place = block << slot_bits; const std::uint32_t number : blocks[block])
      places[number] = place++;
    for (const std::byte byte : packed[block]) block_bits.append(static_cast<std::uint64_t>(byte), 8);
    ends.push_back(block_bits.size() / 8);
  }
  BitWriter place_bits;
  for (const std::uint64_t place : places) place_bits.append(place, place_bits_for(block_count));
  std::vector<std::uint64_t> keys(values.size());
  std::ranges::transform(values, keys.begin(), key_of);
  return {EliasFano::write(keys), place_bits.words(), EliasFano::write(ends), block_bits.words(),
          block_count};
}

ValueTable::ValueTable(const ValueTableParts<Words>& parts, std::uint32_t size)
    : keys_(parts.keys, size),
      places_(parts.places),
      place_bits_(place_bits_for(parts.block_count)),
      ends_(parts.ends, parts.block_count),
      blocks_(parts.blocks) {}

std::optional<std::uint32_t> ValueTable::number_of(const Value& value) {
  const std::uint64_t key = key_of(value);
  const auto has_key = [&](std::uint64_t number) { return number < keys_.size() && keys_.at(number) == key; };
  const std::uint64_t first = keys_.count_below(key);
  if (!has_key(first)) return std::nullopt;
  const std::uint64_t last = has_key(first + 1) ? keys_.count_below(key + 1) - 1 : first;
  const auto number = static_cast<std::uint32_t>(bisect(
      first, last, [&](std::uint64_t each) { return value_at(static_cast<std::uint32_t>(each)) < value; }));
  return value_at(number) == value ? std::optional(number) : std::nullopt;
}

Value ValueTable::value_at(std::uint32_t number) {
  return *entry_at(number).value;
}

std::optional<Label> ValueTable::label_at(std::uint32_t number) {
  const Entry& entry = entry_at(number);
  if (entry.kind == RecordKind::labelled_id) return Label::decode(entry.content.subspan(Id::size()));
  if (entry.kind != RecordKind::entity_name) return std::nullopt;
  return Label{.name = std::string(as_text(entry.content)), .intrinsic = true};
}

std::optional<Blob> ValueTable::long_string_at(std::uint32_t number) {
  const Entry& entry = entry_at(number);
  if (entry.kind != RecordKind::long_string) return std::nullopt;
  return Blob{entry.value->as<Handle>(), entry.content, current_};
}

void ValueTable::check() {
  keys_.check();
  for (std::uint32_t number = 0; number < keys_.size(); ++number) {
    if (key_of(value_at(number)) != keys_.at(number) ||
        (number > 0 && value_at(number - 1) >= value_at(number)))
      fail(ErrorKind::malformed, "its values are out of order");
  }
}

std::size_t ValueTable::Block::memory() const {
  constexpr std::size_t bookkeeping = 256;
  return bytes.size() + entries.capacity() * sizeof(Entry) + bookkeeping;
}

const ValueTable::Entry& ValueTable::entry_at(std::uint32_t number) {
  if (number >= keys_.size()) fail(ErrorKind::malformed, "it refers to a value that it lacks");
  const std::uint64_t place = places_.bits(std::uint64_t{number} * place_bits_, place_bits_);
  current_ = block_at(place >> slot_bits);
  const std::size_t slot = place % slots_per_block;
  if (slot >= current_->entries.size()) fail(ErrorKind::malformed, "a value has no record");
  Entry& entry = current_->entries[slot];
  if (!entry.value) {
    const Value value = value_in(entry.kind, entry.content);
    if (key_of(value) != keys_.at(number)) fail(ErrorKind::malformed, "a value has the record of another");
    entry.value = value;
  }
  return entry;
}

const std::shared_ptr<ValueTable::Block>& ValueTable::block_at(std::uint64_t number) {
  if (const auto known = cache_.find(number); known != cache_.end()) return known->second;
  for (; cached_bytes_ > max_cached_bytes; cached_.pop_front())
    cached_bytes_ -= cache_.extract(cached_.front()).mapped()->memory();

  const std::uint64_t end = ends_.at(number);
  const Bytes packed = blocks_.bytes(number == 0 ? 0 : ends_.at(number - 1), end);
  auto block = std::make_shared<Block>();
  block->bytes = decompress_bounded(packed, UINT64_MAX);
  for (ByteReader in(block->bytes.view()); !in.at_end();) {
    if (block->entries.size() == slots_per_block) fail(ErrorKind::malformed, "a block has too many records");
    block->entries.push_back({static_cast<RecordKind>(in.u8()), in.sized()});
  }
  cached_bytes_ += block->memory();
  cached_.push_back(number);
  return cache_[number] = std::move(block);
}

}  // namespace bbg
