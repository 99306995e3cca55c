// Loads shared libraries at run time. Every linked library slows the start of every command, so those that
// few commands need are loaded on first use.
#pragma once

#include "bbg/base/bytes.h"

namespace bbg {

/// A loaded library, which stays loaded until the process ends. Failures are Errors of kind `io`.
class SharedLibrary {
 public:
  /// A failure tells the user that `purpose` needs a library, and to install `package`.
  struct Need {
    std::string_view purpose;
    std::string_view package;
  };

  SharedLibrary(const std::string& file, Need need);

  /// Loads a library that the program carries inside itself.
  [[nodiscard]] static SharedLibrary from_image(ByteView image, Need need);

  template <class Function>
  void find(Function*& function, const char* name) const {
    function = reinterpret_cast<Function*>(address_of(name));
  }

 private:
  [[nodiscard]] void* address_of(const char* name) const;
  [[nodiscard]] void* checked(void* address) const;

  Need need_;
  void* library_;
};

}  // namespace bbg
