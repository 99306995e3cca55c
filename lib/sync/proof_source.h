// Where a light clone gets its proofs.
#pragma once

#include <chrono>

#include "bbg/repo/repository.h"

namespace bbg {

class ProofSource {
 public:
  virtual ~ProofSource() = default;

  /// Bytes that should prove `claim` at `revision`, which is a branch or a root. Nothing in them is checked.
  [[nodiscard]] virtual Bytes proof_of(const Claim& claim, std::string_view revision) = 0;
};

/// The most reading and time that one answer may take.
struct AnswerLimits {
  std::uint64_t bytes = UINT64_MAX;  ///< Of leaves and names that are read.
  std::chrono::seconds time = std::chrono::hours(24);
};

/// Answers one request after another from a repository that others may be writing to. It keeps the last
/// state open. A request past the limits is `over_limit`.
class Prover {
 public:
  /// Keeps a reference to `repository`.
  explicit Prover(Repository& repository, AnswerLimits limits = {})
      : repository_(repository), limits_(limits) {}

  [[nodiscard]] Commit resolve(std::string_view revision);
  [[nodiscard]] Answer get(const Claim& claim, std::string_view revision);
  [[nodiscard]] Bytes prove(const Claim& claim, std::string_view revision,
                            Security security = Security::bits_100);

 private:
  [[nodiscard]] ClaimOptions options_for(Security security) const;
  void read_state(const Commit& commit, const std::function<void(ProvableState&)>& read);

  Repository& repository_;
  AnswerLimits limits_;
  std::optional<std::pair<Handle, IndexedState>> last_state_;  ///< The last state read, and its commit.
};

/// Makes proofs from a repository or a lone pile on this machine.
class DiskProofs final : public ProofSource {
 public:
  DiskProofs(const Location& location, const Runtime& runtime)
      : repository_(Repository::open(location, runtime)) {}

  [[nodiscard]] Bytes proof_of(const Claim& claim, std::string_view revision) override {
    return prover_.prove(claim, revision);
  }

 private:
  Repository repository_;
  Prover prover_{repository_};
};

}  // namespace bbg
