#include "bbg/crypto/instruction_set.h"

#include <array>

#include "bbg/base/error.h"
#include "bbg/base/platform.h"
#include "bbg/base/text.h"

namespace bbg {
namespace {

InstructionSet choose_instruction_set() {
  const std::vector<InstructionSet> supported = supported_instruction_sets();
  const std::optional<std::string> wanted = platform::wanted_kernel();
  if (!wanted) return supported.back();
  std::vector<std::string_view> names;
  for (const InstructionSet set : supported) {
    if (name_of(set) == *wanted) return set;
    names.push_back(name_of(set));
  }
  fail(ErrorKind::invalid_input, "BBG_KERNEL is ", quote(*wanted), ", but this processor runs only ",
       join(names, ", "));
}

}  // namespace

std::string_view name_of(InstructionSet set) {
  constexpr std::array<std::string_view, 3> names{"portable", "avx2", "avx512"};
  return names.at(static_cast<std::size_t>(set));
}

std::vector<InstructionSet> supported_instruction_sets() {
  std::vector<InstructionSet> sets{InstructionSet::portable};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) sets.push_back(InstructionSet::avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw")) {
    sets.push_back(InstructionSet::avx512);
  }
#endif
  return sets;
}

InstructionSet preferred_instruction_set() {
  static const InstructionSet preferred = choose_instruction_set();
  return preferred;
}

}  // namespace bbg
