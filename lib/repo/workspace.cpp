#include "bbg/repo/workspace.h"

#include "bbg/base/text.h"
#include "bbg/formats/compression.h"
#include "bbg/state/transition.h"

namespace bbg {
namespace {

Branch latest_branch(Repository& repository, std::string_view name) {
  repository.store().refresh();
  std::optional<Branch> branch = repository.find_branch(name);
  if (!branch) fail(ErrorKind::invalid_input, "there is no branch ", quote(name));
  return std::move(*branch);
}

}  // namespace

Workspace::Workspace(Repository& repository, std::string_view branch, Author author)
    : repository_(repository),
      author_(std::move(author)),
      lock_(repository.index().lock()),
      branch_(latest_branch(repository, branch)),
      head_(repository.head_of(branch_)),
      checkpoint_(head_.read_checkpoint(repository.store())) {}

Batch Workspace::sign(SignalBuilder& links) const {
  const SignalHeader header{
      .genesis = checkpoint_.genesis(), .base = checkpoint_.root(), .time = author_.clock.now()};
  const ByteWriter signal = links.sign(checkpoint_.suite(), header, author_.key);
  return Batch::of(checkpoint_.suite(), std::array{signal.view()});
}

const Commit& Workspace::commit(const Batch& batch, std::string_view message) {
  if (!is_utf8(message)) fail(ErrorKind::invalid_input, "the message is not UTF-8");
  const Runtime& runtime = repository_.runtime();
  const UnixTime time = author_.clock.now();

  std::optional<Checkpoint> next;
  std::optional<IndexedState> state;
  repository_.healing_index(lock_, [&] {
    state = std::exchange(state_, std::nullopt);
    if (!state) state = replay_to(*this, head_, repository_.index(), lock_, runtime);
    Transition transition(*state, checkpoint_, checkpoint_.t() + 1, time);
    if (const auto rejection = transition.apply(batch, runtime.threads, runtime.reporter)) {
      fail(ErrorKind::invalid_input, "nothing was committed: signal ", rejection->signal,
           " is refused because ", rejection->reason);
    }
    next = transition.finish();
  });

  const Handle nothing = unpushed_.put(ByteView());
  Commit commit{.parents = {head_.id},
                .content = nothing,
                .metadata = nothing,
                .message = unpushed_.put(as_bytes(message)),
                .time = time,
                .step = CommitStep{.t = next->t(),
                                   .checkpoint = unpushed_.put(next->encode()),
                                   .batch = unpushed_.put(compress(batch.bytes())),
                                   .manifest = nothing}};
  commit.write(unpushed_, author_.key);
  head_ = std::move(commit);
  checkpoint_ = std::move(*next);
  state_ = std::move(state);
  return head_;
}

bool Workspace::push() {
  if (branch_.head == head_.id) return true;
  BlobBuffer blobs = unpushed_;
  Branch moved =
      Branch::write(blobs, *this, branch_.id, branch_.name, head_, author_.key, author_.clock.now());
  if (!repository_.store().swap_branch({branch_.id, branch_.metadata, moved.metadata}, blobs.blobs(),
                                       author_.clock.unix_ms())) {
    return false;
  }
  branch_ = std::move(moved);
  unpushed_ = {};
  if (state_) repository_.save_state(lock_, checkpoint_, *state_);
  return true;
}

std::optional<Blob> Workspace::find(const Handle& handle) {
  std::optional<Blob> blob = unpushed_.find(handle);
  return blob ? blob : repository_.store().find(handle);
}

}  // namespace bbg
