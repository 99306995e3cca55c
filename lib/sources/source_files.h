// Where one source's index is kept, and how it gets from one commit to another. Internal.
//
// The file itself says which commit it covers, so a crash between writing and publishing it loses nothing.
#pragma once

#include "bbg/sources/feed.h"
#include "bbg/sources/source.h"

namespace bbg {

/// How far an index has come.
struct Coverage {
  Handle commit;
  std::uint64_t t = 0;
  bool has_changeable_names = false;  ///< As in Fed.
};

struct Advance {
  Fed fed;
  bool was_rebuilt = false;
};

class SourceFiles {
 public:
  struct Opened {
    std::unique_ptr<SourceIndex> index;
    Coverage coverage;
    std::string file;  ///< A rebuild gives it another name.
  };

  /// `index_folder` is the repository's.
  SourceFiles(const Path& index_folder, const Source& source);

  /// Names the index that covers `commit`, wherever it is built.
  [[nodiscard]] Handle id_at(const Handle& commit) const;

  /// Nothing if there is no index with the source's layout. Throws `malformed`.
  [[nodiscard]] std::optional<Opened> open(SourceAccess access) const;

  /// Waits for any other writer. It lasts as long as the File.
  [[nodiscard]] File lock() const;

  /// Adds the commits that the index lacks, and rebuilds it if that cannot lead to `goal`.
  [[nodiscard]] Advance advance(const File& lock, Repository& repository, const Commit& goal,
                                const std::function<void()>& keep_alive) const;
  [[nodiscard]] Advance rebuild(const File& lock, Repository& repository, const Commit& goal,
                                const std::function<void()>& keep_alive) const;

  void warn_of_damage(const Error& damage, Reporter& reporter) const;

  /// Removes every index of that address.
  static void remove(const Path& index_folder, const Address& address);

 private:
  [[nodiscard]] std::optional<Fed> extend(Repository& repository, const Commit& goal,
                                          const std::function<void()>& keep_alive) const;

  Source source_;
  Path folder_;
  std::string layout_;  ///< A digest of all that shapes the index, which starts the name of its file.
};

}  // namespace bbg
