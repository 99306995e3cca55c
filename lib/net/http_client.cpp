#include "bbg/net/http_client.h"

#include <curl/curl.h>

#include <algorithm>

#include "bbg/base/error.h"
#include "bbg/base/text.h"
#include "bbg/system/environment.h"
#include "bbg/system/shared_library.h"

namespace bbg {
namespace {

using namespace std::chrono_literals;

constexpr std::uint64_t default_timeout = 30;
constexpr std::uint64_t default_retries = 8;
constexpr unsigned most_time_outs = 2;
constexpr std::uint64_t longest_retry_after = 30;
constexpr std::size_t header_limit = std::size_t{64} << 10;
/// In bytes a second. A server that drips its reply counts as silent.
constexpr long slowest_speed = 256;

class Curl {
 public:
  static const Curl& get() {
    static const Curl curl;
    return curl;
  }

  decltype(&::curl_easy_init) new_session;
  decltype(&::curl_easy_cleanup) free_session;
  decltype(&::curl_easy_reset) reset;
  decltype(&::curl_easy_setopt) set_option;
  decltype(&::curl_easy_getinfo) get_info;
  decltype(&::curl_easy_perform) perform;
  decltype(&::curl_easy_strerror) describe;
  decltype(&::curl_slist_append) append;
  decltype(&::curl_slist_free_all) free_list;

 private:
  Curl() {
    const SharedLibrary library("libcurl.so.4", {"the network", "libcurl4"});
    library.find(new_session, "curl_easy_init");
    library.find(free_session, "curl_easy_cleanup");
    library.find(reset, "curl_easy_reset");
    library.find(set_option, "curl_easy_setopt");
    library.find(get_info, "curl_easy_getinfo");
    library.find(perform, "curl_easy_perform");
    library.find(describe, "curl_easy_strerror");
    library.find(append, "curl_slist_append");
    library.find(free_list, "curl_slist_free_all");
    decltype(&::curl_global_init) start = nullptr;
    library.find(start, "curl_global_init");
    if (start(CURL_GLOBAL_DEFAULT) != CURLE_OK) fail(ErrorKind::io, "cannot start libcurl");
  }
};

/// Bytes as libcurl hands them over, up to a limit.
struct Sink {
  std::uint64_t limit;
  std::string bytes;
  bool overflowed = false;

