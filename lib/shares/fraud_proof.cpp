#include "bbg/shares/fraud_proof.h"

#include "bbg/proof/proof_file.h"
#include "bbg/shares/listed_file.h"

namespace bbg {
namespace {

constexpr std::string_view fraud_magic = "bbg-fraud";
constexpr std::uint8_t fraud_version = 1;

Fraud read_fraud(ByteReader& in) {
  Fraud fraud{in.varint(), to_bytes(in.sized()), {in.varint()}};
  const std::uint64_t count = in.varint();
  if (count > SquareShape::max_k) fail(ErrorKind::malformed, "it has too many shares");
  while (fraud.bad.shares.size() < count)
    fraud.bad.shares.push_back({in.varint(), in.flag(), to_bytes(in.sized())});
  return fraud;
}

FraudVerdict::Finding check(const Anchor& anchor, ByteView proof) {
  ByteReader in(proof);
  in.expect_format(fraud_magic, fraud_version);
  const ByteView file_proof = in.sized();
  const Fraud fraud = read_fraud(in);
  in.expect_end();

  // Check the kind of claim before verifying, or the sender could have any query run.
  const ProofFile parts = ProofFile::decode(file_proof);
  if (parts.claim.words().front() != "file")
    fail(ErrorKind::malformed, "the proof in it is not about a file");
  const Verdict verdict = verify_any_claim(anchor, file_proof);
  if (!verdict) fail(ErrorKind::malformed, verdict.reason);
  const std::optional<ListedFile> file = ListedFile::in(*verdict.answer, parts.checkpoint.suite());
  if (!file) fail(ErrorKind::malformed, "it does not show that there is such a file");
  if (!shows_fraud(*file->suite, file->commitment, fraud))
    fail(ErrorKind::malformed, "its shares do not show that the file was wrongly encoded");
  return {verdict.answer->root, file->cid, file->publisher, fraud.square,
          shape_of_square(file->commitment.size, fraud.square).name_of(fraud.bad.line)};
}

}  // namespace

bool shows_fraud(const HashSuite& suite, const FileCommitment& file, const Fraud& fraud) {
  const std::optional<LineRoots> roots = witnessed_roots(suite, file, fraud.square, fraud.square_witness);
  if (!roots) return false;
  const SquareShape shape = shape_of_square(file.size, fraud.square);
  const auto& [line, shares] = fraud.bad;
  if (line >= shape.lines() || shares.size() != shape.k) return false;

  std::vector<ShareRecord> records;
  for (std::size_t least = 0; const auto& [position, crosswise, record] : shares) {
    if (position < std::exchange(least, position + 1) || position >= shape.side()) return false;
    records.push_back(crosswise ? ShareRecord{shape.line_across(line, position), line % shape.side(), record}
                                : ShareRecord{line, position, record});
  }
  if (std::ranges::count(check_records(suite, shape, *roots, records), std::optional<Digest>()) > 0)
    return false;

  std::vector<Goldilocks> elements(shape.side() * shape.elements);
  const Symbols codeword{elements.data(), shape.side(), shape.elements};
  std::vector<bool> known(shape.side());
  for (const BadLine::Share& share : shares) {
    known[share.position] = true;
    ByteReader in(share.record);
    for (Goldilocks& element : codeword[share.position]) element = Goldilocks(in.u64());
  }
  if (!ReedSolomon(shape.k).recover(codeword, known)) return false;
  std::vector<Digest> digests;
  digests.reserve(codeword.count);
  for (std::size_t i = 0; i < codeword.count; ++i)
    digests.push_back(suite.hash(Domain::share, std::as_bytes(codeword[i])));
  return tree_of_line(suite, digests).root().hash != (*roots)[line];
}

Bytes write_fraud_proof(ByteView file_proof, const Fraud& fraud) {
  ByteWriter out;
  write_format(out, fraud_magic, fraud_version);
  out.sized(file_proof);
  out.varint(fraud.square);
  out.sized(fraud.square_witness);
  out.varint(fraud.bad.line);
  out.varint(fraud.bad.shares.size());
  for (const auto& [position, crosswise, record] : fraud.bad.shares) {
    out.varint(position);
    out.u8(crosswise ? 1 : 0);
    out.sized(record);
  }
  return out.copy();
}

FraudVerdict verify_fraud_proof(const Anchor& anchor, ByteView proof) {
  try {
    return {check(anchor, proof)};
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    return {.reason = error.what()};
  }
}

}  // namespace bbg
