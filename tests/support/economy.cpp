#include "support/economy.h"

#include "bbg/proof/verify.h"
#include "bbg/repo/stores/memory_store.h"
#include "bbg/signing/sealer.h"

namespace bbg::test {
namespace {

Repository founded(Reporter& reporter, const Rules& rules) {
  Repository repository(std::make_unique<MemoryStore>(), {1, reporter});
  repository.found("economy", author(), suite().id(), rules);
  return repository;
}

}  // namespace

NeuronId neuron(std::uint8_t signer) {
  return neuron_id(suite(), key(signer).public_key());
}

Bytes Line::sign(std::uint8_t signer, SignalBuilder builder, Secrecy secrecy) {
  return builder.sign(suite(), header_on(checkpoint(), author().clock), key(signer), secrecy).copy();
}

Bytes Line::sign(std::uint8_t signer, const std::vector<Operation>& operations, Secrecy secrecy) {
  SignalBuilder builder;
  for (const Operation& operation : operations) builder.add(operation);
  return sign(signer, std::move(builder), secrecy);
}

std::variant<Bytes, Rejection> Line::try_seal(const std::vector<Bytes>& encoded_signals) {
  std::vector<Signal> signals;
  signals.reserve(encoded_signals.size());
  for (const Bytes& bytes : encoded_signals) signals.push_back(Signal::decode(suite(), bytes));
  std::variant<Bytes, Rejection> entry;
  if (signals.empty()) return entry;
  // Roots depend on the sender, and a seeded test has to take the same course each time.
  const SigningKey sender(signals.front().id.as<KeySeed>());
  workspace.read_state([&](StateReader& state) { entry = seal(state, checkpoint(), signals, sender); });
  return entry;
}

std::string Line::commit(const Batch& batch) {
  return workspace.try_commit(batch, "A batch").value_or(Rejection()).reason;
}

std::string Line::commit(const std::vector<Bytes>& open, const std::vector<Bytes>& hidden) {
  const std::variant<Bytes, Rejection> entry = try_seal(hidden);
  if (const auto* rejection = std::get_if<Rejection>(&entry)) return rejection->reason;
  return commit(Batch::of(suite(), std::vector<ByteView>(open.begin(), open.end()), std::get<Bytes>(entry)));
}

std::string Line::unlink(std::uint8_t signer, const OwnedLink& link) {
  return link.is_private() ? commit({}, {sign(signer, {link.unlink}, Secrecy::required)})
                           : act(signer, link.unlink);
}

void Line::epoch() {
  workspace.commit(Batch::of_epoch(suite(), ledger().epoch + 1), "An epoch");
}

std::vector<std::string> Line::merge(const Line& other) {
  std::vector<std::string> reasons;
  for (const Rejection& skipped : workspace.merge(other.workspace, {.skip_conflicts = true}).rejections)
    reasons.push_back(skipped.reason);
  return reasons;
}

Wallet Line::wallet(std::uint8_t signer) {
  Warnings warnings;
  std::optional<Wallet> found;
  workspace.read_state(
      [&](StateReader& state) { found.emplace(workspace, workspace.head(), state, key(signer), warnings); });
  EXPECT_THAT(warnings.all, IsEmpty());
  return found.value();
}

Ledger Line::ledger() {
  Ledger found;
  workspace.read_state([&](StateReader& state) { found = Ledger::read(state); });
  return found;
}

Leaves Line::leaves(Tree tree) {
  Leaves found;
  workspace.read_state([&](StateReader& state) { found = leaves_of(state, tree); });
  return found;
}

NeuronLeaf Line::totals(std::uint8_t signer) {
  return NeuronLeaf::decode(leaves(Tree::neurons).at(to_bytes(neuron(signer))));
}

std::uint64_t Line::weight(std::string_view from, std::string_view to) {
  const std::vector<Row> found = rows({"axon", std::string(from), std::string(to)});
  return found.empty() ? 0 : std::get<std::uint64_t>(found.front().at(5));
}

std::vector<Row> Line::rows(std::vector<std::string> words) {
  const Claim claim = Claim::parse(std::move(words));
  Bytes proof;
  workspace.read_state(
      [&](ProvableState& state) { proof = prove(claim, checkpoint(), state, workspace).proof; });
  return verify(checkpoint().root(), claim, proof).answer.value().rows;
}

Economy::Economy(const Rules& rules) : repository(founded(warnings, rules)), main(repository) {}

}  // namespace bbg::test
