#include "bbg/upkeep/gc.h"

#include "bbg/base/text.h"
#include "bbg/files/share_store.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run_gc(Context& context, const Arguments& arguments) {
  const bool dry_run = arguments.has("--dry-run");
  const std::optional<File> turn = dry_run ? std::nullopt : std::optional(context.repository().take_turn());
  PileStore store = context.open_pile();
  const Collection collection = collect_garbage(store, dry_run, &context.repository().index());
  const Location location = context.location();
  const std::size_t extensions =
      location.home ? ShareStore(location.shares()).keep_only(collection.kept_files, dry_run) : 0;
  context.report(concat(dry_run ? "Would drop " : "Dropped ", counted(collection.dropped_blobs, "blob"),
                        " of ", collection.dropped_blobs + collection.kept_blobs, ", from ",
                        collection.old_size, " to ", collection.new_size, " bytes",
                        extensions > 0 ? concat(", and the shares of ", counted(extensions, "file")) : ""),
                 [&](JsonWriter& json) {
                   json.field("dry_run", dry_run)
                       .field("kept_blobs", collection.kept_blobs)
                       .field("dropped_blobs", collection.dropped_blobs);
                   json.field("old_bytes", collection.old_size).field("bytes", collection.new_size);
                   json.field("dropped_extensions", extensions);
                 });
  return Exit::done;
}

}  // namespace

Command gc_command() {
  return {"gc",
          "Drop the stored data that no branch reaches",
          "bbg gc --dry-run",
          {{"-n,--dry-run", Takes::flag, "Only say what would be dropped"}},
          run_gc};
}

}  // namespace bbg::cli
