#include "bbg/state/particle.h"

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view cid_prefix = "cid:";
constexpr std::string_view text_prefix = "text:";

}  // namespace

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

Cid ParticleRef::id(const HashSuite& suite) const {
  return has_text() ? suite.hash(Domain::content, as_bytes(text)).as<Cid>() : cid;
}

std::string ParticleRef::spelling() const {
  if (!has_text()) return concat(cid_prefix, cid);
  if (text.starts_with(cid_prefix) || text.starts_with(text_prefix)) return concat(text_prefix, text);
  return std::string(text);
}

}  // namespace bbg
