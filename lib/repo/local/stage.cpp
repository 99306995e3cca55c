#include "bbg/repo/local/stage.h"

#include "bbg/crypto/blake3.h"
#include "bbg/trible/simple_archive.h"

namespace bbg {
namespace {

constexpr std::string_view stage_magic = "bbg-stage";
constexpr std::uint8_t stage_version = 1;
constexpr std::size_t largest_copied_blob = std::size_t{64} << 10;

FactChange decode(const Blob& file) {
  ByteReader in(file.bytes);
  in.expect_format(stage_magic, stage_version);
  FactChange change;
  const std::uint64_t content_size = in.varint();
  const std::uint64_t metadata_size = in.varint();
  for (std::size_t left = in.count(Handle::size()); left > 0; --left)
    change.attachments.insert(in.fixed<Handle>());
  LargeVector<std::uint64_t> blob_sizes(in.count(1));
  for (std::uint64_t& size : blob_sizes) size = in.varint();

  for (const std::uint64_t size : blob_sizes) {
    const ByteView bytes = in.raw(size);
    change.blobs.put(Blob{handle_of(bytes), bytes, file.owner});
  }
  for (const auto& [tribles, size] :
       {std::pair(&change.content, content_size), {&change.metadata, metadata_size}}) {
    const std::span<const Trible> archive = read_simple_archive(in.raw(size));
    tribles->assign(archive.begin(), archive.end());
  }
  in.expect_end();
  return change;
}

}  // namespace

Stage::Stage(const Location& location)
    : folder_(location.home ? std::optional(*location.home / "stage") : std::nullopt) {
  location.require_pile();
}

void Stage::add(const FactChange& change) const {
  if (!folder_)
    fail(ErrorKind::invalid_input, "there is nowhere to stage facts for a lone pile; set XDG_CACHE_HOME");
  const ByteView content = std::as_bytes(std::span(change.content));
  const ByteView metadata = std::as_bytes(std::span(change.metadata));
  ByteWriter head;
  write_format(head, stage_magic, stage_version);
  head.varint(content.size());
  head.varint(metadata.size());
  head.varint(change.attachments.size());
  for (const Handle& handle : change.attachments) head.raw(handle);

  // Small blobs go first, so that they can be written in one piece.
  std::vector<ByteView> pieces{{}, {}};
  ByteWriter small;
  head.varint(change.blobs.blobs().size());
  for (const Blob& blob : change.blobs.blobs()) {
    if (blob.bytes.size() > largest_copied_blob) {
      pieces.push_back(blob.bytes);
      continue;
    }
    head.varint(blob.bytes.size());
    small.raw(blob.bytes);
  }
  for (const ByteView large : std::span(pieces).subspan(2)) head.varint(large.size());
  pieces[0] = head.view();
  pieces[1] = small.view();
  pieces.insert(pieces.end(), {content, metadata});

  Blake3Stream hash;
  for (const ByteView piece : pieces) hash.update(piece);
  create_durable_folder(*folder_);
  create_file_once(*folder_ / hash.digest().hex(), pieces);
}

std::vector<std::string> Stage::list() const {
  std::vector<std::string> names = folder_ ? names_in(*folder_) : std::vector<std::string>();
  std::erase_if(names, [](const std::string& name) { return !Handle::from_hex(name); });
  return names;
}

FactChange Stage::load(std::span<const std::string> additions) const {
  FactChange all;
  for (const std::string& name : additions) {
    std::optional<File> file = File::open(folder_.value() / name);
    if (!file) continue;  // It has just been committed or reset.
    const Blob bytes = Blob::owning(FileBytes(*file));
    all.add(blame_malformed(ErrorKind::damaged,
                            "staged facts are damaged, so run 'bbg reset' and add them again", [&] {
                              if (bytes.handle.hex() != name)
                                fail(ErrorKind::malformed, file->path().string(), " does not match its hash");
                              return decode(bytes);
                            }));
  }
  return all;
}

void Stage::remove(std::span<const std::string> additions) const {
  for (const std::string& name : additions) remove_file(folder_.value() / name);
}

}  // namespace bbg
