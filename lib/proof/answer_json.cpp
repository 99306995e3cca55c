#include "bbg/proof/answer_json.h"

namespace bbg {
namespace {

template <class Value>
void write_field(JsonWriter& json, std::string_view name, const Value& cell) {
  if constexpr (std::same_as<Value, Number> || std::same_as<Value, JsonText>) {
    json.key(name).literal(cell.text);
  } else if constexpr (!std::same_as<Value, std::monostate>) {
    json.field(name, cell);
  }
}

}  // namespace

void write_cells(JsonWriter& json, const Rows& table, const Row& row) {
  for (std::size_t i = 0; i < row.size(); ++i)
    std::visit([&](const auto& cell) { write_field(json, table.columns[i].name, cell); }, row[i]);
}

void write_answer(const Answer& answer, const TextOutput& output) {
  JsonWriter json;
  json.begin_object().field("claim", answer.claim).field("root", answer.root).field("t", answer.t);
  if (answer.covers) json.field("covers", *answer.covers);
  if (!answer.unchecked.empty()) json.field("unchecked", answer.unchecked);
  json.key("rows").begin_array();
  for (const Row& row : answer.rows) {
    write_cells(json.begin_object(), answer, row);
    output(json.end_object().take());
  }
  output(json.end_array().end_object().take() + '\n');
}

std::string to_json(const Answer& answer) {
  std::string json;
  write_answer(answer, [&](std::string_view piece) { json += piece; });
  return json;
}

}  // namespace bbg
