// Finds the labels of a few ids without reading all that there are.
#pragma once

#include "bbg/repo/repository.h"
#include "bbg/trible/fact_decoder.h"

namespace bbg {

/// The labels in the history of some commits. Saved states answer where they can, and the pile does the rest.
class HistoryLabels {
 public:
  /// Keeps references to `repository` and `blobs`.
  HistoryLabels(Repository& repository, BlobSource& blobs, std::vector<Handle> tips)
      : repository_(repository), blobs_(blobs), tips_(std::move(tips)) {}

  /// Null if there is none. The label lasts as long as this.
  [[nodiscard]] const Label* label_of(const Id& id);
  [[nodiscard]] LabelLookup lookup() {
    return [this](const Id& id) { return label_of(id); };
  }

 private:
  void open_states();
  [[nodiscard]] bool find_in_states(const Id& id, std::optional<Label>& label);

  Repository& repository_;
  BlobSource& blobs_;
  std::vector<Handle> tips_;

  std::optional<std::vector<IndexedState>> states_;
  bool has_all_tips_ = false;  ///< If not, `states_` also has those of the branches.
  std::map<Id, std::optional<Label>> found_;
  std::optional<LargeVector<LabelledId>> all_;
};

/// The labels in some metadata that is not yet committed, in front of those that are.
class PendingLabels {
 public:
  /// Keeps references to `metadata` and `blobs`.
  PendingLabels(std::span<const Trible> metadata, BlobSource& blobs, LabelLookup committed)
      : metadata_(metadata), blobs_(blobs), committed_(std::move(committed)) {}

  [[nodiscard]] const Label* label_of(const Id& id);
  [[nodiscard]] LabelLookup lookup() {
    return [this](const Id& id) { return label_of(id); };
  }

 private:
  std::span<const Trible> metadata_;
  BlobSource& blobs_;
  LabelLookup committed_;
  std::map<Id, std::optional<Label>> found_;
};

/// What people take for one attribute. Its ids differ with the schema and the datatype of their values.
struct AttributeName {
  std::string spelling;
  std::string language;

  [[nodiscard]] static AttributeName of(const Id& attribute, const LabelLookup& labels);
  auto operator<=>(const AttributeName&) const = default;
};

}  // namespace bbg
