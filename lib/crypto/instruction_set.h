// Which vector unit the hash kernels run on. Every choice gives the same digests.
#pragma once

#include <string_view>
#include <vector>

namespace bbg {

enum class InstructionSet { portable, avx2, avx512 };

[[nodiscard]] std::string_view name_of(InstructionSet set);

/// Those that this processor runs, narrowest first.
[[nodiscard]] std::vector<InstructionSet> supported_instruction_sets();

/// The one named by the environment variable BBG_KERNEL, or else the widest supported.
[[nodiscard]] InstructionSet preferred_instruction_set();

}  // namespace bbg
