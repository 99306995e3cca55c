#include "bbg/shares/listed_file.h"

#include <algorithm>

namespace bbg {

std::optional<ListedFile> ListedFile::in(const Answer& answer, const HashSuite& suite) {
  if (answer.rows.empty()) return std::nullopt;
  const auto cell = [&](std::string_view name) -> const Cell& {
    const auto column = std::ranges::find(answer.columns, name, &Column::name);
    return answer.rows.front().at(static_cast<std::size_t>(column - answer.columns.begin()));
  };
  const auto hash = [&](std::string_view name) {
    return Digest::from_hex(std::get<std::string>(cell(name))).value();
  };
  return ListedFile{&suite,
                    hash("cid").as<Cid>(),
                    {std::get<std::uint64_t>(cell("size")), hash("shares_root"), hash("body").as<Handle>()},
                    hash("publisher").as<NeuronId>()};
}

}  // namespace bbg
