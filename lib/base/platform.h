// All that the core (the code that checks proofs) asks of the machine that it runs on. None of it can change
// an answer.
//
// A program links one implementation. lib/platform/hosted.cpp uses the operating system, and
// lib/platform/bare.cpp uses nothing, which is what the portable verifiers take. Besides the functions below,
// each defines `allocate_large` and `free_large` of memory.h, and `run_tasks(threads, tasks)` of parallel.h.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "bbg/base/bytes.h"

namespace bbg::platform {

/// Whether a query's time is up. Without a clock it always is, so a deadline is never ignored.
[[nodiscard]] bool has_passed(std::chrono::steady_clock::time_point deadline);

/// The hash kernel that the user asked for by name, if any.
[[nodiscard]] std::optional<std::string> wanted_kernel();

/// Seeds the hash tables in memory, so that a stranger cannot choose keys that collide.
[[nodiscard]] std::uint64_t table_secret();

/// Only on the bare platform, which has no source of randomness: derives this thread's `table_secret` from
/// the proof that it is about to check. Its sender cannot know the secret before choosing the keys.
void seed_tables(ByteView proof);

}  // namespace bbg::platform
