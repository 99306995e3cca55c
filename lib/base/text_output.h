// Where the writers of text formats send what they write.
#pragma once

#include <functional>
#include <string_view>

namespace bbg {

/// Takes the next piece of output, which lasts only for the call.
using TextOutput = std::function<void(std::string_view)>;

}  // namespace bbg
