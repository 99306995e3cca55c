#include "bbg/proof/share_commitment.h"

namespace bbg {
namespace {

bool holds_field_elements(ByteView share) {
  for (ByteReader in(share); !in.at_end();) {
    if (in.u64() >= goldilocks_prime) return false;
  }
  return true;
}

}  // namespace

MemoryMmr tree_of_squares(const HashSuite& suite, std::span<const LineRoots> squares) {
  std::vector<ByteView> items;
  for (const LineRoots& roots : squares) items.push_back(std::as_bytes(std::span(roots)));
  return {suite, items};
}

MemoryMmr tree_of_line(const HashSuite& suite, std::span<const Digest> shares) {
  return {suite, std::vector<ByteView>(shares.begin(), shares.end())};
}

std::optional<LineRoots> witnessed_roots(const HashSuite& suite, const FileCommitment& file,
                                         std::uint64_t square, ByteView witness) {
  if (square >= squares_in(file.size)) return std::nullopt;
  LineRoots roots(shape_of_square(file.size, square).lines());
  const std::optional<ByteView> item = witnessed_item(suite, file.shares_root, square, witness);
  if (!item || item->size() != roots.size() * Digest::size()) return std::nullopt;
  ByteReader in(*item);
  for (Digest& root : roots) root = in.fixed<Digest>();
  return roots;
}

std::vector<std::optional<Digest>> check_records(const HashSuite& suite, const SquareShape& shape,
                                                 const LineRoots& roots,
                                                 std::span<const ShareRecord> records) {
  std::vector<std::optional<Digest>> digests(records.size());
  std::vector<HashJob> jobs;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const auto& [line, position, bytes] = records[i];
    if (line < shape.lines() && position < shape.side() && bytes.size() == shape.record_size() &&
        holds_field_elements(bytes.first(shape.share_size())))
      jobs.push_back({bytes.first(shape.share_size()), digests[i].emplace().data()});
  }
  suite.hash_many(Domain::share, jobs);
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (!digests[i]) continue;
    const auto& [line, position, bytes] = records[i];
    const auto item = witnessed_item(suite, roots[line], position, bytes.subspan(shape.share_size()));
    if (!item || !equal(*item, *digests[i])) digests[i].reset();
  }
  return digests;
}

}  // namespace bbg
