// The readers behind read_links, one for each family of formats.
#pragma once

#include "bbg/formats/links/link_reader.h"

namespace bbg {

/// One call of read_links.
struct LinkReading {
  const TextInput& input;
  std::optional<LinkFormat> format;  ///< Unset if only the rows can tell a table from an edge list.
  const LinkOptions& options;        ///< As the user gave them.
  SignalBuilder& links;
  Reporter& reporter;
};

void read_table_links(const LinkReading& reading);
void read_json_links(const LinkReading& reading);

}  // namespace bbg
