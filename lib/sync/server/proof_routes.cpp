// The server's routes for roots, answers and proofs.
#include "bbg/proof/answer_json.h"
#include "bbg/sync/server/routes.h"

namespace bbg {
namespace {

std::string revision_in(const Call& call) {
  return call.parameters.find("at").value_or("HEAD");
}

/// A claim that is too long for a URL comes as a form in the body.
Claim read_claim(Call& call) {
  for (const auto& [name, value] : Fields::decode(call.body)) call.parameters.add(name, value);
  call.parameters.allow_only({"claim", "at", "edges_only", "security"});
  if (!call.parameters.find("claim"))
    fail(ErrorKind::invalid_input, "give each word of the claim as a parameter: claim=out&claim=NAME");
  const Claim claim = Claim::parse(call.parameters.all("claim"));
  const std::string edges_only = call.parameters.find("edges_only").value_or("false");
  if (edges_only != "true" && edges_only != "false")
    fail(ErrorKind::invalid_input, "edges_only is true or false");
  return edges_only == "true" ? claim.without_weights() : claim;
}

void check_size(const Call& call, std::size_t size) {
  const std::uint64_t limit = call.service.options.answer.bytes;
  if (size > limit)
    fail(ErrorKind::invalid_input, "the answer has more than ", limit,
         " bytes, which is the limit here; make a full clone");
}

Reply root(Call& call) {
  call.parameters.allow_only({"at"});
  const auto worker = call.service.reader();
  const Commit commit = worker->prover.resolve(revision_in(call));
  const Checkpoint checkpoint = commit.read_checkpoint(worker->store());
  return Reply::of(Json()
                       .set("root", checkpoint.root())
                       .set("repo", checkpoint.genesis())
                       .set("t", checkpoint.t())
                       .set("commit", commit.id));
}

Reply proof(Call& call) {
  const Claim claim = read_claim(call);
  const Security security = parse_security(call.parameters.find("security").value_or("100"));
  const Bytes bytes = call.service.reader()->prover.prove(claim, revision_in(call), security);
  check_size(call, bytes.size());
  return Reply::of(bytes);
}

Reply answer(Call& call) {
  const Claim claim = read_claim(call);
  Reply reply{.content_type = "application/json"};
  write_answer(call.service.reader()->prover.get(claim, revision_in(call)),
               [&](std::string_view text) { check_size(call, reply.body.append(text).size()); });
  return reply;
}

}  // namespace

std::span<const Route> proof_routes() {
  using enum Route::Access;
  static constexpr auto routes = std::to_array<Route>({
      {"GET", "/v1/root", read, root},
      {"GET", "/v1/proof", read, proof},
      {"POST", "/v1/proof", read, proof},
      {"GET", "/v1/answer", read, answer},
      {"POST", "/v1/answer", read, answer},
  });
  return routes;
}

}  // namespace bbg
