#include "bbg/repo/local/settings.h"

#include "bbg/base/text.h"

namespace bbg {
namespace {

/// The most bytes in a setting's file, counting the line end.
constexpr std::uint64_t largest_setting = std::uint64_t{64} << 10;

Path remote_file(std::string_view name) {
  if (!is_plain_name(name) || name.ends_with(".tmp")) {
    fail(ErrorKind::invalid_input, quote(name),
         " cannot name a remote; use up to 64 letters, digits and . _ - @");
  }
  return Path("remotes") / name;
}

}  // namespace

std::vector<std::string> Settings::remotes() const {
  return list("remotes");
}

std::string Settings::url_of(std::string_view remote) const {
  const std::optional<std::string> url = read(remote_file(remote));
  if (!url)
    fail(ErrorKind::invalid_input, "there is no remote '", remote, "'; add it with: bbg remote add ", remote,
         " URL");
  return *url;
}

void Settings::add_remote(std::string_view name, std::string_view url) {
  if (read(remote_file(name)))
    fail(ErrorKind::invalid_input, "remote '", name, "' already exists; remove it first");
  write(remote_file(name), url);
}

void Settings::remove_remote(std::string_view name) {
  if (!remove(remote_file(name))) fail(ErrorKind::invalid_input, "there is no remote '", name, '\'');
}

std::set<PublicKey> Settings::allowed_signers() const {
  std::set<PublicKey> keys;
  for (const std::string& name : list("signers")) {
    const std::optional<PublicKey> key = PublicKey::from_hex(name);
    // Skipping it could leave the list empty, which allows everyone.
    if (!key)
      fail(ErrorKind::invalid_input, "signers/", printable(name),
           " is not named by a public key; remove that file");
    keys.insert(*key);
  }
  return keys;
}

std::optional<std::string> Settings::read(const Path& name) const {
  if (!folder_) return memory_.contains(name) ? std::optional(memory_.at(name)) : std::nullopt;
  std::optional<File> file = File::open(*folder_ / name);
  if (!file) return std::nullopt;
  if (file->size().value_or(UINT64_MAX) > largest_setting)
    fail(ErrorKind::invalid_input, file->path().string(), " is not a regular file of at most ",
         largest_setting, " bytes; remove it");
  std::string text(as_text(file->read_all().view()));
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

std::vector<std::string> Settings::list(const Path& group) const {
  std::vector<std::string> names = folder_ ? names_in(*folder_ / group) : std::vector<std::string>();
  std::erase_if(names, [](const std::string& name) { return name.ends_with(".tmp"); });
  for (const auto& [name, text] : memory_) {
    if (name.parent_path() == group) names.push_back(name.filename());
  }
  return names;
}

void Settings::write(const Path& name, std::string_view text) {
  if (text.size() >= largest_setting)
    fail(ErrorKind::invalid_input, quote(text), " is too long for a setting; it must have fewer than ",
         largest_setting, " bytes");
  if (!folder_) {
    memory_[name] = text;
    return;
  }
  create_durable_folder((*folder_ / name).parent_path());
  replace_file_durably(*folder_ / name, as_bytes(concat(text, '\n')));
}

bool Settings::remove(const Path& name) {
  return folder_ ? remove_file(*folder_ / name) : memory_.erase(name) > 0;
}

}  // namespace bbg
