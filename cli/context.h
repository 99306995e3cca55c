// What the options that every command takes add up to. Nothing is opened until it is asked for.
#pragma once

#include "bbg/formats/json_writer.h"
#include "bbg/repo/repository.h"

#include "command.h"
#include "console.h"

namespace bbg::cli {

class Context {
 public:
  /// Both must outlive it.
  Context(Console& console, const Arguments& arguments);

  [[nodiscard]] Console& console() { return console_; }
  [[nodiscard]] const Runtime& runtime() const { return runtime_; }
  [[nodiscard]] bool wants_json() const { return arguments_.has("--json"); }

  [[nodiscard]] std::optional<Location> find_location() const;
  [[nodiscard]] Location location() const;
  [[nodiscard]] Repository& repository();
  /// The commit named by --at, or else the current one.
  [[nodiscard]] Commit commit_to_read();

  [[nodiscard]] std::string key_name() const;
  [[nodiscard]] Author author() const;
  /// The claim in the CLAIM words, as --edges-only leaves it.
  [[nodiscard]] Claim claim() const;

  /// Prints one JSON object, whose fields `fill` writes, on a line of its own.
  void print_object(const std::function<void(JsonWriter&)>& fill);

  /// Says what a command did: as that object under --json, and otherwise as `summary` unless --quiet.
  void report(std::string_view summary, const std::function<void(JsonWriter&)>& fill);

 private:
  Console& console_;
  const Arguments& arguments_;
  Runtime runtime_;
  std::optional<Repository> repository_;
};

/// How a commit is shown to people.
[[nodiscard]] std::string abbreviated(const Handle& commit);

}  // namespace bbg::cli
