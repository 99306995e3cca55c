// The platform of bbg itself and of its C++ libraries: Linux, with threads, a clock and an environment.
#include <sched.h>
#include <sodium.h>
#include <sys/mman.h>

#include <atomic>
#include <cstdlib>
#include <exception>
#include <thread>

#include "bbg/base/memory.h"
#include "bbg/base/parallel.h"
#include "bbg/base/platform.h"
#include "bbg/crypto/signature.h"
#include "bbg/crypto/sodium_calls.h"

namespace bbg {
namespace {

constexpr std::size_t huge_page_size = std::size_t{2} << 20;

// AddressSanitizer guards only what comes from the heap.
#ifdef BBG_SANITIZE
constexpr std::size_t smallest_mapped_block = ~std::size_t{0};
#else
constexpr std::size_t smallest_mapped_block = huge_page_size / 4;
#endif

std::size_t whole_huge_pages(std::size_t size) {
  return (size + huge_page_size - 1) / huge_page_size * huge_page_size;
}

}  // namespace

void* allocate_large(std::size_t size) {
  if (size < smallest_mapped_block) return ::operator new(size);
  const std::size_t length = whole_huge_pages(size);
  void* block = ::mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
  ::madvise(block, length, MADV_HUGEPAGE);  // Only advice: small pages work too.
  return block;
}

void free_large(void* block, std::size_t size) noexcept {
  if (size < smallest_mapped_block) {
    ::operator delete(block);
  } else {
    ::munmap(block, whole_huge_pages(size));
  }
}

unsigned available_threads() {
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&allowed));
}

void run_tasks(unsigned threads, const std::vector<Task>& tasks) {
  std::vector<std::exception_ptr> failures(tasks.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < tasks.size(); i = next++) {
      try {
        tasks[i]();
      } catch (...) {
        failures[i] = std::current_exception();
      }
    }
  };
  {
    std::vector<std::jthread> workers;
    while (workers.size() + 1 < std::min<std::size_t>(threads, tasks.size())) workers.emplace_back(work);
    work();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void fill_random(std::span<std::byte> bytes) {
  start_sodium();
  ::randombytes_buf(bytes.data(), bytes.size());
}

bool platform::has_passed(std::chrono::steady_clock::time_point deadline) {
  return std::chrono::steady_clock::now() > deadline;
}

std::optional<std::string> platform::wanted_kernel() {
  const char* name = std::getenv("BBG_KERNEL");
  return name != nullptr && *name != '\0' ? std::optional<std::string>(name) : std::nullopt;
}

std::uint64_t platform::table_secret() {
  static const std::uint64_t secret = [] {
    std::array<std::byte, 8> bytes{};
    fill_random(bytes);
    return load_big_endian(bytes.data());
  }();
  return secret;
}

}  // namespace bbg
