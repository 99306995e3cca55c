#include "bbg/names/address.h"

#include <algorithm>

#include "bbg/base/code_point.h"
#include "bbg/base/error.h"
#include "bbg/base/text.h"

namespace bbg {

Address Address::parse(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  Address address{std::string(text.substr(0, colon)),
                  std::string(colon == std::string_view::npos ? "main" : text.substr(colon + 1))};
  address.check();
  return address;
}

bool Address::is_valid_part(std::string_view text) {
  return !text.empty() && text.size() <= longest_part && is_utf8(text) &&
         std::ranges::none_of(text, [](unsigned char c) { return is_control(c); });
}

bool Address::is_valid() const {
  return is_valid_part(name) && is_valid_part(branch) && branch.find(':') == std::string::npos;
}

void Address::check() const {
  if (is_valid()) return;
  fail(ErrorKind::invalid_input, quote(text()), " is not an address; write NAME:BRANCH, each with 1 to ",
       longest_part, " bytes of UTF-8 and no control character");
}

}  // namespace bbg
