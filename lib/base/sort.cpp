#include "bbg/base/sort.h"

#include "bbg/base/error.h"

namespace bbg {
namespace {

/// Sorts a word of the key at a time, carrying that word beside the index so that most steps never
/// touch the keys. Large ranges are split by counting on the first bits in which their words differ.
class KeySorter {
 public:
  KeySorter(const std::byte* first, std::size_t count, std::size_t key_size, std::size_t stride)
      : first_(first), key_size_(key_size), stride_(stride), entries_(count), spare_(count) {}

  LargeVector<std::uint32_t> run() {
    for (std::size_t i = 0; i < entries_.size(); ++i) entries_[i].index = static_cast<std::uint32_t>(i);
    sort_from(entries_, 0);
    LargeVector<std::uint32_t> order(entries_.size());
    std::ranges::transform(entries_, order.begin(), [](const Entry& entry) { return entry.index; });
    return order;
  }

 private:
  struct [[gnu::packed]] Entry {
    std::uint64_t word;
    std::uint32_t index;
  };

  static constexpr std::size_t most_sorted_by_insertion = 24;
  static constexpr int most_counted_bits = 11;

  /// The keys of `range` agree before `offset`.
  void sort_from(std::span<Entry> range, std::size_t offset) {
    if (range.size() < 2 || offset == key_size_) return;
    for (Entry& entry : range) entry.word = load_big_endian(first_ + entry.index * stride_ + offset);
    sort_by_word(range);
    for (auto start = range.begin(); start != range.end();) {
      const auto end =
          std::find_if(start, range.end(), [&](const Entry& entry) { return entry.word != start->word; });
      sort_from({start, end}, offset + sizeof(Entry::word));
      start = end;
    }
  }

  void sort_by_word(std::span<Entry> range) {
    if (range.size() <= most_sorted_by_insertion) return insertion_sort(range);
    std::uint64_t differing = 0;
    for (const Entry& entry : range) differing |= entry.word ^ range.front().word;
    if (differing == 0) return;

    const int bits = std::min(most_counted_bits, static_cast<int>(std::bit_width(range.size())) - 1);
    const int shift = std::max(0, static_cast<int>(std::bit_width(differing)) - bits);
    const auto group_of = [&](const Entry& entry) {
      return to_size(entry.word >> shift & ((1U << bits) - 1));
    };
    std::array<std::uint32_t, (1U << most_counted_bits) + 1> room;
    const std::span next = std::span(room).first((1U << bits) + 1);
    std::ranges::fill(next, 0);
    for (const Entry& entry : range) ++next[group_of(entry) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (const Entry& entry : range) spare_[next[group_of(entry)]++] = entry;
    std::copy_n(spare_.begin(), range.size(), range.begin());

    for (std::size_t group = 0, start = 0; group + 1 < next.size(); start = next[group++]) {
      if (next[group] - start > 1) sort_by_word(range.subspan(start, next[group] - start));
    }
  }

  static void insertion_sort(std::span<Entry> range) {
    for (std::size_t sorted = 1; sorted < range.size(); ++sorted) {
      const Entry entry = range[sorted];
      std::size_t place = sorted;
      for (; place > 0 && range[place - 1].word > entry.word; --place) range[place] = range[place - 1];
      range[place] = entry;
    }
  }

  const std::byte* first_;
  std::size_t key_size_;
  std::size_t stride_;
  LargeVector<Entry> entries_;
  LargeVector<Entry> spare_;
};

}  // namespace

LargeVector<std::uint32_t> order_of_keys(const std::byte* first, std::size_t count, std::size_t key_size,
                                         std::size_t stride) {
  if (count > UINT32_MAX)
    fail(ErrorKind::invalid_input, "more than ", UINT32_MAX, " items cannot be sorted at once");
  return KeySorter(first, count, key_size, stride).run();
}

}  // namespace bbg
