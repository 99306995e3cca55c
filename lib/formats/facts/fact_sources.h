// The readers behind read_facts, one for each family of formats.
#pragma once

#include "bbg/formats/facts/fact_reader.h"

namespace bbg {

/// One call of read_facts, with its format settled.
struct FactReading {
  const TextInput& input;
  FactFormat format;
  const FactOptions& options;  ///< As the user gave them.
  FactSink& sink;
  Reporter& reporter;
};

void read_table_facts(const FactReading& reading);
void read_json_facts(const FactReading& reading);
void read_rdf_facts(const FactReading& reading);

}  // namespace bbg
