#include "bbg/sources/feed.h"

#include "bbg/base/text.h"
#include "bbg/crypto/blake3.h"
#include "bbg/merkle/tree_diff.h"
#include "bbg/relations/name_dictionary.h"
#include "bbg/repo/changes/fact_history.h"
#include "bbg/repo/commits/history.h"
#include "bbg/state/facts/fact_finder.h"
#include "bbg/trible/fact_decoder.h"

namespace bbg {
namespace {

/// Each commit after its parents, and all that a first parent brings before what the others do.
std::vector<Commit> in_order_of_arrival(std::vector<Commit> commits, const Handle& head) {
  std::map<Handle, Commit> waiting;
  for (Commit& commit : commits) waiting.emplace(Handle(commit.id), std::move(commit));
  std::vector<Commit> ordered;
  for (std::vector<Handle> path{head}; !waiting.empty();) {
    const std::vector<Handle>& parents = waiting.at(path.back()).parents;
    const auto next = std::ranges::find_if(parents, [&](const Handle& id) { return waiting.contains(id); });
    if (next != parents.end()) {
      path.push_back(*next);
    } else {
      ordered.push_back(std::move(waiting.extract(path.back()).mapped()));
      path.pop_back();
    }
  }
  return ordered;
}

class Feeder {
 public:
  Feeder(Repository& repository, StateReader& state, const HashSuite& suite, const SourceConfig& config,
         SourceIndex& index, const std::function<void()>& keep_alive)
      : blobs_(repository.store()),
        reporter_(repository.runtime().reporter),
        state_(state),
        suite_(suite),
        config_(config),
        index_(index),
        keep_alive_(keep_alive),
        decoder_([this](const Id& id) { return label_of(id); }, blobs_) {}

  Fed feed(std::span<const Commit> commits) {
    may_have_removals_ = !commits.empty() && commits.back().rules() >= RulesVersion::second;
    for (const Commit& commit : commits) {
      keep_alive_();
      add_facts(Commit::read_archive(blobs_, commit.content).tribles);
      if (const std::optional<Batch> batch =
              config_.particles ? commit.read_batch(blobs_, suite_) : std::nullopt) {
        for (const Signal& signal : batch->signals()) add_particles(signal.particles);
        if (batch->sealed()) add_particles(batch->sealed()->particles);
      }
      ++fed_.commits;
    }
    if (fed_.skipped > most_warnings)
      reporter_.warn(concat("left out ", counted(fed_.skipped - most_warnings, "more value")));
    return fed_;
  }

 private:
  static constexpr std::uint64_t most_warnings = 3;

  const Label* label_of(const Id& id) {
    const Label* label = labels_->label_of(id);
    fed_.has_changeable_names |= label == nullptr || !label->intrinsic;
    return label;
  }

  bool is_chosen(const Id& attribute) {
    if (!config_.fields) return true;
    const auto [entry, is_new] = chosen_.try_emplace(attribute);
    if (!is_new) return entry->second;
    return entry->second = std::ranges::any_of(*config_.fields, [&](const std::string& field) {
             const Name name = Name::parse(field);
             return name.has_text() ? name.text == decoder_.attribute_name(attribute).text
                                    : name.id == attribute;
           });
  }

  bool holds(const Trible& fact) {
    return !may_have_removals_ || state_.value(Tree::facts_eav, std::as_bytes(std::span(&fact, 1)));
  }

  void add_facts(std::span<const Trible> facts) {
    // Starting over now and then bounds the memory of the labels.
    constexpr std::size_t facts_per_finder = std::size_t{1} << 20;
    for (std::size_t i = 0; i < facts.size(); ++i) {
      if (i % facts_per_finder == 0) labels_.emplace(state_, suite_);
      note_progress("Indexing facts", i, facts.size());
      if (!is_chosen(facts[i].attribute) || !holds(facts[i])) continue;
      const auto [entity, attribute, value] = decoder_.decode(facts[i]);
      const bool is_name = value.kind == TermKind::entity;
      const std::string name = is_name ? ask::name_spelling(value.entity()) : "";
      add({blake3_.hash(std::as_bytes(facts.subspan(i, 1))), ask::name_spelling(entity),
           ask::name_spelling(attribute), is_name ? name : value.text});
    }
  }

