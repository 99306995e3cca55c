#include "bbg/poly/oracle.h"

#include "bbg/base/parallel.h"
#include "bbg/poly/ntt.h"

namespace bbg {
namespace {

constexpr std::size_t row_parts = std::size_t{1} << folding_factor;
constexpr std::size_t rows_per_thread = 1 << 12;

template <class Element>
LargeVector<Goldilocks> encode(std::span<const Element> vector, const CodeShape& code, unsigned threads) {
  constexpr std::size_t limbs = sizeof(Element) / sizeof(std::uint64_t);
  const std::size_t degrees = vector.size() / row_parts;
  const Ntt ntt(std::size_t{1} << code.row_bits());
  LargeVector<Goldilocks> cells(ntt.size() * row_parts * limbs);
  const Symbols rows{cells.data(), ntt.size(), row_parts * limbs};
  run_ranges(threads, degrees, rows_per_thread, [&](std::size_t first, std::size_t end) {
    for (std::size_t degree = first; degree < end; ++degree) {
      auto cell = rows[ntt.reversed(degree)].begin();
      for (std::size_t part = 0; part < row_parts; ++part) {
        for (const Goldilocks limb :
             std::bit_cast<std::array<Goldilocks, limbs>>(vector[part * degrees + degree]))
          *cell++ = limb;
      }
    }
  });
  ntt.evaluate(rows, threads);
  return cells;
}

/// Hashes `messages`, which is as many pieces of one size as there are `digests`.
void hash_pieces(const HashSuite& suite, Domain domain, ByteView messages, std::span<Digest> digests,
                 unsigned threads) {
  constexpr std::size_t group_size = 512;
  const std::size_t size = messages.size() / digests.size();
  run_ranges(threads, digests.size(), rows_per_thread, [&](std::size_t first, std::size_t end) {
    std::vector<HashJob> jobs;
    for (std::size_t i = first; i < end; ++i) {
      jobs.push_back({messages.subspan(i * size, size), digests[i].data()});
      if (jobs.size() < group_size && i + 1 < end) continue;
      suite.hash_many(domain, jobs);
      jobs.clear();
    }
  });
}

/// Moves from some nodes of one level to their parents. It calls `visit` with both children of each in turn,
/// and with the child's place in `level` if it is there.
template <class Visit>
void climb(std::vector<std::uint64_t>& level, const Visit& visit) {
  std::vector<std::uint64_t> parents;
  for (std::size_t next = 0; next < level.size();) {
    const std::uint64_t parent = parents.emplace_back(level[next] / 2);
    for (const std::uint64_t child : {2 * parent, 2 * parent + 1})
      visit(child, next < level.size() && level[next] == child ? std::optional(next++) : std::nullopt);
  }
  level = std::move(parents);
}

}  // namespace

LargeVector<Goldilocks> encode_rows(std::span<const Goldilocks> vector, const CodeShape& code,
                                    unsigned threads) {
  return encode(vector, code, threads);
}

LargeVector<Goldilocks> encode_rows(std::span<const Cubic> vector, const CodeShape& code, unsigned threads) {
  return encode(vector, code, threads);
}

Oracle::Oracle(const HashSuite& suite, LargeVector<Goldilocks> cells, std::size_t row_bits, unsigned threads)
    : cells_(std::move(cells)), rows_(std::size_t{1} << row_bits), nodes_(2 * rows_) {
  const std::span nodes(nodes_);
  hash_pieces(suite, Domain::oracle_row, std::as_bytes(std::span(cells_)), nodes.subspan(rows_), threads);
  for (std::size_t size = rows_ / 2; size > 0; size /= 2)
    hash_pieces(suite, Domain::oracle_node, std::as_bytes(nodes.subspan(2 * size, 2 * size)),
                nodes.subspan(size, size), threads);
}

void Oracle::open(Transcript& transcript, std::span<const std::uint64_t> indexes) const {
  const std::size_t width = cells_.size() / rows_;
  for (const std::uint64_t index : indexes)
    transcript.send(std::span(cells_).subspan(to_size(index) * width, width));
  std::vector<std::uint64_t> level(indexes.begin(), indexes.end());
  for (std::size_t size = rows_; size > 1; size /= 2) {
    climb(level, [&](std::uint64_t child, std::optional<std::size_t> known) {
      if (!known) transcript.out().raw(nodes_[size + to_size(child)]);
    });
  }
}

std::vector<Goldilocks> receive_rows(Transcript& transcript, const Digest& root, std::size_t row_bits,
                                     std::size_t width, std::span<const std::uint64_t> indexes) {
  std::vector<Goldilocks> cells(indexes.size() * width);
  transcript.receive(cells);
  std::vector<Digest> hashes(indexes.size());
  hash_pieces(transcript.suite(), Domain::oracle_row, std::as_bytes(std::span(cells)), hashes, 1);

  std::vector<std::uint64_t> level(indexes.begin(), indexes.end());
  for (std::vector<Digest> children; row_bits > 0; --row_bits, children.clear()) {
    climb(level, [&](std::uint64_t /*child*/, std::optional<std::size_t> known) {
      children.push_back(known ? hashes[*known] : transcript.in().fixed<Digest>());
    });
    hashes.resize(level.size());
    hash_pieces(transcript.suite(), Domain::oracle_node, std::as_bytes(std::span(children)), hashes, 1);
  }
  if (hashes.front() != root) fail(ErrorKind::malformed, "an opened row is not in its codeword");
  return cells;
}

}  // namespace bbg
