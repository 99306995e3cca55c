#include "bbg/shares/share_commitment.h"

namespace bbg {
namespace {

bool holds_field_elements(ByteView share) {
  for (ByteReader in(share); !in.at_end();) {
    if (in.u64() >= goldilocks_prime) return false;
  }
  return true;
}

/// The tree of the line that `records` start with, if they have all of it and it has the committed root.
std::optional<MemoryMmr> whole_line(const HashSuite& suite, const SquareShape& shape, const LineRoots& roots,
                                    std::span<const ShareRecord> records,
                                    std::span<const std::optional<Digest>> digests) {
  if (records.size() < shape.side()) return std::nullopt;
  std::vector<Digest> line;
  for (std::size_t i = 0; i < shape.side(); ++i) {
    if (!digests[i] || records[i].line != records.front().line || records[i].position != i)
      return std::nullopt;
    line.push_back(*digests[i]);
  }
  MemoryMmr tree = tree_of_line(suite, line);
  if (tree.root().hash != roots[records.front().line]) return std::nullopt;
  return tree;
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

std::vector<ShareRecord> ShareRecord::in_rows(const SquareShape& shape, std::span<const std::size_t> places,
                                              std::span<const Bytes> given) {
  std::vector<ShareRecord> records;
  for (std::size_t i = 0; i < std::min(places.size(), given.size()); ++i)
    records.push_back(in_row(shape, places[i], given[i]));
  return records;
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
    // A witness has one encoding, and hashing a line once is far cheaper than hashing each path in it.
    if (auto tree = whole_line(suite, shape, roots, records.subspan(i), std::span(digests).subspan(i))) {
      for (std::size_t at = 0; at < shape.side(); ++at) {
        if (!equal(records[i + at].bytes.subspan(shape.share_size()), tree->witness_of(at)))
          digests[i + at].reset();
      }
      i += shape.side() - 1;
      continue;
    }
    if (!digests[i]) continue;
    const auto& [line, position, bytes] = records[i];
    const auto item = witnessed_item(suite, roots[line], position, bytes.subspan(shape.share_size()));
    if (!item || !equal(*item, *digests[i])) digests[i].reset();
  }
  return digests;
}

}  // namespace bbg
