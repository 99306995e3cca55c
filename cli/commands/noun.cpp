#include "bbg/files/noun.h"

#include "bbg/base/text.h"
#include "bbg/files/file_content.h"
#include "bbg/repo/locked_workspace.h"
#include "bbg/text/text_input.h"

#include "publish.h"

namespace bbg::cli {
namespace {

constexpr SizeLimit noun_limit{std::uint64_t{256} << 20, "a noun"};
/// Shared subtrees let a small noun spell out to more than any disk holds.
constexpr std::uint64_t max_printed_atoms = std::uint64_t{1} << 26;

Noun noun_in(Context& context, const Arguments& arguments) {
  if (arguments.has("NOUN") == arguments.has("--file"))
    fail(ErrorKind::invalid_input, "give either a noun, such as '[1 2 3]', or a file with -f");
  const std::string word = arguments.get("NOUN");
  if (arguments.has("NOUN") && word != "-") return Noun::parse(word, "the noun");

  File file = File::open_input(arguments.find("--file").value_or("-"), noun_limit);
  const std::string name = file.path();
  FileBytes bytes(file);
  if (Noun::starts(bytes.view()))
    return blame_malformed(ErrorKind::invalid_input, concat(name, " is not a valid noun"),
                           [&] { return Noun::decode(bytes.view()); });
  return Noun::parse(TextInput(name, std::move(bytes), context.console(), noun_limit).text(), name);
}

Exit run_noun_put(Context& context, const Arguments& arguments) {
  const Noun noun = noun_in(context, arguments);
  Repository& repository = context.repository();
  LockedWorkspace locked{repository, context.author()};
  Workspace& workspace = locked.workspace();
  const PutFile put = put_file(repository, workspace, noun.encode());
  commit_file(repository, workspace, put, arguments.find("--message").value_or("Put a noun"));
  return publish(context, workspace, concat("noun ", put.file), [&](JsonWriter& json) {
    json.field("cid", put.file).field("nodes", noun.nodes().size()).field("size", put.commitment.size);
  });
}

void print(Context& context, const HashSuite& suite, const Noun& noun) {
  if (noun.atom_count() > max_printed_atoms) {
    fail(ErrorKind::invalid_input, "this noun spells out to more than ", max_printed_atoms,
         " atoms; ask for a part with --axis, or for its bytes with --raw");
  }
  Console& console = context.console();
  // No character of a noun's text needs an escape.
  if (context.wants_json())
    console.write(concat(R"({"cid":")", suite.hash(Domain::content, noun.encode()), R"(","noun":")"));
  noun.write_text([&](std::string_view piece) { console.write(piece); });
  console.line(context.wants_json() ? "\"}" : "");
}

Exit run_noun_get(Context& context, const Arguments& arguments) {
  const Axis axis = parse_axis(arguments.find("--axis").value_or("1"));
  const Commit commit = context.commit_to_read();
  const HashSuite& suite = commit.read_checkpoint(context.repository().store()).suite();
  const Cid id = arguments.id("ID").ref().id(suite);
  const std::optional<Bytes> bytes = read_file(context.repository(), commit, id);
  if (!bytes)
    fail(ErrorKind::invalid_input, "there is no noun ", quote(arguments.get("ID")),
         "; 'bbg file list' lists nouns too");

  const std::optional<Noun> part =
      blame_malformed(ErrorKind::invalid_input, concat("file ", id, " is not a noun"),
                      [&] { return Noun::decode(*bytes).at(axis); });
  if (!part) {
    context.console().error(concat("axis ", quote(arguments.get("--axis")), " leads into an atom"));
    return Exit::no;
  }
  if (arguments.has("--raw")) {
    if (context.wants_json() || context.console().output_is_terminal())
      fail(ErrorKind::invalid_input, "--raw is binary; pipe it, without --json");
    context.console().write(as_text(part->encode()));
  } else {
    print(context, suite, *part);
  }
  return Exit::done;
}

}  // namespace

Command noun_command() {
  return {
      .name = "noun",
      .summary = "Store trees of pairs and atoms by their hash",
      .example = "bbg noun put '[1 [2 3] 4]'",
      .notes = "An atom is a field element such as 42, or bit:1, word:7 or hash:HEX. [a b c] is [a [b c]].",
      .subcommands = {
          {"put",
           "Store a noun and print its id",
           "bbg noun put '[1 [2 3] 4]'",
           {{"NOUN", Takes::optional, "Its text; - is standard input"},
            {"-f,--file", Takes::value, "Holds its text, or its bytes", "FILE", ValueKind::file},
            message_option},
           run_noun_put},
          {"get",
           "Print a noun, or a part of it",
           "bbg noun get \"$ID\" --axis 6",
           {{"ID", Takes::one, "What 'put' printed"},
            {"--axis", Takes::value, "1 is the whole; 2N and 2N+1 are the head and the tail of N", "N"},
            {"--raw", Takes::flag, "Write its canonical bytes"},
            at_option},
           run_noun_get},
      }};
}

}  // namespace bbg::cli
