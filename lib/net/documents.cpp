#include "bbg/net/documents.h"

namespace bbg {
namespace {

constexpr std::uint64_t largest_document = std::uint64_t{16} << 20;
constexpr std::string_view stamps_key = "bbg:writes";

Document parse(std::string_view text, const std::string& place, std::string version) {
  return blame_malformed(ErrorKind::io, concat("cannot read ", place), [&] {
    // An editor may have added a byte-order mark.
    constexpr std::string_view mark = "\xef\xbb\xbf";
    Document document{Json::parse(text.substr(text.starts_with(mark) ? mark.size() : 0)), std::move(version)};
    document.stamps = document.body.find_string(stamps_key).value_or("");
    document.body.erase(stamps_key);
    return document;
  });
}

std::optional<std::string> text_in(const Path& path) {
  std::optional<File> file = File::open(path);
  if (!file) return std::nullopt;
  if (file->size().value_or(UINT64_MAX) > largest_document)
    fail(ErrorKind::io, path.string(), " is not a regular file of at most ", largest_document, " bytes");
  return std::string(as_text(file->read_all().view()));
}

std::optional<std::string> version_of(const std::optional<Document>& document) {
  return document ? std::optional(document->version) : std::nullopt;
}

}  // namespace

std::optional<Document> FolderDocuments::read(const std::string& key) {
  const std::optional<std::string> text = text_in(top_ / key);
  return text ? std::optional(parse(*text, place_of(key), *text)) : std::nullopt;
}

bool FolderDocuments::replace(const std::string& key, const std::optional<Document>& seen, Json body) {
  const Path path = top_ / key;
  create_durable_folder(path.parent_path());
  std::optional<File> folder = File::open(path.parent_path());
  if (!folder) fail(ErrorKind::io, path.parent_path().string(), " was removed meanwhile");
  folder->lock();
  if (text_in(path) != version_of(seen)) return false;
  replace_file_durably(path, as_bytes(body.text() + '\n'));
  return true;
}

std::vector<std::string> FolderDocuments::list(const std::string& folder) {
  std::vector<std::string> keys;
  std::error_code gone;
  for (const std::string& group : names_in(top_ / folder)) {
    if (!std::filesystem::is_directory(top_ / folder / group, gone)) continue;
    for (const std::string& name : names_in(top_ / folder / group)) {
      std::string key = concat(folder, '/', group, '/', name);
      if (!std::filesystem::is_directory(top_ / key, gone)) keys.push_back(std::move(key));
    }
  }
  return keys;
}

std::optional<Document> BucketDocuments::read(const std::string& key) {
  const std::optional<S3Bucket::Object> object = bucket_->get(key, largest_document);
  return object ? std::optional(parse(object->bytes, place_of(key), object->etag)) : std::nullopt;
}

bool BucketDocuments::replace(const std::string& key, const std::optional<Document>& seen, Json body) {
  const auto write = [&](const std::string& stamps) {
    return bucket_->put_if(key, as_bytes(body.set(stamps_key, stamps).text()), version_of(seen));
  };
  return write_once(place_of(key), seen ? seen->stamps : "", write,
                    [&] { return read(key).value_or(Document()).stamps; });
}

}  // namespace bbg
