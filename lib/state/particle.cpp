#include "bbg/state/particle.h"

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/trible/fact.h"

namespace bbg {

ParticleRef ParticleRef::parse(std::string_view written) {
  if (written.starts_with(cid_prefix)) {
    if (const std::optional<Cid> cid = Cid::from_hex(written.substr(cid_prefix.size()))) return {{}, *cid};
    fail(ErrorKind::invalid_input, quote(written),
         " is not 'cid:' and 64 hex digits; if it is a name, put 'text:' before it");
  }
  if (written.starts_with(text_prefix)) written.remove_prefix(text_prefix.size());
  if (written.empty()) fail(ErrorKind::invalid_input, "a name cannot be empty");
  if (written.size() > max_text_size) {
    fail(ErrorKind::invalid_input, "the name ", quote(written), " is longer than ", max_text_size, " bytes");
  }
  return {written, {}};
}

ParticleRef ParticleRef::parse_id(std::string_view written) {
  const std::optional<Cid> cid = Cid::from_hex(written);
  return cid ? ParticleRef{{}, *cid} : parse(written);
}

Cid ParticleRef::id(const HashSuite& suite) const {
  return has_text() ? suite.hash(Domain::content, as_bytes(text)).as<Cid>() : cid;
}

std::string ParticleRef::spelling() const {
  if (!has_text()) return concat(cid_prefix, cid);
  if (text.starts_with(cid_prefix) || text.starts_with(text_prefix)) return concat(text_prefix, text);
  return std::string(text);
}

KeptParticle KeptParticle::read(ByteReader& in) {
  return of(ListedParticle::read(in).ref());
}

void KeptParticle::write(ByteWriter& out) const {
  ref().write(out);
}

ListedParticle ListedParticle::read(ByteReader& in) {
  const std::string_view text = in.text();
  if (text.size() > max_text_size) fail(ErrorKind::malformed, "a particle's text is too long");
  return text.empty() ? ListedParticle{in.raw(Cid::size()), false} : ListedParticle{as_bytes(text), true};
}

void check_cids(const HashSuite& suite, std::span<const ListedParticle> particles) {
  for (const ListedParticle& particle : particles) {
    if (!particle.is_text && !suite.is_digest(Digest::load(particle.bytes.data())))
      fail(ErrorKind::malformed, "cid:", to_hex(particle.bytes), " is not an id that ", suite.name(),
           " can give");
  }
}

LargeVector<Cid> cids_of(const HashSuite& suite, std::span<const ListedParticle> particles) {
  LargeVector<Cid> cids(particles.size());
  LargeVector<HashJob> jobs;
  jobs.reserve(particles.size());
  for (std::size_t i = 0; i < particles.size(); ++i) {
    if (particles[i].is_text) {
      jobs.push_back({particles[i].bytes, cids[i].data()});
    } else {
      cids[i] = Cid::load(particles[i].bytes.data());
    }
  }
  suite.hash_many(Domain::content, jobs);
  return cids;
}

}  // namespace bbg
