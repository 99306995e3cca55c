#include "tag_transfer.h"

#include "bbg/base/text.h"

namespace bbg::cli {

std::string new_tag_lines(const TagTransfer& tags) {
  std::string lines;
  for (const std::string& name : tags.added) lines += concat("New tag ", printable(name), '\n');
  return lines;
}

Exit report_clashing_tags(Context& context, std::string_view remote, const TagTransfer& tags,
                          std::string_view outcome) {
  for (const std::string& name : tags.clashing)
    context.console().error(concat("tag ", quote(name), " names another commit on ", remote, " than here"));
  return context.report_conflict(
      concat(outcome, "; to take the remote's tag, delete yours with 'bbg tag -d NAME' and fetch"),
      [&](JsonWriter& json) { json.field("tags", tags.clashing); });
}

}  // namespace bbg::cli
