#include "context.h"

namespace bbg::cli {
namespace {

Digest hash_file(const HashSuite& suite, const std::string& name) {
  File file = File::open_input(name);
  if (file.size()) return suite.hash(Domain::content, FileBytes(file).view());

  const std::unique_ptr<ContentHasher> hasher = suite.content_hasher();
  LargeVector<std::byte> piece(std::size_t{1} << 20);
  while (const std::size_t count = file.read(piece)) hasher->update(ByteView(piece).first(count));
  return hasher->digest();
}

/// As b3sum writes it: a name with a backslash or a line break is escaped, and its line is marked.
std::string checksum_line(const Digest& digest, std::string_view name) {
  std::string escaped;
  for (const char c : name) escaped += c == '\\' ? "\\\\" : c == '\n' ? "\\n" : std::string(1, c);
  return concat(escaped == name ? "" : "\\", digest, "  ", escaped);
}

Exit run_hash(Context& context, const Arguments& arguments) {
  const HashSuite& suite = hash_suite_named(arguments.find("--hash").value_or("blake3"));
  for (const std::string& name :
       arguments.has("FILE") ? arguments.all("FILE") : std::vector<std::string>{"-"}) {
    const Digest digest = hash_file(suite, name);
    if (context.wants_json()) {
      context.print_object([&](JsonWriter& json) { json.field("hash", digest).field("file", name); });
    } else {
      context.console().line(checksum_line(digest, name));
    }
  }
  return Exit::done;
}

}  // namespace

Command hash_command() {
  return {"hash",
          "Print the ids of files, as b3sum does",
          "printf libc6 | bbg hash",
          {
              {"FILE", Takes::any, "Standard input by default, or for -", ValueKind::file},
              {"--hash", Takes::value, "The hash suite", "SUITE", hash_suite_choices},
          },
          run_hash};
}

}  // namespace bbg::cli
