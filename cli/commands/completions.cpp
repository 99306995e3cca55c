#include "bbg/base/text.h"

#include "completion.h"
#include "context.h"

namespace bbg::cli {
namespace {

constexpr std::string_view bash_script =
#include "bbg.bash.inc"
    ;
constexpr std::string_view fish_script =
#include "bbg.fish.inc"
    ;
constexpr std::string_view zsh_script =
#include "bbg.zsh.inc"
    ;

std::string_view script_for(std::string_view shell) {
  if (shell == "bash") return bash_script;
  if (shell == "fish") return fish_script;
  if (shell == "zsh") return zsh_script;
  fail(ErrorKind::invalid_input, "there are no completions for ", quote(shell), "; use bash, zsh or fish");
}

Exit run_completions(Context& context, const Arguments& arguments) {
  const std::string_view script = script_for(arguments.get("SHELL"));
  if (context.wants_json()) fail(ErrorKind::invalid_input, "completions are for shells; leave out --json");
  Console& console = context.console();
  if (!arguments.has("WORD")) {
    console.write(script);
    return Exit::done;
  }
  console.set_quiet();
  const Completion completion = complete(console, arguments.all("WORD"));
  console.line(completion.kind);
  for (const Candidate& candidate : completion.candidates)
    console.line(candidate.word, '\t', candidate.meaning);
  return Exit::done;
}

constexpr auto shell_choices = std::to_array<Choice>({{"bash"}, {"zsh"}, {"fish"}});

}  // namespace

Command completions_command() {
  return {"completions",
          "Print the script that completes bbg's words in a shell",
          "source <(bbg completions bash)",
          {
              {"SHELL", Takes::one, "The shell", shell_choices},
              {"WORD", Takes::any, "After --, a line to complete; the scripts use this"},
          },
          run_completions,
          "Installing bbg puts these scripts where the shells find them. Given WORDs, it prints 'files', "
          "'folders'\n"
          "or 'words', then each word that could replace the last one, with a tab and its meaning."};
}

}  // namespace bbg::cli
