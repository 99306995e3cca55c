// The pages of a lattice. A changed page stays in memory until it is written out; the others are read on
// demand and dropped when they outgrow a budget. A lattice in memory is one that is never written. Internal.
#pragma once

#include <deque>

#include "bbg/sources/lattice/page_file.h"

namespace bbg::lattice {

inline constexpr std::size_t page_size = 4096;

/// Each is an array of its own, with pages numbered from 0.
enum Region : std::size_t { node_region, record_region, key_region, pool_region, region_count };

class PageCache {
 public:
  explicit PageCache(std::size_t budget_bytes)
      : budget_(std::max<std::size_t>(budget_bytes / page_size, 1)) {}

  /// Takes over the pages that `write_out` described. `file` must outlive the cache. Throws `malformed`.
  void attach(PageFile& file, const std::array<std::size_t, region_count>& page_counts,
              ByteReader& directory);
  /// Appends the changed pages to `file`, and says in `directory` where all pages are.
  void write_out(PageFile& file, ByteWriter& directory);

  /// Valid until the next call for any page.
  [[nodiscard]] const std::byte* read(Region region, std::size_t number) {
    Section* section = sections_[region][number / section_size].loaded.get();
    if (section == nullptr) return load(region, number).page;
    Slot& slot = section->slots[number % section_size];
    if (slot.page == nullptr) return load(region, number).page;
    slot.used = true;
    return slot.page;
  }

  /// Valid until `write_out`. The page after the last is made, and holds zeros.
  [[nodiscard]] std::byte* write(Region region, std::size_t number);

 private:
  static constexpr std::size_t section_size = page_size / sizeof(Place);

  struct Slot {
    std::byte* page = nullptr;
    bool used = false;
    bool changed = false;
    bool queued = false;
  };
  /// Consecutive pages, whose places fill one page of the file.
  struct Section {
    std::array<Slot, section_size> slots;
    std::array<Place, section_size> places;
    bool changed = false;
  };
  struct SectionEntry {
    Place place;
    std::unique_ptr<Section> loaded;
  };

  [[nodiscard]] Section& section_of(Region region, std::size_t number);
  Slot& load(Region region, std::size_t number);
  void add_page(Region region);
  void write_section(SectionEntry& entry);
  void enqueue(Slot& slot);
  void evict_down_to(std::size_t count);
  [[nodiscard]] std::byte* spare_page();

  PageFile* file_ = nullptr;
  std::size_t budget_;
  std::array<std::size_t, region_count> page_counts_{};
  std::array<std::vector<SectionEntry>, region_count> sections_;
  std::deque<Slot*> queue_;  ///< Of pages to evict, each of which gets a second chance if it was used.
  std::vector<LargeVector<std::byte>> slabs_;
  std::vector<std::byte*> spare_pages_;
};

}  // namespace bbg::lattice
