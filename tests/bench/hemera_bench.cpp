// Prints the seconds for one permutation: of the plain version, and of each kernel on a full batch.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <map>

#include "bbg/crypto/hemera.h"

#include "support/plain_hemera.h"

namespace {

using namespace bbg;

constexpr std::size_t messages = 4096;
constexpr std::size_t rounds = 21;

template <class Work>
double seconds_each(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / messages;
}

}  // namespace

int main() {
  // Each message is one block, and so one permutation.
  std::vector<std::array<std::uint64_t, 6>> inputs(messages);
  std::vector<Digest> digests(messages);
  std::vector<HashJob> jobs;
  for (std::size_t i = 0; i < messages; ++i) {
    inputs[i].fill(i);
    jobs.push_back({std::as_bytes(std::span(inputs[i])), digests[i].data()});
  }

  const test::PlainHemera plain;
  std::vector<Bytes> expected(messages);
  std::map<std::string_view, std::vector<double>> times;
  for (std::size_t round = 0; round < rounds; ++round) {
    times["plain"].push_back(seconds_each([&] {
      for (std::size_t i = 0; i < messages; ++i) expected[i] = plain.sponge(jobs[i].message);
    }));
    for (const InstructionSet set : supported_instruction_sets()) {
      times[name_of(set)].push_back(seconds_each([&] { Hemera(set).sponge_many(jobs); }));
      if (!std::ranges::equal(digests, expected, [](ByteView a, ByteView b) { return equal(a, b); }))
        return 1;
    }
  }
  for (auto& [name, samples] : times) {
    std::ranges::sort(samples);
    std::cout << name << ' ' << samples[rounds / 2] << '\n';
  }
}
