#include "bbg/sources/checked_database.h"

#include <sqlite3.h>

#include "bbg/index/run.h"

namespace bbg {
namespace {

constexpr int page_size = 4096;
constexpr int header_size = 100;
constexpr int sum_size = sizeof(std::uint64_t);

using Page = std::array<std::byte, page_size>;

/// It covers the page's place too.
std::uint64_t sum_of(const Page& page, sqlite3_int64 offset) {
  return checksum(ByteView(page).first(page_size - sum_size), static_cast<std::uint64_t>(offset));
}

}  // namespace

/// The system's own way of using the file, but for reading and writing.
struct CheckedDatabase::Methods : sqlite3_io_methods {
  const sqlite3_io_methods* plain = nullptr;

  static const sqlite3_io_methods& plain_of(sqlite3_file* file) {
    return *static_cast<const Methods*>(file->pMethods)->plain;
  }

  static int read(sqlite3_file* file, void* buffer, int size, sqlite3_int64 offset) {
    // SQLite peeks at the header before it has a lock, and reads the whole page once it has.
    if (offset + size <= header_size) return plain_of(file).xRead(file, buffer, size, offset);
    const sqlite3_int64 skipped = offset % page_size;
    if (skipped + size > page_size) return SQLITE_CORRUPT;
    Page page;
    const int code = plain_of(file).xRead(file, page.data(), page_size, offset - skipped);
    if (code != SQLITE_OK) return code == SQLITE_IOERR_SHORT_READ ? SQLITE_CORRUPT : code;
    if (ByteReader(ByteView(page).last(sum_size)).u64() != sum_of(page, offset - skipped))
      return SQLITE_CORRUPT;
    std::memcpy(buffer, page.data() + skipped, static_cast<std::size_t>(size));
    return SQLITE_OK;
  }

  static int write(sqlite3_file* file, const void* buffer, int size, sqlite3_int64 offset) {
    if (size != page_size || offset % page_size != 0) return SQLITE_CORRUPT;
    Page page;
    std::memcpy(page.data(), buffer, page_size);
    const std::uint64_t sum = sum_of(page, offset);
    std::memcpy(&page[page_size - sum_size], &sum, sum_size);
    return plain_of(file).xWrite(file, page.data(), page_size, offset);
  }
};

CheckedDatabase::CheckedDatabase(const Path& file, std::chrono::seconds patience)
    : methods_(std::make_unique<Methods>()), sqlite_(file, patience, ErrorKind::malformed) {
  sqlite3_file* opened = nullptr;
  sqlite_.check(::sqlite3_file_control(sqlite_.handle(), "main", SQLITE_FCNTL_FILE_POINTER,
                                       static_cast<void*>(&opened)));
  *methods_ = {*opened->pMethods, opened->pMethods};
  methods_->iVersion = 1;  // Later versions can map the file, which would bypass the checks.
  methods_->xRead = Methods::read;
  methods_->xWrite = Methods::write;
  opened->pMethods = methods_.get();

  // These two matter only for a new file.
  sqlite_.execute(concat("PRAGMA page_size = ", page_size).c_str());
  int reserved = sum_size;
  sqlite_.check(::sqlite3_file_control(sqlite_.handle(), "main", SQLITE_FCNTL_RESERVE_BYTES, &reserved));
}

CheckedDatabase::~CheckedDatabase() = default;

}  // namespace bbg
