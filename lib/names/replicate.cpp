#include "bbg/names/replicate.h"

#include "bbg/base/text.h"
#include "bbg/names/lease.h"

namespace bbg {
namespace {

using Outcome = Replicated::Outcome;

/// Rises whenever one of a ledger's graphs is indexed, also if the watermark stays.
std::pair<std::uint64_t, std::uint64_t> progress_of(const Json& index) {
  const auto number = [](const Json& value) { return parse_unsigned(value.text()).value_or(0); };
  std::pair<std::uint64_t, std::uint64_t> sums;
  if (const auto* graphs = index.get_if<Json::Object>()) {
    for (const auto& [name, graph] : *graphs)
      sums = {sums.first + number(graph["t"]), sums.second + number(graph["rev"])};
  }
  return sums;
}

std::strong_ordering compare_age(Concern concern, const ConcernValue& a, const ConcernValue& b) {
  if (a.v != b.v || concern != Concern::index) return a.v <=> b.v;
  return progress_of(a.payload) <=> progress_of(b.payload);
}

class Replication {
 public:
  Replication(NameService& source, NameService& target, UnixTime now)
      : source_(source), target_(target), now_(now) {}

  void copy(const Record& record) {
    const Meta& meta = record.meta;
    if (!visited_.insert(meta.address).second) return;
    // A branch is counted by its source only if that is there first.
    if (meta.source_branch && !target_.find({meta.address.name, *meta.source_branch})) {
      if (const std::optional<Record> parent = source_.find({meta.address.name, *meta.source_branch}))
        copy(*parent);
    }
    const std::optional<Record> theirs = counterpart_of(meta);
    if (!theirs) return;
    if (meta.retracted) {
      const auto* reason = record.values[Concern::status].payload["reason"].get_if<std::string>();
      note(meta, "meta",
           target_.retract(meta.address, reason != nullptr ? std::optional(*reason) : std::nullopt));
      return;
    }
    for (const ConcernInfo& info : concerns_of(meta.kind()))
      copy_concern(meta, info, record.values[info.concern], theirs->values[info.concern]);
  }

  std::vector<Replicated> results;

 private:
  /// The target's live record of the same generation, which is created if need be.
  std::optional<Record> counterpart_of(const Meta& meta) {
    std::optional<Record> theirs = target_.find(meta.address);
    if (meta.retracted && (!theirs || theirs->meta.retracted)) return std::nullopt;
    if (!theirs || theirs->meta.generation < meta.generation) {
      WriteResult conflict = theirs ? target_.retract(meta.address, std::nullopt) : std::nullopt;
      if (!conflict && !meta.retracted) conflict = target_.create(meta);
      note(meta, "meta", conflict);
      return conflict || meta.retracted ? std::nullopt : target_.find(meta.address);
    }
    if (theirs->meta.retracted || theirs->meta.generation > meta.generation) {
      results.push_back({meta.address, "meta", Outcome::newer, "it has been retracted there"});
      return std::nullopt;
    }
    if (theirs->meta.source_type == meta.source_type) return theirs;
    results.push_back({meta.address, "meta", Outcome::conflict, "it is another kind of record there"});
    return std::nullopt;
  }

  void copy_concern(const Meta& meta, const ConcernInfo& info, const ConcernValue& ours,
                    const ConcernValue& theirs) {
    // Leases move status_v on both sides, so a status is judged by what it says.
    if (info.concern == Concern::status &&
        (ours.payload == theirs.payload || live_holder(ours.payload, now_) ||
         live_holder(theirs.payload, now_)))
      return;
    if (ours == theirs) return;
    const std::strong_ordering age = compare_age(info.concern, ours, theirs);
    if (std::is_gt(age)) {
      const bool admin = ours.v == theirs.v;
      return note(
          meta, info.name,
          target_.push(meta.address, {info.concern, ours, Expected{theirs.v, theirs.payload}, admin}));
    }
    results.push_back({meta.address, info.name, std::is_lt(age) ? Outcome::newer : Outcome::conflict,
                       concat("it has another value there, at ", info.watermark_key, ' ', theirs.v)});
  }

  void note(const Meta& meta, std::string_view part, const WriteResult& conflict) {
    results.push_back({meta.address, part, conflict ? Outcome::conflict : Outcome::updated,
                       conflict ? conflict->reason : ""});
  }

  NameService& source_;
  NameService& target_;
  UnixTime now_;
  std::set<Address> visited_;
};

}  // namespace

std::vector<Replicated> replicate(NameService& source, NameService& target,
                                  const std::optional<Address>& only, UnixTime now) {
  Replication replication(source, target, now);
  if (only) {
    const std::optional<Record> record = source.find(*only);
    if (!record) fail(ErrorKind::invalid_input, unknown_address(*only).reason);
    replication.copy(*record);
  } else {
    for (const Record& record : source.list({})) replication.copy(record);
  }
  return std::move(replication.results);
}

}  // namespace bbg
