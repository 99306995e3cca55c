#include "bbg/state/checkpoint.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view checkpoint_magic = "bbg-checkpoint";
constexpr std::uint8_t checkpoint_version = 1;

std::size_t trees_in(std::string_view section) {
  return static_cast<std::size_t>(std::ranges::count(all_trees, section, &TreeInfo::section));
}

}  // namespace

Checkpoint::Checkpoint(const HashSuite& suite, const GenesisId& genesis, std::uint64_t t,
                       const PerTree<Digest>& roots)
    : suite_(&suite), genesis_(genesis), t_(t) {
  for (const TreeInfo& info : all_trees) sections_[std::string(info.section)].push_back(roots[info.tree]);
  std::erase_if(sections_, [this](const auto& section) { return all_empty(section.second); });
}

Checkpoint Checkpoint::decode(ByteView bytes) {
  ByteReader in(bytes);
  in.expect_format(checkpoint_magic, checkpoint_version);
  Checkpoint checkpoint;
  checkpoint.suite_ = &hash_suite(static_cast<SuiteId>(in.u8()));
  checkpoint.genesis_ = in.fixed<GenesisId>();
  checkpoint.t_ = in.u64();

  std::string_view previous;
  while (!in.at_end()) {
    const std::string_view name = in.text();
    std::vector<Digest> roots(in.count(Digest::size()));
    for (Digest& root : roots) root = in.fixed<Digest>();
    const bool wrong_size = trees_in(name) > 0 && trees_in(name) != roots.size();
    if (name <= std::exchange(previous, name) || wrong_size || checkpoint.all_empty(roots)) {
      fail(ErrorKind::malformed, "section ", quote(name), " of its checkpoint is not valid");
    }
    checkpoint.sections_.emplace(name, std::move(roots));
  }
  return checkpoint;
}

Bytes Checkpoint::encode() const {
  ByteWriter out;
  write_head(out);
  for (const auto& [name, roots] : sections_) {
    out.text(name);
    out.varint(roots.size());
    out.raw(std::as_bytes(std::span(roots)));
  }
  return out.copy();
}

Root Checkpoint::root() const {
  ByteWriter out;
  write_head(out);
  for (const auto& [name, roots] : sections_) {
    out.text(name);
    out.raw(section_hash(roots));
  }
  return suite_->hash(Domain::checkpoint, out.view()).as<Root>();
}

Digest Checkpoint::tree_root(Tree tree) const {
  const std::string_view name = info_of(tree).section;
  const auto section = sections_.find(name);
  if (section == sections_.end()) return empty_tree_hash(*suite_);
  const Tree first = std::ranges::find(all_trees, name, &TreeInfo::section)->tree;
  return section->second.at(static_cast<std::size_t>(tree) - static_cast<std::size_t>(first));
}

Digest Checkpoint::section_hash(std::span<const Digest> roots) const {
  return suite_->hash(Domain::section, std::as_bytes(roots));
}

Digest Checkpoint::bbg_root() const {
  const auto section = sections_.find(bbg_root_section);
  if (section != sections_.end()) return section_hash(section->second);
  return section_hash(std::vector(trees_in(bbg_root_section), empty_tree_hash(*suite_)));
}

void Checkpoint::write_head(ByteWriter& out) const {
  write_format(out, checkpoint_magic, checkpoint_version);
  out.u8(static_cast<std::uint8_t>(suite_->id()));
  out.raw(genesis_);
  out.u64(t_);
}

bool Checkpoint::all_empty(std::span<const Digest> roots) const {
  return std::ranges::count(roots, empty_tree_hash(*suite_)) == std::ssize(roots);
}

}  // namespace bbg
