// Finds the blobs that others refer to, for gc and transfers. It is conservative: any blob that could be an
// archive of tribles refers to every stored blob whose handle is one of its values. That may keep too much,
// but it needs no schema to keep enough. The bodies of files are the exception, and files/file_list.h says
// which of those to keep.
#pragma once

#include <unordered_set>

#include "bbg/trible/blob.h"

namespace bbg {

struct HandleHash {
  std::size_t operator()(const Handle& handle) const noexcept { return load_big_endian(handle.data()); }
};

using HandleSet = std::unordered_set<Handle, HandleHash>;

/// Those of `roots` that are in `blobs`, and all that they lead to without passing through `stops`.
[[nodiscard]] HandleSet reachable_from(BlobSource& blobs, std::vector<Handle> roots,
                                       const HandleSet& stops = {});

}  // namespace bbg
