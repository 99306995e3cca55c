// A state that tests add links to, with no pile behind it.
#pragma once

#include "bbg/index/indexed_state.h"
#include "bbg/prover/prove.h"
#include "bbg/signing/signal_builder.h"
#include "bbg/state/commit/transition.h"
#include "bbg/trible/fact_change.h"

#include "support/testing.h"

namespace bbg::test {

struct NamedLink {
  std::string from;
  std::string to;
  std::uint64_t amount = 1;
  int valence = 0;
};

using Links = std::vector<NamedLink>;

Links random_links(Random& random, std::size_t count, std::size_t nodes);
SignalBuilder builder_of(const Links& links);
Cid cid_of(std::string_view text);

class Graph {
 public:
  static constexpr UnixTime founded = 1'700'000'000;

  explicit Graph(std::string name = "graph");

  [[nodiscard]] Bytes signal(const Links& links, std::uint8_t signer = 1) const;
  std::optional<Rejection> try_commit(const std::vector<Bytes>& signals, UnixTime time = founded,
                                      unsigned threads = 1);
  void commit(const Links& links, UnixTime time = founded, unsigned threads = 1);
  void commit_facts(const FactChange& change);

  Proved prove(std::vector<std::string> words);
  std::vector<Row> rows(std::vector<std::string> words);

  TemporaryFolder folder;
  BlobBuffer strings;
  IndexedState state;
  Checkpoint checkpoint;
};

}  // namespace bbg::test
