// Prints a name and a figure on each line: WHIR's times and sizes at 100 bits with BLAKE3, and the sizes of
// plain Merkle paths into the same vector.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <random>

#include "bbg/base/parallel.h"
#include "bbg/poly/whir.h"
#include "bbg/prover/poly/whir_prover.h"

namespace {

using namespace bbg;

constexpr Security security = Security::bits_100;

template <class Work>
double median_seconds(std::size_t rounds, const Work& work) {
  std::vector<double> samples;
  while (samples.size() < rounds) {
    const auto start = std::chrono::steady_clock::now();
    work();
    samples.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::ranges::sort(samples);
  return samples[rounds / 2];
}

class Bench {
 public:
  explicit Bench(std::size_t variables) : variables_(variables), values_(std::size_t{1} << variables) {
    for (Goldilocks& value : values_) value = Goldilocks(random_());
  }

  void run(std::size_t rounds) {
    print("commit", median_seconds(rounds, [&] { vector_.emplace(suite_, values_, threads_); }));
    std::vector<double> sizes;
    // Each round has another point, since grinding takes a random time and paths share a random part.
    print("prove", median_seconds(rounds, [&] { sizes.push_back(prove(openings(1))); }));
    print("size_1", std::ranges::max(sizes));
    print("verify", median_seconds(101, [&] { verify(); }));
  }

  void compare_sizes() {
    print("size_100", prove(openings(100)));
    verify();
    const Oracle plain(suite_, values_, variables_, threads_);
    for (const std::size_t count : {1U, 100U, 300U, 1000U}) {
      Transcript paths = Transcript::of_prover(suite_, "paths");
      plain.open(paths, paths.challenge_indexes(count, variables_));
      print(concat("merkle_", count), static_cast<double>(paths.proof().size()));
    }
  }

 private:
  std::vector<WeightedSum> openings(std::size_t count) {
    std::vector<WeightedSum> sums;
    while (sums.size() < count) {
      const std::size_t index = random_() % values_.size();
      sums.push_back({Weight::at(corner(index, variables_)), values_[index]});
    }
    return sums;
  }

  double prove(std::vector<WeightedSum> sums) {
    sums_ = std::move(sums);
    Transcript transcript = Transcript::of_prover(suite_, "bench");
    prove_sums(transcript, vector_.value(), sums_, security, threads_);
    proof_ = transcript.proof();
    return static_cast<double>(proof_.size());
  }

  void verify() {
    Transcript transcript = Transcript::of_verifier(suite_, "bench", proof_);
    verify_sums(transcript, vector_.value().commitment(), sums_, security);
  }

  void print(std::string_view name, double figure) const {
    std::cout << name << '@' << variables_ << ' ' << figure << '\n';
  }

  const HashSuite& suite_ = hash_suite(SuiteId::blake3);
  unsigned threads_ = available_threads();
  std::mt19937_64 random_{1};
  std::size_t variables_;
  LargeVector<Goldilocks> values_;
  std::optional<CommittedVector> vector_;
  std::vector<WeightedSum> sums_;
  Bytes proof_;
};

}  // namespace

int main() try {
  Bench(16).run(11);
  Bench usual(20);
  usual.run(11);
  usual.compare_sizes();
  Bench(24).run(3);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
