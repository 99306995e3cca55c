// Reads environment variables. An empty one counts as unset.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace bbg {

/// The variable's value, or nullopt if it is unset or empty.
[[nodiscard]] std::optional<std::string> environment_variable(const std::string& name);

/// The variable as a number, or nullopt if it is unset. Throws `invalid_input` if it is anything but a whole
/// number from `least` to `most`.
[[nodiscard]] std::optional<std::uint64_t> environment_number(const std::string& name, std::uint64_t least,
                                                              std::uint64_t most);

}  // namespace bbg
