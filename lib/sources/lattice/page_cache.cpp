#include "bbg/sources/lattice/page_cache.h"

namespace bbg::lattice {
namespace {

// Slabs double from a size that suits a tiny lattice up to that of a huge page.
constexpr std::size_t first_slab_size = 8 * page_size;
constexpr std::size_t slab_doublings = 6;

}  // namespace

void PageCache::attach(PageFile& file, const std::array<std::size_t, region_count>& page_counts,
                       ByteReader& directory) {
  file_ = &file;
  page_counts_ = page_counts;
  for (std::size_t region = 0; region < region_count; ++region) {
    for (std::size_t first = 0; first < page_counts[region]; first += section_size)
      sections_[region].push_back({{directory.u64(), directory.u64()}, nullptr});
  }
}

void PageCache::write_out(PageFile& file, ByteWriter& directory) {
  file_ = &file;
  for (std::vector<SectionEntry>& region : sections_) {
    for (SectionEntry& entry : region) {
      if (entry.loaded && entry.loaded->changed) write_section(entry);
      directory.u64(entry.place.offset);
      directory.u64(entry.place.checksum);
    }
  }
}

void PageCache::write_section(SectionEntry& entry) {
  Section& section = *entry.loaded;
  for (std::size_t i = 0; i < section_size; ++i) {
    Slot& slot = section.slots[i];
    if (!std::exchange(slot.changed, false)) continue;
    section.places[i] = file_->append({slot.page, page_size});
    enqueue(slot);
  }
  entry.place = file_->append(std::as_bytes(std::span(section.places)));
  section.changed = false;
}

std::byte* PageCache::write(Region region, std::size_t number) {
  if (number == page_counts_[region]) add_page(region);
  Section& section = section_of(region, number);
  Slot& slot = section.slots[number % section_size];
  if (slot.page == nullptr) load(region, number);
  section.changed = slot.changed = true;
  return slot.page;
}

void PageCache::add_page(Region region) {
  const std::size_t number = page_counts_[region];
  if (number % section_size == 0) sections_[region].push_back({{}, std::make_unique<Section>()});
  Slot& slot = section_of(region, number).slots[number % section_size];
  slot.page = spare_page();
  std::memset(slot.page, 0, page_size);
  ++page_counts_[region];
}

PageCache::Section& PageCache::section_of(Region region, std::size_t number) {
  SectionEntry& entry = sections_[region][number / section_size];
  if (!entry.loaded) {
    auto section = std::make_unique<Section>();
    file_->read(entry.place, std::as_writable_bytes(std::span(section->places)));
    entry.loaded = std::move(section);
  }
  return *entry.loaded;
}

PageCache::Slot& PageCache::load(Region region, std::size_t number) {
  Section& section = section_of(region, number);
  evict_down_to(budget_ - 1);
  std::byte* page = spare_page();
  try {
    file_->read(section.places[number % section_size], {page, page_size});
  } catch (const Error&) {
    spare_pages_.push_back(page);
    throw;
  }
  Slot& slot = section.slots[number % section_size];
  slot.page = page;
  enqueue(slot);
  return slot;
}

void PageCache::enqueue(Slot& slot) {
  if (!std::exchange(slot.queued, true)) queue_.push_back(&slot);
}

void PageCache::evict_down_to(std::size_t count) {
  while (queue_.size() > count) {
    Slot& slot = *queue_.front();
    queue_.pop_front();
    slot.queued = false;
    if (slot.changed) continue;
    if (std::exchange(slot.used, false)) {
      enqueue(slot);
    } else {
      spare_pages_.push_back(std::exchange(slot.page, nullptr));
    }
  }
}

std::byte* PageCache::spare_page() {
  if (spare_pages_.empty()) {
    LargeVector<std::byte>& slab =
        slabs_.emplace_back(first_slab_size << std::min(slabs_.size(), slab_doublings));
    for (std::size_t end = slab.size(); end > 0; end -= page_size)
      spare_pages_.push_back(&slab[end - page_size]);
  }
  std::byte* page = spare_pages_.back();
  spare_pages_.pop_back();
  return page;
}

}  // namespace bbg::lattice
