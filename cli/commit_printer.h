// One commit, for `log` and `show`.
#pragma once

#include "context.h"

namespace bbg::cli {

void write_commit_fields(JsonWriter& json, BlobSource& blobs, const Commit& commit);

/// Its hash, parents, root, author, date and message, and a blank line.
void print_commit(Console& console, BlobSource& blobs, const Commit& commit);

}  // namespace bbg::cli
