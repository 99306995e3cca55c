// The C interface over the core. The shared library and the WebAssembly are both built from this file.
#include "verify.h"

#include <algorithm>
#include <cfenv>
#include <cstdlib>
#include <cstring>
#include <map>
#include <utility>

#include "bbg/base/platform.h"
#include "bbg/base/text.h"
#include "bbg/proof/answer_json.h"
#include "bbg/proof/verify_options.h"

namespace bbg {
namespace {

constexpr std::array<std::string_view, 9> option_names{"root",  "trust",     "repo",       "branch",  "tag",
                                                       "min-t", "max-steps", "max-memory", "security"};

/// A string on the C heap. It grows in place, so that a large answer is not held twice.
class CString {
 public:
  CString() = default;
  CString(const CString&) = delete;
  CString& operator=(const CString&) = delete;
  ~CString() { std::free(text_); }

  void append(std::string_view more) {
    if (more.size() >= SIZE_MAX / 2 - size_) throw std::bad_alloc();
    if (size_ + more.size() >= capacity_) reserve(std::max(size_ + more.size() + 1, size_ + size_ / 2));
    size_ += more.copy(text_ + size_, more.size());
    text_[size_] = '\0';
  }

  [[nodiscard]] char* release() { return std::exchange(text_, nullptr); }

 private:
  void reserve(std::size_t capacity) {
    void* const grown = std::realloc(text_, capacity);
    if (grown == nullptr) throw std::bad_alloc();
    text_ = static_cast<char*>(grown);
    capacity_ = capacity;
  }

  char* text_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// The host may round another way, trap on division by zero, or flush tiny floats to zero as -ffast-math
/// does. Any of those would change a query's rows, so the defaults hold while this lives.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() {
    std::fegetenv(&hosts_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;
  ~DefaultFloatingPoint() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_{};
};

NamedOptions read_options(const char* const* options) {
  std::map<std::string_view, std::string> values;
  for (; options != nullptr && *options != nullptr; ++options) {
    const std::string_view option = *options;
    const std::size_t equals = option.find('=');
    const std::string_view name = option.substr(0, equals);
    if (equals == std::string_view::npos)
      fail(ErrorKind::invalid_input, "an option is written name=value, not ", quote(option));
    if (std::ranges::find(option_names, name) == option_names.end())
      fail(ErrorKind::invalid_input, quote(name), " is not an option; use ", join(option_names, ", "));
    if (!values.emplace(name, option.substr(equals + 1)).second)
      fail(ErrorKind::invalid_input, name, " is given twice");
  }
  return {"", [values = std::move(values)](std::string_view name) {
            const auto found = values.find(name);
            return found == values.end() ? std::nullopt : std::optional(found->second);
          }};
}

std::optional<Claim> read_claim(const char* const* words, const std::size_t* sizes, std::size_t count) {
  if (count == 0) return std::nullopt;
  std::vector<std::string> copies;
  for (std::size_t i = 0; i < count; ++i) {
    if (words == nullptr || words[i] == nullptr)
      fail(ErrorKind::invalid_input, "a word of the claim is NULL");
    copies.emplace_back(words[i], sizes == nullptr ? std::strlen(words[i]) : sizes[i]);
  }
  Claim claim = Claim::parse(std::move(copies));
  expect_no_repository_needed(claim);
  return claim;
}

int report(int status, const char* reason, char** result) noexcept {
  if (result == nullptr) return status;
  const std::size_t size = std::strlen(reason) + 1;
  *result = static_cast<char*>(std::malloc(size));
  if (*result == nullptr) return BBG_FAILED;
  std::memcpy(*result, reason, size);
  return status;
}

int check_and_report(ByteView proof, const std::optional<Claim>& claim, const NamedOptions& named,
                     char** result) {
  const Anchor anchor = named.anchor();
  const ClaimOptions options = named.claim_options();
  platform::seed_tables(proof);
  const Verdict verdict =
      claim ? verify(anchor, *claim, proof, options) : verify_any_claim(anchor, proof, options);
  if (!verdict.answer) return report(BBG_REFUSED, printable(verdict.reason).c_str(), result);
  if (result != nullptr) {
    CString json;
    write_answer(*verdict.answer, [&](std::string_view piece) { json.append(piece); });
    *result = json.release();
  }
  return BBG_VERIFIED;
}

}  // namespace
}  // namespace bbg

int bbg_verify(const void* proof, size_t proof_size, const char* const* claim_words, const size_t* word_sizes,
               size_t word_count, const char* const* options, char** result) {
  using namespace bbg;
  const DefaultFloatingPoint floating_point;
  try {
    if (proof == nullptr && proof_size > 0) fail(ErrorKind::invalid_input, "the proof is NULL");
    const NamedOptions named = read_options(options);
    return check_and_report({static_cast<const std::byte*>(proof), proof_size},
                            read_claim(claim_words, word_sizes, word_count), named, result);
  } catch (const Error& error) {
    return report(error.blames_request() ? BBG_BAD_USAGE : BBG_FAILED, error.what(), result);
  } catch (const std::bad_alloc&) {
    return report(BBG_FAILED, "out of memory", result);
  } catch (const std::exception& error) {
    return report(BBG_FAILED, error.what(), result);
  }
}

void bbg_verify_free(char* result) {
  std::free(result);
}

const char* bbg_verify_version() {
  return BBG_VERSION;
}
