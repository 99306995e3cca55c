#include "bbg/repo/link_conflicts.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::size_t most_named_links = 10;

/// Such as "; it adds 'a' -> 'b', 'c' -> 'd'". `ends_of` gives the two names of each of the `count` links.
template <class EndsOf>
std::string link_clause(std::string_view verb, std::size_t count, const EndsOf& ends_of) {
  if (count == 0) return "";
  std::vector<std::string> links;
  for (std::size_t i = 0; i < std::min(count, most_named_links); ++i) {
    const auto [from, to] = ends_of(i);
    links.push_back(concat(quote(from), " -> ", quote(to)));
  }
  return concat("; it ", verb, ' ', join(links, ", "),
                count > links.size() ? concat(" and ", count - links.size(), " more") : "");
}

std::string links_in_words(const Signal& signal, StateReader& state) {
  std::vector<const LinkFields*> unlinked;
  for (const Operation& operation : signal.operations) {
    if (const auto* unlink = std::get_if<Unlink>(&operation)) unlinked.push_back(&unlink->link);
  }
  const auto listed = [&](std::uint32_t place) { return signal.particles[place].ref().spelling(); };
  const auto stored = [&](const Cid& cid) {
    return state.name_of(cid,
                         state.leaf<ParticleLeaf>(Tree::particles, cid).value_or(ParticleLeaf()).has_text);
  };
  const auto added = [&](std::size_t i) {
    return std::pair(listed(signal.links[i].from), listed(signal.links[i].to));
  };
  const auto taken = [&](std::size_t i) {
    return std::pair(stored(unlinked[i]->from), stored(unlinked[i]->to));
  };
  return link_clause("adds", signal.links.size(), added) + link_clause("takes back", unlinked.size(), taken);
}

}  // namespace

void name_skipped_links(BlobSource& blobs, std::span<const Commit> merged, const HashSuite& suite,
                        StateReader& state, std::span<Rejection> skipped) {
  std::map<SignalId, Rejection*> unnamed;
  for (Rejection& rejection : skipped) unnamed.emplace(rejection.signal, &rejection);
  for (const Commit& commit : merged) {
    if (unnamed.empty()) return;
    const std::optional<Batch> batch = commit.read_batch(blobs, suite);
    if (!batch) continue;
    for (const Signal& signal : batch->signals()) {
      if (const auto entry = unnamed.extract(signal.id))
        entry.mapped()->reason += links_in_words(signal, state);
    }
  }
}

}  // namespace bbg
