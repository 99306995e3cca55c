// Faults in a query are Errors of kind `invalid_input` that start with their line and column.
#pragma once

#include <span>

#include "bbg/base/error.h"

namespace bbg::ask {

/// A position in the query's text. Lines and columns count from 1, and columns count characters.
struct Place {
  std::size_t line = 1;
  std::size_t column = 1;

  template <class... Parts>
  [[noreturn]] void fail(const Parts&... parts) const {
    bbg::fail(ErrorKind::invalid_input, "query:", line, ':', column, ": ", parts...);
  }

  /// Runs `step`, and adds this place to any `invalid_input` that it throws.
  template <class Step>
  auto blame(const Step& step) const {
    try {
      return step();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::invalid_input) throw;
      fail(error.what());
    }
  }
};

/// "; did you mean 'x'?" for the one of `known` that is nearest to `name`, or no text if none is near.
[[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string_view> known);

}  // namespace bbg::ask
