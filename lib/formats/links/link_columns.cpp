#include "bbg/formats/links/link_columns.h"

#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/formats/tables/table_header.h"

namespace bbg {
namespace {

struct Role {
  std::string_view option;
  std::string_view synonym;
  std::optional<std::string> LinkOptions::*given;
  std::size_t LinkColumns::*column;
  bool required;
};

constexpr std::array<Role, 4> roles{{
    {"from", "source", &LinkOptions::from, &LinkColumns::from, true},
    {"to", "target", &LinkOptions::to, &LinkColumns::to, true},
    {"amount", "weight", &LinkOptions::amount, &LinkColumns::amount, false},
    {"valence", "valence", &LinkOptions::valence, &LinkColumns::valence, false},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> words_for_ends{{
    {"from", "to"},
    {"source", "target"},
    {"source", "destination"},
    {"src", "dst"},
    {"src", "dest"},
    {"node1", "node2"},
    {"node_1", "node_2"},
}};

std::vector<std::size_t> columns_for(const Role& role, Cells header, const LinkOptions& options) {
  const std::optional<std::string>& given = options.*role.given;
  return given ? columns_chosen(header, *given) : columns_called(header, {role.option, role.synonym});
}

/// Spreadsheets write 3 as "3.0" or "3,00". With three zeros it might mean three thousand.
std::string_view without_zero_fraction(std::string_view number) {
  const std::size_t point = number.find_first_of(".,");
  if (point == std::string_view::npos) return number;
  const std::string_view fraction = number.substr(point + 1);
  const bool zero = fraction.find_first_not_of('0') == std::string_view::npos;
  return zero && fraction.size() != 3 ? number.substr(0, point) : number;
}

std::string_view fault_of_amount(std::string_view number) {
  const std::size_t other = number.find_first_not_of("0123456789");
  if (number.empty()) return "is not a number";
  if (other == std::string_view::npos) return "is too large";
  if (number.starts_with('-')) return "is negative";
  if (number.find_first_not_of("0123456789.,' ") != std::string_view::npos)
    return "is not written in plain digits";
  return "has a fraction or a thousands separator";
}

std::uint64_t read_amount(std::string_view cell) {
  std::string_view number = cell;
  std::optional<std::uint64_t> amount = parse_unsigned(number);
  if (!amount) {
    number = without_zero_fraction(trim(cell));
    if (number.starts_with('+')) number.remove_prefix(1);
    amount = parse_unsigned(number);
  }
  if (amount && *amount >= 1 && *amount <= max_amount) return *amount;
  fail(ErrorKind::invalid_input, "the amount ", quote(cell), ' ',
       amount == 0U ? "is zero" : fault_of_amount(number), "; an amount is a whole number from 1 to ",
       max_amount);
}

int read_valence(std::string_view cell) {
  const std::string_view number = without_zero_fraction(trim(cell));
  if (number == "0") return 0;
  if (number == "1" || number == "+1") return 1;
  if (number == "-1" || number == "\u22121") return -1;
  fail(ErrorKind::invalid_input, "the valence ", quote(cell), " is not -1, 0 or 1");
}

}  // namespace

bool LinkColumns::has_ends(Cells header, const LinkOptions& options) {
  return std::ranges::all_of(
      roles, [&](const Role& role) { return !role.required || !columns_for(role, header, options).empty(); });
}

LinkColumns LinkColumns::by_header(Cells header, const LinkOptions& options) {
  LinkColumns columns;
  for (const Role& role : roles) {
    const std::optional<std::string>& given = options.*role.given;
    const std::vector<std::size_t> found = columns_for(role, header, options);
    if (found.size() > 1) {
      fail(ErrorKind::invalid_input, "both ", quote(header[found[0]]), " and ", quote(header[found[1]]),
           " could be the '", role.option, "' column; choose one with --", role.option);
    }
    if (found.empty() && (role.required || given)) {
      fail(ErrorKind::invalid_input, "there is no column ",
           given ? quote(*given) : concat('\'', role.option, "' or '", role.synonym, '\''), " among ",
           listed_columns(header), "; choose one with --", role.option);
    }
    if (!found.empty()) columns.*role.column = found.front();
  }
  return columns;
}

LinkColumns LinkColumns::by_position(const LinkOptions& options) {
  const bool usual_order = !options.from && !options.to;
  LinkColumns columns{0, 1, usual_order && !options.valence ? 2 : none,
                      usual_order && !options.valence && !options.amount ? 3 : none};
  for (const Role& role : roles) {
    const std::optional<std::string>& given = options.*role.given;
    if (!given) continue;
    const std::uint64_t number = parse_unsigned(*given).value_or(0);
    if (number == 0) {
      fail(ErrorKind::invalid_input, "there is no header, so --", role.option, " takes a number from 1, not ",
           quote(*given));
    }
    columns.*role.column = number - 1;
  }
  return columns;
}

bool names_a_column(const LinkOptions& options) {
  return std::ranges::any_of(roles, [&](const Role& role) {
    return options.*role.given && !parse_unsigned(*(options.*role.given));
  });
}

std::optional<std::string> overlooked_column(Cells header, const LinkColumns& columns) {
  for (const Role& role : roles) {
    if (columns.*role.column != LinkColumns::none) continue;
    for (std::size_t i = 0; i < header.size(); ++i) {
      const std::string name = plain_header(header[i]);
      const bool is_read =
          std::ranges::any_of(roles, [&](const Role& other) { return columns.*other.column == i; });
      if (!is_read && (name.starts_with(role.option) || name.starts_with(role.synonym)))
        return concat(quote(header[i]), " is ignored; to read it, name it with --", role.option);
    }
  }
  return std::nullopt;
}

bool looks_like_header(Cells row, const LinkColumns& columns) {
  if (row.size() <= std::max(columns.from, columns.to)) return false;
  const std::string from = plain_header(row[columns.from]);
  const std::string to = plain_header(row[columns.to]);
  return std::ranges::any_of(words_for_ends, [&](const auto& words) {
    return from.starts_with(words.first) && to == concat(words.second, from.substr(words.first.size()));
  });
}

bool add_link_row(Cells row, const LinkColumns& columns, SignalBuilder& links) {
  const auto cell = [row](std::size_t column) {
    return column < row.size() ? row[column] : std::string_view();
  };
  if (cell(columns.from).empty()) fail(ErrorKind::invalid_input, "the 'from' end of the link is missing");
  if (cell(columns.to).empty()) fail(ErrorKind::invalid_input, "the 'to' end of the link is missing");
  const std::string_view amount = cell(columns.amount);
  const std::string_view valence = cell(columns.valence);
  const std::uint64_t weight = amount.empty() ? 1 : read_amount(amount);
  links.add_link(ParticleRef::parse(cell(columns.from)), ParticleRef::parse(cell(columns.to)), weight,
                 valence.empty() ? 0 : read_valence(valence));
  return amount.empty() && columns.amount != LinkColumns::none;
}

}  // namespace bbg
