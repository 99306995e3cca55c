#include "bbg/wallet/batch_draft.h"

#include "bbg/base/text.h"
#include "bbg/files/file_content.h"
#include "bbg/signing/sealer.h"

namespace bbg {

void BatchDraft::replace_own_links(const HashSuite& suite, const Wallet& wallet,
                                   const StateReading& read_state, bool privately) {
  SignalBuilder& links = own_links(privately);
  const ByteWriter bytes = links.is_empty() ? ByteWriter() : links.sign(suite, {}, author_.key);
  const Signal wanted = blame_malformed(ErrorKind::invalid_input, "the links are not valid", [&] {
    return bytes.size() == 0 ? Signal() : Signal::decode(suite, bytes.view());
  });
  std::size_t kept = 0;
  std::optional<Link> shared;
  read_state([&](StateReader& state) {
    own_ = std::make_unique<SignalDrafts>();
    kept = wallet.replace_links(state, wanted, privately, *own_);
    shared = wallet.first_link_kept_by_others(state, wanted);
  });
  if (shared) {
    reporter_.warn(
        concat("you have no links to replace, and others have some of these, such as ",
               quote(wanted.particles[shared->from].ref().spelling()), " -> ",
               quote(wanted.particles[shared->to].ref().spelling()),
               ", so the weights will add up; to replace another author's links, pass --as NEURON"));
  }
  if (kept > 0)
    reporter_.warn(
        concat("kept ", counted(kept, "private link"), " that the input lacks; --private spends those too"));
}

void BatchDraft::sign_own(const Checkpoint& base, Secrecy secrecy) {
  const std::unique_ptr<SignalDrafts> drafts = std::exchange(own_, std::make_unique<SignalDrafts>());
  const auto sign = [&](SignalBuilder& builder, Secrecy its_secrecy) {
    if (builder.is_empty()) return;
    storage_.push_back(builder.sign(base.suite(), header_on(base, author_.clock), author_.key, its_secrecy));
    blame_malformed(ErrorKind::invalid_input, "nothing was committed", [&] {
      keep("", Signal::decode(base.suite(), storage_.back().view()), its_secrecy == Secrecy::required);
    });
  };
  sign(drafts->open, secrecy);
  sign(drafts->hidden, Secrecy::required);
}

void BatchDraft::add_signed(const HashSuite& suite, const std::string& file, ByteView bytes, bool seal_all,
                            BlobSource* contents) {
  ByteWriter& copy = storage_.emplace_back();
  copy.raw(bytes);
  blame_malformed(ErrorKind::invalid_input, concat(file, " is not a valid signal"), [&] {
    for (ByteReader in(copy.view()); !in.at_end();) {
      Signal signal = Signal::read(suite, in);
      if (contents != nullptr) check_put_files(*contents, suite, signal);
      const bool is_private = seal_all || signal.is_private;
      keep(file, std::move(signal), is_private);
    }
  });
}

void BatchDraft::keep(const std::string& file, Signal signal, bool is_private) {
  entries_.push_back({file, signal.bytes, signal.id});
  links_added_ += signal.links.size();
  for (const Operation& operation : signal.operations)
    links_removed_ += std::holds_alternative<Unlink>(operation) ? 1U : 0U;
  if (is_private) {
    private_.push_back(std::move(signal));
  } else {
    public_.push_back(signal.bytes);
  }
}

std::vector<SignalId> BatchDraft::signal_ids() const {
  std::vector<SignalId> ids;
  std::ranges::transform(entries_, std::back_inserter(ids), &Entry::id);
  return ids;
}

ByteWriter BatchDraft::signal_bytes() const {
  ByteWriter bytes;
  for (const Entry& entry : entries_) bytes.raw(entry.bytes);
  return bytes;
}

FactCounts BatchDraft::commit(Workspace& workspace, std::string_view message, FactPatch facts) {
  const auto result = workspace.try_commit_patch(std::move(facts), seal_into_batch(workspace), message);
  const auto* rejection = std::get_if<Rejection>(&result);
  if (rejection == nullptr) return std::get<FactCounts>(result);
  // Sealed signals stand or fall together, so the one that is named need not be the one at fault.
  if (private_.size() > 1 && std::ranges::count(private_, rejection->signal, &Signal::id) == 1)
    fail(ErrorKind::invalid_input, "nothing was committed: the private signals are refused because ",
         rejection->reason);
  refuse(*rejection);
}

Batch BatchDraft::seal_into_batch(Workspace& workspace) {
  const Checkpoint base = workspace.checkpoint();
  std::variant<Bytes, Rejection> sealed;
  if (!private_.empty())
    workspace.read_state([&](StateReader& state) { sealed = seal(state, base, private_); });
  if (const auto* rejection = std::get_if<Rejection>(&sealed)) refuse(*rejection);
  Batch batch = Batch::of(base.suite(), public_, std::get<Bytes>(sealed));
  if (const auto exposure = batch.sealed() ? batch.sealed()->exposure() : std::nullopt) {
    reporter_.warn(concat("this batch is too small to hide its private links: ", *exposure,
                          "; gather many neurons' signals from 'bbg signal sign --private' in one ingest"));
  }
  storage_.clear();
  return batch;
}

void BatchDraft::refuse(const Rejection& rejection) const {
  const std::string& file =
      std::ranges::find(entries_.rbegin(), entries_.rend(), rejection.signal, &Entry::id)->file;
  fail(ErrorKind::invalid_input, "nothing was committed: ",
       file.empty() ? "the signal" : concat("signal ", rejection.signal, " in ", file),
       " is refused because ", rejection.reason);
}

}  // namespace bbg
