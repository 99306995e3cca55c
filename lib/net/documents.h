// JSON objects by key, each replaced only by compare-and-set. One thread uses a store at a time.
#pragma once

#include "bbg/net/s3_bucket.h"
#include "bbg/system/file.h"
#include "bbg/text/json_value.h"

namespace bbg {

struct Document {
  Json body;
  std::string version;  ///< Means something only to the store.
  std::string stamps;   ///< Of its latest writes, where the store keeps them.
};

class DocumentStore {
 public:
  virtual ~DocumentStore() = default;

  /// For messages.
  [[nodiscard]] virtual std::string place_of(std::string_view key) const = 0;

  /// Throws `io`, also if it is not JSON or has more than 16 MiB.
  [[nodiscard]] virtual std::optional<Document> read(const std::string& key) = 0;

  /// Durably stores `body` if the document is still as `seen`, or still absent.
  [[nodiscard]] virtual bool replace(const std::string& key, const std::optional<Document>& seen,
                                     Json body) = 0;

  /// The keys of the form FOLDER/GROUP/NAME, and perhaps others below `folder`.
  [[nodiscard]] virtual std::vector<std::string> list(const std::string& folder) = 0;
};

/// Files, which are replaced by renaming while their folder is locked.
class FolderDocuments final : public DocumentStore {
 public:
  explicit FolderDocuments(Path top) : top_(std::move(top)) {}

  [[nodiscard]] std::string place_of(std::string_view key) const override { return top_ / key; }
  [[nodiscard]] std::optional<Document> read(const std::string& key) override;
  [[nodiscard]] bool replace(const std::string& key, const std::optional<Document>& seen, Json body) override;
  [[nodiscard]] std::vector<std::string> list(const std::string& folder) override;

 private:
  Path top_;
};

/// Objects, which are replaced by conditional PUT.
class BucketDocuments final : public DocumentStore {
 public:
  explicit BucketDocuments(std::shared_ptr<S3Bucket> bucket) : bucket_(std::move(bucket)) {}

  [[nodiscard]] std::string place_of(std::string_view key) const override { return bucket_->url_of(key); }
  [[nodiscard]] std::optional<Document> read(const std::string& key) override;
  [[nodiscard]] bool replace(const std::string& key, const std::optional<Document>& seen, Json body) override;
  [[nodiscard]] std::vector<std::string> list(const std::string& folder) override {
    return bucket_->list(folder + '/');
  }

 private:
  std::shared_ptr<S3Bucket> bucket_;
};

}  // namespace bbg
