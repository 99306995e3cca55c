#include "bbg/repo/commits/commit.h"

#include "bbg/repo/commits/attributes.h"
#include "bbg/text/compression.h"
#include "bbg/trible/simple_archive.h"
#include "bbg/trible/values/value.h"

namespace bbg {
namespace {

/// Reads the attributes that bbg adds, and moves the first parent of `commit` to the front of its parents.
CommitStep decode_step(const EntityRecord& record, Commit& commit) {
  CommitStep step{read_number_value(record.get(attribute::t, "t")),
                  record.get<Handle>(attribute::checkpoint, "checkpoint"),
                  record.find<Handle>(attribute::genesis), record.find<Handle>(attribute::batch),
                  record.find<Handle>(attribute::manifest)};
  if (const auto rules = record.find(attribute::rules))
    step.rules = stored_rules_version(read_number_value(*rules));
  step.graph_list = record.find<Handle>(attribute::graph_list);
  if (step.graph_list && step.rules == RulesVersion::first)
    fail(ErrorKind::malformed, "it lists graphs, which its rules do not allow");
  if (!commit.time || !commit.author) fail(ErrorKind::malformed, "it has no time or no author");
  if (step.batch && !step.manifest) fail(ErrorKind::malformed, "it has a batch but no manifest");
  if (step.genesis.has_value() != (step.t == 0) || commit.parents.empty() != (step.t == 0) ||
      (step.genesis && step.batch)) {
    fail(ErrorKind::malformed, "it is neither a genesis nor a commit with parents");
  }
  if (step.t > 0) {
    const auto first =
        std::ranges::find(commit.parents, record.get<Handle>(attribute::first_parent, "first parent"));
    if (first == commit.parents.end())
      fail(ErrorKind::malformed, "its first parent is not among its parents");
    std::rotate(commit.parents.begin(), first, first + 1);
  }
  return step;
}

Commit decode(const Handle& id, ByteView bytes) {
  const EntityRecord record = EntityRecord::read(bytes);
  Commit commit{.id = id,
                .content = record.find<Handle>(attribute::content),
                .metadata = record.find<Handle>(attribute::metadata),
                .message = record.find<Handle>(attribute::message),
                .author = record.find<PublicKey>(attribute::signed_by)};
  for (const Value& parent : record.all(attribute::parent)) commit.parents.push_back(parent.as<Handle>());
  if (!commit.content && commit.parents.empty())
    fail(ErrorKind::malformed, "it has neither content nor parents");
  if (const auto text = record.find(attribute::short_message))
    commit.short_message = read_short_string(*text);
  if (const auto time = record.find(attribute::legacy_timestamp)) commit.time = read_legacy_time_value(*time);
  if (const auto time = record.find(attribute::created_at)) commit.time = read_time_value(*time);
  if (record.find(attribute::checkpoint)) commit.step = decode_step(record, commit);
  return commit;
}

}  // namespace

Commit Commit::read(BlobSource& blobs, const Handle& id) {
  return blobs.read(id, "commit", [&](ByteView bytes) { return decode(id, bytes); });
}

void Commit::write(BlobBuffer& blobs, const SigningKey& key) {
  author = key.public_key();
  EntityRecord record;
  const auto add_if_set = [&](const Id& attribute, const std::optional<Handle>& handle) {
    if (handle) record.add(attribute, *handle);
  };
  for (const Handle& parent : parents) record.add(attribute::parent, parent);
  add_if_set(attribute::content, content);
  add_if_set(attribute::metadata, metadata);
  add_if_set(attribute::message, message);
  if (time) record.add(attribute::created_at, time_value(*time));
  record.add(attribute::signed_by, *author);
  if (content) attribute::signature.add(record, key.sign_archive(blobs.get(*content, "content").bytes));

  if (step) {
    if (!parents.empty()) record.add(attribute::first_parent, parents.front());
    record.add(attribute::t, number_value(step->t));
    record.add(attribute::checkpoint, step->checkpoint);
    add_if_set(attribute::genesis, step->genesis);
    add_if_set(attribute::batch, step->batch);
    add_if_set(attribute::manifest, step->manifest);
    if (step->rules != RulesVersion::first)
      record.add(attribute::rules, number_value(static_cast<std::uint64_t>(step->rules)));
    add_if_set(attribute::graph_list, step->graph_list);
    attribute::seal.add(record, key.sign(Purpose::commit, record.pair_bytes()));
  }
  id = blobs.put(record.write());
}

std::string Commit::read_message(BlobSource& blobs) const {
  return message ? std::string(as_text(blobs.get(*message, "message").bytes)) : short_message;
}

Checkpoint Commit::read_checkpoint(BlobSource& blobs) const {
  if (!step)
    fail(ErrorKind::invalid_input, "commit ", id,
         " was not made by bbg, so it has no root; adopt its facts with: bbg commit -m MESSAGE");
  return blobs.read(step->checkpoint, "checkpoint", [this](ByteView bytes) {
    Checkpoint checkpoint = Checkpoint::decode(bytes);
    if (checkpoint.t() != step->t) fail(ErrorKind::malformed, "its t is not that of commit ", id);
    return checkpoint;
  });
}

std::optional<Batch> Commit::read_batch(BlobSource& blobs, const HashSuite& suite) const {
  if (!step || !step->batch) return std::nullopt;
  return blobs.read(*step->batch, "batch",
                    [&](ByteView bytes) { return Batch(suite, decompress_bounded(bytes, max_batch_size)); });
}

Commit::Archive Commit::read_archive(BlobSource& blobs, const std::optional<Handle>& handle) {
  if (!handle) return {};
  const Blob blob = blobs.get(*handle, "archive");
  return {blob, blame_malformed(ErrorKind::damaged, concat("archive ", *handle),
                                [&] { return read_simple_archive(blob.bytes); })};
}

void Commit::read_labels(BlobSource& blobs, LargeVector<LabelledId>& labels) const {
  for (const std::optional<Handle>& handle : {metadata, content})
    find_labels(read_archive(blobs, handle).tribles, blobs, labels);
}

void Commit::check_signatures(BlobSource& blobs) const {
  blobs.read(id, "commit", [&](ByteView bytes) {
    EntityRecord record = EntityRecord::read(bytes);
    const std::optional<Signature> signature = attribute::signature.find(record);
    if (content && !(author && signature &&
                     is_signed_archive(*author, blobs.get(*content, "content").bytes, *signature))) {
      fail(ErrorKind::malformed, "the signature on its content is not valid");
    }
    if (!step) return;
    // Nothing signs the entity id, so only the derived one keeps a commit to one hash.
    if (!equal(record.write(), bytes))
      fail(ErrorKind::malformed, "its entity id is not derived from its pairs");
    const std::optional<Signature> seal = attribute::seal.find(record);
    record.remove(attribute::seal.r);
    record.remove(attribute::seal.s);
    if (!author || !seal || !is_signed(*author, Purpose::commit, record.pair_bytes(), *seal)) {
      fail(ErrorKind::malformed, "its signature is not valid");
    }
  });
}

Bytes manifest_of(const std::set<Handle>& blobs) {
  EntityRecord record;
  for (const Handle& blob : blobs) record.add(attribute::manifest, blob);
  return record.write();
}

}  // namespace bbg
