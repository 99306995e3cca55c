#include "bbg/repo/commits/check.h"

#include "bbg/repo/commits/attributes.h"
#include "bbg/repo/commits/graph_list.h"
#include "bbg/state/genesis.h"
#include "bbg/trible/values/value_schema.h"

namespace bbg {
namespace {

void expect_blob(BlobSource& blobs, const Value& handle, const Commit& commit) {
  if (!blobs.contains(handle.as<Handle>()))
    fail(ErrorKind::damaged, "blob ", handle, " of commit ", commit.id, " is missing");
}

bool follows_from_parents(BlobSource& blobs, const Commit& commit, const CommitStep& step) {
  const GenesisId genesis = commit.read_checkpoint(blobs).genesis();
  if (step.genesis) return blobs.read(*step.genesis, "genesis", Genesis::decode).id() == genesis;
  std::uint64_t t = 0;
  bool adopts = false;
  for (const Handle& id : commit.parents) {
    const Commit parent = Commit::read(blobs, id);
    adopts |= !parent.step;
    if (!parent.step) continue;
    if (parent.read_checkpoint(blobs).genesis() != genesis || parent.rules() > step.rules) return false;
    t = std::max(t, parent.step->t + 1);
  }
  return adopts ? step.t >= t : step.t == t;
}

}  // namespace

void check_blobs(BlobSource& blobs, const Commit& commit) {
  std::ignore = commit.read_message(blobs);
  LargeVector<LabelledId> labels;
  commit.read_labels(blobs, labels);
  std::set<Id> long_strings;
  for (const auto& [id, label] : labels) {
    if (label.intrinsic && label.schema == schema_id::long_string_handle) long_strings.insert(id);
  }
  const Commit::Archive content = Commit::read_archive(blobs, commit.content);
  for (const Trible& fact : content.tribles) {
    if (long_strings.contains(fact.attribute)) expect_blob(blobs, fact.value, commit);
  }
  if (commit.step && commit.step->graph_list) {
    blame_malformed(ErrorKind::damaged, concat("commit ", commit.id),
                    [&] { GraphList(blobs, commit).check_content(commit); });
  }
  const Commit::Archive manifest =
      Commit::read_archive(blobs, commit.step ? commit.step->manifest : std::nullopt);
  for (const Trible& entry : manifest.tribles) {
    if (entry.attribute != attribute::file_body) expect_blob(blobs, entry.value, commit);
  }
}

void check_without_replay(BlobSource& blobs, const Commit& commit) {
  commit.check_signatures(blobs);
  if (!commit.step) return;
  if (!follows_from_parents(blobs, commit, *commit.step)) {
    fail(ErrorKind::damaged, "commit ", commit.id, " does not follow from its parents");
  }
  const std::optional<Batch> batch = commit.read_batch(blobs, commit.read_checkpoint(blobs).suite());
  if (!batch) return;
  for (const Signal& signal : batch->signals()) {
    if (!signal.is_signed())
      fail(ErrorKind::damaged, "signal ", signal.id, " has a signature that is not valid");
  }
}

}  // namespace bbg
