#include "bbg/state/signal.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view magic = "bbg-signal";
constexpr std::uint8_t version = 1;

// Operations 1, 2 and 3 are links of focus with valence -1, 0 and 1.
constexpr int neutral_link = 2;
constexpr std::size_t smallest_particle = 2;
constexpr std::size_t smallest_operation = 1;
constexpr std::size_t smallest_link = 4;

SignalHeader read_header(ByteReader& in) {
  in.expect_format(magic, version);
  const SignalHeader header{in.fixed<GenesisId>(), in.fixed<PublicKey>(), in.fixed<Root>(), in.varint(),
                            in.varint()};
  if (header.time > max_unix_time) fail(ErrorKind::malformed, "a signal's time is past the year 9999");
  return header;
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
  for (std::size_t i = 0; i < count; ++i) {
    const int code = in.u8();
    if (code < neutral_link - 1 || code > neutral_link + 1) {
      fail(ErrorKind::malformed, "a signal has operation ", code, ", which this bbg does not know");
    }
    const Link link{read_end(), read_end(), in.varint(), static_cast<std::int8_t>(code - neutral_link)};
    if (link.amount == 0 || link.amount > max_amount - signal.total_amount) {
      fail(ErrorKind::malformed, "a link's amount is zero or too large");
    }
    signal.total_amount += link.amount;
    signal.links.push_back(link);
  }
  if (used != signal.particles.size())
    fail(ErrorKind::malformed, "a signal lists a particle that it never uses");
}

}  // namespace

void SignalHeader::encode(ByteWriter& out) const {
  write_format(out, magic, version);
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

ListedParticle ListedParticle::decode(ByteReader& in) {
  const std::string_view text = in.text();
  if (text.size() > max_text_size) fail(ErrorKind::malformed, "a particle's text is too long");
  return text.empty() ? ListedParticle{in.raw(Cid::size()), false} : ListedParticle{as_bytes(text), true};
}

void ListedParticle::encode(const ParticleRef& particle, ByteWriter& out) {
  out.text(particle.text);
  if (!particle.has_text()) out.raw(particle.cid);
}

Signal Signal::decode(const HashSuite& suite, ByteView bytes) {
  ByteReader in(bytes);
  Signal signal{.header = read_header(in), .bytes = bytes};
  signal.particles.resize(in.count(smallest_particle));
  for (ListedParticle& particle : signal.particles) {
    particle = ListedParticle::decode(in);
    if (!particle.is_text && !suite.is_digest(Digest::load(particle.bytes.data())))
      fail(ErrorKind::malformed, "cid:", to_hex(particle.bytes), " is not an id that ", suite.name(),
           " can give");
  }
  read_operations(in, signal);
  signal.id = signal_id(suite, bytes.first(bytes.size() - in.remaining()));
  signal.signature = in.fixed<Signature>();
  in.expect_end();
  return signal;
}

}  // namespace bbg
