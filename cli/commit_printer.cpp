#include "commit_printer.h"

#include "bbg/base/text.h"

namespace bbg::cli {

void write_commit_fields(JsonWriter& json, BlobSource& blobs, const Commit& commit) {
  json.field("commit", commit.id).field("parents", commit.parents);
  json.field("t", commit.step ? std::optional(commit.step->t) : std::nullopt).field("time", commit.time);
  json.field("date", commit.time ? std::optional(format_time(*commit.time)) : std::nullopt);
  json.field("author", commit.author).field("message", commit.read_message(blobs));
  json.field("root", commit.step ? std::optional(commit.read_checkpoint(blobs).root()) : std::nullopt);
}

void print_commit(Console& console, BlobSource& blobs, const Commit& commit) {
  const std::string message = commit.read_message(blobs);
  console.line("commit ", commit.id);
  if (commit.parents.size() > 1) {
    std::vector<std::string> parents;
    std::ranges::transform(commit.parents, std::back_inserter(parents), abbreviated);
    console.line("Merge:  ", join(parents, " "));
  }
  if (commit.step)
    console.line("Root:   ", commit.read_checkpoint(blobs).root(), " (t ", commit.step->t, ')');
  if (commit.author) console.line("Author: ", *commit.author);
  if (commit.time) console.line("Date:   ", format_time(*commit.time));
  console.line();
  for (const std::string_view line : lines_of(message)) console.line("    ", printable(line));
  if (!message.empty()) console.line();
}

}  // namespace bbg::cli
