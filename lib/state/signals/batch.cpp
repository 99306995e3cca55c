#include "bbg/state/signals/batch.h"

namespace bbg {
namespace {

constexpr std::string_view batch_magic = "bbg-batch";
constexpr std::uint8_t batch_version = 1;

constexpr std::uint8_t signal_entry = 1;
constexpr std::uint8_t sealed_entry = 2;
constexpr std::uint8_t epoch_entry = 3;
constexpr std::uint8_t edge_sets_entry = 4;

}  // namespace

Batch::Batch(const HashSuite& suite, ByteWriter bytes)
    : bytes_(std::move(bytes)), hash_(suite.hash_long(Domain::batch, bytes_.view())) {
  ByteReader in(bytes_.view());
  in.expect_format(batch_magic, batch_version);
  do {
    read_entry(suite, in);
    if (link_count_ > max_batch_links)
      fail(ErrorKind::malformed, "it has more than ", max_batch_links, " links");
  } while (!in.at_end());
}

void Batch::read_entry(const HashSuite& suite, ByteReader& in) {
  const std::uint8_t kind = in.u8();
  const bool is_first = signals_.empty() && !sealed_;
  if (kind == signal_entry) {
    const Signal& signal = signals_.emplace_back(Signal::decode(suite, in.sized()));
    if (signal.is_private) fail(ErrorKind::malformed, "signal ", signal.id, " is private, but is not sealed");
    link_count_ += signal.links.size();
  } else if (kind == sealed_entry && is_first) {
    link_count_ += sealed_.emplace(Sealed::decode(suite, in.sized())).records.size();
  } else if (kind == epoch_entry && is_first) {
    epoch_ = in.varint();
    in.expect_end();
  } else if (kind == edge_sets_entry && is_first) {
    updates_edge_sets_ = true;
    in.expect_end();
  } else {
    fail(ErrorKind::malformed, "it has an entry of kind ", kind,
         ", which this bbg does not know in that place");
  }
}

Batch Batch::of(const HashSuite& suite, std::span<const ByteView> signals, ByteView sealed) {
  ByteWriter out;
  write_format(out, batch_magic, batch_version);
  if (!sealed.empty()) {
    out.u8(sealed_entry);
    out.sized(sealed);
  }
  for (const ByteView signal : signals) {
    out.u8(signal_entry);
    out.sized(signal);
  }
  if (out.size() > max_batch_size) {
    fail(ErrorKind::invalid_input, "a batch holds at most ", max_batch_size >> 30, " GiB; split the input");
  }
  return blame_malformed(ErrorKind::invalid_input, "the batch is not valid",
                         [&] { return Batch(suite, std::move(out)); });
}

Batch Batch::of_edge_sets(const HashSuite& suite) {
  ByteWriter out;
  write_format(out, batch_magic, batch_version);
  out.u8(edge_sets_entry);
  return {suite, std::move(out)};
}

Batch Batch::of_epoch(const HashSuite& suite, std::uint64_t epoch) {
  ByteWriter out;
  write_format(out, batch_magic, batch_version);
  out.u8(epoch_entry);
  out.varint(epoch);
  return {suite, std::move(out)};
}

}  // namespace bbg
