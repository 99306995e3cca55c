#include "bbg/state/signals/batch.h"

namespace bbg {
namespace {

constexpr std::string_view batch_magic = "bbg-batch";
constexpr std::uint8_t batch_version = 1;

constexpr std::uint8_t signal_entry = 1;
constexpr std::uint8_t sealed_entry = 2;
constexpr std::uint8_t epoch_entry = 3;
constexpr std::uint8_t edge_sets_entry = 4;
constexpr std::uint8_t twins_entry = 5;

/// `kind` is that of the first entry, and has been read.
SignalList read_signals(const HashSuite& suite, std::uint8_t kind, ByteReader& in) {
  SignalList list;
  for (std::size_t links = 0;; kind = in.u8()) {
    if (kind == signal_entry) {
      const Signal& signal = list.signals.emplace_back(Signal::decode(suite, in.sized()));
      if (signal.is_private)
        fail(ErrorKind::malformed, "signal ", signal.id, " is private, but is not sealed");
      links += signal.links.size();
    } else if (kind == sealed_entry && list.signals.empty() && !list.sealed) {
      links += list.sealed.emplace(Sealed::decode(suite, in.sized())).records.size();
    } else {
      fail(ErrorKind::malformed, "it has an entry of kind ", kind,
           ", which this bbg does not know in that place");
    }
    if (links > max_batch_links) fail(ErrorKind::malformed, "it has more than ", max_batch_links, " links");
    if (in.at_end()) return list;
  }
}

TwinList read_twins(ByteReader& in) {
  TwinList list{read_fields<std::vector<Twins>>(in)};
  if (list.pairs.empty()) fail(ErrorKind::malformed, "its list of twins is empty");
  for (const Twins& pair : list.pairs) check_operation(Unlink{pair.newer, pair.link}, ErrorKind::malformed);
  return list;
}

BatchContent read_content(const HashSuite& suite, ByteReader& in) {
  const std::uint8_t kind = in.u8();
  if (kind == epoch_entry) return EpochStart{in.varint()};
  if (kind == edge_sets_entry) return EdgeSetOrder{};
  if (kind == twins_entry) return read_twins(in);
  return read_signals(suite, kind, in);
}

bool spends_a_record(const Signal& signal) {
  return std::ranges::any_of(signal.operations, [](const Operation& operation) {
    return std::holds_alternative<Unlink>(operation) || std::holds_alternative<SpendCoins>(operation);
  });
}

}  // namespace

Batch::Batch(const HashSuite& suite, ByteWriter bytes)
    : bytes_(std::move(bytes)), hash_(suite.hash_long(Domain::batch, bytes_.view())) {
  ByteReader in(bytes_.view());
  in.expect_format(batch_magic, batch_version);
  content_ = read_content(suite, in);
  in.expect_end();
}

const SignalList& Batch::signal_list() const {
  static const SignalList none;
  const auto* list = std::get_if<SignalList>(&content_);
  return list != nullptr ? *list : none;
}

std::optional<std::uint64_t> Batch::epoch() const {
  const auto* start = std::get_if<EpochStart>(&content_);
  return start != nullptr ? std::optional(start->number) : std::nullopt;
}

std::span<const Twins> Batch::twins() const {
  const auto* list = std::get_if<TwinList>(&content_);
  return list != nullptr ? list->pairs : std::span<const Twins>();
}

std::size_t Batch::link_count() const {
  std::size_t links = sealed() ? sealed()->records.size() : 0;
  for (const Signal& signal : signals()) links += signal.links.size();
  return links;
}

RulesVersion Batch::rules_needed() const {
  const bool needs_second = !twins().empty() || (sealed() && sealed()->spends) ||
                            std::ranges::any_of(signals(), spends_a_record) ||
                            std::ranges::any_of(signals(), &Signal::needs_second_rules);
  return needs_second ? RulesVersion::second : RulesVersion::first;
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
  if (std::cmp_greater(out.size(), max_batch_size)) {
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

Batch Batch::of_twins(const HashSuite& suite, const std::vector<Twins>& pairs) {
  ByteWriter out;
  write_format(out, batch_magic, batch_version);
  out.u8(twins_entry);
  write_fields(out, pairs);
  if (std::cmp_greater(out.size(), max_batch_size))
    fail(ErrorKind::invalid_input, "both sides added ", pairs.size(),
         " equal links, which is too many for one merge");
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
