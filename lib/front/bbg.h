// The one header that most C++ programs need: open a repository, add, commit, query, prove and verify.
//
//   bbg::Database deps = bbg::Database::create("deps");
//   deps.add_link("curl", "libc6");
//   const bbg::Root root = deps.commit("First links");
//   const bbg::Bytes proof = deps.prove({"in", "libc6"});
//
//   // Anywhere else, with only the root:
//   const bbg::Verdict verdict = bbg::verify(root, bbg::Claim::parse({"in", "libc6"}), proof);
//
// Link bbg::bbg, or only bbg::verify if the program just verifies. Faults throw bbg::Error. A refused proof
// is no fault, and comes back as a Verdict without an answer.
#pragma once

#include <filesystem>
#include <memory>

#include "bbg/base/progress.h"
#include "bbg/proof/verify.h"
#include "bbg/trible/fact.h"

namespace bbg {

struct DatabaseOptions {
  std::string key = "default";   ///< Which of the user's keys signs commits, as `bbg key list` names them.
  unsigned threads = 0;          ///< At most so many, or with 0 one for each processor.
  Reporter* reporter = nullptr;  ///< Gets progress and warnings, and must outlive the Database.
};

/// The current branch of a repository on disk, the same one that the `bbg` command works on. One thread uses
/// a Database at a time; any number of them, and of commands, may share the repository.
class Database {
 public:
  /// Makes a repository in `folder`, as `bbg init` does. Throws if there is one already.
  [[nodiscard]] static Database create(const std::filesystem::path& folder,
                                       const DatabaseOptions& options = {});
  /// Opens the repository in `folder` or the nearest folder above it.
  [[nodiscard]] static Database open(const std::filesystem::path& folder,
                                     const DatabaseOptions& options = {});

  Database(Database&& other) noexcept;
  Database& operator=(Database&& other) noexcept;
  ~Database();

  /// These hold a change in memory until `commit`. Names are spelled as on the command line.
  void add_link(std::string_view from, std::string_view to, std::uint64_t amount = 1);
  void add_fact(std::string_view entity, std::string_view attribute, std::string_view text);
  /// For numbers, references and other kinds of value.
  void add_fact(const Fact& fact);
  /// These remove just that fact from the unnamed graph, if it is there.
  void remove_fact(std::string_view entity, std::string_view attribute, std::string_view text);
  void remove_fact(const Fact& fact);

  /// Durably makes one commit of all these changes, and returns the new root. If nothing changes there is no
  /// commit. If it throws, the branch is as it was, and the changes are still held.
  Root commit(std::string_view message);

  /// These read the latest commit. A claim is its words, such as {"in", "libc6"} or {"query", text}.
  [[nodiscard]] Root root();
  [[nodiscard]] Answer get(std::vector<std::string> claim, const ClaimOptions& options = {});
  [[nodiscard]] Bytes prove(std::vector<std::string> claim, const ClaimOptions& options = {});
  /// The rows of a Datalog query. It is short for `get({"query", text})`.
  [[nodiscard]] Answer query(std::string_view text, const ClaimOptions& options = {});

 private:
  struct Parts;
  explicit Database(std::unique_ptr<Parts> parts);

  std::unique_ptr<Parts> parts_;
};

}  // namespace bbg
