#include "bbg/sources/word_splitter.h"

#include <sqlite3.h>

#include "bbg/base/text.h"

namespace bbg {
namespace {

/// FTS5 cuts a longer word off here.
constexpr int longest_word = 32768;

fts5_api& fts5_of(Sqlite& database) {
  sqlite3_stmt* statement = nullptr;
  database.check(::sqlite3_prepare_v2(database.handle(), "SELECT fts5(?1)", -1, &statement, nullptr));
  fts5_api* api = nullptr;
  ::sqlite3_bind_pointer(statement, 1, static_cast<void*>(&api), "fts5_api_ptr", nullptr);
  ::sqlite3_step(statement);
  database.check(::sqlite3_finalize(statement));
  if (api == nullptr) fail(ErrorKind::io, "the SQLite in this build of bbg lacks FTS5");
  return *api;
}

int keep_word(void* words, int /*flags*/, const char* word, int size, int /*start*/, int /*end*/) try {
  static_cast<std::vector<std::string>*>(words)->emplace_back(word, std::min(size, longest_word));
  return SQLITE_OK;
} catch (const std::bad_alloc&) {
  return SQLITE_NOMEM;
}

}  // namespace

struct WordSplitter::Module : fts5_tokenizer {};

WordSplitter::WordSplitter(Sqlite& database, bool stem)
    : database_(database),
      arguments_{"unicode61", "remove_diacritics", "2"},
      module_(std::make_unique<Module>()) {
  if (stem) arguments_.insert(arguments_.begin(), "porter");
  fts5_api& api = fts5_of(database);
  void* context = nullptr;
  database.check(api.xFindTokenizer(&api, arguments_.front(), &context, module_.get()));
  database.check(
      module_->xCreate(context, &arguments_[1], static_cast<int>(arguments_.size()) - 1, &tokenizer_));
}

WordSplitter::~WordSplitter() {
  module_->xDelete(tokenizer_);
}

std::string WordSplitter::option() const {
  return join(arguments_, " ");
}

std::span<const std::string> WordSplitter::words_of(std::string_view text) {
  constexpr std::size_t longest_text = std::size_t{256} << 20;
  if (text.size() > longest_text) fail(ErrorKind::invalid_input, "its text is longer than 256 MiB");
  words_.clear();
  database_.check(module_->xTokenize(tokenizer_, &words_, FTS5_TOKENIZE_DOCUMENT, text.data(),
                                     static_cast<int>(text.size()), keep_word));
  return words_;
}

}  // namespace bbg
