#include "bbg/trible/simple_archive.h"

#include "bbg/base/error.h"
#include "bbg/base/sort.h"

namespace bbg {

Bytes write_simple_archive(std::vector<Trible> tribles) {
  sort_distinct(tribles);
  return to_bytes(std::as_bytes(std::span(tribles)));
}

std::span<const Trible> read_simple_archive(ByteView blob) {
  if (blob.size() % sizeof(Trible) != 0) fail(ErrorKind::malformed, "its length is not a multiple of 64");
  const std::span tribles(reinterpret_cast<const Trible*>(blob.data()), blob.size() / sizeof(Trible));
  for (std::size_t i = 0; i < tribles.size(); ++i) {
    if (tribles[i].entity == Id() || tribles[i].attribute == Id()) {
      fail(ErrorKind::malformed, "trible ", i + 1, " has a zero id");
    }
    if (i > 0 && tribles[i - 1] >= tribles[i])
      fail(ErrorKind::malformed, "trible ", i + 1, " is out of order");
  }
  return tribles;
}

}  // namespace bbg
