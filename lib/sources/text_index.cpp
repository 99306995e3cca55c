// BM25. FTS5 holds where each word occurs, and the scores are computed here: its own ranking has a fixed k1
// and b, and knows nothing of a document that grows by one text at a time.
#include <algorithm>
#include <cmath>
#include <set>

#include "bbg/sources/checked_database.h"
#include "bbg/sources/source_index.h"
#include "bbg/sources/word_splitter.h"

namespace bbg {
namespace {

/// A commit and a search wait for each other.
constexpr std::chrono::minutes patience(10);
constexpr std::size_t key_size = 16;

/// It breaks off where the tokenizer's option goes.
constexpr std::string_view tables = R"sql(
  CREATE TABLE summary(note TEXT, documents INTEGER, words INTEGER);
  INSERT INTO summary VALUES ('', 0, 0);
  CREATE TABLE documents(id INTEGER PRIMARY KEY, name TEXT UNIQUE, words INTEGER);
  CREATE TABLE texts(id INTEGER PRIMARY KEY, key BLOB UNIQUE, document INTEGER);
  CREATE VIRTUAL TABLE occurrences USING fts5vocab(words, instance);
  CREATE VIRTUAL TABLE words USING fts5(text, content = '', columnsize = 0, tokenize = )sql";
/// FTS5 otherwise writes a segment for each megabyte, and spends a tenth of a build merging them.
constexpr std::string_view settings_of_words = "INSERT INTO words(words, rank) VALUES ('hashsize', 67108864)";

struct Totals {
  std::int64_t documents = 0;
  std::int64_t words = 0;
};

class TextWriter {
 public:
  explicit TextWriter(Sqlite& database)
      : find_text_(database, "SELECT 1 FROM texts WHERE key = ?1"),
        find_document_(database, "SELECT id FROM documents WHERE name = ?1"),
        add_document_(database, "INSERT INTO documents VALUES (?1, ?2, ?3)"),
        grow_document_(database, "UPDATE documents SET words = words + ?2 WHERE id = ?1"),
        add_text_(database, "INSERT INTO texts VALUES (NULL, ?1, ?2)"),
        add_words_(database, "INSERT INTO words(rowid, text) VALUES (last_insert_rowid(), ?1)") {}

  bool add(const SourceEntry& entry, WordSplitter& splitter, Totals& totals) {
    const ByteView key = ByteView(entry.key).first(key_size);
    if (find_text_.with({key}).next()) return false;
    const std::int64_t words = std::ssize(splitter.words_of(entry.value));
    const bool is_known = find_document_.with({entry.entity}).next();
    const std::int64_t document = is_known ? find_document_.integer(0) : ++totals.documents;
    (is_known ? grow_document_.with({document, words}) : add_document_.with({document, entry.entity, words}))
        .next();
    add_text_.with({key, document}).next();
    add_words_.with({entry.value}).next();
    totals.words += words;
    return true;
  }

 private:
  Sqlite::Statement find_text_;
  Sqlite::Statement find_document_;
  Sqlite::Statement add_document_;
  Sqlite::Statement grow_document_;
  Sqlite::Statement add_text_;
  Sqlite::Statement add_words_;
};

/// How often one word is in one document.
struct Posting {
  std::int64_t document;
  double times;
  double rarity;  ///< Of the word.
};

struct Hit {
  double score;
  std::string name;
};

class TextIndex final : public SourceIndex {
 public:
  TextIndex(const Bm25Settings& settings, const Path& file, SourceAccess access)
      : settings_(settings),
        file_(file, patience),
        database_(file_.sqlite()),
        splitter_(database_, settings.stem),
        is_new_(access == SourceAccess::create) {
    // An update keeps changed pages in memory, since writing one early would shut searches out until its end.
    if (access == SourceAccess::update) database_.execute("PRAGMA cache_spill = OFF");
    if (access != SourceAccess::read) database_.execute("PRAGMA cache_size = -262144; BEGIN IMMEDIATE");
    if (is_new_)
      database_.execute(concat(tables, '\'', splitter_.option(), "');", settings_of_words).c_str());
    if (database_.query("SELECT 1 FROM sqlite_schema WHERE name = 'summary'").empty())
      fail(ErrorKind::malformed, "it has no tables");
    read_summary();
    if (access != SourceAccess::read) writer_.emplace(database_);
  }

