// The platform of the portable verifiers: the heap, and nothing else.
#include "bbg/base/memory.h"
#include "bbg/base/parallel.h"
#include "bbg/base/platform.h"
#include "bbg/crypto/blake3.h"

namespace bbg {
namespace {

thread_local std::uint64_t secret_of_this_proof = 0;

}  // namespace

void* allocate_large(std::size_t size) {
  return ::operator new(size);
}

void free_large(void* block, std::size_t /*size*/) noexcept {
  ::operator delete(block);
}

void run_tasks(unsigned /*threads*/, const std::vector<Task>& tasks) {
  for (const Task& task : tasks) task();
}

bool platform::has_passed(std::chrono::steady_clock::time_point /*deadline*/) {
  return true;
}

std::optional<std::string> platform::wanted_kernel() {
  return std::nullopt;
}

std::uint64_t platform::table_secret() {
  return secret_of_this_proof;
}

void platform::seed_tables(ByteView proof) {
  secret_of_this_proof = load_big_endian(Blake3().hash(proof).data());
}

}  // namespace bbg
