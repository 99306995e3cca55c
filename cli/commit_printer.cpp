#include "commit_printer.h"

#include "bbg/base/text.h"
#include "bbg/state/tag_name.h"

namespace bbg::cli {

CommitPrinter::CommitPrinter(Context& context) : context_(context) {
  for (const Branch& tag : context.repository().tags()) {
    if (tag.head) tags_[*tag.head].push_back(tag_in(tag.name));
  }
}

std::vector<std::string> CommitPrinter::tags_of(const Handle& commit) const {
  const auto found = tags_.find(commit);
  return found == tags_.end() ? std::vector<std::string>() : found->second;
}

void CommitPrinter::write_fields(JsonWriter& json, const Commit& commit) const {
  Store& blobs = context_.repository().store();
  json.field("commit", commit.id).field("parents", commit.parents);
  json.field("t", commit.step ? std::optional(commit.step->t) : std::nullopt).field("time", commit.time);
  json.field("date", commit.time ? std::optional(format_time(*commit.time)) : std::nullopt);
  json.field("author", commit.author).field("message", commit.read_message(blobs));
  json.field("root", commit.step ? std::optional(commit.read_checkpoint(blobs).root()) : std::nullopt);
  json.field("tags", tags_of(commit.id));
}

void CommitPrinter::print(const Commit& commit) const {
  Console& console = context_.console();
  Store& blobs = context_.repository().store();
  const std::string message = commit.read_message(blobs);
  console.line("commit ", commit.id);
  for (const std::string& tag : tags_of(commit.id)) console.line("Tag:    ", printable(tag));
  if (commit.parents.size() > 1) {
    std::vector<std::string> parents;
    std::ranges::transform(commit.parents, std::back_inserter(parents), abbreviated);
    console.line("Merge:  ", join(parents, " "));
  }
  if (commit.step)
    console.line("Root:   ", commit.read_checkpoint(blobs).root(), " (t ", commit.step->t, ')');
  if (commit.author) console.line("Author: ", context_.name_of(*commit.author));
  if (commit.time) console.line("Date:   ", format_time(*commit.time));
  console.line();
  for (const std::string_view line : lines_of(message)) console.line("    ", printable(line));
  if (!message.empty()) console.line();
}

}  // namespace bbg::cli
