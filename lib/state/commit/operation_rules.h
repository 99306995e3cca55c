// The rules of each operation: what a signal's neuron may do, and what that changes.
#pragma once

#include "bbg/state/commit/pending.h"

namespace bbg {

class OperationRules {
 public:
  /// Keeps references to `pending` and `signal`. The signal's records start at position `first_record`.
  OperationRules(Pending& pending, const Signal& signal, std::uint64_t first_record);

  [[nodiscard]] Objection operator()(const Unlink& unlink);
  [[nodiscard]] Objection operator()(const CreateCoin& create);
  [[nodiscard]] Objection operator()(const MintCoins& mint);
  [[nodiscard]] Objection operator()(const SpendCoins& spend);
  [[nodiscard]] Objection operator()(const MintCard& mint);
  [[nodiscard]] Objection operator()(const TransferCard& transfer);
  [[nodiscard]] Objection operator()(const SetName& set);
  [[nodiscard]] Objection operator()(const SetLocation& set);
  [[nodiscard]] Objection operator()(const PutFile& put);
  [[nodiscard]] Objection operator()(const ReclaimFile& reclaim);
  void grant(const KeyGrant& grant);

  /// Pays for the signal's links, with whatever its operations have freed.
  [[nodiscard]] Objection finish();

 private:
  void pay(const Cid& coin, const Payment& payment);

  Pending& pending_;
  Overlay& state_;
  const Signal& signal_;
  std::uint64_t first_record_;
  NeuronId id_;
  NeuronLeaf neuron_;
};

/// Moves `amount` from the neuron's focus to its stake. If it has too little focus, a staked repository
/// refuses, and any other issues it the rest.
[[nodiscard]] Objection stake_focus(const NeuronId& id, NeuronLeaf& neuron, std::uint64_t amount,
                                    Ledger& ledger);

/// Settles the account of a neuron whose public link was spent: its focus, its stake and its count in
/// `backing`.
void release_public_link(Overlay& state, const NeuronId& id, NeuronLeaf& neuron, const LinkFields& link,
                         std::uint64_t refund);

}  // namespace bbg
