#include "bbg/names/replicate.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/names/lease.h"

namespace bbg {
namespace {

constexpr std::string_view meta_part = "meta";

/// What a concern says. Each side counts its own changes, so a counter is no part of that.
Json content_of(Concern concern, const ConcernValue& value) {
  if (concern == Concern::status) return without_lease(value.payload);
  return concern == Concern::config ? value.payload : json_of(value);
}

bool started_over(const Meta& meta, const Json& base, std::string_view generation_key) {
  return !base.is_null() && base[generation_key] != Json(meta.generation);
}

class Transfer {
 public:
  Transfer(Replication& sides, Replication::Direction direction, bool force)
      : pushes_(direction == Replication::Direction::push),
        source_(pushes_ ? sides.local : sides.upstream),
        target_(pushes_ ? sides.upstream : sides.local),
        sides_(sides),
        force_(force) {
    for (const Record& record : target_.list({Kind::ledger})) {
      if (record.meta.repo) names_of_piles_.insert(record.meta.address.name);
    }
  }

  std::vector<Replicated> run(const std::optional<Address>& only) {
    if (only) {
      const std::optional<Record> record = source_.find(*only);
      if (!record) fail(ErrorKind::invalid_input, unknown_address(*only).reason);
      copy_with_sources(*record);
    } else {
      for (const Record& record : source_.list({})) copy_with_sources(record);
    }
    return std::move(results_);
  }

 private:
  /// A branch is counted by its source only if that is there first. The chain may be of any length.
  void copy_with_sources(const Record& record) {
    std::vector<Record> chain;
    for (std::optional<Record> next = record; next && visited_.insert(next->meta.address).second;
         next = missing_source_of(chain.back().meta))
      chain.push_back(*next);
    for (; !chain.empty(); chain.pop_back()) copy(chain.back());
  }

  std::optional<Record> missing_source_of(const Meta& meta) {
    if (!meta.source_branch) return std::nullopt;
    const Address address{meta.address.name, *meta.source_branch};
    return target_.find(address) ? std::nullopt : source_.find(address);
  }

  void copy(const Record& record) {
    const Meta& meta = record.meta;
    Json base = sides_.agreed[meta.address.text()];
    const std::optional<Record> theirs = counterpart_of(record, base);
    if (!theirs) return;
    base.set(source_key(), meta.generation).set(target_key(), theirs->meta.generation);
    for (const ConcernInfo& info : concerns_of(meta.kind())) {
      const bool is_piles =
          theirs->meta.repo && (info.concern == Concern::head || info.concern == Concern::index);
      // An index is of no use beside another head.
      if (!is_piles && !copy_concern(record, *theirs, info, base) && info.concern == Concern::head) break;
    }
    sides_.agreed.set(meta.address.text(), base);
  }

  /// The target's live record that stands for `record`, once it has been created or retracted as need be.
  std::optional<Record> counterpart_of(const Record& record, Json& base) {
    const Meta& meta = record.meta;
    std::optional<Record> theirs = target_.find(meta.address);
    const bool is_live = theirs && !theirs->meta.retracted;
    const bool source_ended = meta.retracted || started_over(meta, base, source_key());
    const bool target_started_over = theirs && started_over(theirs->meta, base, target_key());
    if (names_of_piles_.contains(meta.address.name) && (meta.repo || (is_live && theirs->meta.repo))) {
      if (source_ended || target_started_over) base = {};
      return is_live && !meta.retracted && !meta.source_type && !theirs->meta.source_type ? theirs
                                                                                          : std::nullopt;
    }
    if (!is_live) {
      // What the target has retracted stays so, unless the source has since started over.
      const bool stays = theirs && !base.is_null() && !source_ended && !force_;
      return meta.retracted || stays ? std::nullopt : create(meta, base);
    }
    const bool is_alike =
        theirs->meta.source_type == meta.source_type && theirs->meta.dependencies == meta.dependencies;
    if (target_started_over && !force_ && (meta.retracted || !source_ended)) return std::nullopt;
    if (is_alike && !source_ended) return theirs;

    if (!force_ && !(source_ended && is_unchanged(*theirs, base))) {
      note(meta, meta_part,
           Conflict{source_ended ? "it was retracted on one side, and has changed on the other"
                                 : "it is registered differently on the two sides"});
      return std::nullopt;
    }
    return supersede(record, base);
  }

