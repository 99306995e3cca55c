#include "bbg/files/offered_shares.h"

#include "bbg/files/file_list.h"

namespace bbg {
namespace {

class NoShares final : public ShareSource {
 public:
  Bytes witness_of(std::uint64_t /*square*/) override { return {}; }
  std::vector<Bytes> records_at(std::uint64_t /*square*/, std::span<const std::size_t> places) override {
    return std::vector<Bytes>(places.size());
  }
};

}  // namespace

std::unique_ptr<ShareSource> offered_shares(Repository& repository, const Location& location, const Cid& cid,
                                            const Digest& shares_root) {
  repository.store().refresh();
  for (const Commit& head : states_behind(repository.store(), repository.heads())) {
    const std::optional<ListedFile> file = find_file(repository, head, cid);
    if (file && file->commitment.shares_root == shares_root)
      return std::make_unique<ShareFolder>(open_shares(repository, *file, ShareStore(location.shares())));
  }
  return std::make_unique<NoShares>();
}

}  // namespace bbg
