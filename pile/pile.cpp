#include "bbg/pile/pile.h"

#include <algorithm>

namespace bbg::pile {

Pile::Pile(FileSystem& files, std::filesystem::path path, std::unique_ptr<Hasher> hasher,
           std::shared_ptr<Catalog> catalog)
    : files_(files),
      path_(std::move(path)),
      hasher_(std::move(hasher)),
      file_(files.open(path_, Access::read)) {
  if (catalog && fits_file(catalog->extent())) adopt(std::move(catalog));
  scan_tail();
}

void Pile::refresh() {
  std::unique_ptr<File> current = files_.open(path_, Access::read);
  if (current->identity() == file_->identity() && current->size() >= extent_.length) return scan_tail();
  file_ = std::move(current);
  start_over();
}

void Pile::adopt(std::shared_ptr<Catalog> catalog) {
  catalog_ = std::move(catalog);
  extent_ = catalog_->extent();
  recent_blobs_.clear();
}

bool Pile::fits_file(const Extent& extent) {
  return extent.length <= file_->size() && header_at(extent.last_offset) == extent.last_header &&
         std::ranges::all_of(extent.branch_offsets, [this](const auto& branch) {
           return branch_at(branch.second, branch.first).has_value();
         });
}

void Pile::start_over() {
  catalog_ = nullptr;
  extent_ = {};
  recent_blobs_.clear();
  mapped_length_ = 0;
  scan_tail();
}

void Pile::scan_tail() {
  const auto scan = [this](File& file, bool settled) {
    Scanner scanner(file, *hasher_, extent_.length);
    while (const std::optional<ScannedRecord> scanned = scanner.next()) {
      if (!scanned->intact && !settled) return false;
      note(*scanned, scanner.offset());
    }
    return true;
  };
  try {
    if (scan(*file_, writing_)) return;
  } catch (const Damage&) {
    if (writing_) throw;
  }
  // A torn tail that is being replaced can look like damage. Under the lock it cannot.
  const std::unique_ptr<File> locked = files_.open(path_, Access::read);
  locked->lock(Lock::shared);
  scan(*file_, true);
}

void Pile::note(const ScannedRecord& scanned, std::uint64_t end) {
  if (const auto* blob = std::get_if<BlobHeader>(&scanned.record)) {
    // With no better copy, a damaged one is remembered so that reading it can name its offset.
    if (scanned.intact || !is_listed(blob->hash)) recent_blobs_[blob->hash] = scanned.offset;
  } else {
    const auto& branch = std::get<BranchHeader>(scanned.record);
    // A tombstone has no metadata to check its id against, and a wrong one would bring its branch back.
    const auto was_meant = [&](const auto& known) { return is_near(known.first, branch.id); };
    if (!branch.metadata && !extent_.branch_offsets.contains(branch.id) &&
        std::ranges::any_of(extent_.branch_offsets, was_meant))
      throw Damage(scanned.offset, "a tombstone has a wrong branch id");
    extent_.branch_offsets[branch.id] = scanned.offset;
  }
  extent_.length = end;
  extent_.last_offset = scanned.offset;
  extent_.last_header = scanned.header;
}

bool Pile::is_listed(const Hash& hash) {
  try {
    return recent_blobs_.contains(hash) || (catalog_ && catalog_->find(hash));
  } catch (const CatalogLost&) {
    return true;  // Looking the blob up will meet the same loss, and scan the whole file.
  }
}

std::optional<Blob> Pile::get(const Hash& hash) {
  const std::optional<BlobStat> blob = stat(hash);
  if (!blob) return std::nullopt;
  const ByteView payload = payload_of(*blob);
  if (hasher_->hash(payload) != hash) throw Damage(blob->offset, "a blob does not match its hash");
  return Blob{payload, mapping_};
}

std::optional<BlobStat> Pile::stat(const Hash& hash) {
  if (const auto recent = recent_blobs_.find(hash); recent != recent_blobs_.end()) {
    if (const std::optional<BlobStat> blob = blob_at(recent->second, hash)) return blob;
    throw Damage(recent->second, "a blob's header has changed");
  }
  if (!catalog_) return std::nullopt;
  try {
    const std::optional<std::uint64_t> offset = catalog_->find(hash);
    if (!offset) return std::nullopt;
    if (const std::optional<BlobStat> blob = blob_at(*offset, hash)) return blob;
  } catch (const CatalogLost&) {  // Handled as a wrong offset is.
  }
  // The catalog or the file is wrong, and only a scan can say which.
  start_over();
  return stat(hash);
}

std::optional<BlobStat> Pile::blob_at(std::uint64_t offset, const Hash& hash) {
  if (offset >= extent_.length || extent_.length - offset < header_size) return std::nullopt;
  if (mapped_length_ < extent_.length) {
    mapping_ = file_->map(extent_.length);
    mapped_length_ = extent_.length;
  }
  Header header;
  std::copy_n(mapping_.get() + offset, header_size, header.begin());
  const std::optional<Record> record = decode(header);
  const BlobHeader* blob = record ? std::get_if<BlobHeader>(&*record) : nullptr;
  if (blob == nullptr || blob->hash != hash || blob->length > extent_.length - offset - header_size) {
    return std::nullopt;
  }
  limit_resident(blob->length);
  return BlobStat{offset, *blob};
}

// Going through a file chunk by chunk should not leave all of it in memory, and touching a header may map its
// payload too. A large blob is used for longer, so it does not count.
void Pile::limit_resident(std::uint64_t length) {
  constexpr std::uint64_t small_blob = 1 << 20;
  constexpr std::uint64_t most_resident = 32 << 20;
  if (length <= small_blob) resident_ += length;
  if (resident_ > most_resident) {
    file_->release({mapping_.get(), mapped_length_});
    resident_ = 0;
  }
}

ByteView Pile::payload_of(const BlobStat& blob) {
  return {mapping_.get() + blob.offset + header_size, blob.header.length};
}

std::vector<Branch> Pile::branches() {
  std::vector<Branch> live;
  for (const auto& [id, offset] : extent_.branch_offsets) {
    if (const std::optional<Hash> metadata = branch(id)) live.push_back({id, *metadata, offset});
  }
  return live;
}

std::optional<Hash> Pile::branch(const BranchId& id) {
  const auto known = extent_.branch_offsets.find(id);
  if (known == extent_.branch_offsets.end()) return std::nullopt;
  const std::optional<BranchHeader> header = branch_at(known->second, id);
  if (!header) throw Damage(known->second, "a branch record has changed");
  return header->metadata;
}

std::optional<BranchHeader> Pile::branch_at(std::uint64_t offset, const BranchId& id) {
  const std::optional<Header> header = header_at(offset);
  const std::optional<Record> record = header ? decode(*header) : std::nullopt;
  const BranchHeader* branch = record ? std::get_if<BranchHeader>(&*record) : nullptr;
  return branch != nullptr && branch->id == id ? std::optional(*branch) : std::nullopt;
}

std::optional<Header> Pile::header_at(std::uint64_t offset) {
  Header header;
  return file_->read(offset, header) == header_size ? std::optional(header) : std::nullopt;
}

std::uint64_t Pile::scan_all(const std::function<void(const ScannedRecord&)>& visit) {
  // Whole records never change, so this needs no lock.
  for (Scanner scanner(*file_, *hasher_, 0); scanner.offset() < extent_.length;) {
    const std::optional<ScannedRecord> scanned = scanner.next();
    if (!scanned) throw Damage(scanner.offset(), "a record that was whole is cut short");
    visit(*scanned);
  }
  return std::max(file_->size(), extent_.length) - extent_.length;
}

}  // namespace bbg::pile