  static std::size_t take(char* data, std::size_t /*one*/, std::size_t size, void* self) noexcept {
    Sink& sink = *static_cast<Sink*>(self);
    try {
      sink.overflowed = size > sink.limit - sink.bytes.size();
      if (!sink.overflowed) sink.bytes.append(data, size);
    } catch (const std::bad_alloc&) {
      sink.overflowed = true;
    }
    return sink.overflowed ? 0 : size;
  }
};

using HeaderList = std::unique_ptr<curl_slist, decltype(Curl::free_list)>;

HeaderList list_of(const Fields& headers) {
  const Curl& curl = Curl::get();
  // An empty value drops one of libcurl's own. "Expect" would cost a round trip.
  HeaderList list(curl.append(curl.append(nullptr, "Expect:"), "Accept:"), curl.free_list);
  for (const auto& [name, value] : headers) {
    if (value.find_first_of("\r\n") != std::string::npos)
      fail(ErrorKind::invalid_input, "the value for the header ", name, " has a line end in it");
    if (!list || curl.append(list.get(), concat(name, ": ", value).c_str()) == nullptr)
      throw std::bad_alloc();
  }
  return list;
}

Fields headers_in(std::string_view text) {
  Fields headers;
  for (const std::string_view line : lines_of(text)) {
    if (const std::size_t colon = line.find(':'); colon != std::string_view::npos)
      headers.add(ascii_lower(line.substr(0, colon)), trim(line.substr(colon + 1)));
  }
  return headers;
}

bool may_pass(CURLcode code) {
  constexpr std::array passing{CURLE_COULDNT_CONNECT, CURLE_OPERATION_TIMEDOUT, CURLE_PARTIAL_FILE,
                               CURLE_GOT_NOTHING,     CURLE_SEND_ERROR,         CURLE_RECV_ERROR,
                               CURLE_HTTP2,           CURLE_HTTP2_STREAM,       CURLE_COULDNT_RESOLVE_HOST,
                               CURLE_SEND_FAIL_REWIND};
  return std::ranges::find(passing, code) != passing.end();
}

void configure(CURL* session, const HttpRequest& request) {
  const auto set = [session](CURLoption option, auto value) {
    if (const CURLcode code = Curl::get().set_option(session, option, value); code != CURLE_OK)
      fail(ErrorKind::io, "libcurl refuses a setting: ", Curl::get().describe(code));
  };
  const auto timeout =
      static_cast<long>(environment_number("BBG_TIMEOUT", 1, 86'400).value_or(default_timeout));
  set(CURLOPT_URL, request.url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_PATH_AS_IS, 1L);
  set(CURLOPT_CONNECTTIMEOUT, timeout);
  set(CURLOPT_LOW_SPEED_TIME, timeout + request.extra_time.count());
  set(CURLOPT_LOW_SPEED_LIMIT, slowest_speed);
  if (Url::parse(request.url).is_loopback()) set(CURLOPT_PROXY, "");
  for (const char* variable : {"SSL_CERT_FILE", "AWS_CA_BUNDLE"}) {
    if (const std::optional<std::string> file = environment_variable(variable))
      set(CURLOPT_CAINFO, file->c_str());
  }
  if (request.method == "HEAD") {
    set(CURLOPT_NOBODY, 1L);
  } else if (request.method != "GET") {
    set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body.size()));
    set(CURLOPT_POSTFIELDS, request.body.empty() ? "" : as_text(request.body).data());
    set(CURLOPT_CUSTOMREQUEST, request.method.c_str());
  }
}

}  // namespace

bool HttpReply::is_transient() const {
  return status == 0 || status == 408 || status == 429 || status == 500 || (status >= 502 && status <= 504);
}

std::string HttpReply::summary() const {
  return status == 0 ? fault : concat("status ", status);
}

Retries::Retries()
    : backoff_(static_cast<unsigned>(environment_number("BBG_RETRIES", 0, 1000).value_or(default_retries)),
               25ms, 4s) {}

bool Retries::again(const HttpReply& reply) {
  if (!reply.is_transient() || (reply.timed_out && ++time_outs_ > most_time_outs)) return false;
  const std::uint64_t asked = parse_unsigned(reply.headers.find("retry-after").value_or("")).value_or(0);
  return backoff_.wait(std::chrono::seconds(std::min(asked, longest_retry_after)));
}

HttpReply HttpClient::send_once(const HttpRequest& request) {
  const Curl& curl = Curl::get();
  if (!session_) session_ = {curl.new_session(), curl.free_session};
  if (!session_) throw std::bad_alloc();
  CURL* session = session_.get();
  configure(session, request);

  const HeaderList list = list_of(request.headers);
  Sink headers{header_limit};
  Sink body{request.reply_limit};
  curl.set_option(session, CURLOPT_HTTPHEADER, list.get());
  curl.set_option(session, CURLOPT_HEADERFUNCTION, &Sink::take);
  curl.set_option(session, CURLOPT_HEADERDATA, &headers);
  curl.set_option(session, CURLOPT_WRITEFUNCTION, &Sink::take);
  curl.set_option(session, CURLOPT_WRITEDATA, &body);
  const CURLcode code = curl.perform(session);
  long status = 0;
  curl.get_info(session, CURLINFO_RESPONSE_CODE, &status);
  curl.reset(session);

  if (code == CURLE_OK) return {status, headers_in(headers.bytes), std::move(body.bytes)};
  if (may_pass(code)) return {.fault = curl.describe(code), .timed_out = code == CURLE_OPERATION_TIMEDOUT};
  fail(ErrorKind::io, Url::parse(request.url).base(), ": ",
       headers.overflowed || body.overflowed ? "the reply is larger than it may be" : curl.describe(code));
}

HttpReply HttpClient::send(const HttpRequest& request) {
  for (Retries retries;;) {
    HttpReply reply = send_once(request);
    if (!retries.again(reply)) return reply;
  }
}

}  // namespace bbg
