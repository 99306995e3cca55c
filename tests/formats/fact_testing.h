// Reads and writes facts in memory, and makes text that is hard to write.
#pragma once

#include "bbg/base/text.h"
#include "bbg/formats/facts/fact_reader.h"
#include "bbg/formats/facts/fact_writer.h"

#include "support/testing.h"

namespace bbg::test {

using Lines = std::vector<std::string>;

inline TextInput text_input(const std::string& name, std::string_view content, Reporter& reporter) {
  ByteWriter bytes;
  bytes.raw(as_bytes(content));
  return {name, FileBytes(std::move(bytes)), reporter};
}

/// Keeps each fact as `describe` spells it.
struct FactLog final : FactSink {
  void add(const Fact& fact) override { lines.push_back(describe(fact)); }

  std::function<std::string(const Fact&)> describe = fact_line;
  Lines lines;
};

struct BadFile {
  std::string name;
  std::string content;
  std::string message;
  FactOptions options;
};

class FactTest : public ::testing::Test {
 protected:
  void read_into(FactSink& sink, const std::string& name, std::string_view content,
                 const FactOptions& options = {}) {
    read_facts(text_input(name, content, warnings), options, sink, warnings);
  }

  Lines read_scoped(const std::string& name, std::string_view content, const FactOptions& options = {}) {
    FactLog log;
    read_into(log, name, content, options);
    return log.lines;
  }

  /// With the file's digest left out of blank nodes.
  Lines read(const std::string& name, std::string_view content, const FactOptions& options = {}) {
    Lines lines = read_scoped(name, content, options);
    for (std::string& line : lines) {
      for (std::size_t at = 0; (at = line.find("_:", at)) != std::string::npos;) line.erase(at += 2, 17);
    }
    return lines;
  }

  void expect_refusals(const std::vector<BadFile>& files) {
    for (const BadFile& file : files) {
      SCOPED_TRACE(quote(file.content));
      EXPECT_THAT(error_of(ErrorKind::invalid_input, [&] { read(file.name, file.content, file.options); }),
                  HasSubstr(file.message));
    }
  }

  Warnings warnings;
};

/// Never empty.
inline std::string hostile_text(Random& random) {
  static const Lines pieces{"a",
                            "e",
                            "v",
                            "from",
                            "to",
                            "id",
                            " ",
                            "\t",
                            "\n",
                            "\r",
                            "\r\n",
                            ",",
                            ";",
                            "|",
                            "\"",
                            "'",
                            "\\",
                            "\\u0041",
                            std::string(1, '\0'),
                            "\x01",
                            "\x1a",
                            "\x7f",
                            "#",
                            "<",
                            ">",
                            "&",
                            "{",
                            "[",
                            "%",
                            "%41",
                            ".",
                            "-",
                            "@",
                            "^^",
                            "é",
                            "\u00a0",
                            "\u00b7",
                            "\u0301",
                            "\u2028",
                            "\ufeff",
                            "\uffff",
                            "\U0001f600",
                            "007",
                            "1E2",
                            "true",
                            "_:",
                            "text:",
                            "cid:",
                            "id:",
                            "http://x/",
                            "sep=",
                            "urn:bbg:",
                            "urn:bbg:name:",
                            "urn:bbg:schema:",
                            "urn:bbg:id:",
                            "0123456789abcdef0123456789abcdef"};
  std::string text;
  for (std::uint64_t count = 1 + random.below(4); count > 0; --count) text += random.pick(pieces);
  return text;
}

}  // namespace bbg::test
