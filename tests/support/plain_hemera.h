// Hemera as its definition reads: one state, and an inversion in every partial round. The tests check the
// kernels against it, and the benchmark measures them beside it.
#pragma once

#include "bbg/base/bytes.h"
#include "bbg/crypto/goldilocks.h"

namespace bbg::test {

class PlainHemera {
 public:
  using State = std::array<Goldilocks, 16>;

  PlainHemera() {
    State state = absorb(as_bytes("cyber"), 0);
    std::array<Goldilocks, 144> derived;
    for (std::size_t i = 0; i < derived.size(); ++i) {
      derived.at(i) = state.at(i % 8);
      if (i % 8 == 7) permute(state);
    }
    constants = derived;
  }

  void permute(State& state) const {
    constexpr std::array<std::uint64_t, 16> diagonal{
        0xde9b91a467d6afc0, 0xc5f16b9c76a9be17, 0x0ab0fef2d540ac55, 0x3001d27009d05773,
        0xed23b1f906d3d9eb, 0x5ce73743cba97054, 0x1c3bab944af4ba24, 0x2faa105854dbafae,
        0x53ffb3ae6d421a10, 0xbcda9df8884ba396, 0xfc1273e4a31807bb, 0xc77952573d5142c0,
        0x56683339a819b85e, 0x328fcbd8f0ddc8eb, 0xb5101e303fce9cb7, 0x774487b8c40089bb};
    mix(state);
    for (std::size_t round = 0; round < 4; ++round) full_round(state, round);
    for (std::size_t round = 0; round < 16; ++round) {
      state[0] = (state[0] + constants[128 + round]).inverse();
      Goldilocks sum;
      for (const Goldilocks element : state) sum = sum + element;
      for (std::size_t i = 0; i < 16; ++i) state[i] = Goldilocks(diagonal[i]) * state[i] + sum;
    }
    for (std::size_t round = 4; round < 8; ++round) full_round(state, round);
  }

  [[nodiscard]] Bytes sponge(ByteView message, std::uint32_t domain_tag = 0) const {
    const State state = absorb(message, domain_tag);
    return to_bytes(std::as_bytes(std::span(state).first(4)));
  }

  std::array<Goldilocks, 144> constants;

 private:
  [[nodiscard]] State absorb(ByteView message, std::uint32_t domain_tag) const {
    Bytes padded = to_bytes(message);
    padded.resize((message.size() / 56 + 1) * 56);
    padded[message.size()] = std::byte{1};
    State state;
    state[11] = Goldilocks(domain_tag);
    for (std::size_t start = 0; start < padded.size(); start += 56) {
      for (std::size_t i = 0; i < 8; ++i) {
        std::uint64_t word = 0;
        std::memcpy(&word, &padded[start + 7 * i], 7);
        state[i] = state[i] + Goldilocks(word);
      }
      if (start + 56 == padded.size()) state[10] = Goldilocks(message.size());
      permute(state);
    }
    return state;
  }

  void full_round(State& state, std::size_t round) const {
    for (std::size_t i = 0; i < 16; ++i) {
      const Goldilocks base = state[i] + constants[16 * round + i];
      const Goldilocks square = base * base;
      state[i] = (square * square) * (square * base);
    }
    mix(state);
  }

  static void mix(State& state) {
    std::array<Goldilocks, 4> columns;
    for (std::size_t start = 0; start < 16; start += 4) {
      const std::array four{state[start], state[start + 1], state[start + 2], state[start + 3]};
      const Goldilocks sum = four[0] + four[1] + four[2] + four[3];
      for (std::size_t i = 0; i < 4; ++i) {
        state[start + i] = sum + four[i] + four[(i + 1) % 4] + four[(i + 1) % 4];
        columns[i] = columns[i] + state[start + i];
      }
    }
    for (std::size_t i = 0; i < 16; ++i) state[i] = state[i] + columns[i % 4];
  }
};

}  // namespace bbg::test
