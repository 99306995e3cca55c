#include "bbg/system/shared_library.h"

#include <dlfcn.h>
#include <sys/mman.h>

#include <cerrno>

#include "bbg/system/file.h"

namespace bbg {

SharedLibrary::SharedLibrary(const std::string& file, Need need)
    : need_(need), library_(checked(::dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL))) {}

SharedLibrary SharedLibrary::from_image(ByteView image, Need need) {
  // The loader knows a library by its path, so the descriptor is never closed and its number never reused.
  const int descriptor = ::memfd_create("bbg-module", MFD_CLOEXEC);
  if (descriptor < 0)
    fail(ErrorKind::io, "cannot prepare ", need.purpose, ": ", std::generic_category().message(errno));
  const std::string path = concat("/proc/self/fd/", descriptor);
  File::create(path).write(image);
  return {path, need};
}

void* SharedLibrary::address_of(const char* name) const {
  return checked(::dlsym(library_, name));
}

void* SharedLibrary::checked(void* address) const {
  if (address != nullptr) return address;
  fail(ErrorKind::io, need_.purpose, " needs a library (", ::dlerror(), "); install ", need_.package);
}

}  // namespace bbg
