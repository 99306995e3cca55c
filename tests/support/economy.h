// A repository in memory, in which the test keys sign operations of every kind.
#pragma once

#include "bbg/state/assets/asset_leaves.h"
#include "bbg/wallet/wallet.h"

#include "support/repository.h"
#include "support/tree_model.h"

namespace bbg::test {

NeuronId neuron(std::uint8_t signer);

/// A Workspace, and short ways to use it. A copy is another branch.
class Line {
 public:
  explicit Line(Repository& repository) : workspace(workspace_of(repository)) {}

  Checkpoint checkpoint() { return workspace.head().read_checkpoint(workspace); }
  Bytes sign(std::uint8_t signer, SignalBuilder builder, Secrecy secrecy = Secrecy::allowed);
  Bytes sign(std::uint8_t signer, const std::vector<Operation>& operations,
             Secrecy secrecy = Secrecy::allowed);

  /// The Sealed entry for these signals, or the first that is refused.
  std::variant<Bytes, Rejection> try_seal(const std::vector<Bytes>& encoded_signals);
  /// The same, but a refusal fails the test.
  Bytes sealed(const std::vector<Bytes>& signals) { return std::get<Bytes>(try_seal(signals)); }
  /// These return why the batch is refused, or no text if it is committed.
  std::string commit(const Batch& batch);
  std::string commit(const std::vector<Bytes>& open, const std::vector<Bytes>& hidden = {});
  std::string act(std::uint8_t signer, const Operation& operation) {
    return commit({sign(signer, {operation})});
  }
  std::string link(std::uint8_t signer, const Links& links) {
    return commit({sign(signer, builder_of(links))});
  }
  std::string link_privately(std::uint8_t signer, const Links& links) {
    return commit({}, {sign(signer, builder_of(links))});
  }
  std::string unlink(std::uint8_t signer, const OwnedLink& link);
  void epoch();
  /// Skips what conflicts, and returns why.
  std::vector<std::string> merge(const Line& other);

  Wallet wallet(std::uint8_t signer);
  Ledger ledger();
  Leaves leaves(Tree tree);
  NeuronLeaf totals(std::uint8_t signer);
  /// 0 if there is no such axon.
  std::uint64_t weight(std::string_view from, std::string_view to);

  /// Proves and verifies.
  std::vector<Row> rows(std::vector<std::string> words);

  Workspace workspace;
};

class Economy {
 public:
  explicit Economy(const Rules& rules = {});

  Warnings warnings;
  Repository repository;
  Line main;
};

}  // namespace bbg::test
