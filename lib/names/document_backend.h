// Records as ns@v2 documents, in a folder or in a bucket.
#pragma once

#include "bbg/names/backend.h"
#include "bbg/net/documents.h"

namespace bbg {

class DocumentBackend final : public NameBackend {
 public:
  explicit DocumentBackend(const Path& folder) : documents_(std::make_unique<FolderDocuments>(folder)) {}
  explicit DocumentBackend(std::shared_ptr<S3Bucket> bucket)
      : documents_(std::make_unique<BucketDocuments>(std::move(bucket))), is_metered_(true) {}

  [[nodiscard]] std::optional<StoredRecord> read(const Address& address) override;
  [[nodiscard]] std::vector<StoredRecord> read_all(std::optional<Kind> kind) override;
  [[nodiscard]] bool insert(const Meta& meta) override;
  [[nodiscard]] bool swap_meta(const Meta& expected, const Meta& next) override;
  [[nodiscard]] bool swap_slot(const Meta& meta, Concern concern, const Slot& expected,
                               const Slot& next) override;
  [[nodiscard]] bool is_metered() const override { return is_metered_; }

 private:
  struct Loaded {
    Document main;
    std::optional<Document> index;
    StoredRecord record;
  };

  [[nodiscard]] std::optional<Loaded> load(const std::string& main_key);
  /// What was just read, if it is for `address`. Should that be out of date, the write will fail.
  [[nodiscard]] std::optional<Loaded> take_loaded(const Address& address);

  std::unique_ptr<DocumentStore> documents_;
  bool is_metered_ = false;
  std::optional<Loaded> last_read_;
};

}  // namespace bbg
