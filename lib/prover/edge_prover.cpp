#include "bbg/prover/edge_prover.h"

#include <algorithm>

#include "bbg/base/sort.h"
#include "bbg/proof/claims/edge_membership.h"
#include "bbg/prover/poly/logup_prover.h"
#include "bbg/state/edgesets/edge_store.h"
#include "bbg/state/links/axon_ids.h"

namespace bbg {
namespace {

/// Calls `visit` for each pair whose source has a set.
void find_windows(const Question& question,
                  const std::function<void(const CidPair&, const EdgeWindow&)>& visit) {
  std::optional<EdgeOwner> source;
  LargeVector<LiveLink> set;
  for (const CidPair& pair : pairs_in(question)) {
    if (std::exchange(source, source_of(pair)) != source_of(pair))
      set = stored_edges(question.state, *source);
    if (set.empty()) continue;
    auto first = std::ranges::partition_point(
        set, [&](const LiveLink& edge) { return std::is_lt(locate_edge(edge, pair)); });
    auto end = std::ranges::partition_point(
        set, [&](const LiveLink& edge) { return std::is_lteq(locate_edge(edge, pair)); });
    if (first != set.begin()) --first;
    if (end != set.end()) ++end;
    visit(pair, {static_cast<std::uint64_t>(first - set.begin()), {first, end}});
  }
}

}  // namespace

Transcript start_proof(const Question& question) {
  Transcript transcript = Transcript::of_prover(question.suite(), edge_protocol);
  agree_on_question(transcript, question);
  transcript.out().u8(static_cast<std::uint8_t>(question.options.security));
  return transcript;
}

Rows look_up_edges(const Question& question) {
  LargeVector<LiveLink> found;
  find_windows(question, [&](const CidPair& pair, const EdgeWindow& window) {
    for (const LiveLink& edge : window.edges) {
      if (std::is_eq(locate_edge(edge, pair))) found.push_back(edge);
    }
  });
  return describe_edges(question, std::move(found));
}

Bytes prove_edges(const Question& question) {
  Transcript transcript = start_proof(question);
  EdgeLookups membership(question.suite());
  find_windows(question, [&](const CidPair& pair, const EdgeWindow& window) {
    write_fields(transcript.out(), window);
    membership.add(pair, window);
  });
  const ClaimOptions& options = question.options;
  for (const auto& [owner, lookups] : membership.lookups) {
    const CommittedTable table(question.suite(),
                               edge_hashes(question.suite(), stored_edges(question.state, owner)),
                               options.threads);
    prove_lookups(transcript, table, lookups, count_lookups(table, lookups.anywhere), options.security,
                  options.threads);
  }
  return transcript.proof();
}

Rows look_up_set(const Question& question) {
  return describe_edges(question, stored_edges(question.state, owner_in(question)));
}

Bytes list_set(const Question& question) {
  ByteWriter out;
  write_fields(out, stored_edges(question.state, owner_in(question)));
  return out.copy();
}

// The trees have moved on, so the three columns are made again from the axons that were kept.
Bytes prove_columns(const Question& question) {
  std::ignore = coverage_in(question);
  LargeVector<CidPair> ends = stored_axons(question.state);
  const LargeVector<Cid> ids =
      axon_ids(question.suite(), ends.size(), [&](std::size_t i) { return ends[i]; });
  for (CidPair& axon : ends) axon = flipped(axon);
  const auto reordered = [&](const LargeVector<std::uint32_t>& order) {
    LargeVector<Cid> column(order.size());
    std::ranges::transform(order, column.begin(), [&](std::uint32_t i) { return ids[i]; });
    return column;
  };
  const unsigned threads = question.options.threads;
  const std::array tables{
      CommittedTable(question.suite(), reordered(order_of<Cid>(ids)), threads),
      CommittedTable(question.suite(), ids, threads),
      CommittedTable(question.suite(), reordered(order_of<CidPair>(std::exchange(ends, {}))), threads)};
  Transcript transcript = start_proof(question);
  prove_same_rows(transcript, tables, question.options.security, threads);
  return transcript.proof();
}

}  // namespace bbg
