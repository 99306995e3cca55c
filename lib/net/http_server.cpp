#include "bbg/net/http_server.h"

#include "bbg/base/error.h"
#include "bbg/system/shared_library.h"

asm(".pushsection .rodata\n"
    "bbg_module_start: .incbin \"" BBG_HTTP_MODULE
    "\"\n"
    "bbg_module_end:\n"
    ".popsection");

extern "C" [[gnu::visibility("hidden")]] const std::byte bbg_module_start[], bbg_module_end[];

namespace bbg {

std::unique_ptr<HttpServer> HttpServer::create(const HttpLimits& limits, HttpHandler& handler) {
  static const SharedLibrary module =
      SharedLibrary::from_image({bbg_module_start, bbg_module_end}, {"serving", "libcpp-httplib0.11"});
  decltype(&bbg_new_http_server) new_server = nullptr;
  module.find(new_server, "bbg_new_http_server");
  std::unique_ptr<HttpServer> server(new_server(&limits, &handler));
  if (!server) fail(ErrorKind::io, "there are no resources left to start a server");
  return server;
}

}  // namespace bbg
