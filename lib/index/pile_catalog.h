// Keeps a pile's catalog in a folder of runs, so that opening the pile reads only its newest records.
#pragma once

#include "bbg/index/run_folder.h"
#include "bbg/pile/pile.h"

namespace bbg {

/// Null if there is no usable one.
[[nodiscard]] std::shared_ptr<pile::Catalog> load_catalog(const RunFolder& folder);

/// Brings the catalog up to date if enough has been appended to be worth it. Never waits, and gives up
/// quietly: a pile without a catalog is only slower to open.
void update_catalog(const RunFolder& folder, pile::Pile& pile);

}  // namespace bbg
