#include "bbg/base/text.h"
#include "bbg/repo/stores/pile_store.h"

#include "context.h"

namespace bbg::cli {
namespace {

Exit run_pile_stat(Context& context, const Arguments& /*arguments*/) {
  PileStore store = context.open_pile();
  std::uint64_t blobs = 0;
  std::uint64_t blob_bytes = 0;
  std::uint64_t branch_records = 0;
  const std::uint64_t torn = store.scan([&](const pile::ScannedRecord& scanned) {
    const auto* blob = std::get_if<pile::BlobHeader>(&scanned.record);
    ++(blob != nullptr ? blobs : branch_records);
    if (blob != nullptr) blob_bytes += blob->length;
  });
  const std::uint64_t size = std::filesystem::file_size(store.path());
  const std::size_t branches = store.branches().size();
  context.print_item(
      concat(printable(store.path().string()), ": ", counted(size, "byte"), '\n', counted(blobs, "blob"),
             " of ", counted(blob_bytes, "byte"), '\n', counted(branches, "branch"), " in ",
             counted(branch_records, "record"),
             torn > 0 ? concat('\n', counted(torn, "byte"), " of an interrupted write") : ""),
      [&](JsonWriter& json) {
        json.field("path", store.path().string())
            .field("bytes", size)
            .field("blobs", blobs)
            .field("blob_bytes", blob_bytes);
        json.field("branches", branches).field("branch_records", branch_records).field("torn_bytes", torn);
      });
  return Exit::done;
}

Exit run_pile_blobs(Context& context, const Arguments& /*arguments*/) {
  HandleSet listed;
  context.open_pile().scan([&](const pile::ScannedRecord& scanned) {
    const auto* blob = std::get_if<pile::BlobHeader>(&scanned.record);
    if (blob == nullptr) return;
    if (!scanned.intact)
      return context.console().warn(
          concat("the blob at offset ", scanned.offset, " does not match its hash"));
    const Handle handle{blob->hash};
    if (!listed.insert(handle).second) return;
    context.print_item(concat(handle, '\t', blob->length), [&](JsonWriter& json) {
      json.field("handle", handle)
          .field("length", blob->length)
          .field("time_ms", blob->unix_ms)
          .field("offset", scanned.offset);
    });
  });
  return Exit::done;
}

Exit run_pile_branches(Context& context, const Arguments& /*arguments*/) {
  for (const Branch& branch : context.repository().branches_and_tags()) {
    context.print_item(
        concat(branch.id, '\t', branch.head ? branch.head->hex() : "-", '\t', printable(branch.name)),
        [&](JsonWriter& json) {
          json.field("id", branch.id)
              .field("name", branch.name)
              .field("head", branch.head)
              .field("metadata", branch.metadata);
        });
  }
  return Exit::done;
}

Exit run_pile_cat(Context& context, const Arguments& arguments) {
  const auto handle = arguments.hash<Handle>("HANDLE");
  const std::optional<Blob> blob = context.open_pile().find(handle);
  if (!blob) fail(ErrorKind::invalid_input, "there is no blob ", handle, "; 'bbg pile blobs' lists them");
  context.console().write(as_text(blob->bytes));
  return Exit::done;
}

}  // namespace

Command pile_command() {
  return {.name = "pile",
          .summary = "Look inside the pile, the file that holds a repository",
          .example = "bbg pile stat",
          .subcommands = {
              {"stat", "Count its records and bytes", "bbg pile stat", {}, run_pile_stat},
              {"blobs", "List each blob's handle and length", "bbg pile blobs --json", {}, run_pile_blobs},
              {"branches",
               "List each branch's id, head and name",
               "bbg --pile old.pile pile branches",
               {},
               run_pile_branches},
              {"cat",
               "Print a blob",
               "bbg pile cat \"$HANDLE\" > logo.png",
               {{"HANDLE", Takes::one, "Its hash, in hex"}},
               run_pile_cat},
          }};
}

}  // namespace bbg::cli
