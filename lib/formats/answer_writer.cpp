#include "bbg/formats/answer_writer.h"

#include "bbg/formats/json_writer.h"

namespace bbg {
namespace {

template <class Value>
void write_field(JsonWriter& json, std::string_view name, const Value& cell) {
  if constexpr (std::same_as<Value, Number>) {
    json.key(name).literal(cell.text);
  } else if constexpr (!std::same_as<Value, std::monostate>) {
    json.field(name, cell);
  }
}

}  // namespace

void write_answer(const Answer& answer, const std::function<void(std::string_view)>& write) {
  JsonWriter json;
  json.begin_object().field("claim", answer.claim).field("root", answer.root).field("t", answer.t);
  json.key("rows").begin_array();
  for (const Row& row : answer.rows) {
    json.begin_object();
    for (std::size_t i = 0; i < row.size(); ++i) {
      std::visit([&](const auto& cell) { write_field(json, answer.columns[i].name, cell); }, row[i]);
    }
    write(json.end_object().take());
  }
  write(json.end_array().end_object().take() + '\n');
}

}  // namespace bbg