  std::string note() override { return note_; }

  bool add(const SourceEntry& entry) override { return writer_.value().add(entry, splitter_, totals_); }

  void save(std::string_view note) override {
    writer_.reset();
    if (is_new_) database_.execute("INSERT INTO words(words) VALUES ('optimize')");
    Sqlite::Statement(database_, "UPDATE summary SET note = ?1, documents = ?2, words = ?3")
        .with({note, totals_.documents, totals_.words})
        .next();
    database_.execute("COMMIT");
  }

  std::vector<ask::Datum::List> find(const ask::Datum& query, const ask::SearchOptions& options) override {
    const std::span<const std::string> words = splitter_.words_of(text_to_search(query, options));
    const Sqlite::Statement snapshot = read_summary();
    std::vector<Posting> postings;
    for (const std::string& word : std::set(words.begin(), words.end())) add_postings(word, postings);
    // Stable, so that each score is summed in the order of the words.
    std::ranges::stable_sort(postings, {}, &Posting::document);

    std::vector<Hit> hits = scored(postings);
    const auto end =
        hits.begin() + static_cast<std::ptrdiff_t>(std::min(hits.size(), options.k.value_or(usual_hits)));
    std::partial_sort(hits.begin(), end, hits.end(), [](const Hit& a, const Hit& b) {
      return std::tie(b.score, a.name) < std::tie(a.score, b.name);
    });
    std::vector<ask::Datum::List> rows;
    std::transform(hits.begin(), end, std::back_inserter(rows), [](const Hit& hit) {
      return ask::Datum::List{hit.name, hit.score};
    });
    return rows;
  }

 private:
  /// No writer can commit for as long as the result lasts.
  Sqlite::Statement read_summary() {
    Sqlite::Statement summary(database_, "SELECT note, documents, words FROM summary");
    summary.next();
    note_ = summary.text(0);
    totals_ = {summary.integer(1), summary.integer(2)};
    return summary;
  }

  /// The word is only ever a bound value, so nothing in a search can be taken for FTS5's query syntax.
  void add_postings(std::string_view word, std::vector<Posting>& postings) {
    Sqlite::Statement found(
        database_, "SELECT document FROM occurrences CROSS JOIN texts ON texts.id = doc WHERE term = ?1");
    std::vector<std::int64_t> documents;
    for (found.with({word}); found.next();) documents.push_back(found.integer(0));
    std::ranges::sort(documents);

    const std::size_t first = postings.size();
    for (const std::int64_t document : documents) {
      if (postings.size() == first || postings.back().document != document)
        postings.push_back({document, 0, 0});
      ++postings.back().times;
    }
    const auto holders = static_cast<double>(postings.size() - first);
    const double rarity =
        std::log1p((static_cast<double>(totals_.documents) - holders + 0.5) / (holders + 0.5));
    for (Posting& posting : std::span(postings).subspan(first)) posting.rarity = rarity;
  }

  std::vector<Hit> scored(std::span<const Posting> postings) {
    Sqlite::Statement document(database_, "SELECT name, words FROM documents WHERE id = ?1");
    const double k1 = settings_.k1;
    const double mean_length = static_cast<double>(totals_.words) / static_cast<double>(totals_.documents);
    std::vector<Hit> hits;
    for (auto next = postings.begin(); next != postings.end();) {
      const std::int64_t id = next->document;
      if (!document.with({id}).next()) fail(ErrorKind::malformed, "a text has no document");
      const double length = static_cast<double>(document.integer(1)) / mean_length;
      const double damping = k1 * (1 - settings_.b + settings_.b * length);
      double score = 0;
      for (; next != postings.end() && next->document == id; ++next)
        score += next->rarity * next->times * (k1 + 1) / (next->times + damping);
      hits.push_back({score, std::string(document.text(0))});
    }
    return hits;
  }

  Bm25Settings settings_;
  CheckedDatabase file_;
  Sqlite& database_;
  WordSplitter splitter_;
  bool is_new_;
  std::string note_;
  Totals totals_;
  std::optional<TextWriter> writer_;
};

}  // namespace

std::unique_ptr<SourceIndex> open_text_index(const Bm25Settings& settings, const Path& file,
                                             SourceAccess access) {
  return std::make_unique<TextIndex>(settings, file, access);
}

}  // namespace bbg
