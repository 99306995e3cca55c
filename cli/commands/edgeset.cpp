#include "bbg/base/text.h"
#include "bbg/merkle/tree_diff.h"
#include "bbg/repo/locked_workspace.h"
#include "bbg/state/edgesets/edge.h"

#include "publish.h"

namespace bbg::cli {
namespace {

std::uint64_t changed_sets(ProvableState& before, ProvableState& after, Tree tree) {
  std::uint64_t count = 0;
  diff_trees(before.tree(tree), after.tree(tree), [&](ByteView, auto, auto) { ++count; });
  return count;
}

Exit run_edgeset_commit(Context& context, const Arguments& arguments) {
  LockedWorkspace locked{context.repository(), context.author()};
  Workspace& workspace = locked.workspace();
  workspace.adopt();

  Workspace parent = workspace;
  workspace.commit(Batch::of_edge_sets(workspace.checkpoint().suite()),
                   arguments.find("--message").value_or("Commit the EdgeSets"));
  Coverage coverage;
  std::uint64_t neurons = 0;
  std::uint64_t particles = 0;
  workspace.read_state([&](ProvableState& after) {
    coverage = Coverage::in(after).value();
    parent.read_state([&](ProvableState& before) {
      neurons = changed_sets(before, after, Tree::by_neuron);
      particles = changed_sets(before, after, Tree::by_particle);
    });
  });
  return publish(
      context, workspace,
      concat("EdgeSets of ", counted(neurons, "neuron"), " and ", counted(particles, "particle"), " changed"),
      [&](JsonWriter& json) {
        json.field("covers", coverage.t).field("axons", coverage.particles.rows);
        json.field("changed_neurons", neurons).field("changed_particles", particles);
      });
}

}  // namespace

Command edgeset_command() {
  return {.name = "edgeset",
          .summary = "Make each author's and each name's single links provable",
          .example = "bbg edgeset commit",
          .subcommands = {
              {"commit",
               "Bring the EdgeSets up to date with the public links",
               "bbg edgeset commit && bbg prove edge curl libc6 -o edge.proof",
               {message_option},
               run_edgeset_commit,
               "The claims edgeset, edge and cross-index are about the links as they were at the last such "
               "commit."}}};
}

}  // namespace bbg::cli
