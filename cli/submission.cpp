#include "submission.h"

#include "bbg/base/text.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/repo/local/stage.h"

namespace bbg::cli {

NeuronId neuron_named(const HashSuite& suite, std::string_view word) {
  if (const std::optional<NeuronId> id = NeuronId::from_hex(word)) return *id;
  const KeyStore keys = KeyStore::of_user();
  if (std::ranges::count(keys.names(), word) == 0)
    fail(ErrorKind::invalid_input, quote(word),
         " is neither a neuron's 64 hex digits nor one of your keys; 'bbg key show' prints a neuron");
  return neuron_id(suite, keys.get(word).public_key());
}

std::vector<Parameter> with_submission_options(std::vector<Parameter> parameters) {
  parameters.insert(parameters.end(), {message_option, signal_option});
  return parameters;
}

Submission::Submission(Context& context, const Arguments& arguments)
    : context_(context),
      arguments_(arguments),
      batch_(context.author(), context.console()),
      signal_file_(arguments.find("--signal")) {
  if (arguments.has("--as") && arguments.has("--private"))
    fail(ErrorKind::invalid_input, "--as signs only public links, so it does not go with --private");
}

void Submission::divert(std::string file, std::optional<Checkpoint> base) {
  signal_file_ = std::move(file);
  checkpoint_ = std::move(base);
}

Workspace& Submission::workspace() {
  if (!locked_) locked_.emplace(context_.repository(), batch_.author()).workspace().adopt();
  return locked_->workspace();
}

const Checkpoint& Submission::checkpoint() {
  if (!checkpoint_) checkpoint_ = signal_file_ ? context_.checkpoint_to_read() : workspace().checkpoint();
  return *checkpoint_;
}

std::optional<NeuronId> Submission::principal() {
  const std::optional<std::string> word = arguments_.find("--as");
  if (!word) return std::nullopt;
  const NeuronId named = neuron_named(*word);
  return named == signer() ? std::nullopt : std::optional(named);
}

void Submission::sign_drafts() {
  if (const std::optional<NeuronId> id = principal()) drafts().open.act_for(*id);
  batch_.sign_own(checkpoint(), signal_file_ ? Secrecy::allowed : Secrecy::none);
}

void Submission::read_state(const std::function<void(StateReader&)>& read) {
  signal_file_ ? context_.repository().read_state(head(), read) : workspace().read_state(read);
}

Wallet Submission::wallet() {
  BlobSource& blobs = signal_file_ ? static_cast<BlobSource&>(context_.repository().store()) : workspace();
  const std::optional<NeuronId> owner = principal();
  std::optional<Wallet> found;
  read_state([&](StateReader& state) {
    found.emplace(blobs, head(), state, batch_.author().key, context_.console(), owner);
  });
  return std::move(found).value();
}

void Submission::replace_links() {
  batch_.replace_own_links(
      checkpoint().suite(), wallet(), [this](const auto& read) { read_state(read); },
      arguments_.has("--private"));
}

void Submission::add_signed(const std::string& file, ByteView bytes) {
  batch_.add_signed(checkpoint().suite(), file, bytes, arguments_.has("--private"),
                    signal_file_ ? nullptr : &workspace());
}

Exit Submission::finish(std::string_view message, std::string_view what,
                        const std::function<void(JsonWriter&)>& fields) {
  sign_drafts();
  const std::vector<SignalId> signals = batch_.signal_ids();
  const auto all_fields = [&](JsonWriter& json) {
    json.field("signals", signals.size());
    if (signals.size() == 1) json.field("signal", signals.front());
    if (fields) fields(json);
  };
  if (signal_file_) return write_signals(what, all_fields);
  if (arguments_.has("--stage")) return stage_signals(what, all_fields);

  if (!signals.empty())
    batch_.commit(workspace(), arguments_.find("--message").value_or(std::string(message)));
  return publish(context_, workspace(), what, all_fields);
}

Exit Submission::finish_links(std::string_view message) {
  sign_drafts();
  const std::size_t linked = batch_.links_added();
  const std::size_t unlinked = batch_.links_removed();
  const std::string what = batch_.signal_ids().empty() ? "no change"
                           : unlinked == 0
                               ? counted(linked, "link")
                               : concat(counted(linked, "link"), " added, ", unlinked, " removed");
  return finish(message, what,
                [&](JsonWriter& json) { json.field("links", linked).field("unlinked", unlinked); });
}

Exit Submission::stage_signals(std::string_view what, const std::function<void(JsonWriter&)>& fields) {
  if (is_private())
    fail(ErrorKind::invalid_input, "private links cannot be staged; ingest them without --stage");
  const Stage stage(context_.location());
  if (arguments_.has("--replace") && !stage.load(stage.list()).signals.empty())
    fail(ErrorKind::invalid_input,
         "--replace cannot follow links that are staged; commit or reset those first");
  if (!batch_.signal_ids().empty()) stage.add({{}, batch_.signal_bytes().copy()});
  context_.report(concat("Staged ", what), [&](JsonWriter& json) { fields(json.field("staged", true)); });
  return Exit::done;
}

Exit Submission::write_signals(std::string_view what, const std::function<void(JsonWriter&)>& fields) {
  const ByteWriter bytes = batch_.signal_bytes();
  if (bytes.size() == 0) fail(ErrorKind::invalid_input, "nothing would change, so no signal was written");
  const std::string& file = signal_file_.value();
  context_.check_binary_output(file, "a signal");
  if (file == "-") {
    context_.console().write(as_text(bytes.view()));
    return Exit::done;
  }
  File output = File::create(file, is_private() ? 0600 : 0666);
  // A file that was already there has kept its old mode.
  if (is_private() && output.size())
    std::filesystem::permissions(file,
                                 std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
  output.write(bytes.view());
  context_.report(concat("Signed ", what, " in ", printable(file)),
                  [&](JsonWriter& json) { fields(json.field("file", file).field("neuron", neuron())); });
  return Exit::done;
}

}  // namespace bbg::cli
