#include "bbg/proof/proof_file.h"

#include "bbg/proof/claims/question.h"
#include "bbg/proof/step.h"

namespace bbg {
namespace {

constexpr std::string_view proof_magic = "bbg-proof";

// One witness of absence fits many claims. This keeps a damaged claim from passing as another of them.
using ClaimCheck = FixedBytes<8, struct ClaimCheckTag>;

ClaimCheck check_of(const ProofFile& proof) {
  return ClaimCheck::load(proof.checkpoint.suite().hash(Domain::claim, proof.claim.encode()).data());
}

}  // namespace

std::uint8_t ProofFile::version() const {
  const bool shows_strings =
      claim.is_transition() && (!strings.empty() || Step::rules_of_encoded(hint) != RulesVersion::first);
  return shows_strings ? proof_version_with_commit_strings : proof_version;
}

ProofFile ProofFile::decode(ByteView bytes) {
  if (bytes.size() > max_proof_size)
    fail(ErrorKind::malformed, "it has more than ", max_proof_size, " bytes");
  ByteReader in(bytes);
  const std::uint8_t version = in.read_format(proof_magic, proof_version_with_commit_strings);
  ProofFile proof{Claim::decode(in.sized()), Checkpoint::decode(in.sized())};
  if (in.fixed<ClaimCheck>() != check_of(proof)) fail(ErrorKind::malformed, "its claim has been changed");
  if (in.flag())
    proof.head = SignedHead{std::string(in.text()), in.fixed<PublicKey>(), in.fixed<Signature>()};
  proof.hint = in.sized();

  for (std::size_t left = in.count(2); left > 0; --left) {
    const std::uint8_t number = in.u8();
    if (number >= all_trees.size())
      fail(ErrorKind::malformed, "it reads a tree that this bbg does not know, so it needs a newer bbg");
    const auto tree = static_cast<Tree>(number);
    if (proof.witnesses.lower_bound(tree) != proof.witnesses.end()) {
      fail(ErrorKind::malformed, "its witnesses are out of order");
    }
    proof.witnesses[tree] = in.sized();
  }
  proof.texts.resize(in.count(2));
  for (ByteView& text : proof.texts) {
    text = as_bytes(in.text());
    if (text.empty() || text.size() > max_text_size)
      fail(ErrorKind::malformed, "a text is empty or too long");
  }
  proof.strings.resize(in.count(1));
  for (ByteView& string : proof.strings) string = in.sized();
  in.expect_end();
  if (version != proof.version()) fail(ErrorKind::malformed, "its version does not fit what it holds");
  return proof;
}

Bytes ProofFile::encode() const {
  ByteWriter out;
  write_format(out, proof_magic, version());
  out.sized(claim.encode());
  out.sized(checkpoint.encode());
  out.raw(check_of(*this));
  out.u8(head ? 1 : 0);
  if (head) {
    out.text(head->branch);
    out.raw(head->signer);
    out.raw(head->signature);
  }
  out.sized(hint);
  out.varint(witnesses.size());
  for (const auto& [tree, witness] : witnesses) {
    out.u8(static_cast<std::uint8_t>(tree));
    out.sized(witness);
  }
  out.varint(texts.size());
  for (const ByteView text : texts) out.sized(text);
  out.varint(strings.size());
  for (const ByteView string : strings) out.sized(string);
  if (out.size() > max_proof_size)
    fail(ErrorKind::over_limit, "the proof would have more than ", max_proof_size, " bytes; ask for less");
  return out.copy();
}

std::map<Cid, std::string_view> texts_in(const Claim& claim, const HashSuite& suite) {
  std::map<Cid, std::string_view> texts;
  for (std::size_t i = 0; i < claim.argument_count(); ++i) {
    if (claim.parameter(i) != Parameter::particle) continue;
    const ParticleRef particle = ParticleRef::parse(claim.argument(i));
    if (particle.has_text()) texts.emplace(particle.id(suite), particle.text);
  }
  return texts;
}

}  // namespace bbg
