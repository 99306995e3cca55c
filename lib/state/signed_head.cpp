#include "bbg/state/signed_head.h"

namespace bbg {
namespace {

ByteWriter head_payload(std::string_view branch, const Checkpoint& checkpoint) {
  ByteWriter out;
  out.raw(checkpoint.genesis());
  out.text(branch);
  out.u64(checkpoint.t());
  out.raw(checkpoint.root());
  return out;
}

}  // namespace

SignedHead SignedHead::sign(const SigningKey& key, std::string branch, const Checkpoint& checkpoint) {
  const Signature signature = key.sign(Purpose::head, head_payload(branch, checkpoint).view());
  return {std::move(branch), key.public_key(), signature};
}

bool SignedHead::vouches_for(const Checkpoint& checkpoint) const {
  return is_signed(signer, Purpose::head, head_payload(branch, checkpoint).view(), signature);
}

}  // namespace bbg
