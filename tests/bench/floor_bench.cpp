// Does only what no ingest can avoid, shared evenly between the cores: hashes HASHED bytes that are already
// in cache, writes WRITTEN bytes, and writes and syncs SYNCED more.
#include <iostream>

#include "bbg/base/parallel.h"
#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"
#include "bbg/system/file.h"

namespace {

using namespace bbg;

constexpr std::size_t piece_size = std::size_t{256} << 10;

File write_pieces(const Path& path, ByteView piece, std::uint64_t size) {
  File file = File::create(path);
  for (std::uint64_t done = 0; done < size; done += piece.size()) file.write(piece);
  return file;
}

}  // namespace

int main(int count, char** words) try {
  if (count != 4) {
    std::cerr << "usage: floor_bench HASHED WRITTEN SYNCED\n";
    return 2;
  }
  const std::uint64_t hashed = parse_unsigned(words[1]).value();
  const std::uint64_t written = parse_unsigned(words[2]).value();
  const Bytes piece(piece_size, std::byte{1});
  const unsigned threads = available_threads();
  run_ranges(threads, threads, 1, [&](std::size_t thread, std::size_t /*end*/) {
    Blake3Stream stream;
    for (std::uint64_t done = 0; done < hashed / threads; done += piece_size) stream.update(piece);
    write_pieces(concat("floor-", thread), piece, written / threads).write(stream.digest());
  });
  write_pieces("floor-synced", piece, parse_unsigned(words[3]).value()).sync();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
