// Records in DynamoDB: one item for the meta and one for each concern, so that their writers never contend.
#pragma once

#include "bbg/names/backend.h"
#include "bbg/net/dynamo_table.h"

namespace bbg {

class DynamoBackend final : public NameBackend {
 public:
  /// The table is created with the first record. `page_size` is in items.
  explicit DynamoBackend(DynamoTable table, unsigned page_size = 1000)
      : table_(std::move(table)), page_size_(page_size) {}

  [[nodiscard]] std::optional<StoredRecord> read(const Address& address) override;
  [[nodiscard]] std::vector<StoredRecord> read_all(std::optional<Kind> kind) override;
  [[nodiscard]] bool insert(const Meta& meta) override;
  [[nodiscard]] bool swap_meta(const Meta& expected, const Meta& next) override;
  [[nodiscard]] bool swap_slot(const Meta& meta, Concern concern, const Slot& expected,
                               const Slot& next) override;
  [[nodiscard]] bool is_metered() const override { return true; }

 private:
  template <class Work>
  auto blaming_table(const Work& work);
  [[nodiscard]] std::vector<Json> items_where(std::string_view key, std::string_view value, Json request);
  /// Null if there is none.
  [[nodiscard]] Json get(const Json& key);
  /// Writes `fields` over the item `seen`, which is null if there was none, unless that has changed.
  [[nodiscard]] bool replace(const Json& key, const Json& seen, const Json& fields,
                             std::string_view watermark_key);

  DynamoTable table_;
  unsigned page_size_;
};

}  // namespace bbg
