#include <cmath>

#include "bbg/base/fixed_point.h"
#include "bbg/base/text.h"
#include "bbg/files/file_body.h"
#include "bbg/files/file_list.h"
#include "bbg/files/file_recovery.h"
#include "bbg/repo/locked_workspace.h"
#include "bbg/shares/share_sampling.h"
#include "bbg/sync/connect.h"

#include "output_file.h"
#include "publish.h"
#include "trust.h"

namespace bbg::cli {
namespace {

constexpr std::uint64_t default_samples = 30;

/// A light clone need not follow the claim: its origin can prove it under the clone's root.
Proved prove_listing(Context& context, const Claim& claim) {
  if (!context.location().light) return context.prove(claim);
  const Checkpoint checkpoint = context.checkpoint_to_read();
  for (const Claim& followed : context.light_clone().followed()) {
    if (followed.asks_same_as(claim, checkpoint.suite())) return context.prove(followed);
  }
  Bytes proof = open_proof_source(context.settings().url_of(default_remote), context.runtime())
                    ->proof_of(claim, checkpoint.root().hex());
  Verdict verdict = verify(checkpoint.root(), claim, proof);
  if (!verdict)
    fail(ErrorKind::io, "the origin's proof of ", quote(claim.text()), " is refused: ", verdict.reason);
  return {std::move(*verdict.answer), std::move(proof)};
}

struct Listing {
  ListedFile file;
  Bytes proof;
};

Listing listing_of(Context& context, const std::string& particle) {
  Proved proved = prove_listing(context, Claim::parse({"file", particle}));
  const auto file = ListedFile::in(proved.answer, context.checkpoint_to_read().suite());
  if (!file)
    fail(ErrorKind::invalid_input, "there is no file ", quote(particle), "; 'bbg file list' lists them");
  return {*file, std::move(proved.proof)};
}

ShareStore share_store(Context& context) {
  return ShareStore(context.location().shares());
}

/// The one that --from names, or a light clone's origin. Null if there is neither.
std::unique_ptr<ShareSource> remote_shares(Context& context, const Arguments& arguments,
                                           const ListedFile& file) {
  if (!arguments.has("--from") && !context.location().light) return nullptr;
  const std::string from = arguments.find("--from").value_or(std::string(default_remote));
  const Settings settings = context.settings();
  const bool is_name = std::ranges::count(settings.remotes(), from) > 0;
  return open_share_source(is_name ? settings.url_of(from) : from, file, context.runtime());
}

std::string_view result_of(const Recovery& recovery) {
  if (recovery.fraud) return "fraud";
  if (recovery.is_other_content) return "other-content";
  return recovery.succeeded() ? "ok" : "unrecoverable";
}

/// Says why a recovery failed, if it did.
Exit explain(Context& context, const ListedFile& file, const Recovery& recovery) {
  if (const std::optional<Fraud>& fraud = recovery.fraud) {
    context.console().error(
        concat(shape_of_square(file.commitment.size, fraud->square).name_of(fraud->bad.line), " of square ",
               fraud->square, " of file ", file.cid,
               " was wrongly encoded; 'bbg file audit -o FILE' writes a proof of that"));
  } else if (recovery.is_other_content) {
    context.console().error(concat("neuron ", file.publisher, " listed shares for file ", file.cid,
                                   " that are not those of its content"));
  } else if (!recovery.succeeded()) {
    context.console().error(concat("too few shares are left of square ", recovery.lost_squares.front(),
                                   " of file ", file.cid, "; name a copy that has more with --from"));
  }
  return recovery.succeeded() ? Exit::done : Exit::no;
}

void write_listing(JsonWriter& json, const Cid& cid, const FileCommitment& file) {
  json.field("cid", cid)
      .field("size", file.size)
      .field("shares_root", file.shares_root)
      .field("body", file.body);
}

Exit run_file_put(Context& context, const Arguments& arguments) {
  File input = File::open_input(arguments.get("FILE"), {max_file_size, "a file"});
  Repository& repository = context.repository();
  LockedWorkspace locked{repository, context.author()};
  Workspace& workspace = locked.workspace();

  std::uint64_t done = 0;
  const std::uint64_t total = input.size().value_or(0);
  const ShareStore shares = share_store(context);
  const PutFile put = put_file(
      repository, workspace,
      [&](std::span<std::byte> buffer) {
        if (done < total) context.console().progress("Encoding", done, total);
        const std::size_t count = input.read(buffer);
        done += count;
        return count;
      },
      &shares);
  const std::string what = concat("file ", put.file, ", ", counted(put.commitment.size, "byte"));

  const bool is_new =
      commit_file(repository, workspace, put,
                  arguments.find("--message").value_or("Put " + printable(input.path().filename().string())));
  return publish(context, workspace, is_new ? what : what + ", already listed", [&](JsonWriter& json) {
    write_listing(json.field("new", is_new), put.file, put.commitment);
  });
}

Exit run_file_get(Context& context, const Arguments& arguments) {
  if (context.wants_json() && arguments.find("--output").value_or("-") == "-")
    fail(ErrorKind::invalid_input, "with --json, name a file for the content with -o");
  const ListedFile file = listing_of(context, arguments.get("P")).file;
  const std::unique_ptr<ShareSource> remote = remote_shares(context, arguments, file);
  OutputFile output(context, arguments.find("--output").value_or("-"));
  const ContentWriter write = [&](ByteView bytes) { output.write(bytes); };
  if (remote) {
    const Recovery recovery = audit_file(file, {.remote = remote.get()}, context.console(), write);
    if (!recovery.succeeded()) return explain(context, file, recovery);
  } else {
    read_file(context.repository().store(), file, write);
  }
  output.finish();
  if (output.is_standard()) return Exit::done;
  const std::string name = arguments.get("--output");
  context.report(
      concat("Wrote ", counted(file.commitment.size, "byte"), " to ", printable(name)),
      [&](JsonWriter& json) { write_listing(json.field("file", name), file.cid, file.commitment); });
  return Exit::done;
}

Exit run_file_list(Context& context, const Arguments& /*arguments*/) {
  const Commit commit = context.commit_to_read();
  Repository& repository = context.repository();
  std::vector<ListedFile> files;
  repository.read_state(commit, [&](ProvableState& state) {
    files = files_in(state, commit.read_checkpoint(repository.store()));
  });
  for (const ListedFile& file : files) {
    context.print_item(concat(file.cid, "  ", file.commitment.size), [&](JsonWriter& json) {
      write_listing(json, file.cid, file.commitment);
      json.field("publisher", file.publisher);
    });
  }
  return Exit::done;
}

/// 1 - `miss_chance` in ten-billionths. It is rounded down, so that only certainty is all of them.
std::int64_t confidence_of(double miss_chance) {
  return 10'000'000'000 - static_cast<std::int64_t>(std::ceil(miss_chance * 1e10));
}

Exit run_file_sample(Context& context, const Arguments& arguments) {
  const std::uint64_t per_square = arguments.number("--samples").value_or(default_samples);
  if (per_square == 0) fail(ErrorKind::invalid_input, "--samples takes a number from 1");
  const ListedFile file = listing_of(context, arguments.get("P")).file;
  std::unique_ptr<ShareSource> source = remote_shares(context, arguments, file);
  if (!source) {
    const ShareStore shares = share_store(context);
    if (!shares.folder_of(file.commitment).exists())
      context.console().warn("there are no shares of this file here, so they are made from the pile first");
    source = std::make_unique<ShareFolder>(open_shares(context.repository(), file, shares));
  }
  const Sampling sampling =
      sample_shares(*file.suite, file.commitment, *source, per_square, context.console());
  const bool available = sampling.missing == 0;
  const std::int64_t confidence = confidence_of(sampling.miss_chance);
  const std::string sampled = counted(sampling.asked, "sampled share");
  context.report(
      available ? concat("Found ", sampled, ": recoverable, with confidence ",
                         fixed_point_text(confidence / 10'000, 4), '%')
                : concat(sampling.missing, " of ", sampled, " missing or not valid; see 'bbg file repair'"),
      [&](JsonWriter& json) {
        json.field("cid", file.cid).field("available", available);
        json.field("squares", squares_in(file.commitment.size));
        json.field("samples", sampling.asked).field("missing", sampling.missing);
        json.key("confidence").literal(available ? fixed_point_text(confidence, 10) : "null");
      });
  return available ? Exit::done : Exit::no;
}

Exit run_file_repair(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const ListedFile file = listing_of(context, arguments.get("P")).file;
  const std::unique_ptr<ShareSource> remote = remote_shares(context, arguments, file);
  const File turn = repository.take_turn();
  const Recovery recovery =
      repair_file(repository, file, share_store(context), remote.get(), Clock::from_environment());
  context.report(concat("Restored ", counted(recovery.restored_shares, "share"), " and ",
                        counted(recovery.restored_blobs, "blob")),
                 [&](JsonWriter& json) {
                   json.field("cid", file.cid).field("result", result_of(recovery));
                   json.field("restored_shares", recovery.restored_shares);
                   json.field("restored_blobs", recovery.restored_blobs);
                   json.field("lost_squares", recovery.lost_squares);
                 });
  return explain(context, file, recovery);
}

Exit run_file_audit(Context& context, const Arguments& arguments) {
  const std::optional<std::string> name = arguments.find("--output");
  if (name == "-") fail(ErrorKind::invalid_input, "a fraud proof is binary; name a file for it with -o");
  const Listing listing = listing_of(context, arguments.get("P"));
  const ListedFile& file = listing.file;
  const std::unique_ptr<ShareSource> remote = remote_shares(context, arguments, file);
  std::optional<ShareFolder> local;
  if (!context.location().light) local = share_store(context).folder_of(file.commitment);
  const Remains remains{local ? &*local : nullptr, local ? &context.repository().store() : nullptr,
                        remote.get()};
  const Recovery recovery = audit_file(file, remains, context.console(), [](ByteView) {});

  const bool proves = recovery.fraud && name;
  if (proves) {
    OutputFile output(context, *name);
    output.write(write_fraud_proof(listing.proof, *recovery.fraud));
    output.finish();
  }
  if (context.wants_json() || proves || recovery.succeeded()) {
    context.report(proves
                       ? concat("File ", file.cid, " was wrongly encoded; the proof is in ", printable(*name))
                       : concat("File ", file.cid, " was correctly encoded, and can be recovered"),
                   [&](JsonWriter& json) {
                     json.field("cid", file.cid).field("result", result_of(recovery));
                     json.field("proof", proves ? name : std::nullopt);
                   });
  }
  return proves ? Exit::no : explain(context, file, recovery);
}

Exit run_file_verify(Context& context, const Arguments& arguments) {
  const Anchor anchor = arguments.named_options().anchor();
  File input = File::open_input(arguments.get("PROOF"), proof_limit);
  const FraudVerdict verdict = verify_fraud_proof(anchor, input.read_all().view());
  if (!verdict.finding) {
    context.console().error(concat("the proof in ", input.path().string(), " is refused: ", verdict.reason));
    return Exit::no;
  }
  const FraudVerdict::Finding& found = *verdict.finding;
  context.print_item(concat("Neuron ", found.publisher, " wrongly encoded ", found.line, " of square ",
                            found.square, " of file ", found.file),
                     [&](JsonWriter& json) {
                       json.field("root", found.root).field("cid", found.file);
                       json.field("publisher", found.publisher);
                       json.field("square", found.square).field("line", found.line);
                     });
  return Exit::done;
}

/// Why `neuron` cannot reclaim the file, if it cannot.
std::optional<std::string_view> obstacle_to(StateReader& state, const ListedFile& file,
                                            const NeuronId& neuron) {
  if (file.publisher != neuron) return "another key put it";
  if (state.value(Tree::particles, file.cid)) return "it still has an axon";
  return std::nullopt;
}

Exit run_file_reclaim(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  const Author author = context.author();
  const bool dry_run = arguments.has("--dry-run");
  const std::optional<File> turn = dry_run ? std::nullopt : std::optional(repository.take_turn());
  Workspace workspace(repository, repository.current_branch().name, author);
  const Checkpoint checkpoint = workspace.checkpoint();
  const NeuronId neuron = neuron_id(checkpoint.suite(), author.key.public_key());

  std::set<Cid> named;
  for (const std::string& particle : arguments.all("P")) named.insert(listing_of(context, particle).file.cid);
  std::vector<Cid> cids;
  std::uint64_t bytes = 0;
  workspace.read_state([&](ProvableState& state) {
    cids.clear();
    bytes = 0;
    for (const ListedFile& file : files_in(state, checkpoint)) {
      if (!named.empty() && !named.contains(file.cid)) continue;
      const std::optional<std::string_view> obstacle = obstacle_to(state, file, neuron);
      if (obstacle && !named.empty())
        fail(ErrorKind::invalid_input, "file ", file.cid, " cannot be reclaimed, since ", *obstacle);
      if (obstacle) continue;
      cids.push_back(file.cid);
      bytes += file.commitment.size;
    }
  });

  const std::string what = concat(counted(cids.size(), "file"), " of ", counted(bytes, "byte"));
  const auto fields = [&](JsonWriter& json) {
    json.field("dry_run", dry_run).field("files", cids).field("bytes", bytes);
  };
  if (dry_run || cids.empty()) {
    std::string text = cids.empty() ? "Nothing to reclaim" : "Would reclaim " + what;
    for (const Cid& cid : cids) text += concat('\n', cid);
    context.report(text, [&](JsonWriter& json) { fields(write_head(json, workspace)); });
    return Exit::done;
  }
  SignalBuilder signal;
  for (const Cid& cid : cids) signal.add(ReclaimFile{cid});
  workspace.commit(workspace.sign(signal), arguments.find("--message").value_or("Reclaim " + what));
  return publish(context, workspace, "reclaimed " + what, fields);
}

}  // namespace

Command file_command() {
  constexpr Parameter particle{"P", Takes::one, "The file's id, as HEX or cid:HEX, or a particle's text"};
  constexpr Parameter from{"--from", Takes::value, "Ask this remote, server or repository for shares",
                           "REMOTE", ValueKind::remote};
  return {.name = "file",
          .summary = "Store files with an erasure code; sample, repair and reclaim them",
          .example = "bbg file put report.pdf",
          .notes = "A file's id is what 'bbg hash' prints. A light clone asks its origin for shares.",
          .subcommands = {
              {"put",
               "Store a file and commit to its shares",
               "bbg file put report.pdf",
               {{"FILE", Takes::one, "The content; - is standard input", ValueKind::file}, message_option},
               run_file_put},
              {"get",
               "Write a file's content",
               "bbg file get \"$ID\" -o report.pdf",
               {particle,
                {"-o,--output", Takes::value, "Where it goes; standard output by default", "FILE",
                 ValueKind::file},
                from,
                at_option},
               run_file_get},
              {"list", "List the files", "bbg file list", {at_option}, run_file_list},
              {"sample",
               "Check random shares, and say how sure it is that the file can be recovered",
               "bbg file sample \"$ID\" --from origin",
               {particle,
                {"-n,--samples", Takes::value, "How many of each square; 30 by default", "N"},
                from,
                at_option},
               run_file_sample},
              {"repair",
               "Rebuild lost shares and content from what survives",
               "bbg file repair \"$ID\"",
               {particle, from, at_option},
               run_file_repair},
              {"audit",
               "Decode the whole file to check its encoding, and prove it if that is wrong",
               "bbg file audit \"$ID\" --from origin -o fraud.proof",
               {particle,
                {"-o,--output", Takes::value, "Where a fraud proof goes", "FILE", ValueKind::file},
                from,
                at_option},
               run_file_audit},
              {"verify",
               "Check a fraud proof; needs no repository",
               "bbg file verify fraud.proof --root \"$ROOT\"",
               {{"PROOF", Takes::one, "What 'bbg file audit' wrote; - is standard input", ValueKind::file},
                root_option,
                trust_option,
                repo_option,
                branch_option,
                tag_option,
                min_t_option},
               run_file_verify},
              {"reclaim",
               "Stop listing files that have no axon, so that gc drops their content",
               "bbg file reclaim --dry-run",
               {{"P", Takes::any, "The files; by default all that you put and that have no axon"},
                {"-n,--dry-run", Takes::flag, "Only say what would be reclaimed"},
                message_option},
               run_file_reclaim},
          }};
}

}  // namespace bbg::cli
