// The bytes that a query is charged for each thing that it holds. They are close to the real sizes on a
// 64-bit machine, but fixed, so that every verifier accepts and refuses the same proofs under one limit.
// Raising one could refuse a proof that a release accepted.
#pragma once

#include <cstdint>

namespace bbg::ask::bytes_of {

// Values and rows. A term's size is `term_bytes`, in dictionary.h.
inline constexpr std::uint64_t datum = 48;  ///< Without its text or its items.
inline constexpr std::uint64_t list = 24;   ///< Without its items.
inline constexpr std::uint64_t pointer = 8;
inline constexpr std::uint64_t row_list = 104;   ///< Without its rows.
inline constexpr std::uint64_t ranked_row = 8;   ///< While the result is sorted.
inline constexpr std::uint64_t tally = 64;       ///< One aggregate of one group.
inline constexpr std::uint64_t known_name = 40;  ///< A particle's entry in the dictionary.
inline constexpr std::uint64_t fact = 64;
inline constexpr std::uint64_t label = 96;

// The parts of a program.
inline constexpr std::uint64_t expression = 144;
inline constexpr std::uint64_t condition = 256;
inline constexpr std::uint64_t variable = 8;
inline constexpr std::uint64_t mention = 48;  ///< Where a variable is first named.
inline constexpr std::uint64_t path_pattern = 64;

// The graph of an algorithm, and what each algorithm keeps beside it.
inline constexpr std::uint64_t graph_node = 8;
inline constexpr std::uint64_t graph_edge = 16;
inline constexpr std::uint64_t page_rank_node = 16;
inline constexpr std::uint64_t dijkstra_node = 44;
inline constexpr std::uint64_t dijkstra_edge = 16;
inline constexpr std::uint64_t louvain_node = 64;

}  // namespace bbg::ask::bytes_of
