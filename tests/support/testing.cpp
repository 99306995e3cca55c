#include "support/testing.h"

#include "bbg/system/environment.h"

namespace bbg::test {

Bytes Random::bytes(std::size_t size) {
  Bytes result(size);
  for (std::byte& byte : result) byte = static_cast<std::byte>(engine_());
  return result;
}

const HashSuite& suite() {
  return hash_suite_named(environment_variable("BBG_TEST_HASH").value_or("blake3"));
}

SigningKey key(std::uint8_t number) {
  return SigningKey(KeySeed{{std::byte{number}}});
}

Bytes bytes_of(std::string_view text) {
  return to_bytes(as_bytes(text));
}

Bytes read_file(const Path& path) {
  return File::open_input(path).read_all().copy();
}

void write_file(const Path& path, ByteView bytes) {
  File::create(path).write(bytes);
}

std::optional<Path> shared_data(const Path& name) {
  const Path path = Path(environment_variable("BBG_TEST_DATA").value_or(BBG_DEFAULT_TEST_DATA)) / name;
  return std::filesystem::exists(path) ? std::optional(path) : std::nullopt;
}

std::string error_of(ErrorKind kind, const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), kind) << error.what();
    return error.what();
  }
  ADD_FAILURE() << "no Error was thrown";
  return "";
}

}  // namespace bbg::test
