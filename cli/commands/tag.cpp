#include "bbg/repo/commits/tag.h"

#include "bbg/base/text.h"
#include "bbg/files/file_list.h"

#include "publish.h"

namespace bbg::cli {
namespace {

void write_tag_fields(JsonWriter& json, BlobSource& blobs, const Tag& tag) {
  const Checkpoint checkpoint = Commit::read(blobs, tag.commit).read_checkpoint(blobs);
  json.field("name", tag.name).field("commit", tag.commit);
  json.field("root", checkpoint.root()).field("t", checkpoint.t()).field("signer", tag.signer);
  json.field("time", tag.time).field("date", format_time(tag.time)).field("message", tag.message);
}

Exit list_tags(Context& context) {
  Store& store = context.repository().store();
  for (const Branch& record : context.repository().tags()) {
    const Tag tag = Tag::read(store, record);
    context.print_item(concat(printable(tag.name), '\t', abbreviated(tag.commit), '\t',
                              printable(tag.message.substr(0, tag.message.find('\n')))),
                       [&](JsonWriter& json) { write_tag_fields(json, store, tag); });
  }
  return Exit::done;
}

/// A tag that lists a file whose content is gone would count as damage, and could never be mended by a
/// commit.
void expect_files_at(Repository& repository, const Commit& commit) {
  Store& store = repository.store();
  for (const ListedFile& file :
       FileLister{store, &repository.index(), repository.runtime()}.listed_by({&commit.id, 1})) {
    if (store.contains(file.commitment.body)) continue;
    fail(ErrorKind::invalid_input, "commit ", abbreviated(commit.id), " lists file ", file.cid,
         ", whose content is gone; restore it with 'bbg file put', or tag another commit");
  }
}

Exit create_tag(Context& context, const Arguments& arguments) {
  Repository& repository = context.repository();
  Store& store = repository.store();
  const Author author = context.author();
  const File turn = repository.take_turn();
  const Commit commit = context.resolve(arguments.find("COMMIT").value_or("HEAD"));
  const std::string name = arguments.get("NAME");
  const std::string message = arguments.get("--message");

  const bool exists = repository.find_tag(name).has_value();
  if (!exists) {
    expect_files_at(repository, commit);
    if (!repository.create_tag(name, commit, message, author)) return report_race(context);
  }
  const Tag tag = Tag::read(store, repository.find_tag(name).value());
  if (tag.commit != commit.id || tag.signer != author.key.public_key() || tag.message != message) {
    return context.report_conflict(
        concat("tag ", quote(name), " already names commit ", abbreviated(tag.commit),
               tag.commit == commit.id ? " with another key or message" : "",
               ", and a tag never changes; choose another name"),
        [&](JsonWriter& json) { json.field("tags", std::vector{name}); });
  }
  context.report(concat(exists ? "Already tagged " : "Tagged ", abbreviated(commit.id), " as ", quote(name),
                        ", root ", commit.read_checkpoint(store).root()),
                 [&](JsonWriter& json) { write_tag_fields(json, store, tag); });
  return Exit::done;
}

Exit delete_tag(Context& context, const std::string& name) {
  Repository& repository = context.repository();
  const File turn = repository.take_turn();
  const std::optional<Branch> record = repository.find_tag(name);
  if (!record) fail(ErrorKind::invalid_input, "there is no tag ", quote(name), "; 'bbg tag' lists them");
  if (!repository.delete_branch(*record)) return report_race(context);
  context.report(concat("Deleted tag ", quote(name), record->head ? " of " + abbreviated(*record->head) : "",
                        " from this repository; remotes keep theirs"),
                 [&](JsonWriter& json) { json.field("name", name).field("commit", record->head); });
  return Exit::done;
}

Exit run_tag(Context& context, const Arguments& arguments) {
  if (arguments.has("--delete")) {
    if (!arguments.has("NAME") || arguments.has("COMMIT") || arguments.has("--message"))
      fail(ErrorKind::invalid_input, "-d takes the name of one tag, and nothing else");
    return delete_tag(context, arguments.get("NAME"));
  }
  if (arguments.has("NAME")) return create_tag(context, arguments);
  if (arguments.has("--message")) fail(ErrorKind::invalid_input, "-m goes with the name of a new tag");
  return list_tags(context);
}

}  // namespace

Command tag_command() {
  return {"tag",
          "List tags, or sign a name for a commit that never moves",
          "bbg tag v1.0 -m 'First release'",
          {
              {"NAME", Takes::optional, "The tag to create; without it, they are listed", ValueKind::tag},
              {"COMMIT", Takes::optional, "What it names; the current commit by default", ValueKind::commit},
              {"-m,--message", Takes::value, "The tag's message", "MSG"},
              {"-d,--delete", Takes::flag, "Delete NAME from this repository only"},
          },
          run_tag,
          "Tags travel with push, fetch and clone. A proof made with --at NAME passes 'verify --tag NAME'."};
}

}  // namespace bbg::cli
