#include "bbg/sync/light_clone.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

constexpr std::string_view witnesses_magic = "bbg-light";
constexpr std::uint8_t witnesses_version = 1;

/// A claim about an empty range, whose proof is just a checkpoint and a signed head.
Claim empty_claim() {
  return Claim::parse({"time", "steps", "1", "0"});
}

std::string revision_of(const Anchor& anchor) {
  const auto* trusted = std::get_if<TrustedKey>(&anchor);
  return trusted != nullptr ? trusted->branch : std::get<Root>(anchor).hex();
}

/// Asks for a proof, and puts it in `proof` if it holds.
Verdict obtain(ProofSource& source, const Anchor& anchor, const Claim& claim, Bytes& proof) {
  Bytes sent = source.proof_of(claim, revision_of(anchor));
  Verdict verdict = verify(anchor, claim, sent);
  // The verifier would let a proof without weights pass for one with them.
  if (verdict && ProofFile::decode(sent).claim.edges_only() != claim.edges_only())
    verdict = {std::nullopt, "it differs from the claim in whether it has weights"};
  if (verdict) proof = std::move(sent);
  return verdict;
}

Refusal obtain_followed(ProofSource& source, const Root& root, const Claim& claim, Bytes& proof) {
  try {
    const Verdict verdict = obtain(source, root, claim, proof);
    return verdict ? Refusal()
                   : concat("the proof of ", quote(claim.text()), " is refused: ", verdict.reason);
  } catch (const Error& error) {
    fail(error.kind(), "cannot get the proof of ", quote(claim.text()), ": ", error.what());
  }
}

std::string refusal_of_root(const Verdict& verdict) {
  return concat("the proof that came with the root is refused: ", verdict.reason);
}

[[noreturn]] void fail_damaged(const Path& file, std::string_view cause) {
  fail(ErrorKind::io, file.string(), " is damaged: ", cause);
}

}  // namespace

LightClone::Contents LightClone::Contents::load(const Path& file) {
  const ByteWriter bytes = File::open_input(file).read_all();
  return blame_malformed(ErrorKind::io, concat(file.string(), " is damaged"), [&] {
    ByteReader framed(bytes.view());
    framed.expect_format(witnesses_magic, witnesses_version);
    if (const auto digest = framed.fixed<Handle>(); handle_of(framed.rest()) != digest)
      fail(ErrorKind::malformed, "it does not match its checksum");
    ByteReader in(framed.rest());
    Contents contents;
    if (in.flag())
      contents.trusted = TrustedKey{in.fixed<PublicKey>(), in.fixed<GenesisId>(), std::string(in.text())};
    contents.root = in.fixed<Root>();
    contents.head = to_bytes(in.sized());
    if (const Verdict verdict = verify_any_claim(contents.root, contents.head); !verdict)
      fail(ErrorKind::malformed, verdict.reason);
    while (!in.at_end()) std::ignore = ProofFile::decode(contents.proofs.emplace_back(to_bytes(in.sized())));
    return contents;
  });
}

void LightClone::Contents::save(const Path& file) const {
  ByteWriter body;
  body.u8(trusted ? 1 : 0);
  if (trusted) {
    body.raw(trusted->key);
    body.raw(trusted->repository);
    body.text(trusted->branch);
  }
  body.raw(root);
  body.sized(head);
  for (const Bytes& proof : proofs) body.sized(proof);
  ByteWriter out;
  write_format(out, witnesses_magic, witnesses_version);
  out.raw(handle_of(body.view()));
  out.raw(body.view());
  replace_file_durably(file, out.view());
}

Refusal LightClone::create(const Path& folder, std::string_view url, ProofSource& source,
                           const Anchor& anchor) {
  Contents contents;
  const Verdict verdict = obtain(source, anchor, empty_claim(), contents.head);
  if (!verdict.answer) return refusal_of_root(verdict);
  contents.root = verdict.answer->root;
  if (const auto* trusted = std::get_if<TrustedKey>(&anchor)) contents.trusted = *trusted;
  create_whole(folder, false, [&](const Location& draft) {
    Settings(draft.home).add_remote(default_remote, url);
    contents.save(draft.witnesses());
  });
  return std::nullopt;
}

LightClone::LightClone(const Location& location)
    : file_(location.witnesses()), contents_(Contents::load(file_)) {}