  void add_particles(std::span<const ListedParticle> particles) {
    for (std::size_t i = 0; i < particles.size(); ++i) {
      note_progress("Indexing particles", i, particles.size());
      const ParticleRef particle = particles[i].ref();
      if (particle.has_text())
        add({particle.id(suite_).as<Digest>(), ask::name_spelling(particle.text), "", particle.text});
    }
  }

  void add(const SourceEntry& entry) {
    try {
      if (index_.add(entry)) ++fed_.added;
    } catch (const Error& error) {
      // History keeps a bad value for ever, so stopping at it would stop every later update too.
      if (error.kind() != ErrorKind::invalid_input) throw;
      if (++fed_.skipped <= most_warnings)
        reporter_.warn(
            concat("left out ", quote(entry.attribute), " of ", quote(entry.entity), ": ", error.what()));
    }
  }

  void note_progress(std::string_view activity, std::size_t done, std::size_t total) {
    if (done % 64 != 63) return;
    keep_alive_();
    reporter_.progress(activity, done, total);
  }

  BlobSource& blobs_;
  Reporter& reporter_;
  StateReader& state_;
  const HashSuite& suite_;
  const SourceConfig& config_;
  SourceIndex& index_;
  const std::function<void()>& keep_alive_;

  Blake3 blake3_;
  std::optional<FactFinder> labels_;
  FactDecoder decoder_;
  std::map<Id, bool> chosen_;
  bool may_have_removals_ = false;
  Fed fed_;
};

}  // namespace

Fed feed(Repository& repository, const std::optional<Handle>& known, const Commit& head,
         const SourceConfig& config, SourceIndex& index, const std::function<void()>& keep_alive) {
  BlobSource& blobs = repository.store();
  const std::vector<Commit> commits = in_order_of_arrival(
      commits_between(blobs, known ? std::vector{*known} : std::vector<Handle>(), {&head.id, 1}), head.id);
  const HashSuite& suite = head.read_checkpoint(blobs).suite();
  Fed fed;
  repository.read_state(head, [&](StateReader& state) {
    fed = Feeder(repository, state, suite, config, index, keep_alive).feed(commits);
  });
  return fed;
}

bool leads_to(BlobSource& blobs, const Handle& older, const Handle& newer) {
  return older == newer ||
         (blobs.contains(older) && blobs.contains(newer) && is_ancestor(blobs, older, newer));
}

bool loses_facts(Repository& repository, const Commit& older, const Commit& newer) {
  if (newer.rules() == RulesVersion::first) return false;
  const GraphEdits edits = FactHistory(repository, repository.store()).difference(older, newer);
  if (FactCounts::of(edits).removed == 0) return false;
  bool loses = false;
  repository.read_state(newer, [&](StateReader& state) {
    const auto is_gone = [&](const Trible& fact) {
      return !state.value(Tree::facts_eav, std::as_bytes(std::span(&fact, 1)));
    };
    loses = std::ranges::any_of(
        edits, [&](const auto& entry) { return std::ranges::any_of(entry.second.removed, is_gone); });
  });
  return loses;
}

bool renames_facts(Repository& repository, const Commit& older, const Commit& newer) {
  bool renames = false;
  repository.healing_index([&] {
    IndexedState before = repository.state_at(older, repository.runtime());
    IndexedState after = repository.state_at(newer, repository.runtime());
    diff_trees(before.tree(Tree::labels), after.tree(Tree::labels), [&](ByteView id, auto, auto) {
      renames = renames || std::ranges::any_of(facts_using(Id::load(id.data())), [&](const Namespace& place) {
                  return before.count(place) > 0;
                });
    });
  });
  return renames;
}

}  // namespace bbg
