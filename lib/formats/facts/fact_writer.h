// Writes facts as text that read_facts reads back.
#pragma once

#include <memory>

#include "bbg/base/json_writer.h"
#include "bbg/formats/tables/csv_writer.h"
#include "bbg/trible/fact.h"

namespace bbg {

enum class FactOutput { facts, nt, csv };

/// Writes each fact as it is added, so there is nothing to flush. A csv header is written at once.
[[nodiscard]] std::unique_ptr<FactSink> fact_writer(FactOutput format, TextOutput output,
                                                    CsvStyle style = CsvStyle::exact);

/// Writes a fact's "e", "a", "v" and any qualifier into a JSON object that the caller has opened.
void write_fact_fields(JsonWriter& json, const Fact& fact);

/// One printable line for people, without its line end.
[[nodiscard]] std::string fact_line(const Fact& fact);
/// A value as that line shows it.
[[nodiscard]] std::string term_line(const Term& term);

}  // namespace bbg
