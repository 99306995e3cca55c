#include "bbg/state/signals/signal.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view signal_magic = "bbg-signal";
constexpr std::uint8_t signal_version = 1;

// Operations 1, 2 and 3 are links of focus with valence -1, 0 and 1.
constexpr int neutral_link = 2;
constexpr std::uint8_t salt_code = 4;
constexpr std::uint8_t grant_code = 5;
constexpr std::uint8_t principal_code = 6;
constexpr std::uint8_t mark_code = 7;
constexpr std::size_t smallest_particle = 2;
constexpr std::size_t smallest_operation = 1;
constexpr std::size_t smallest_link = 4;

SignalHeader read_header(ByteReader& in) {
  in.expect_format(signal_magic, signal_version);
  const SignalHeader header{in.fixed<GenesisId>(), in.fixed<PublicKey>(), in.fixed<Root>(), in.varint(),
                            in.varint()};
  if (header.time > max_unix_time) fail(ErrorKind::malformed, "a signal's time is past the year 9999");
  return header;
}

/// The parts of a signal, in their order. Those after `grants` are one operation each.
enum class SignalPart : std::uint8_t { links, operations, grants, principal, mark, salt };

/// Reads an operation that is not a link.
SignalPart read_other(std::uint8_t code, ByteReader& in, Signal& signal) {
  switch (code) {
    case grant_code:
      signal.grants.push_back({in.fixed<PublicKey>(), in.flag()});
      return SignalPart::grants;
    case principal_code:
      signal.principal = in.fixed<NeuronId>();
      return SignalPart::principal;
    case mark_code:
      signal.is_marked = true;
      return SignalPart::mark;
    case salt_code:
      signal.salt = in.fixed<Salt>();
      signal.is_private = in.flag();
      return SignalPart::salt;
    default:
      signal.operations.push_back(read_operation(code, in));
      return SignalPart::operations;
  }
}

bool shows_a_secret(const Operation& operation) {
  const auto* unlink = std::get_if<Unlink>(&operation);
  return unlink != nullptr && unlink->blinding;
}

void check_operations_agree(const Signal& signal) {
  if (signal.links.empty() && signal.operations.empty() && signal.grants.empty())
    fail(ErrorKind::malformed, "a signal has no operation that changes anything");
  if (!signal.is_private && std::ranges::any_of(signal.operations, shows_a_secret))
    fail(ErrorKind::malformed, "a public signal spends a private link");
  const auto is_unlink = [](const Operation& operation) { return std::holds_alternative<Unlink>(operation); };
  if (signal.principal &&
      (signal.is_private || !signal.grants.empty() || !std::ranges::all_of(signal.operations, is_unlink)))
    fail(ErrorKind::malformed, "a signal for another neuron can hold only public links and unlinks");
}

void read_operations(ByteReader& in, Signal& signal) {
  // Particles are listed in order of first use, so none can ride along unused.
  std::uint32_t used = 0;
  const auto read_end = [&] {
    const std::uint64_t place = in.varint();
    if (place > used || place >= signal.particles.size()) {
      fail(ErrorKind::malformed, "a link names a particle out of turn");
    }
    if (place == used) ++used;
    return static_cast<std::uint32_t>(place);
  };

  const std::size_t count = in.count(smallest_operation);
  if (count == 0 || count > max_batch_links)
    fail(ErrorKind::malformed, "a signal has ", count, " operations");
  signal.links.reserve(std::min(count, in.remaining() / smallest_link));
  SignalPart part = SignalPart::links;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint8_t code = in.u8();
    if (signal.salt) fail(ErrorKind::malformed, "a signal goes on after its salt");
    if (code < neutral_link - 1 || code > neutral_link + 1) {
      const SignalPart before = std::exchange(part, read_other(code, in, signal));
      if (part < before || (part == before && part > SignalPart::grants))
        fail(ErrorKind::malformed, "a signal's operations are out of order");
      continue;
    }
    if (part != SignalPart::links) fail(ErrorKind::malformed, "a signal has a link after another operation");
    const Link link{read_end(), read_end(), in.varint(), static_cast<std::int8_t>(code - neutral_link)};
    if (link.amount == 0 || link.amount > max_amount - signal.total_amount) {
      fail(ErrorKind::malformed, "a link's amount is zero or too large");
    }
    signal.total_amount += link.amount;
    signal.links.push_back(link);
  }
  if (used != signal.particles.size())
    fail(ErrorKind::malformed, "a signal lists a particle that it never uses");
  check_operations_agree(signal);
}

}  // namespace

void SignalHeader::encode(ByteWriter& out) const {
  write_format(out, signal_magic, signal_version);
  out.raw(genesis);
  out.raw(signer);
  out.raw(base);
  out.varint(sequence);
  out.varint(time);
}

void Link::encode(ByteWriter& out) const {
  out.u8(static_cast<std::uint8_t>(neutral_link + valence));
  out.varint(from);
  out.varint(to);
  out.varint(amount);
}

void write_salt(ByteWriter& out, const Salt& salt, bool is_private) {
  out.u8(salt_code);
  out.raw(salt);
  out.u8(is_private ? 1 : 0);
}

void KeyGrant::encode(ByteWriter& out) const {
  out.u8(grant_code);
  out.raw(key);
  out.u8(is_allowed ? 1 : 0);
}

void write_principal(ByteWriter& out, const NeuronId& neuron) {
  out.u8(principal_code);
  out.raw(neuron);
}

void write_mark(ByteWriter& out) {
  out.u8(mark_code);
}

Signal Signal::decode(const HashSuite& suite, ByteView bytes) {
  ByteReader in(bytes);
  Signal signal = read(suite, in);
  in.expect_end();
  return signal;
}

Signal Signal::read(const HashSuite& suite, ByteReader& in) {
  const ByteView bytes = in.rest();
  Signal signal{.header = read_header(in)};
  signal.particles.resize(in.count(smallest_particle));
  for (ListedParticle& particle : signal.particles) particle = ListedParticle::read(in);
  check_cids(suite, signal.particles);
  read_operations(in, signal);
  signal.id = signal_id(suite, bytes.first(bytes.size() - in.remaining()));
  signal.signature = in.fixed<Signature>();
  signal.bytes = bytes.first(bytes.size() - in.remaining());
  return signal;
}

bool Signal::starts(ByteView bytes) {
  // A CSV file may start with a column of this name, but no text has a version byte after it.
  return as_text(bytes).starts_with(signal_magic) && bytes.size() > signal_magic.size() &&
         bytes[signal_magic.size()] < std::byte{'\t'};
}

}  // namespace bbg