Checkpoint LightClone::checkpoint() const {
  return ProofFile::decode(contents_.head).checkpoint;
}

bool LightClone::is_signed() const {
  return contents_.trusted && verify_any_claim(*contents_.trusted, contents_.head);
}

std::vector<Claim> LightClone::followed() const {
  std::vector<Claim> claims;
  claims.reserve(contents_.proofs.size());
  for (const Bytes& proof : contents_.proofs) claims.push_back(ProofFile::decode(proof).claim);
  return claims;
}

Proved LightClone::prove(const Claim& claim) const {
  const std::optional<std::size_t> place = place_of(claim);
  if (!place) {
    fail(ErrorKind::invalid_input, "this light clone does not follow ", quote(claim.text()),
         claim.edges_only() ? " with --edges-only" : "", "; 'bbg follow' fetches it");
  }
  ProofFile proof = ProofFile::decode(contents_.proofs[*place]);
  // The source had a signed head for this root only while that was the latest.
  proof.head = ProofFile::decode(contents_.head).head;
  Bytes bytes = proof.encode();
  Verdict verdict = verify(contents_.root, claim, bytes);
  if (!verdict.answer) fail_damaged(file_, verdict.reason);
  return {std::move(*verdict.answer), std::move(bytes)};
}

Refusal LightClone::follow(ProofSource& source, const Claim& claim) {
  if (claim.is_transition())
    fail(ErrorKind::invalid_input, "a transition holds under one root only, so it cannot be followed");
  const File turn = take_turn();
  if (place_of(claim)) return std::nullopt;
  Contents next = contents_;
  if (Refusal refusal = obtain_followed(source, next.root, claim, next.proofs.emplace_back())) return refusal;
  next.save(file_);
  contents_ = std::move(next);
  return std::nullopt;
}

bool LightClone::unfollow(const Claim& claim) {
  const File turn = take_turn();
  const std::optional<std::size_t> place = place_of(claim);
  if (!place) return false;
  contents_.proofs.erase(contents_.proofs.begin() + static_cast<std::ptrdiff_t>(*place));
  contents_.save(file_);
  return true;
}

Refusal LightClone::pull(ProofSource& source, const std::optional<Root>& root, bool reset) {
  const File turn = take_turn();
  if (!root && !contents_.trusted)
    fail(ErrorKind::invalid_input,
         "this light clone trusts no key, so say which root to move to: bbg pull --root HEX");
  Contents next = contents_;
  const Verdict history = obtain(source, root ? Anchor(*root) : Anchor(*contents_.trusted),
                                 Claim::parse({"history", contents_.root.hex()}), next.head);
  if (!history.answer) return refusal_of_root(history);
  next.root = history.answer->root;
  if (next.root == contents_.root) return std::nullopt;

  // Whoever signs can put any root into a list of ancestors, but cannot make time run backwards with it.
  const Checkpoint old = checkpoint();
  const bool is_later = history.answer->t > old.t();
  if (ProofFile::decode(next.head).checkpoint.genesis() != old.genesis())
    return concat("root ", next.root, " is of another repository");
  if (!reset && (history.answer->rows.empty() || !is_later)) {
    return concat("root ", next.root, " at t ", history.answer->t, " did not grow from this clone's, at t ",
                  old.t(), is_later ? ": it is a fork" : ": it is a rollback or a fork",
                  "; if the publisher meant that, --reset takes it");
  }
  const std::vector<Claim> claims = followed();
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (Refusal refusal = obtain_followed(source, next.root, claims[i], next.proofs[i])) return refusal;
  }
  next.save(file_);
  contents_ = std::move(next);
  return std::nullopt;
}

File LightClone::take_turn() {
  File folder = File::open(file_.parent_path()).value();
  folder.lock();
  contents_ = Contents::load(file_);
  return folder;
}

std::optional<std::size_t> LightClone::place_of(const Claim& claim) const {
  const HashSuite& suite = checkpoint().suite();
  const std::vector<Claim> claims = followed();
  const auto found = std::ranges::find_if(claims, [&](const Claim& other) {
    return other.edges_only() == claim.edges_only() && other.asks_same_as(claim, suite);
  });
  return found == claims.end() ? std::nullopt : std::optional<std::size_t>(found - claims.begin());
}

}  // namespace bbg
