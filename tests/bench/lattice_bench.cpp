// Prints a name and seconds on each line: lookups among 1M keys, in a lattice and in SQLite. It leaves
// its files in the current folder.
#include <sqlite3.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <map>
#include <random>

#include "bbg/sources/lattice/lattice.h"

namespace {

using namespace bbg;
using namespace bbg::lattice;

constexpr std::size_t key_count = 1'000'000;
constexpr std::size_t rounds = 5;

struct Item {
  Key key;
  std::string value;
};

class Peer {
 public:
  /// An integer key is the first half of the lattice's, which is SQLite's fastest form.
  Peer(bool integer_key, std::span<const Item> items) : integer_key_(integer_key) {
    check(::sqlite3_open_v2(integer_key ? "integer.sqlite" : "blob.sqlite", &database_,
                            SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr));
    execute(integer_key ? "CREATE TABLE t (k INTEGER PRIMARY KEY, v BLOB)"
                        : "CREATE TABLE t (k BLOB PRIMARY KEY, v BLOB) WITHOUT ROWID");
    execute("PRAGMA cache_size = -262144; BEGIN");
    prepare("INSERT INTO t VALUES (?1, ?2)");
    for (const Item& item : items) {
      check(::sqlite3_bind_blob64(statement_, 2, item.value.data(), item.value.size(), SQLITE_STATIC));
      step(item.key, SQLITE_DONE);
      ::sqlite3_reset(statement_);
    }
    execute("COMMIT; VACUUM");
    prepare("SELECT v FROM t WHERE k = ?1");
    execute("BEGIN");
  }
  Peer(const Peer&) = delete;
  Peer& operator=(const Peer&) = delete;
  ~Peer() {
    ::sqlite3_finalize(statement_);
    ::sqlite3_close(database_);
  }

  void set_cache(std::size_t bytes) { execute(concat("PRAGMA cache_size = -", bytes >> 10)); }

  bool holds(const Item& item) {
    step(item.key, SQLITE_ROW);
    const auto* value = static_cast<const char*>(::sqlite3_column_blob(statement_, 0));
    const bool same =
        item.value ==
        std::string_view(value, static_cast<std::size_t>(::sqlite3_column_bytes(statement_, 0)));
    ::sqlite3_reset(statement_);
    return same;
  }

 private:
  void check(int code, int expected = SQLITE_OK) {
    if (code != expected) fail(ErrorKind::io, ::sqlite3_errmsg(database_));
  }
  void execute(const std::string& script) {
    check(::sqlite3_exec(database_, script.c_str(), nullptr, nullptr, nullptr));
  }
  void prepare(const char* text) {
    ::sqlite3_finalize(std::exchange(statement_, nullptr));
    check(::sqlite3_prepare_v2(database_, text, -1, &statement_, nullptr));
  }
  void step(const Key& key, int expected) {
    check(integer_key_ ? ::sqlite3_bind_int64(statement_, 1, static_cast<sqlite3_int64>(key.high))
                       : ::sqlite3_bind_blob(statement_, 1, &key, sizeof key, SQLITE_STATIC));
    check(::sqlite3_step(statement_), expected);
  }

  bool integer_key_;
  sqlite3* database_ = nullptr;
  sqlite3_stmt* statement_ = nullptr;
};

using Holds = std::function<bool(const Item&)>;

Holds looking_in(const Lattice& lattice) {
  return [&lattice](const Item& item) {
    return lattice.data(lattice.find(Branch::noun, item.key).value()) == item.value;
  };
}

/// The contenders take turns, after a round that fills their caches.
void race(const std::map<std::string, Holds>& contenders, std::span<const Item> items,
          std::string_view suffix) {
  std::map<std::string, std::vector<double>> samples;
  for (std::size_t round = 0; round <= rounds; ++round) {
    for (const auto& [name, holds] : contenders) {
      const auto start = std::chrono::steady_clock::now();
      if (!std::ranges::all_of(items, std::cref(holds))) fail(ErrorKind::io, name, " gave a wrong value");
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      if (round > 0) samples[name].push_back(taken.count());
    }
  }
  for (auto& [name, seconds] : samples) {
    std::ranges::sort(seconds);
    std::cout << name << suffix << ' ' << seconds[rounds / 2] << '\n';
  }
}

void run() {
  std::vector<Item> items;
  Lattice in_memory;
  Lattice written = Lattice::open("keys.lattice", Mode::replace);
  for (std::size_t i = 0; i < key_count; ++i) {
    const Item& item = items.emplace_back(Item{hash_key(concat("word ", i)), concat("value ", i)});
    for (Lattice* lattice : {&in_memory, &written}) lattice->put(Branch::noun, item.key, {item.value});
  }
  // As VACUUM does for SQLite.
  in_memory.compact();
  written.compact();
  written.flush();
  written = Lattice();
  Peer blob(false, items);
  Peer integer(true, items);
  std::ranges::shuffle(items, std::mt19937_64(1));

  for (const std::size_t mebibytes : {256U, 8U}) {
    const Lattice on_disk = Lattice::open("keys.lattice", Mode::read, {.cache_bytes = mebibytes << 20});
    blob.set_cache(mebibytes << 20);
    integer.set_cache(mebibytes << 20);
    std::map<std::string, Holds> contenders{
        {"disk", looking_in(on_disk)},
        {"blob", [&](const Item& item) { return blob.holds(item); }},
        {"integer", [&](const Item& item) { return integer.holds(item); }}};
    if (mebibytes == 256) contenders.emplace("memory", looking_in(in_memory));
    // Lookups that miss the cache are slow, and a tenth of them measures them as well.
    race(contenders, std::span(items).first(mebibytes == 256 ? key_count : key_count / 10),
         concat('@', mebibytes));
  }
}

}  // namespace

int main() {
  try {
    run();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
