#include "bbg/sources/lattice/page_file.h"

#include <xxhash.h>

#include <system_error>

#include "bbg/pile/writer.h"

namespace bbg::lattice {
namespace {

constexpr std::string_view page_file_magic = "bbg-lattice";
constexpr std::uint8_t page_file_version = 1;

constexpr std::size_t header_size = page_file_magic.size() + 1 + 5 * sizeof(std::uint64_t);
// Each copy of the header has a disk block to itself, so that one torn write cannot reach both.
constexpr std::size_t header_spacing = 4096;
constexpr std::size_t first_block = 2 * header_spacing;
// A reader that is slower than a whole commit can find both copies half written.
constexpr int header_attempts = 3;
constexpr std::size_t buffer_size = std::size_t{256} << 10;

template <class Operation>
void reporting_io(const Operation& operation) {
  try {
    operation();
  } catch (const std::system_error& error) {
    fail(ErrorKind::io, error.what());
  }
}

}  // namespace

std::uint64_t checksum_of(ByteView bytes) {
  return ::XXH3_64bits(bytes.data(), bytes.size());
}

void fail_damaged(std::string_view lattice, std::string_view cause) {
  fail(ErrorKind::damaged_index, lattice, " is damaged: ", cause,
       "; restore it from a copy, or build it again");
}

Bytes PageFile::Header::encode() const {
  ByteWriter out;
  write_format(out, page_file_magic, page_file_version);
  for (const std::uint64_t field : {generation, directory.offset, directory.checksum, directory_size})
    out.u64(field);
  out.u64(checksum_of(out.view()));
  return out.copy();
}

std::optional<PageFile::Header> PageFile::Header::decode(ByteView bytes) {
  const ByteView fields = bytes.first(header_size - 8);
  if (ByteReader(bytes.subspan(fields.size())).u64() != checksum_of(fields)) return std::nullopt;
  ByteReader in(fields);
  in.expect_format(page_file_magic, page_file_version);
  return Header{in.u64(), {in.u64(), in.u64()}, in.u64()};
}

Bytes PageFile::empty_file() {
  const Bytes header = Header{.directory = {first_block, checksum_of({})}}.encode();
  Bytes bytes(first_block);
  for (const std::size_t offset : {std::size_t{0}, header_spacing})
    std::memcpy(&bytes[offset], header.data(), header.size());
  return bytes;
}

PageFile::PageFile(const Path& path, Mode mode, Disk& disk) : name_(path), disk_(disk) {
  reporting_io([&] {
    if ((mode == Mode::create || mode == Mode::replace) && !std::filesystem::exists(path)) {
      const Bytes bytes = empty_file();
      create_file_once(path, std::array{ByteView(bytes)});
    }
    if (!std::filesystem::is_regular_file(path))
      fail(ErrorKind::invalid_input, "there is no lattice file at ", name_);
    path_ = std::filesystem::canonical(path);
    draft_path_ = path_.string() + ".draft.tmp";
    reader_ = mode == Mode::read ? disk_.files().open(path_, pile::Access::read)
                                 : pile::open_locked(disk_.files(), path_, pile::Access::read);
    opened_blank_ = mode == Mode::replace || (mode == Mode::create && reader_->size() == 0);
    if (opened_blank_) return;
    blame_malformed(ErrorKind::damaged_index, concat(name_, " cannot be read as a lattice"),
                    [&] { read_header(); });
  });
}

PageFile::~PageFile() {
  std::error_code ignored;
  if (draft_) std::filesystem::remove(draft_path_, ignored);
}

void PageFile::read_header() {
  std::array<std::byte, header_spacing + header_size> start{};
  std::optional<Header> newest;
  for (int attempt = 0; attempt < header_attempts && !newest; ++attempt) {
    reader_->read(0, start);
    for (std::size_t copy = 0; copy < 2; ++copy) {
      const std::optional<Header> header = Header::decode(ByteView(start).subspan(copy * header_spacing));
      if (!header || (newest && newest->generation >= header->generation)) continue;
      newest = header;
      header_copy_ = copy;
    }
  }
  if (!newest) {
    ByteReader(start).expect_format(page_file_magic, page_file_version);
    fail_damaged(name_, "its header does not match its checksum");
  }
  header_ = *newest;
  const std::uint64_t length = reader_->size();
  if (header_.directory.offset > length || header_.directory_size > length - header_.directory.offset)
    fail_damaged(name_, "it has been cut short");
}

Bytes PageFile::read_directory() {
  Bytes directory(header_.directory_size);
  read(header_.directory, directory);
  return directory;
}

void PageFile::read(const Place& place, std::span<std::byte> block) {
  if (place.offset < first_block || place.offset > size() || block.size() > size() - place.offset)
    fail_damaged(name_, "it refers to a page outside itself");
  std::size_t filled = 0;
  reporting_io([&] { filled = reader_->read(place.offset, block); });
  if (filled < block.size() || checksum_of(block) != place.checksum)
    fail_damaged(name_, concat("the page at byte ", place.offset, " does not match its checksum"));
}

void PageFile::begin() {
  reporting_io([&] {
    appender_ = disk_.files().open(path_, pile::Access::append);
    if (appender_->identity() != reader_->identity())
      fail(ErrorKind::io, name_, " was replaced while it was open for writing");
    end_ = size();
    // What follows the last commit is left from one that was interrupted.
    if (appender_->size() > end_) appender_->truncate(end_);
    // Whoever made the file may have been stopped before its name was durable.
    if (header_.generation <= 1) disk_.files().sync_name(path_);
  });
}

void PageFile::begin_afresh() {
  reporting_io([&] {
    appender_ = disk_.files().open(draft_path_, pile::Access::create_or_append);
    draft_ = disk_.files().open(draft_path_, pile::Access::read);
    // The lock must be held from the moment the draft has the file's name.
    draft_->lock(pile::Lock::exclusive);
    appender_->truncate(0);
  });
  buffer_.raw(empty_file());
  end_ = first_block;
}

Place PageFile::append(ByteView block) {
  if (buffer_.size() + block.size() > buffer_size) reporting_io([&] { write_buffer(); });
  buffer_.raw(block);
  return {std::exchange(end_, end_ + block.size()), checksum_of(block)};
}

void PageFile::write_buffer() {
  appender_->append(buffer_.view());
  buffer_.clear();
}

void PageFile::commit(ByteView directory) {
  const Header next{draft_ ? 1 : header_.generation + 1, append(directory), directory.size()};
  reporting_io([&] {
    write_buffer();
    appender_->sync();
    // The copy that is known to be good is overwritten last.
    for (const std::size_t copy : {1 - header_copy_, header_copy_})
      disk_.overwrite(draft_ ? draft_path_ : path_, appender_->identity(), copy * header_spacing,
                      next.encode());
    appender_.reset();
    if (draft_) take_draft();
  });
  header_ = next;
}

void PageFile::take_draft() {
  disk_.files().replace(draft_path_, path_);
  reader_ = std::move(draft_);
  disk_.files().sync_name(path_);
}

}  // namespace bbg::lattice
