#include "bbg/repo/local/key_store.h"

#include "bbg/base/text.h"
#include "bbg/repo/local/location.h"

namespace bbg {
namespace {

constexpr std::string_view extension = ".key";
constexpr std::string_view key_label = "bbg-secret-key 1 ed25519 ";
/// Leaves room for whatever white space an editor adds.
constexpr std::size_t largest_key_file = 4096;

std::string text_of_key(const KeySeed& seed) {
  return concat(key_label, seed, '\n');
}

KeySeed seed_in(std::string_view whole, std::string_view source) {
  const std::string_view text = trim(whole);
  const auto seed =
      text.starts_with(key_label) ? KeySeed::from_hex(text.substr(key_label.size())) : std::nullopt;
  if (!seed || whole.size() > largest_key_file)
    fail(ErrorKind::invalid_input, source,
         " is not a bbg key file of version 1; 'bbg key export' prints one");
  return *seed;
}

KeySeed seed_in(File file) {
  Bytes bytes(largest_key_file + 1);
  bytes.resize(file.read(bytes));
  return seed_in(as_text(bytes), file.path().string());
}

/// A key's text is easily passed in place of its name or path, which an error would then copy into a log.
void refuse_secret_as(std::string_view expected, std::string_view word) {
  if (word.find(key_label) != std::string_view::npos)
    fail(ErrorKind::invalid_input, "that is a secret key, not ", expected, "; pass such a text in BBG_KEY");
}

KeySeed seed_in_named_file(const Path& path) {
  refuse_secret_as("the path of a key file", path.native());
  return seed_in(File::open_input(path));
}

}  // namespace

SigningKey parse_key(std::string_view text, std::string_view source) {
  return SigningKey(seed_in(text, source));
}

SigningKey read_key_file(const Path& path) {
  return SigningKey(seed_in_named_file(path));
}

KeyStore KeyStore::of_user() {
  const std::optional<Path> config = user_folder("XDG_CONFIG_HOME", ".config");
  if (!config) fail(ErrorKind::invalid_input, "there is nowhere to keep keys; set XDG_CONFIG_HOME or HOME");
  return KeyStore(*config / "keys");
}

Path KeyStore::path_of(std::string_view name) const {
  refuse_secret_as("the name of one", name);
  if (!is_plain_name(name)) {
    fail(ErrorKind::invalid_input, quote(name),
         " cannot name a key; use up to 64 letters, digits and . _ - @");
  }
  return folder_ / concat(name, extension);
}

SigningKey KeyStore::get(std::string_view name) const {
  // Another process may get there first, and then its key is the one.
  if (name == default_key_name && !File::open(path_of(name))) std::ignore = try_create(name);
  return SigningKey(seed_of(name));
}

SigningKey KeyStore::create(std::string_view name) const {
  if (!try_create(name))
    fail(ErrorKind::invalid_input, "key '", name, "' already exists; choose another name");
  return get(name);
}

std::string KeyStore::export_key(std::string_view name) const {
  return text_of_key(seed_of(name));
}

SigningKey KeyStore::import_key(std::string_view name, const Path& file) const {
  const KeySeed seed = seed_in_named_file(file);
  if (!try_store(name, seed) && seed_of(name) != seed)
    fail(ErrorKind::invalid_input, "another key is already named '", name, "'; choose another name");
  return SigningKey(seed);
}

KeySeed KeyStore::seed_of(std::string_view name) const {
  std::optional<File> file = File::open(path_of(name));
  if (!file) fail(ErrorKind::invalid_input, "there is no key '", name, "'; make it with: bbg key new ", name);
  return seed_in(std::move(*file));
}

bool KeyStore::try_create(std::string_view name) const {
  KeySeed seed;
  fill_random(seed.bytes);
  return try_store(name, seed);
}

bool KeyStore::try_store(std::string_view name, const KeySeed& seed) const {
  const Path path = path_of(name);
  create_durable_folder(folder_);
  std::error_code kept_as_it_is;
  std::filesystem::permissions(folder_, std::filesystem::perms::owner_all, kept_as_it_is);
  return create_file_once(path, std::array{as_bytes(text_of_key(seed))}, 0600);
}

std::vector<std::string> KeyStore::names() const {
  std::vector<std::string> found;
  for (const Path file : names_in(folder_)) {
    if (file.extension() == extension && is_plain_name(file.stem().native())) found.push_back(file.stem());
  }
  return found;
}

}  // namespace bbg
