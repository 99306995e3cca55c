#include "answer_printer.h"

#include "bbg/base/text.h"
#include "bbg/proof/answer_json.h"
#include "bbg/proof/claims/question.h"
#include "bbg/prover/hints.h"

namespace bbg::cli {

void print_answer(Context& context, const Answer& answer) {
  Console& console = context.console();
  if (context.wants_json()) return write_answer(answer, console.output());
  print_rows(context, answer, usual_row_format(context));
  if (!answer.covers) return;
  console.flush();
  console.remark(concat("This covers the links at t ", *answer.covers,
                        *answer.covers == answer.t ? "." : concat(", and the root is at t ", answer.t, '.')));
}

void print_each(Context& context, Tree tree, std::string_view kind) {
  Repository& repository = context.repository();
  const Commit commit = context.commit_to_read();
  const Checkpoint checkpoint = commit.read_checkpoint(repository.store());
  Rows table;
  repository.read_state(commit, [&](StateReader& state) {
    std::vector<std::string> keys;
    state.scan(tree, KeyRange::starting_with({}),
               [&](ByteView key, ByteView) { keys.push_back(to_hex(key)); });
    table = {};
    for (const std::string& key : keys) {
      const Answer answer =
          get(Claim::parse({std::string(kind), key}), checkpoint, state, repository.store());
      table.columns = answer.columns;
      table.rows.push_back(answer.rows.at(0));
    }
  });
  std::sort(table.rows.begin(), table.rows.end());
  print_rows(context, table, usual_row_format(context));
}

void write_proof(Context& context, const Claim& claim, const std::string& file) {
  context.check_binary_output(file, "a proof");
  const Proved proved = context.prove(claim);
  if (file == "-") return context.console().write(as_text(proved.proof));

  File::create(file).write(proved.proof);
  const Answer& answer = proved.answer;
  context.report(
      concat("Proved ", quote(answer.claim), " in ", printable(file), ": ",
             counted(answer.rows.size(), "row"), ", ", counted(proved.proof.size(), "byte"), ", root ",
             answer.root),
      [&](JsonWriter& json) {
        json.field("claim", answer.claim).field("root", answer.root).field("t", answer.t);
        json.field("row_count", answer.rows.size()).field("file", file).field("bytes", proved.proof.size());
      });
}

}  // namespace bbg::cli
