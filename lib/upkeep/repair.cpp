#include "bbg/upkeep/repair.h"

#include "bbg/base/text.h"
#include "bbg/pile/salvage.h"
#include "bbg/pile/writer.h"
#include "bbg/repo/commits/branch.h"
#include "bbg/repo/local/location.h"
#include "bbg/repo/stores/pile_store.h"

namespace bbg {
namespace {

using pile::SalvagedRecord;

/// Adds a salvaged blob without copying its payload. Returns false for a repeat, or a record that is no blob.
bool add_salvaged(BlobBuffer& blobs, const SalvagedRecord& salvaged) {
  const auto* blob = std::get_if<pile::BlobHeader>(&salvaged.record);
  if (blob == nullptr || blobs.contains({blob->hash})) return false;
  blobs.put(Blob{{blob->hash}, salvaged.payload});
  return true;
}

/// Branch records have no checksum, so each is checked against the metadata that it points at.
class BranchMender {
 public:
  explicit BranchMender(BlobBuffer& blobs) : blobs_(blobs) {}

  /// Corrects the id and metadata in a branch record. Throws `damaged` if the record cannot be used.
  void mend(SalvagedRecord& salvaged, pile::BranchHeader& header) {
    const pile::BranchHeader written = header;
    if (header.metadata) {
      const Handle metadata = blob_meant_by({*header.metadata});
      const Branch branch = Branch::read(
          blobs_, {branch_id_in(blobs_, metadata), metadata, concat("offset ", salvaged.offset)});
      if (branch.head) std::ignore = Commit::read(blobs_, *branch.head);
      header = {branch.id.bytes, metadata.bytes};
      ids_.insert(branch.id);
    } else {
      header.id = branch_meant_by({header.id}).bytes;
    }
    salvaged.was_mended |= header.id != written.id || header.metadata != written.metadata;
  }

 private:
  /// `blob_meant_by` and `branch_meant_by` return a known handle or id of which `written` may be a damaged
  /// copy, or else `written`.
  [[nodiscard]] Handle blob_meant_by(const Handle& written) const {
    if (blobs_.contains(written)) return written;
    for (const Blob& blob : blobs_.blobs()) {
      if (pile::is_near(blob.handle, written)) return blob.handle;
    }
    return written;
  }

  [[nodiscard]] Id branch_meant_by(const Id& written) const {
    if (ids_.contains(written)) return written;
    for (const Id& id : ids_) {
      if (pile::is_near(id, written)) return id;
    }
    return written;
  }

  BlobBuffer& blobs_;
  std::set<Id> ids_;
};

/// The records for the new pile: those salvaged, and the blobs that only `other`, a second copy, has. The
/// result points into the bytes of both piles.
std::vector<SalvagedRecord> sift(pile::Salvage salvage, ByteView other, Repair& repair) {
  BlobBuffer blobs;
  for (const SalvagedRecord& salvaged : salvage.records) add_salvaged(blobs, salvaged);
  std::vector<SalvagedRecord> kept = pile::salvage(other, *pile_hasher()).records;
  std::erase_if(kept, [&](const SalvagedRecord& salvaged) { return !add_salvaged(blobs, salvaged); });
  repair.restored = kept.size();

  for (const auto& [offset, size, blob] : salvage.gaps) {
    if (!blob) repair.lost.push_back(concat(counted(size, "byte"), " at offset ", offset));
    if (blob && !blobs.contains({*blob}))
      repair.lost.push_back(concat("blob ", Handle{*blob}, " at offset ", offset));
  }
  BranchMender branches(blobs);
  for (SalvagedRecord& salvaged : salvage.records) {
    try {
      if (auto* header = std::get_if<pile::BranchHeader>(&salvaged.record)) branches.mend(salvaged, *header);
      kept.push_back(salvaged);
      ++repair.records;
      repair.mended += salvaged.was_mended ? 1 : 0;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::damaged) throw;
      repair.lost.push_back(concat("the move of a branch at offset ", salvaged.offset, ": ", error.what()));
    }
  }
  return kept;
}

/// Gives the damaged pile a second name, which it keeps when the new pile takes the first.
Path keep_aside(const Path& pile) {
  for (int attempt = 1;; ++attempt) {
    const Path aside = concat(pile.string(), ".damaged-", attempt);
    if (std::filesystem::exists(aside)) continue;
    std::error_code has_no_links;
    std::filesystem::create_hard_link(pile, aside, has_no_links);
    if (has_no_links) std::filesystem::copy_file(pile, aside);
    File::open_input(aside).sync();
    pile::posix_file_system().sync_name(aside);
    return aside;
  }
}

}  // namespace

Repair repair_pile(const Path& pile, const RepairOptions& options) try {
  pile::FileSystem& files = pile::posix_file_system();
  if (options.output) check_output(*options.output, pile);
  if (options.output && std::filesystem::exists(*options.output))
    fail(ErrorKind::invalid_input, options.output->string(), " already exists; name a new file");
  std::optional<File> other = options.from ? std::optional(File::open_input(*options.from)) : std::nullopt;
  const FileBytes other_bytes = other ? FileBytes(*other) : FileBytes(ByteWriter());

  const auto lock = pile::open_locked(files, pile, pile::Access::read);
  File damaged = File::open_input(pile);
  const FileBytes bytes(damaged);
  Repair repair{.original = pile};
  const std::vector<SalvagedRecord> kept =
      sift(pile::salvage(bytes.view(), *pile_hasher()), other_bytes.view(), repair);

  const Path target = options.output.value_or(std::filesystem::canonical(pile));
  const Path draft_path = target.string() + ".new";
  const std::unique_ptr<pile::File> draft = files.open(draft_path, pile::Access::create_or_append);
  // Writers must wait until the new pile's name is durable.
  draft->lock(pile::Lock::exclusive);
  draft->truncate(0);
  append_records(*draft, kept);
  draft->sync();
  if (!options.output) repair.original = keep_aside(target);
  files.replace(draft_path, target);
  files.sync_name(target);
  return repair;
} catch (const std::system_error& error) {
  fail(ErrorKind::io, error.what());
}

}  // namespace bbg
