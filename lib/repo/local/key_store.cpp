#include "bbg/repo/local/key_store.h"

#include "bbg/base/text.h"
#include "bbg/repo/local/location.h"

namespace bbg {
namespace {

constexpr std::string_view extension = ".key";
constexpr std::string_view label = "bbg-secret-key 1 ed25519 ";
/// Leaves room for whatever white space an editor adds.
constexpr std::size_t largest_key_file = 4096;

}  // namespace

KeyStore KeyStore::of_user() {
  const std::optional<Path> config = user_folder("XDG_CONFIG_HOME", ".config");
  if (!config) fail(ErrorKind::invalid_input, "there is nowhere to keep keys; set XDG_CONFIG_HOME or HOME");
  return KeyStore(*config / "keys");
}

Path KeyStore::path_of(std::string_view name) const {
  if (!is_plain_name(name)) {
    fail(ErrorKind::invalid_input, quote(name),
         " cannot name a key; use up to 64 letters, digits and . _ - @");
  }
  return folder_ / concat(name, extension);
}

SigningKey KeyStore::get(std::string_view name) const {
  const Path path = path_of(name);
  std::optional<File> file = File::open(path);
  if (!file && name == default_key_name) {
    std::ignore = try_create(name);  // Another process may get there first, and then its key is the one.
    file = File::open(path);
  }
  if (!file) fail(ErrorKind::invalid_input, "there is no key '", name, "'; make it with: bbg key new ", name);

  Bytes bytes(largest_key_file + 1);
  bytes.resize(file->read(bytes));
  const std::string_view text = trim(as_text(bytes));
  const auto seed = text.starts_with(label) ? KeySeed::from_hex(text.substr(label.size())) : std::nullopt;
  if (!seed || bytes.size() > largest_key_file)
    fail(ErrorKind::invalid_input, path.string(), " is not a bbg key file of version 1");
  return SigningKey(*seed);
}

SigningKey KeyStore::create(std::string_view name) const {
  if (!try_create(name))
    fail(ErrorKind::invalid_input, "key '", name, "' already exists; choose another name");
  return get(name);
}

bool KeyStore::try_create(std::string_view name) const {
  const Path path = path_of(name);
  create_durable_folder(folder_);
  std::error_code kept_as_it_is;
  std::filesystem::permissions(folder_, std::filesystem::perms::owner_all, kept_as_it_is);
  KeySeed seed;
  fill_random(seed.bytes);
  return create_file_once(path, std::array{as_bytes(concat(label, seed, '\n'))}, 0600);
}

std::vector<std::string> KeyStore::names() const {
  std::vector<std::string> found;
  for (const Path file : names_in(folder_)) {
    if (file.extension() == extension && is_plain_name(file.stem().native())) found.push_back(file.stem());
  }
  return found;
}

}  // namespace bbg
