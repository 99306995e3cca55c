// A record as the two JSON-LD documents of the ns@v2 layout. What Fluree's vocabulary has no word for goes
// under "bbg:", and keys that bbg does not know are kept. The readers throw `malformed`.
#pragma once

#include "bbg/names/backend.h"

namespace bbg::json_ld {

inline constexpr std::string_view folder = "ns@v2";

/// ns@v2/NAME/BRANCH.json holds all but the index, which is in ns@v2/NAME/BRANCH.index.json.
[[nodiscard]] std::string main_key(const Address& address);
[[nodiscard]] std::string index_key(const Address& address);
[[nodiscard]] bool is_main_key(std::string_view key);

/// `index` is null if there is no such document.
[[nodiscard]] StoredRecord read(const Json& main, const Json& index);

void write_meta(Json& main, const Meta& meta);
/// `document` is the one that holds `concern`, or null for a new index document.
void write_slot(Json& document, Kind kind, Concern concern, const Slot& slot);

}  // namespace bbg::json_ld
