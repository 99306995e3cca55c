#include "bbg/sources/lattice/flat_file.h"

#include "bbg/sources/lattice/store.h"

namespace bbg::lattice {
namespace {

constexpr std::string_view flat_file_magic = "bbg-flat-lattice";
constexpr std::uint8_t flat_file_version = 1;
constexpr std::size_t checksum_size = 8;

}  // namespace

ByteWriter encode_flat(const SubLattice& part) {
  ByteWriter out;
  write_format(out, flat_file_magic, flat_file_version);
  out.u64(index_of(part.branch));
  out.u64(part.origin.high);
  out.u64(part.origin.low);
  part.lattice.store().encode(out);
  out.u64(checksum_of(out.view()));
  return out;
}

SubLattice decode_flat(ByteView bytes, const std::string& name) {
  return blame_malformed(ErrorKind::damaged_index, concat(name, " cannot be read as a flat lattice"), [&] {
    ByteReader in(bytes);
    in.expect_format(flat_file_magic, flat_file_version);
    const std::uint64_t branch = in.u64();
    if (ByteReader(bytes.last(checksum_size)).u64() != checksum_of(bytes.first(bytes.size() - checksum_size)))
      fail_damaged(name, "it does not match its checksum");
    if (branch >= branch_count) fail_damaged(name, "it names no branch as its origin");
    const Key origin{in.u64(), in.u64()};
    auto store = std::make_unique<Store>(name, 0);
    store->decode(in);
    in.raw(checksum_size);
    in.expect_end();
    SubLattice part{Lattice(std::move(store)), all_branches.at(branch), origin};
    part.lattice.check();
    return part;
  });
}

void save_flat(const SubLattice& part, const Path& path) {
  const ByteWriter bytes = encode_flat(part);
  if (bytes.size() > data_limit.bytes)
    fail(ErrorKind::over_limit, "a flat file has at most ", data_limit.bytes, " bytes; extract less");
  replace_file_durably(path, bytes.view());
}

SubLattice load_flat(const Path& path) {
  File file = File::open_input(path, data_limit);
  return decode_flat(file.read_all().view(), file.path());
}

bool is_flat_file(const Path& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return false;
  std::array<std::byte, flat_file_magic.size()> start{};
  std::optional<File> file = File::open(path);
  return file && file->read(start) == start.size() && as_text(start) == flat_file_magic;
}

}  // namespace bbg::lattice
