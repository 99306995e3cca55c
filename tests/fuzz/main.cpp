// libFuzzer's entry points. Usage: fuzz --TARGET CORPUS_FOLDER [libFuzzer's options], or fuzz --list
#include <iostream>

#include "fuzz/target.h"

namespace bbg::fuzz {
namespace {

const std::map<std::string_view, Target (*)()> targets{
    {"archive", archive_target}, {"batch", batch_target},       {"bundle", bundle_target},
    {"csv", csv_target},         {"datalog", datalog_target},   {"json", json_target},
    {"lattice", lattice_target}, {"patch", patch_target},       {"pile", pile_target},
    {"proof", proof_target},     {"selector", selector_target}, {"signal", signal_target}};

Target& chosen() {
  static Target target;
  return target;
}

void start(std::span<char*> words) {
  const std::string_view option = words.size() > 1 ? words[1] : "";
  const auto found = targets.find(option.substr(option.starts_with("--") ? 2 : 0));
  if (found == targets.end() || words.size() < 3) {
    for (const auto& [name, make] : targets) std::cout << name << '\n';
    std::exit(option == "--list" ? 0 : 2);
  }
  chosen() = found->second();
  // A file instead of a folder is one input to run again.
  if (!std::filesystem::is_directory(words[2])) return;
  for (std::size_t number = 0; const Bytes& seed : chosen().seeds)
    test::write_file(Path(words[2]) / concat("seed-", number++), seed);
}

}  // namespace

bool accepts(std::initializer_list<ErrorKind> refusals, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Error& error) {
    if (std::ranges::count(refusals, error.kind()) == 0) throw;
    return false;
  }
}

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

const Path& scratch() {
  static const TemporaryFolder folder;
  return folder.path();
}

std::vector<Bytes> bytes_of_each(std::initializer_list<std::string_view> texts) {
  std::vector<Bytes> all;
  std::ranges::transform(texts, std::back_inserter(all), test::bytes_of);
  return all;
}

}  // namespace bbg::fuzz

// NOLINTBEGIN(readability-identifier-naming): libFuzzer calls these
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  bbg::fuzz::start({*words, static_cast<std::size_t>(*count)});
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  bbg::fuzz::chosen().run(std::as_bytes(std::span(data, size)));
  return 0;
}
// NOLINTEND(readability-identifier-naming)
