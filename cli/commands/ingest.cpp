#include "link_input.h"

namespace bbg::cli {
namespace {

Exit run_ingest(Context& context, const Arguments& arguments) {
  std::ignore = context.repository();  // Its absence is quicker to learn than a large input is to read.
  if (arguments.has("--stage") && arguments.has("--message"))
    fail(ErrorKind::invalid_input, "--stage makes no commit; give the message to 'bbg commit'");
  Submission submission(context, arguments);
  const std::string names = read_link_files(context, arguments, submission, true);
  // A file's name could say whose links are in it.
  return submission.finish_links(concat("Ingest ", submission.is_private() ? "private links" : names));
}

}  // namespace

Command ingest_command() {
  return {"ingest",
          "Commit the links in some files, plain or signed, all or none",
          "bbg ingest packages.csv -m 'Weekly update'",
          link_input_parameters({message_option, stage_option}),
          run_ingest,
          link_input_notes};
}

}  // namespace bbg::cli
