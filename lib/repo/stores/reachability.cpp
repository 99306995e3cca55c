#include "bbg/repo/stores/reachability.h"

#include "bbg/base/sort.h"
#include "bbg/repo/commits/attributes.h"

namespace bbg {

HandleSet reachable_from(BlobSource& blobs, std::vector<Handle> roots, const HandleSet& stops) {
  HandleSet found;
  // A generation at a time, so that look-ups come in the catalog's order.
  for (std::vector<Handle> candidates = std::move(roots); !candidates.empty();) {
    std::vector<Handle> next;
    for (const std::uint32_t i : order_of<Handle>(candidates)) {
      if (found.contains(candidates[i]) || stops.contains(candidates[i])) continue;
      const std::optional<Blob> blob = blobs.find(candidates[i]);
      if (!blob) continue;
      found.insert(blob->handle);
      if (blob->bytes.size() % sizeof(Trible) != 0) continue;
      for (std::size_t at = offsetof(Trible, value); at < blob->bytes.size(); at += sizeof(Trible)) {
        const auto value = Value::load(&blob->bytes[at]);
        const auto attribute = Id::load(&blob->bytes[at - Id::size()]);
        if (could_be_handle(value) && attribute != attribute::file_body) next.push_back(value.as<Handle>());
      }
    }
    candidates = std::move(next);
  }
  return found;
}

}  // namespace bbg
