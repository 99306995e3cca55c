#include "bbg/base/text.h"
#include "bbg/merkle/witness.h"
#include "bbg/proof/proof_file.h"

#include "trust.h"

namespace bbg::cli {
namespace {

struct WitnessSummary {
  std::string_view tree;
  std::size_t bytes;
  std::size_t leaves;
  std::size_t forks;
  std::size_t hidden;
};

struct Summary {
  ProofFile proof;
  std::size_t bytes = 0;
  std::size_t texts = 0;
  std::size_t text_bytes = 0;
  std::vector<WitnessSummary> witnesses;
};

Summary summarise(ByteView bytes) {
  Summary summary{ProofFile::decode(bytes), bytes.size()};
  for (const auto* texts : {&summary.proof.texts, &summary.proof.strings}) {
    summary.texts += texts->size();
    for (const ByteView text : *texts) summary.text_bytes += text.size();
  }
  for (const auto& [tree, encoded] : summary.proof.witnesses) {
    const Witness witness(shape_of(summary.proof.checkpoint.suite(), tree), encoded);
    summary.witnesses.push_back({info_of(tree).name, encoded.size(), witness.count(WitnessNode::leaf),
                                 witness.count(WitnessNode::fork), witness.count(WitnessNode::hidden)});
  }
  return summary;
}

void write_json(JsonWriter& json, const Summary& summary) {
  const ProofFile& proof = summary.proof;
  json.field("verified", false).field("version", proof.version()).field("bytes", summary.bytes);
  json.field("claim", proof.claim.text()).field("edges_only", proof.claim.edges_only());
  json.field("root", proof.checkpoint.root()).field("repo", proof.checkpoint.genesis());
  json.field("t", proof.checkpoint.t()).field("hash", proof.checkpoint.suite().name()).key("signed_head");
  if (proof.head) {
    json.begin_object()
        .field("branch", proof.head->branch)
        .field("public_key", proof.head->signer)
        .end_object();
  } else {
    json.literal("null");
  }
  json.key("witnesses").begin_array();
  for (const WitnessSummary& witness : summary.witnesses) {
    json.begin_object()
        .field("tree", witness.tree)
        .field("bytes", witness.bytes)
        .field("leaves", witness.leaves);
    json.field("forks", witness.forks).field("hidden", witness.hidden).end_object();
  }
  json.end_array().field("texts", summary.texts).field("text_bytes", summary.text_bytes);
  json.field("hint_bytes", proof.hint.size());
}

void print_text(Console& console, const Summary& summary) {
  const ProofFile& proof = summary.proof;
  console.line("UNVERIFIED: this is what the file says about itself. Check it with 'bbg verify'.");
  console.line("format   version ", proof.version(), ", ", proof.checkpoint.suite().name(), ", ",
               summary.bytes, " bytes");
  console.line("claim    ", printable(proof.claim.text()), proof.claim.edges_only() ? " (edges only)" : "");
  console.line("root     ", proof.checkpoint.root());
  console.line("repo     ", proof.checkpoint.genesis());
  console.line("t        ", proof.checkpoint.t());
  if (proof.head)
    console.line("head     ", printable(proof.head->branch), ", signed by ", proof.head->signer);
  for (const WitnessSummary& witness : summary.witnesses) {
    console.line("witness  ", witness.tree, ", ", witness.bytes, " bytes: leaves ", witness.leaves,
                 ", forks ", witness.forks, ", hidden subtrees ", witness.hidden);
  }
  if (!proof.hint.empty()) console.line("hint     ", proof.hint.size(), " bytes");
  console.line("texts    ", summary.texts, ", ", summary.text_bytes, " bytes");
}

Exit run_inspect(Context& context, const Arguments& arguments) {
  File file = File::open_input(arguments.get("PROOF"), proof_limit);
  const FileBytes bytes(file);
  try {
    const Summary summary = summarise(bytes.view());
    if (context.wants_json()) {
      context.print_object([&](JsonWriter& json) { write_json(json, summary); });
    } else {
      print_text(context.console(), summary);
    }
    return Exit::done;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::malformed) throw;
    context.console().error(concat(file.path().string(), " is not a well-formed proof: ", error.what()));
    return Exit::no;
  }
}

}  // namespace

Command inspect_command() {
  return {"inspect",
          "Show a proof's structure and sizes, without verifying it",
          "bbg inspect users.proof",
          {{"PROOF", Takes::one, "The proof file; - is standard input", ValueKind::file}},
          run_inspect};
}

}  // namespace bbg::cli