  /// Retracts the target's record, and makes it again if `record` is live.
  std::optional<Record> supersede(const Record& record, Json& base) {
    const Meta& meta = record.meta;
    const auto* reason = record.values[Concern::status].payload["reason"].get_if<std::string>();
    const WriteResult conflict =
        target_.retract(meta.address, reason != nullptr ? std::optional(*reason) : std::nullopt);
    if (!conflict && !meta.retracted) return create(meta, base);
    note(meta, meta_part, conflict);
    return std::nullopt;
  }

  std::optional<Record> create(const Meta& meta, Json& base) {
    base = {};
    const Registration copy{meta.address, meta.source_type, meta.dependencies, meta.source_branch};
    return note(meta, meta_part, target_.create(copy)) ? target_.find(meta.address) : std::nullopt;
  }

  [[nodiscard]] bool is_unchanged(const Record& theirs, const Json& base) const {
    return base[target_key()] == Json(theirs.meta.generation) &&
           !live_holder(theirs.values[Concern::status].payload, sides_.now) &&
           std::ranges::all_of(concerns_of(theirs.meta.kind()), [&](const ConcernInfo& info) {
             return content_of(info.concern, theirs.values[info.concern]) == agreed_content(base, info);
           });
  }

  [[nodiscard]] static Json agreed_content(const Json& base, const ConcernInfo& info) {
    return base[info.name].is_null() ? content_of(info.concern, ConcernValue::unborn(info.concern))
                                     : base[info.name];
  }

  /// True if the two now agree on it.
  bool copy_concern(const Record& record, const Record& target, const ConcernInfo& info, Json& base) {
    const ConcernValue& theirs = target.values[info.concern];
    ConcernValue ours = record.values[info.concern];
    const Json content = content_of(info.concern, ours);
    const Json their_content = content_of(info.concern, theirs);
    if (content != their_content) {
      if (content == agreed_content(base, info) && !force_) return true;
      if (their_content != agreed_content(base, info) && !force_)
        return note(record.meta, info.name,
                    Conflict{"it has changed on both sides; --force makes this one win"});
      if (const auto holder =
              info.concern == Concern::status ? live_holder(theirs.payload, sides_.now) : std::nullopt)
        return note(record.meta, info.name, Conflict{concat(quote(*holder), " holds a lease on it")});
      if (info.concern == Concern::status || info.concern == Concern::config)
        ours = {std::max(ours.v, theirs.v + 1), content};
      const ConcernPush push{info.concern, ours, Expected{theirs.v, theirs.payload},
                             info.concern == Concern::index};
      if (!note(record.meta, info.name, target_.push(record.meta.address, push))) return false;
    }
    base.set(info.name, content);
    return true;
  }

  /// True if there was no conflict.
  bool note(const Meta& meta, std::string_view part, const WriteResult& conflict) {
    results_.push_back({meta.address, part, conflict ? std::optional(conflict->reason) : std::nullopt});
    return !conflict;
  }

  [[nodiscard]] std::string_view source_key() const {
    return pushes_ ? "local_generation" : "upstream_generation";
  }
  [[nodiscard]] std::string_view target_key() const {
    return pushes_ ? "upstream_generation" : "local_generation";
  }

  bool pushes_;
  NameService& source_;
  NameService& target_;
  Replication& sides_;
  bool force_;
  std::set<std::string> names_of_piles_;  ///< On the target.
  std::set<Address> visited_;
  std::vector<Replicated> results_;
};

}  // namespace

std::vector<Replicated> Replication::run(Direction direction, const std::optional<Address>& only,
                                         bool force) {
  return Transfer(*this, direction, force).run(only);
}

}  // namespace bbg
