#include "support/graph.h"

#include "bbg/proof/claims/question.h"
#include "bbg/prover/hints.h"
#include "bbg/state/facts/fact_update.h"

namespace bbg::test {

Links random_links(Random& random, std::size_t count, std::size_t nodes) {
  Links links(count);
  for (NamedLink& link : links) {
    link = {concat("node ", random.below(nodes)), concat("node ", random.below(random.below(nodes) + 1)),
            random.below(9) + 1, static_cast<int>(random.below(3)) - 1};
  }
  return links;
}

SignalBuilder builder_of(const Links& links) {
  SignalBuilder builder;
  for (const NamedLink& link : links) {
    builder.add_link(ParticleRef::parse(link.from), ParticleRef::parse(link.to), link.amount, link.valence);
  }
  return builder;
}

Cid cid_of(std::string_view text) {
  return ParticleRef::parse(text).id(suite());
}

Graph::Graph(std::string name)
    : state(suite(), folder.path()),
      checkpoint(found_state(state, {.suite = suite().id(),
                                     .founder = key(1).public_key(),
                                     .time = founded,
                                     .name = std::move(name)})) {}

Bytes Graph::signal(const Links& links, std::uint8_t signer) const {
  const SignalHeader header{.genesis = checkpoint.genesis(), .base = checkpoint.root(), .time = founded};
  return builder_of(links).sign(suite(), header, key(signer)).copy();
}

std::optional<Rejection> Graph::try_commit(const std::vector<Bytes>& signals, UnixTime time,
                                           unsigned threads) {
  Reporter silent;
  Transition transition(state, checkpoint, checkpoint.t() + 1, time, {threads, silent});
  const std::vector<ByteView> views(signals.begin(), signals.end());
  std::optional<Rejection> rejection = transition.apply(Batch::of(suite(), views));
  if (rejection) return rejection;
  transition.finish();
  checkpoint = checkpoint.followed_by(checkpoint.t() + 1, state.roots());
  return std::nullopt;
}

void Graph::commit(const Links& links, UnixTime time, unsigned threads) {
  if (const auto rejection = try_commit({signal(links)}, time, threads)) FAIL() << rejection->reason;
}

void Graph::commit_facts(const FactChange& change) {
  strings.put_all(change.blobs);
  LargeVector<LabelledId> labels;
  find_labels(change.metadata, strings, labels);
  find_labels(change.content, strings, labels);
  Reporter silent;
  add_facts(state, suite(), change.content, std::move(labels), {2, silent});
  checkpoint = checkpoint.followed_by(checkpoint.t() + 1, state.roots());
}

Proved Graph::prove(std::vector<std::string> words) {
  return bbg::prove(Claim::parse(std::move(words)), checkpoint, state, strings,
                    SignedHead::sign(key(1), "main", checkpoint));
}

std::vector<Row> Graph::rows(std::vector<std::string> words) {
  return get(Claim::parse(std::move(words)), checkpoint, state, strings).rows;
}

}  // namespace bbg::test
