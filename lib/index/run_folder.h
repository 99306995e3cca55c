// A folder of runs, and of manifests that say which runs make up which tables.
//
// Whoever writes or deletes a manifest holds the folder's lock. Readers take none: they open all of a
// manifest's runs at once, and a manifest that has lost one counts as missing.
#pragma once

#include <map>

#include "bbg/index/table.h"

namespace bbg {

struct Manifest {
  Bytes note;  ///< The owner's own data.
  std::vector<std::vector<RunInfo>> tables;
};

class RunFolder {
 public:
  explicit RunFolder(Path path) : path_(std::move(path)) {}

  [[nodiscard]] const Path& path() const { return path_; }

  /// Creates the folder if need be. The lock lasts as long as the File.
  [[nodiscard]] File lock() const { return lock_folder(path_); }
  [[nodiscard]] std::optional<File> try_lock() const;

  /// Nothing if it is missing, damaged or of another version.
  [[nodiscard]] std::optional<Manifest> read(std::string_view name) const;
  /// Nothing if a run is missing.
  [[nodiscard]] std::optional<std::vector<Table>> open(const Manifest& manifest) const;

  /// Saves the tables' new runs, and then the manifest in one step.
  Manifest write(std::string_view name, Bytes note, std::span<const Table> tables) const;

  /// Deletes everything but these manifests and their runs.
  void keep_only(const std::map<std::string, Manifest>& manifests) const;

 private:
  Path path_;
};

/// Reads every page of every run. Throws `damaged_index`.
void check_tables(std::span<const Table> tables);

}  // namespace bbg
