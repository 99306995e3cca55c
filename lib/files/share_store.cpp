#include "bbg/files/share_store.h"

#include <set>

namespace bbg {
namespace {

/// The draft folder has a fixed name, so the next writer clears away what a killed one has left.
constexpr std::string_view draft_name = "draft";
/// More than the roots of a square and the deepest path to them.
constexpr std::size_t largest_witness = std::size_t{16} << 10;

std::string name_of(const FileCommitment& file) {
  return concat(FileCommitment::code, '-', file.shares_root);
}

std::optional<File> open_if_possible(const Path& path) {
  try {
    return File::open(path);
  } catch (const Error&) {
    return std::nullopt;
  }
}

Bytes read_if_possible(const std::optional<File>& file, std::uint64_t offset, std::size_t size) {
  try {
    Bytes bytes(file ? size : 0);
    if (file) bytes.resize(file->read_at(offset, bytes));
    return bytes;
  } catch (const Error&) {  // A bad sector costs only the shares in it.
    return {};
  }
}

void remove_folder(const Path& path) {
  std::error_code error;
  std::filesystem::remove_all(path, error);
  if (error) fail(ErrorKind::io, "cannot remove ", path.string(), ": ", error.message());
}

}  // namespace

bool ShareFolder::exists() const {
  std::error_code unknown;
  return std::filesystem::exists(path_, unknown);
}

Bytes ShareFolder::witness_of(std::uint64_t square) {
  return read_if_possible(open_if_possible(path_ / concat(square, ".roots")), 0, largest_witness);
}

std::vector<Bytes> ShareFolder::records_at(std::uint64_t square, std::span<const std::size_t> places) {
  std::vector<Bytes> records(places.size());
  if (square >= squares_in(size_)) return records;
  const std::optional<File> file = open_if_possible(path_ / concat(square, ".shares"));
  const SquareShape shape = shape_of_square(size_, square);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i] < shape.shares())
      records[i] = read_if_possible(file, places[i] * shape.record_size(), shape.record_size());
  }
  return records;
}

void ShareFolder::write_witness(std::uint64_t square, ByteView witness) const {
  create_durable_folder(path_);
  replace_file_durably(path_ / concat(square, ".roots"), witness);
}

void ShareFolder::write_records(std::uint64_t square, Square& complete) const {
  constexpr std::size_t piece_size = std::size_t{256} << 10;
  create_durable_folder(path_);
  File file = File::create(path_ / concat(square, ".tmp"));
  ByteWriter piece;
  for (std::size_t place = 0; place < complete.shape().shares(); ++place) {
    complete.write_record(place, piece);
    if (piece.size() < piece_size) continue;
    file.write(piece.view());
    piece.clear();
  }
  file.write(piece.view());
  file.sync();
  rename_durably(file.path(), path_ / concat(square, ".shares"));
}

File ShareStore::lock() const {
  create_durable_folder(path_);
  File file = lock_folder(path_);
  remove_folder(path_ / draft_name);
  return file;
}

ShareFolder ShareStore::folder_of(const FileCommitment& file) const {
  return ShareFolder(path_ / name_of(file), file.size);
}

ShareStore::Draft::Draft(const ShareStore& store)
    : store_(store), lock_(store.lock()), folder_(store.path_ / draft_name) {}

ShareStore::Draft::~Draft() {
  std::error_code left_for_next_time;
  std::filesystem::remove_all(folder_.path(), left_for_next_time);
}

void ShareStore::Draft::publish(const FileCommitment& file) const {
  const ShareFolder target = store_.folder_of(file);
  if (!target.exists()) return rename_durably(folder_.path(), target.path());
  for (const std::string& name : names_in(folder_.path()))
    rename_durably(folder_.path() / name, target.path() / name);
}

std::size_t ShareStore::keep_only(std::span<const ListedFile> files, bool dry_run) const {
  if (names_in(path_).empty()) return 0;
  const std::optional<File> held = dry_run ? std::nullopt : std::optional(lock());
  std::set<std::string> kept{std::string(lock_name), std::string(draft_name)};
  for (const ListedFile& file : files) kept.insert(name_of(file.commitment));
  std::size_t dropped = 0;
  for (const std::string& name : names_in(path_)) {
    if (kept.contains(name)) continue;
    if (!dry_run) remove_folder(path_ / name);
    ++dropped;
  }
  return dropped;
}

}  // namespace bbg
