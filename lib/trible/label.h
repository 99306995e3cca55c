// Labels give ids their names, and attributes their schemas. They are stored as tribles, usually in a
// commit's metadata, in the vocabulary of the Rust crate.
#pragma once

#include "bbg/trible/blob.h"
#include "bbg/trible/fact.h"
#include "bbg/trible/values/schema_id.h"

namespace bbg {

inline constexpr std::size_t max_name_size = std::size_t{1} << 20;

/// What the strings of an attribute stand for. With the datatype or language in the attribute, a value
/// is only its text, and can be looked up by it. The numbers are part of the state's format.
enum class Flavour : std::uint8_t { plain = 0, typed = 1, tagged = 2, number = 3 };

struct Label {
  std::string name;
  Id schema;  ///< Zero for an entity, or if it is not known.
  Flavour flavour = Flavour::plain;
  std::string qualifier;   ///< The datatype or the language.
  bool intrinsic = false;  ///< The id derives from the fields above, so no other label can replace them.

  /// Throws `malformed`.
  [[nodiscard]] static Label decode(ByteView value);
  void encode(ByteWriter& out) const;

  /// Combines two labels of one id. The result does not depend on their order.
  void merge(const Label& other);

  /// Whether an entity can be found again by this name.
  [[nodiscard]] bool names_entity() const { return intrinsic && schema == Id(); }
  /// Whether the values of this attribute are read as long strings, whose texts must then be at hand.
  [[nodiscard]] bool holds_long_strings() const {
    return !name.empty() && schema == schema_id::long_string_handle;
  }

  bool operator==(const Label&) const = default;
};

/// The id that derives from a name alone, as an entity's does. `name` is the handle of its text.
[[nodiscard]] Id named_id(const Handle& name);
[[nodiscard]] Id id_of(const Name& entity);

/// The tribles that state `label` about the id that derives from it. Its texts are put in `blobs`.
[[nodiscard]] std::vector<Trible> label_tribles(const Label& label, BlobBuffer& blobs);

struct LabelledId {
  Id id;
  Label label;
};

/// Appends the labels that a sorted archive states. Throws `damaged` if `blobs` lacks one of their texts.
void find_labels(std::span<const Trible> archive, BlobSource& blobs, LargeVector<LabelledId>& found);

/// Sorts by id, and merges the labels of each.
void merge_labels(LargeVector<LabelledId>& labels);

/// The label of `id`, or null if it has none. `labels` must be sorted by id.
[[nodiscard]] const Label* label_in(std::span<const LabelledId> labels, const Id& id);

}  // namespace bbg
