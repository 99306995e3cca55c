// The ids and values of a succinct archive, numbered in ascending order. Each has a record, and like records
// are compressed together. A hash that follows from a text is not stored, but computed again.
#pragma once

#include <deque>
#include <unordered_map>

#include "bbg/succinct/elias_fano.h"
#include "bbg/trible/label.h"

namespace bbg {

/// The numbers are part of the format.
enum class RecordKind : std::uint8_t {
  bare = 0,         ///< The value, without the zeros at its end.
  long_string = 1,  ///< The text that the value is the handle of.
  entity_name = 2,  ///< The name that the id derives from.
  labelled_id = 3,  ///< The id, and its label.
};

struct ValueRecord {
  RecordKind kind = RecordKind::bare;
  std::uint32_t family = 0;  ///< Only for the writer, which keeps each family together.
  ByteView content;
};

/// The parts of a table, as words that are written or read.
template <class Part>
struct ValueTableParts {
  Part keys;    ///< By number, 32 bits of the value.
  Part places;  ///< By number, the block and the slot of its record.
  Part ends;    ///< Where each block ends, in bytes.
  Part blocks;
  std::uint32_t block_count = 0;
};

/// The reader is safe on any input, and throws `malformed` for words that are not a valid table.
class ValueTable {
 public:
  /// `values` ascend strictly, and each has the record at its index.
  [[nodiscard]] static ValueTableParts<std::vector<std::uint64_t>> write(std::span<const Value> values,
                                                                         std::span<const ValueRecord> records,
                                                                         unsigned threads);

  ValueTable(const ValueTableParts<Words>& parts, std::uint32_t size);

  [[nodiscard]] std::optional<std::uint32_t> number_of(const Value& value);
  [[nodiscard]] Value value_at(std::uint32_t number);
  [[nodiscard]] std::optional<Label> label_at(std::uint32_t number);
  [[nodiscard]] std::optional<Blob> long_string_at(std::uint32_t number);

  /// Reads the whole table, and throws `malformed` unless `number_of` finds every value.
  void check();

 private:
  struct Entry {
    RecordKind kind = RecordKind::bare;
    ByteView content;
    std::optional<Value> value;  ///< Computed when it is first asked for.
  };

  struct Block {
    ByteWriter bytes;
    std::vector<Entry> entries;

    [[nodiscard]] std::size_t memory() const;
  };

  /// The entry, with its `value` filled in. `current_` keeps its block alive until the next call.
  [[nodiscard]] const Entry& entry_at(std::uint32_t number);
  [[nodiscard]] const std::shared_ptr<Block>& block_at(std::uint64_t number);

  EliasFano keys_;
  Words places_;
  unsigned place_bits_;
  EliasFano ends_;
  Words blocks_;

  std::unordered_map<std::uint64_t, std::shared_ptr<Block>> cache_;
  std::deque<std::uint64_t> cached_;  ///< Oldest first.
  std::size_t cached_bytes_ = 0;
  std::shared_ptr<Block> current_;
};

}  // namespace bbg
