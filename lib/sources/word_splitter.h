// Cuts text into words with the tokenizer of an FTS5 table. Internal.
#pragma once

#include "bbg/names/sqlite.h"

struct Fts5Tokenizer;

namespace bbg {

class WordSplitter {
 public:
  /// `database` must outlive it. `stem` reduces English words to their stems.
  WordSplitter(Sqlite& database, bool stem);
  WordSplitter(const WordSplitter&) = delete;
  WordSplitter& operator=(const WordSplitter&) = delete;
  ~WordSplitter();

  /// The `tokenize` option of a table that has the same words.
  [[nodiscard]] std::string option() const;

  /// In order, repeats included. They last until the next call.
  [[nodiscard]] std::span<const std::string> words_of(std::string_view text);

 private:
  struct Module;

  Sqlite& database_;
  std::vector<const char*> arguments_;
  std::unique_ptr<Module> module_;
  Fts5Tokenizer* tokenizer_ = nullptr;
  std::vector<std::string> words_;
};

}  // namespace bbg
