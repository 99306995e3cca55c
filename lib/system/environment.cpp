#include "bbg/system/environment.h"

#include <cstdlib>

#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {

std::optional<std::string> environment_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr && *value != '\0' ? std::optional<std::string>(value) : std::nullopt;
}

std::optional<std::uint64_t> environment_number(const std::string& name, std::uint64_t least,
                                                std::uint64_t most) {
  const std::optional<std::string> text = environment_variable(name);
  if (!text) return std::nullopt;
  const std::optional<std::uint64_t> number = parse_unsigned(*text);
  if (!number || *number < least || *number > most) {
    fail(ErrorKind::invalid_input, name, " is ", quote(*text), "; set it to a number from ", least, " to ",
         most);
  }
  return number;
}

}  // namespace bbg
