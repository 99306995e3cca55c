// Batches, signals and proofs, against the sample's state.
#include "bbg/proof/proof_file.h"
#include "bbg/proof/verify.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/overlay.h"

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

using test::suite;

const ClaimOptions quick{.limits = {.steps = 200'000, .bytes = 64 << 20}};

/// A batch is applied or rejected. Only an epoch out of turn may throw, since the state is sound.
void apply_to_sample(const Batch& batch) {
  static const Checkpoint parent = sample().main.checkpoint();
  sample().main.workspace.read_state([&](StateReader& state) {
    for (const bool is_merge : {false, true}) {
      Reporter silent;
      Overlay after(state);
      Transition transition(after, parent, parent.t() + 1, test::Graph::founded, {1, silent});
      const bool ran = accepts({ErrorKind::malformed}, [&] {
        if (is_merge) return void(transition.merge(batch));
        if (!transition.apply(batch)) return transition.finish();
        for (const TreeInfo& info : all_trees)
          expect(after.changes(info.tree).empty(), "a rejected batch changed the state");
      });
      expect(ran || batch.epoch() || batch.sealed(), "signals made a sound state look malformed");
    }
  });
}

void decode_and_apply(ByteView bytes) {
  ByteWriter owned;
  owned.raw(bytes);
  std::optional<Batch> batch;
  if (accepts({ErrorKind::malformed}, [&] { batch.emplace(suite(), std::move(owned)); }))
    apply_to_sample(*batch);
}

std::vector<Bytes> fresh_signals() {
  using test::cid_of;
  test::Line& line = sample().main;
  const Wallet wallet = line.wallet(1);
  const CoinInput coin = wallet.coins().front().input;
  const std::vector<std::vector<Operation>> lists{
      {wallet.links().front().unlink},
      {CreateCoin{"TIN", test::neuron(1), 9}, MintCoins{cid_of("TIN"), {test::neuron(2), 9}}},
      {SpendCoins{cid_of("GOLD"), {coin}, {{test::neuron(2), 40}}, 10}},
      {MintCard{{"song"}, "live"}, TransferCard{cid_of("picture"), test::neuron(2)}},
      {SetName{"home", {"b"}}, SetLocation{}, ReclaimFile{cid_of("a")}}};
  std::vector<Bytes> signals{line.sign(1, test::builder_of({{"a", "b", 2, -1}, {"new", "new"}}))};
  signals.reserve(1 + lists.size());
  for (const std::vector<Operation>& list : lists) signals.push_back(line.sign(1, list, Secrecy::none));
  return signals;
}

/// As a committer would. What it seals must decode, or every replica would refuse its batch.
void submit(ByteView bytes) {
  std::optional<Signal> signal;
  if (!accepts({ErrorKind::malformed}, [&] { signal = Signal::decode(suite(), bytes); })) return;
  if (!signal->is_private) apply_to_sample(Batch::of(suite(), {&bytes, 1}));
  const std::variant<Bytes, Rejection> entry = sample().main.try_seal({to_bytes(bytes)});
  if (const auto* sealed = std::get_if<Bytes>(&entry)) apply_to_sample(Batch::of(suite(), {}, *sealed));
}

Bytes private_spend() {
  test::Line& line = sample().main;
  return line.sign(2, {line.wallet(2).links().front().unlink}, Secrecy::required);
}

/// A proof that verifies has the answer that the state gives.
void verify_against_sample(ByteView bytes) {
  static const Checkpoint checkpoint = sample().main.checkpoint();
  std::optional<ProofFile> file;
  const bool decodes = accepts({ErrorKind::malformed}, [&] { file = ProofFile::decode(bytes); });
  // Under its own root, a proof gets as far as its witnesses let it.
  const Root root = decodes ? file->checkpoint.root() : checkpoint.root();
  const Verdict verdict = verify_any_claim(root, bytes, quick);
  expect(decodes || !verdict, "a proof that does not decode was accepted");
  expect(!decodes || equal(file->encode(), bytes), "a proof has two encodings");
  if (!verdict || root != checkpoint.root()) return;
  Workspace& workspace = sample().main.workspace;
  workspace.read_state([&](ProvableState& state) {
    expect(prove(file->claim, checkpoint, state, workspace).answer == verdict.answer,
           "a wrong answer was accepted");
  });
}

}  // namespace

Target batch_target() {
  const std::vector<Bytes> signals = fresh_signals();
  const Bytes sealed = sample().main.sealed({signals.front(), private_spend()});
  const std::vector<ByteView> views(signals.begin(), signals.begin() + 2);
  return {{to_bytes(Batch::of(suite(), views).bytes()), to_bytes(Batch::of(suite(), {}, sealed).bytes()),
           to_bytes(Batch::of_epoch(suite(), 2).bytes()), to_bytes(Batch::of_edge_sets(suite()).bytes())},
          decode_and_apply};
}

/// An input is the body of a signal, which each of the two neurons in the seeds then signs.
Target signal_target() {
  std::vector<Bytes> bodies = fresh_signals();
  bodies.push_back(sample().main.sign(1, test::builder_of({{"a", "secret", 3}}), Secrecy::required));
  bodies.push_back(private_spend());
  for (Bytes& body : bodies) body.resize(body.size() - Signature::size());
  return {bodies, [keys = std::array{test::key(1), test::key(2)}](ByteView body) {
            for (const SigningKey& key : keys) {
              ByteWriter signal;
              signal.raw(body);
              signal.raw(key.sign(Purpose::signal, signal_id(suite(), body)));
              submit(signal.view());
            }
          }};
}

Target proof_target() {
  test::Line& line = sample().main;
  const std::string neuron = test::neuron(1).hex();
  const std::vector<std::vector<std::string>> claims{
      {"out", "a"},
      {"in", "nothing"},
      {"axon", "a", "b"},
      {"particle", "c"},
      {"neuron", neuron},
      {"batch", "1"},
      {"facts", "b", "_", "_"},
      {"coin", "GOLD"},
      {"name", "home"},
      {"edge", "a", "b"},
      {"cross-index"},
      {"edgeset", "neuron", neuron},
      {"query", "?[x, count(y)] := path(x, '(axon | knows)+', y), not *size[x, $n]", "n=1"}};
  std::vector<Bytes> seeds;
  seeds.reserve(claims.size());
  line.workspace.read_state([&](ProvableState& state) {
    const SignedHead head = SignedHead::sign(test::key(1), "main", line.checkpoint());
    for (const std::vector<std::string>& words : claims)
      seeds.push_back(prove(Claim::parse(words), line.checkpoint(), state, line.workspace, head).proof);
  });
  for (const Commit& commit : history_of(sample().repository.store(), sample().repository.heads())) {
    if (commit.step->t == 1 || commit.step->t == 2 || commit.step->t == 9)
      seeds.push_back(sample().repository.prove(commit, Claim::parse({"transition", commit.id.hex()})).proof);
  }
  return {seeds, verify_against_sample};
}

}  // namespace bbg::fuzz
