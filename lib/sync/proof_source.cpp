#include "bbg/sync/proof_source.h"

#include "bbg/base/text.h"
#include "bbg/repo/claim_target.h"

namespace bbg {
namespace {

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  fail(ErrorKind::over_limit, parts..., ", which is the limit here; ask for less, or make a full clone");
}

/// Ends the work that reports to it once its time is up.
class Deadline final : public Reporter {
 public:
  explicit Deadline(std::chrono::seconds time) : time_(time), end_(std::chrono::steady_clock::now() + time) {}

  void progress(std::string_view activity, std::uint64_t /*done*/, std::uint64_t /*total*/) override {
    if (std::chrono::steady_clock::now() > end_)
      refuse(ascii_lower(activity), " takes more than ", time_.count(), " seconds");
  }

 private:
  std::chrono::seconds time_;
  std::chrono::steady_clock::time_point end_;
};

class LimitedState final : public ProvableState {
 public:
  LimitedState(ProvableState& state, std::uint64_t limit, Deadline& deadline)
      : state_(state), limit_(limit), deadline_(deadline) {}

  void scan(Tree tree, const KeyRange& range, const LeafVisitor& visit) override {
    state_.scan(tree, range, metered(visit));
  }

  void scan_edge_store(ByteView prefix, const LeafVisitor& visit) override {
    state_.scan_edge_store(prefix, metered(visit));
  }

  std::string text_of(const Cid& cid) override {
    std::string text = state_.text_of(cid);
    spend(text.size());
    return text;
  }

  std::uint64_t count(const Namespace& place) override { return state_.count(place); }
  StoredTree& tree(Tree tree) override { return state_.tree(tree); }

 private:
  LeafVisitor metered(const LeafVisitor& visit) {
    return [&](ByteView key, ByteView value) {
      spend(key.size() + value.size());
      visit(key, value);
    };
  }

  void spend(std::size_t bytes) {
    constexpr std::uint64_t reads_per_look_at_clock = 256;
    spent_ += bytes;
    if (spent_ > limit_) refuse("the answer reads more than ", limit_, " bytes");
    if (++reads_ % reads_per_look_at_clock == 0) deadline_.progress("Answering", spent_, limit_);
  }

  ProvableState& state_;
  std::uint64_t limit_;
  Deadline& deadline_;
  std::uint64_t spent_ = 0;
  std::uint64_t reads_ = 0;
};

// Applying a commit, or undoing changes, takes far more memory than their bytes do.
constexpr std::uint64_t history_expansion = 64;

}  // namespace

Commit Prover::resolve(std::string_view revision) {
  repository_.store().refresh();
  return resolve_revision(repository_.refs(), revision);
}

ClaimOptions Prover::options_for(Security security) const {
  constexpr std::uint64_t memory_per_byte_read = 8;
  ask::Limits limits = ask::Limits::for_proofs();
  limits.bytes = std::min(limits.bytes / memory_per_byte_read, limits_.bytes) * memory_per_byte_read;
  limits.deadline = std::chrono::steady_clock::now() + limits_.time;
  return {limits, security};
}

Answer Prover::get(const Claim& claim, std::string_view revision) {
  const ClaimTarget target(repository_, resolve(revision), claim, options_for(Security::bits_100));
  Answer answer;
  read_state(target.commit(), [&](ProvableState& state) {
    Deadline deadline(limits_.time);
    answer = target.get(state, {limits_.bytes / history_expansion, &deadline});
  });
  return answer;
}

Bytes Prover::prove(const Claim& claim, std::string_view revision, Security security) {
  const ClaimTarget target(repository_, resolve(revision), claim, options_for(security));
  const std::optional<Branch> current = revision == "HEAD" ? repository_.find_current_branch() : std::nullopt;
  const std::optional<SignedHead> head =
      repository_.signed_head_at(target.commit(), current ? current->name : revision);
  Bytes proof;
  read_state(target.witnessed(), [&](ProvableState& state) {
    Deadline deadline(limits_.time);
    proof = target.prove(state, head, {limits_.bytes / history_expansion, &deadline}).proof;
  });
  return proof;
}

void Prover::read_state(const Commit& commit, const std::function<void(ProvableState&)>& read) {
  repository_.healing_index([&] {
    // The cached state is moved out, so that it is not used again after a failure.
    auto last = std::exchange(last_state_, std::nullopt);
    Deadline deadline(limits_.time);
    if (!last || last->first != commit.id) {
      // Every client needs a head's state, so replaying that is never cut short.
      const bool is_head = std::ranges::count(repository_.heads(), commit.id) > 0;
      const Runtime& usual = repository_.runtime();
      last.emplace(commit.id,
                   repository_.state_at(commit, is_head ? usual : Runtime{usual.threads, deadline}));
    }
    LimitedState limited(last->second, limits_.bytes, deadline);
    read(limited);
    last_state_ = std::move(last);
  });
}

}  // namespace bbg
