#include "bbg/base/text.h"
#include "bbg/sync/connect.h"
#include "bbg/sync/transfer.h"

#include "publish.h"
#include "tag_transfer.h"

namespace bbg::cli {
namespace {

std::string describe(std::string_view remote, const BranchChange& change) {
  const auto brief = [](const std::optional<Handle>& head) { return head ? abbreviated(*head) : "none"; };
  return concat(remote, '/', printable(change.name), ": ", brief(change.old_head), " -> ", brief(change.head),
                '\n');
}

Exit run_fetch(Context& context, const Arguments& /*arguments*/) {
  Repository& repository = context.repository();
  const std::string name = context.remote_name();
  const File turn = repository.take_turn();
  const std::unique_ptr<Remote> remote = open_remote(repository.settings().url_of(name), context.runtime());
  const std::optional<Fetched> fetched = fetch(repository, *remote, name, Clock::from_environment());
  if (!fetched) return report_race(context);
  if (!fetched->tags.clashing.empty())
    return report_clashing_tags(context, name, fetched->tags, "all else was fetched");

  std::string summary;
  for (const BranchChange& change : fetched->changes) summary += describe(name, change);
  summary += concat(new_tag_lines(fetched->tags), "Fetched ", counted(fetched->traffic.blobs, "blob"), ", ",
                    counted(fetched->traffic.bytes, "byte"));
  context.report(summary, [&](JsonWriter& json) {
    json.field("remote", name).field("blobs", fetched->traffic.blobs).field("bytes", fetched->traffic.bytes);
    json.key("branches").begin_array();
    for (const auto& [branch, old_head, head] : fetched->changes) {
      json.begin_object()
          .field("name", branch)
          .field("old_commit", old_head)
          .field("commit", head)
          .end_object();
    }
    json.end_array().field("tags", fetched->tags.added);
  });
  return Exit::done;
}

}  // namespace

Command fetch_command() {
  return {"fetch",
          "Check and store a remote's new commits, as REMOTE/BRANCH, and its tags",
          "bbg fetch",
          {remote_word},
          run_fetch};
}

}  // namespace bbg::cli
