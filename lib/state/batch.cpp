#include "bbg/state/batch.h"

namespace bbg {
namespace {

constexpr std::string_view magic = "bbg-batch";
constexpr std::uint8_t version = 1;
constexpr std::uint8_t public_signal_entry = 1;

}  // namespace

Batch::Batch(const HashSuite& suite, ByteWriter bytes)
    : bytes_(std::move(bytes)), hash_(suite.hash_long(Domain::batch, bytes_.view())) {
  ByteReader in(bytes_.view());
  in.expect_format(magic, version);
  do {
    const std::uint8_t kind = in.u8();
    if (kind != public_signal_entry) {
      fail(ErrorKind::malformed, "it has an entry of kind ", kind, ", which this bbg does not know");
    }
    signals_.push_back(Signal::decode(suite, in.sized()));
    link_count_ += signals_.back().links.size();
    if (link_count_ > max_batch_links)
      fail(ErrorKind::malformed, "it has more than ", max_batch_links, " links");
  } while (!in.at_end());
}

Batch Batch::of(const HashSuite& suite, std::span<const ByteView> signals) {
  ByteWriter out;
  write_format(out, magic, version);
  for (const ByteView signal : signals) {
    out.u8(public_signal_entry);
    out.sized(signal);
  }
  if (out.size() > max_batch_size) {
    fail(ErrorKind::invalid_input, "a batch holds at most ", max_batch_size >> 30, " GiB; split the input");
  }
  return blame_malformed(ErrorKind::invalid_input, "the batch is not valid",
                         [&] { return Batch(suite, std::move(out)); });
}

}  // namespace bbg
