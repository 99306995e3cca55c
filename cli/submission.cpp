#include "submission.h"

#include "bbg/base/text.h"
#include "bbg/files/file_content.h"
#include "bbg/repo/local/key_store.h"
#include "bbg/signing/sealer.h"

namespace bbg::cli {

std::vector<Parameter> with_submission_options(std::vector<Parameter> parameters) {
  parameters.insert(parameters.end(), {message_option, signal_option});
  return parameters;
}

Submission::Submission(Context& context, const Arguments& arguments)
    : context_(context),
      arguments_(arguments),
      author_(context.author()),
      signal_file_(arguments.find("--signal")) {}

void Submission::divert(std::string file, std::optional<Checkpoint> base) {
  signal_file_ = std::move(file);
  checkpoint_ = std::move(base);
}

Workspace& Submission::workspace() {
  if (!turn_) turn_.emplace(context_.repository(), author_).workspace().adopt();
  return turn_->workspace();
}

const Checkpoint& Submission::checkpoint() {
  if (!checkpoint_) checkpoint_ = signal_file_ ? context_.checkpoint_to_read() : workspace().checkpoint();
  return *checkpoint_;
}

NeuronId Submission::neuron_named(std::string_view word) {
  if (const std::optional<NeuronId> id = NeuronId::from_hex(word)) return *id;
  const KeyStore keys = KeyStore::of_user();
  if (std::ranges::count(keys.names(), word) == 0)
    fail(ErrorKind::invalid_input, quote(word),
         " is neither a neuron's 64 hex digits nor one of your keys; 'bbg key show' prints a neuron");
  return neuron_id(checkpoint().suite(), keys.get(word).public_key());
}

void Submission::read_state(const std::function<void(StateReader&)>& read) {
  signal_file_ ? context_.repository().read_state(head(), read) : workspace().read_state(read);
}

Wallet Submission::wallet() {
  BlobSource& blobs = signal_file_ ? static_cast<BlobSource&>(context_.repository().store()) : workspace();
  std::optional<Wallet> found;
  read_state(
      [&](StateReader& state) { found.emplace(blobs, head(), state, author_.key, context_.console()); });
  return std::move(found).value();
}

void Submission::replace_links() {
  const HashSuite& suite = checkpoint().suite();
  const ByteWriter bytes = links().is_empty() ? ByteWriter() : links().sign(suite, {}, author_.key);
  const Signal wanted = blame_malformed(ErrorKind::invalid_input, "the links are not valid", [&] {
    return bytes.size() == 0 ? Signal() : Signal::decode(suite, bytes.view());
  });
  const Wallet owned = wallet();
  std::size_t left = 0;
  read_state([&](StateReader& state) {
    drafts_ = std::make_unique<SignalDrafts>();
    left = owned.replace_links(state, wanted, arguments_.has("--private"), *drafts_);
  });
  if (left > 0)
    context_.console().warn(
        concat("kept ", counted(left, "private link"), " that the input lacks; --private spends those too"));
}

void Submission::add_signed(const std::string& file, ByteView bytes) {
  ByteWriter& copy = storage_.emplace_back();
  copy.raw(bytes);
  const HashSuite& suite = checkpoint().suite();
  blame_malformed(ErrorKind::invalid_input, concat(file, " is not a valid signal"), [&] {
    for (ByteReader in(copy.view()); !in.at_end();)
      take(file, Signal::read(suite, in), arguments_.has("--private"));
  });
}

void Submission::take(const std::string& file, Signal signal, bool seal_anyway) {
  if (!file.empty() && !signal_file_) check_put_files(workspace(), checkpoint().suite(), signal);
  entries_.push_back({file, signal.bytes, signal.id});
  linked_ += signal.links.size();
  for (const Operation& operation : signal.operations)
    unlinked_ += std::holds_alternative<Unlink>(operation) ? 1U : 0U;
  if (seal_anyway || signal.is_private) {
    private_.push_back(std::move(signal));
  } else {
    public_.push_back(signal.bytes);
  }
}

void Submission::sign_drafts() {
  const std::unique_ptr<SignalDrafts> drafts = std::move(drafts_);
  if (!drafts) return;
  const HashSuite& suite = checkpoint().suite();
  const auto sign = [&](SignalBuilder& builder, Secrecy secrecy) {
    if (builder.is_empty()) return;
    storage_.push_back(builder.sign(suite, header_on(checkpoint(), author_.clock), author_.key, secrecy));
    blame_malformed(ErrorKind::invalid_input, "nothing was committed",
                    [&] { take("", Signal::decode(suite, storage_.back().view()), false); });
  };
  sign(drafts->open, signal_file_ ? Secrecy::allowed : Secrecy::none);
  sign(drafts->hidden, Secrecy::required);
}

Batch Submission::gather() {
  std::variant<Bytes, Rejection> sealed;
  if (!private_.empty())
    read_state([&](StateReader& state) { sealed = seal(state, checkpoint(), private_); });
  if (const auto* rejection = std::get_if<Rejection>(&sealed)) refuse(*rejection);

  Batch batch = Batch::of(checkpoint().suite(), public_, std::get<Bytes>(sealed));
  if (const auto exposure = batch.sealed() ? batch.sealed()->exposure() : std::nullopt) {
    context_.console().warn(
        concat("this batch is too small to hide its private links: ", *exposure,
               "; gather many neurons' signals from 'bbg signal sign --private' in one ingest"));
  }
  storage_.clear();
  return batch;
}

void Submission::refuse(const Rejection& rejection) const {
  const std::string& file =
      std::ranges::find(entries_.rbegin(), entries_.rend(), rejection.signal, &Entry::id)->file;
  fail(ErrorKind::invalid_input, "nothing was committed: ",
       file.empty() ? "the signal" : concat("signal ", rejection.signal, " in ", file),
       " is refused because ", rejection.reason);
}

Exit Submission::finish(std::string_view message, std::string_view what,
                        const std::function<void(JsonWriter&)>& fields) {
  sign_drafts();
  const auto all_fields = [&](JsonWriter& json) {
    json.field("signals", entries_.size());
    if (entries_.size() == 1) json.field("signal", entries_.front().id);
    if (fields) fields(json);
  };
  if (signal_file_) return write_signals(what, all_fields);
  if (!entries_.empty()) {
    const std::string text = arguments_.find("--message").value_or(std::string(message));
    const std::optional<Rejection> rejection = workspace().try_commit(gather(), text);
    if (rejection && std::ranges::count(private_, rejection->signal, &Signal::id) == 1 && private_.size() > 1)
      fail(ErrorKind::invalid_input, "nothing was committed: the private signals are refused because ",
           rejection->reason);
    if (rejection) refuse(*rejection);
  }
  return publish(context_, workspace(), what, all_fields);
}

Exit Submission::finish_links(std::string_view message) {
  sign_drafts();
  const std::string what = entries_.empty() ? "no change"
                           : unlinked_ == 0
                               ? counted(linked_, "link")
                               : concat(counted(linked_, "link"), " added, ", unlinked_, " removed");
  return finish(message, what,
                [&](JsonWriter& json) { json.field("links", linked_).field("unlinked", unlinked_); });
}

Exit Submission::write_signals(std::string_view what, const std::function<void(JsonWriter&)>& fields) {
  if (entries_.empty()) fail(ErrorKind::invalid_input, "nothing would change, so no signal was written");
  ByteWriter bytes;
  for (const Entry& entry : entries_) bytes.raw(entry.bytes);
  const std::string& file = signal_file_.value();
  context_.check_binary_output(file, "a signal");
  if (file == "-") {
    context_.console().write(as_text(bytes.view()));
    return Exit::done;
  }
  File output = File::create(file, private_.empty() ? 0666 : 0600);
  // A file that was already there has kept its old mode.
  if (!private_.empty() && output.size())
    std::filesystem::permissions(file,
                                 std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
  output.write(bytes.view());
  context_.report(concat("Signed ", what, " in ", printable(file)),
                  [&](JsonWriter& json) { fields(json.field("file", file).field("neuron", neuron())); });
  return Exit::done;
}

}  // namespace bbg::cli
