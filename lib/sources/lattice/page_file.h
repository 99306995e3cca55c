// The file under a lattice on disk. Blocks are only ever appended, and a commit then points the header at
// them, so a reader needs no lock and keeps the state that it opened. Internal.
#pragma once

#include "bbg/sources/lattice/disk.h"
#include "bbg/sources/lattice/mode.h"

namespace bbg::lattice {

/// Where a block is, and what it must hash to.
struct Place {
  std::uint64_t offset = 0;
  std::uint64_t checksum = 0;
};

[[nodiscard]] std::uint64_t checksum_of(ByteView bytes);

/// Throws `damaged_index`.
[[noreturn]] void fail_damaged(std::string_view lattice, std::string_view cause);

class PageFile {
 public:
  /// Any mode but `read` waits for other writers, and keeps them out until destruction.
  PageFile(const Path& path, Mode mode, Disk& disk);
  PageFile(const PageFile&) = delete;
  PageFile& operator=(const PageFile&) = delete;
  ~PageFile();

  /// Whether opening it took no commit from the file, so that the first must `begin_afresh`.
  [[nodiscard]] bool opened_blank() const { return opened_blank_; }
  /// Up to the end of the last commit.
  [[nodiscard]] std::uint64_t size() const { return header_.directory.offset + header_.directory_size; }
  /// What the last commit was given; empty if there was none.
  [[nodiscard]] Bytes read_directory();
  void read(const Place& place, std::span<std::byte> block);

  /// Starts a commit that adds to the file.
  void begin();
  /// Starts a commit that replaces it, so it may refer to no older block.
  void begin_afresh();
  [[nodiscard]] Place append(ByteView block);
  void commit(ByteView directory);

 private:
  struct Header {
    std::uint64_t generation = 0;
    Place directory;
    std::uint64_t directory_size = 0;

    [[nodiscard]] Bytes encode() const;
    /// Nothing if it is torn.
    [[nodiscard]] static std::optional<Header> decode(ByteView bytes);
  };

  [[nodiscard]] static Bytes empty_file();
  void read_header();
  void write_buffer();
  void take_draft();

  std::string name_;
  Path path_;
  Path draft_path_;
  Disk& disk_;
  std::unique_ptr<pile::File> reader_;  ///< Holds the writer's lock.
  bool opened_blank_ = false;
  Header header_;
  std::size_t header_copy_ = 0;  ///< The one that `header_` came from.

  std::unique_ptr<pile::File> appender_;
  std::unique_ptr<pile::File> draft_;
  ByteWriter buffer_;
  std::uint64_t end_ = 0;
};

}  // namespace bbg::lattice
