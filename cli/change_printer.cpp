#include "change_printer.h"

#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_writer.h"
#include "bbg/repo/axons.h"
#include "bbg/repo/commits/checkout.h"
#include "bbg/repo/commits/history.h"

namespace bbg::cli {
namespace {

class FactChanges final : public FactSink {
 public:
  FactChanges(bool added, const ChangeVisitor& visit) : added_(added), visit_(visit) {}

  void add(const Fact& fact) override {
    visit_(concat(added_ ? "+ " : "- ", fact_line(fact)), [&](JsonWriter& json) {
      write_fact_fields(json.field("kind", "fact").field("change", added_ ? "added" : "removed"), fact);
    });
  }

 private:
  bool added_;
  const ChangeVisitor& visit_;
};

void visit_axon(const AxonWeights& axon, const ChangeVisitor& visit) {
  const std::string_view change = axon.old_weight == 0 ? "added" : axon.weight == 0 ? "removed" : "changed";
  const std::string_view sign = axon.old_weight == 0 ? "+ " : axon.weight == 0 ? "- " : "~ ";
  visit(concat(sign, printable(axon.from), " -> ", printable(axon.to), ": weight ", axon.old_weight, " to ",
               axon.weight),
        [&](JsonWriter& json) {
          json.field("kind", "axon").field("change", change).field("from", axon.from).field("to", axon.to);
          json.field("old_weight", axon.old_weight).field("weight", axon.weight);
        });
}

/// A commit with no bbg commit behind it has no links.
void with_state(Repository& repository, const std::optional<Commit>& commit,
                const std::function<void(ProvableState&)>& read) {
  if (const std::optional<Commit> last = commit ? last_state_of(repository.store(), *commit) : std::nullopt) {
    return repository.read_state(*last, read);
  }
  IndexedState empty = repository.index().empty_state(hash_suite(SuiteId::blake3));
  read(empty);
}

}  // namespace

void visit_changes(Repository& repository, const std::optional<Commit>& before, const Commit& after,
                   const ChangeVisitor& visit) {
  std::vector<AxonWeights> axons;
  std::vector<SignalId> skipped;
  with_state(repository, before, [&](ProvableState& older) {
    with_state(repository, after, [&](ProvableState& newer) {
      axons = changed_axons(older, newer);
      skipped = newly_skipped(older, newer);
    });
  });

  Store& store = repository.store();
  if (before) {
    FactChanges removed(false, visit);
    name_facts(store, {&before->id, 1}, facts_added(store, {&after.id, 1}, before->id), removed);
  }
  FactChanges added(true, visit);
  name_facts(store, {&after.id, 1},
             facts_added(store, before ? std::vector{before->id} : std::vector<Handle>(), after.id), added);

  for (const AxonWeights& axon : axons) visit_axon(axon, visit);
  for (const SignalId& signal : skipped) {
    visit(concat("! skipped signal ", signal), [&](JsonWriter& json) {
      json.field("kind", "signal").field("change", "skipped").field("signal", signal);
    });
  }
}

}  // namespace bbg::cli
