#include "bbg/shares/memory_mmr.h"

#include "bbg/merkle/mmr.h"
#include "bbg/prover/witness_writer.h"

namespace bbg {
namespace {

constexpr std::size_t key_size = sizeof(MmrKey);

}  // namespace

MemoryMmr::MemoryMmr(const HashSuite& suite, std::span<const ByteView> items)
    : suite_(&suite), forks_(items.size()) {
  TreeHasher hasher({suite, key_size}, 1, [this](const Fork& fork) {
    forks_[mmr_position(fork.prefix.first_key()) + fork.children[0].leaves] = fork;
  });
  for (std::size_t position = 0; position < items.size(); ++position) {
    hasher.add_leaf(mmr_key(position).data(), items[position]);
    items_.insert(items_.end(), items[position].begin(), items[position].end());
    offsets_.push_back(items_.size());
  }
  hasher.end_tree();
  root_ = hasher.roots().front();
}

Bytes MemoryMmr::witness_of(std::uint64_t position) {
  return write_witness({*suite_, key_size}, *this, {KeyRange::starting_with(mmr_key(position))});
}

Fork MemoryMmr::fork_in(const Prefix& slot) {
  const std::uint64_t first = mmr_position(slot.first_key());
  const std::uint64_t last = std::min<std::uint64_t>(forks_.size() - 1, first | UINT64_MAX >> slot.bits());
  return forks_[first + std::bit_floor(last - first)];
}

void MemoryMmr::visit_leaves(const Prefix& slot, std::uint64_t count, const LeafVisitor& visit) {
  const std::uint64_t first = mmr_position(slot.first_key());
  for (std::uint64_t at = first; at < first + count; ++at)
    visit(mmr_key(at), ByteView(items_).subspan(offsets_[at], offsets_[at + 1] - offsets_[at]));
}

std::optional<ByteView> witnessed_item(const HashSuite& suite, const Digest& root, std::uint64_t position,
                                       ByteView witness) {
  try {
    Witness shown({suite, key_size}, witness);
    std::optional<ByteView> item;
    shown.scan(KeyRange::starting_with(mmr_key(position)), [&](ByteView, ByteView value) { item = value; });
    return shown.root() == root && shown.fully_used() ? item : std::nullopt;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    return std::nullopt;
  }
}

}  // namespace bbg
