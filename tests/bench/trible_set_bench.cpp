// The memory and the building time of a TribleSet, against six std::sets. Prints one JSON object.
//
// Usage: trible_set_bench [TRIBLES [shuffled]]
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <random>
#include <set>

#include "bbg/base/text.h"
#include "bbg/trible/values/value.h"
#include "bbg/tribleset/trible_set.h"

namespace bbg {
namespace {

/// Like a package catalog: about ten tribles for each entity, under 16 attributes, some of them optional
/// or repeated. Ids are random, as RNGIDs are, but seeded.
LargeVector<Trible> make_tribles(std::size_t count) {
  std::mt19937_64 random(1);
  const auto random_value = [&] {
    return std::bit_cast<Value>(std::array{random(), random(), random(), random()});
  };
  const auto random_ids = [&](std::size_t size) {
    std::vector<Id> ids(size);
    for (Id& id : ids) id = Id::load(random_value().data());
    return ids;
  };
  const auto word = [&] {
    std::string text(5 + random() % 16, ' ');
    for (char& letter : text) letter = static_cast<char>('a' + random() % 26);
    return to_value(text);
  };
  const auto skewed_below = [&](std::size_t bound) { return random() % (1 + random() % bound); };
  const std::vector<Id> attributes = random_ids(16);
  const std::vector<Id> entities = random_ids(count / 10 + 1);
  std::vector<Value> vocabulary(2000);
  std::ranges::generate(vocabulary, word);

  LargeVector<Trible> tribles;
  for (const Id& entity : entities) {
    const auto add = [&](std::size_t attribute, const Value& value) {
      tribles.push_back({entity, attributes[attribute], value});
    };
    add(0, word());
    add(1, random_value());
    add(2, vocabulary[skewed_below(40)]);
    add(3, to_value(skewed_below(1'000'000)));
    for (std::size_t links = random() % 6; links > 0; --links)
      add(4, id_value(entities[skewed_below(entities.size())]));
    for (std::size_t attribute = 5; attribute < attributes.size(); ++attribute) {
      if (random() % 3 != 0) continue;
      const std::array choices{word(), vocabulary[skewed_below(vocabulary.size())], random_value(),
                               id_value(entities[random() % entities.size()]), to_value(random() % 2 == 0)};
      add(attribute, choices[attribute % choices.size()]);
    }
  }
  tribles.resize(std::min(count, tribles.size()));
  return tribles;
}

struct Cost {
  double seconds;
  double bytes;
  std::size_t size;
};

double resident_bytes() {
  double total_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return resident_pages * static_cast<double>(::sysconf(_SC_PAGESIZE));
}

/// In a process of its own, so that none is given memory that another has paid for.
template <class Build>
Cost measure(const Build& build) {
  std::array<int, 2> channel{};
  const pid_t child = ::pipe(channel.data()) == 0 ? ::fork() : -1;
  if (child < 0) fail(ErrorKind::io, "cannot start a process");
  Cost cost{};
  if (child == 0) {
    const double before = resident_bytes();
    const auto start = std::chrono::steady_clock::now();
    const auto set = build();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    cost = {time.count(), resident_bytes() - before, set.size()};
    ::_exit(::write(channel[1], &cost, sizeof cost) > 0 ? 0 : 1);
  }
  ::close(channel[1]);
  if (::read(channel[0], &cost, sizeof cost) != sizeof cost) fail(ErrorKind::io, "a measurement failed");
  ::close(channel[0]);
  ::waitpid(child, nullptr, 0);
  return cost;
}

class SixStdSets {
 public:
  void insert(const Trible& trible) {
    const auto& [e, a, v] = trible;
    sets_[0].insert(joined(e, a, v));
    sets_[1].insert(joined(e, v, a));
    sets_[2].insert(joined(a, e, v));
    sets_[3].insert(joined(a, v, e));
    sets_[4].insert(joined(v, e, a));
    sets_[5].insert(joined(v, a, e));
  }

  [[nodiscard]] std::size_t size() const { return sets_[0].size(); }

 private:
  using Key = FixedBytes<sizeof(Trible), struct KeyTag>;

  template <class... Fields>
  static Key joined(const Fields&... fields) {
    Key key;
    std::byte* end = key.data();
    ((end = std::ranges::copy(fields.bytes, end).out), ...);
    return key;
  }

  std::array<std::set<Key>, 6> sets_;
};

template <class Set>
Cost measure_inserting(std::span<const Trible> tribles) {
  return measure([&] {
    Set set;
    for (const Trible& trible : tribles) set.insert(trible);
    return set;
  });
}

void run(const std::vector<std::string_view>& arguments) {
  const std::uint64_t count = arguments.empty() ? 1'000'000 : parse_unsigned(arguments[0]).value_or(0);
  const bool shuffled = arguments.size() == 2 && arguments[1] == "shuffled";
  if (count == 0 || (arguments.size() > 1 && !shuffled)) {
    fail(ErrorKind::invalid_input, "usage: trible_set_bench [TRIBLES [shuffled]]");
  }
  LargeVector<Trible> tribles = make_tribles(count);
  if (shuffled) std::ranges::shuffle(tribles, std::mt19937_64(2));

  const Cost inserted = measure_inserting<TribleSet>(tribles);
  const Cost bulk = measure([&] { return TribleSet(tribles); });
  const Cost baseline = measure_inserting<SixStdSets>(tribles);
  if (inserted.size != baseline.size || bulk.size != baseline.size)
    fail(ErrorKind::damaged, "the sets differ");

  std::cout << R"({"tribles": )" << baseline.size << R"(, "bytes_per_trible": )"
            << std::max(inserted.bytes, bulk.bytes) / static_cast<double>(baseline.size)
            << R"(, "insert_seconds": )" << inserted.seconds << R"(, "bulk_seconds": )" << bulk.seconds
            << R"(, "std_set_seconds": )" << baseline.seconds << "}\n";
}

}  // namespace
}  // namespace bbg

int main(int argc, char** argv) {
  try {
    bbg::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
