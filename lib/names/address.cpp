#include "bbg/names/address.h"

#include <algorithm>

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

bool Address::is_valid() const {
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; };
  const auto fits = [&](const std::string& part) {
    return !part.empty() && part.size() <= longest_part && is_utf8(part) &&
           std::ranges::none_of(part, is_control);
  };
  return fits(name) && fits(branch) && branch.find(':') == std::string::npos;
}

void Address::check() const {
  if (is_valid()) return;
  fail(ErrorKind::invalid_input, quote(text()), " is not an address; write NAME:BRANCH, each with 1 to ",
       longest_part, " bytes of UTF-8 and no control character");
}

}  // namespace bbg
