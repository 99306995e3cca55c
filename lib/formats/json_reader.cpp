#include "bbg/formats/json_reader.h"

#include <nlohmann/json.hpp>

#include "bbg/base/text.h"

namespace bbg {
namespace {

using Json = nlohmann::json;

constexpr std::size_t values_between_reports = 1 << 16;

/// An iterator whose position stays visible to its owner while the parser advances it.
struct SharedPosition {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char** at;

  reference operator*() const { return **at; }
  SharedPosition& operator++() {
    ++*at;
    return *this;
  }
  bool operator==(const SharedPosition& other) const { return *at == *other.at; }
};

class Events {
 public:
  Events(const TextInput& input, JsonHandler& handler, Reporter& reporter)
      : text_(input.text()), at_(text_.data()), handler_(handler), reporter_(reporter) {}

  [[nodiscard]] std::size_t offset() const { return static_cast<std::size_t>(at_ - text_.data()); }

  void read_all() {
    const char* end = text_.data() + text_.size();
    while (text_.find_first_not_of(" \t\r\n", offset()) != std::string_view::npos) {
      Json::sax_parse(SharedPosition{&at_}, SharedPosition{&end}, this, Json::input_format_t::json, false);
    }
  }

  bool null() { return scalar(JsonScalar::null, "null"); }
  bool boolean(bool value) { return scalar(JsonScalar::boolean, value ? "true" : "false"); }
  // Only a number with a minus sign is reported as signed.
  bool number_integer(std::int64_t value) {
    return scalar(JsonScalar::number, value == 0 ? "-0" : concat(value));
  }
  bool number_unsigned(std::uint64_t value) { return scalar(JsonScalar::number, concat(value)); }
  bool number_float(double /*rounded*/, const std::string& written) {
    return scalar(JsonScalar::number, written);
  }
  bool string(const std::string& text) { return scalar(JsonScalar::string, text); }
  static bool binary(const Json::binary_t& /*never_in_text*/) { return false; }

  bool start_object(std::size_t /*size*/) { return open(JsonContainer::object); }
  bool start_array(std::size_t /*size*/) { return open(JsonContainer::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(const std::string& name) {
    handler_.key(name);
    return true;
  }

  static bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                          const Json::exception& error) {
    // The library's own prefix counts lines from the start of the value, not of the file.
    const std::string_view message = error.what();
    const std::size_t cause = message.find(": ");
    fail(ErrorKind::invalid_input, "this is not valid JSON: ",
         printable(message.substr(cause == std::string_view::npos ? 0 : cause + 2, 200)));
  }

 private:
  bool scalar(JsonScalar kind, std::string_view text) {
    if (++values_ % values_between_reports == 0) reporter_.progress("Reading JSON", offset(), text_.size());
    handler_.scalar(kind, text);
    return true;
  }

  bool open(JsonContainer container) {
    if (++depth_ > max_json_depth)
      fail(ErrorKind::invalid_input, "values nest more than ", max_json_depth, " deep");
    handler_.open(container);
    return true;
  }

  bool close() {
    --depth_;
    handler_.close();
    return true;
  }

  std::string_view text_;
  const char* at_;
  JsonHandler& handler_;
  Reporter& reporter_;
  std::size_t depth_ = 0;
  std::size_t values_ = 0;
};

}  // namespace

void read_json(const TextInput& input, JsonHandler& handler, Reporter& reporter) {
  Events events(input, handler, reporter);
  try {
    events.read_all();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::invalid_input) throw;
    input.fail_at(events.offset() - 1, error.what());
  }
}

}  // namespace bbg
