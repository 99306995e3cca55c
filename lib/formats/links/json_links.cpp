// Links from JSON. A link is an object or an array; links may stand alone, in an array, or in the
// "links" or "edges" array of an object.
#include <algorithm>

#include "bbg/base/text.h"
#include "bbg/formats/links/link_columns.h"
#include "bbg/formats/links/link_sources.h"
#include "bbg/text/json_reader.h"

namespace bbg {
namespace {

class JsonLinks : LinkReading {
 public:
  explicit JsonLinks(const LinkReading& reading) : LinkReading(reading), json_(input, reporter) {}

  void read() {
    for (JsonToken token = json_.next(); token != JsonToken::end; token = json_.next()) {
      input.blame(json_.offset(), [&] { take(token, json_.text()); });
      json_.release_texts();
    }
    if (empty_amounts_ > 0)
      reporter.warn(
          concat(input.name(), ": an empty amount counts as 1, in ", counted(empty_amounts_, "link")));
  }

 private:
  /// What an open object or array is taken for. One at the top is a link until its content shows otherwise.
  enum class Frame { link, list, document, ignored };

  void take(JsonToken token, std::string_view text) {
    if (token == JsonToken::object || token == JsonToken::array) return open(token);
    if (token == JsonToken::close) return close();
    token == JsonToken::key ? key(text) : scalar(token, text);
  }

  void open(JsonToken container) {
    if (!frames_.empty() && frames_.back() == Frame::link) {
      const bool top = frames_.size() == 1;
      if (top && !row_is_object_ && cells_.empty()) {
        frames_.back() = Frame::list;
      } else if (top && row_is_object_ && container == JsonToken::array && names_link_list(keys_.back())) {
        frames_ = {Frame::document, Frame::list};
        return;
      } else {
        add_cell("", false);
      }
    }
    if (frames_.empty() || frames_.back() == Frame::list) return start_link(container);
    const bool second_list = frames_.back() == Frame::document && names_link_list(document_key_);
    frames_.push_back(second_list && container == JsonToken::array ? Frame::list : Frame::ignored);
  }

  void close() {
    const bool empty_list = frames_.size() == 1 && !row_is_object_ && cells_.empty();
    if (frames_.back() == Frame::link && !empty_list) finish_link();
    frames_.pop_back();
  }

  void key(std::string_view name) {
    if (frames_.back() == Frame::link) keys_.emplace_back(name);
    if (frames_.back() == Frame::document) document_key_ = name;
  }

  void scalar(JsonToken kind, std::string_view text) {
    if (frames_.empty() || frames_.back() == Frame::list) {
      fail(ErrorKind::invalid_input, "a link is an object such as {\"from\": \"a\", \"to\": \"b\"}, not ",
           quote(text));
    }
    if (frames_.back() == Frame::link)
      add_cell(kind == JsonToken::null ? "" : text, kind != JsonToken::boolean);
  }

  static bool names_link_list(std::string_view key) {
    return ascii_lower(key) == "links" || ascii_lower(key) == "edges";
  }

  void start_link(JsonToken container) {
    frames_.push_back(Frame::link);
    row_is_object_ = container == JsonToken::object;
    keys_.clear();
    cells_.clear();
    unusable_.clear();
  }

  void add_cell(std::string_view text, bool usable) {
    if (!usable) unusable_.push_back(cells_.size());
    cells_.emplace_back(text);
  }

  void find_columns() {
    const std::vector<std::string_view> header(keys_.begin(), keys_.end());
    const bool is_first = !columns_;
    columns_ = row_is_object_ ? LinkColumns::by_header(header, options) : LinkColumns::by_position(options);
    column_keys_ = keys_;
    if (!is_first) return;
    if (const auto warning = overlooked_column(header, *columns_)) warn(*warning);
    if (!row_is_object_ && options.has_header && looks_like_header(row_, *columns_))
      warn("this array is read as a link; delete it if it is a header");
  }

  void warn(std::string_view message) { reporter.warn(concat(input.place(json_.offset()), ": ", message)); }

  void finish_link() {
    row_.assign(cells_.begin(), cells_.end());
    if (!columns_ || keys_ != column_keys_) find_columns();
    for (const std::size_t column : {columns_->from, columns_->to, columns_->amount, columns_->valence}) {
      if (std::ranges::find(unusable_, column) == unusable_.end()) continue;
      fail(ErrorKind::invalid_input, row_is_object_ ? quote(keys_[column]) : concat("item ", column + 1),
           " is neither a string nor a number");
    }
    if (add_link_row(row_, *columns_, links) && columns_->amount < row_.size()) ++empty_amounts_;
  }

  JsonReader json_;
  std::vector<Frame> frames_;
  std::string document_key_;
  std::size_t empty_amounts_ = 0;

  bool row_is_object_ = false;
  std::vector<std::string> keys_;
  std::vector<std::string> cells_;
  std::vector<std::size_t> unusable_;  ///< The cells that are neither a string nor a number.
  std::vector<std::string_view> row_;

  std::optional<LinkColumns> columns_;  ///< Most links have the same keys as the one before.
  std::vector<std::string> column_keys_;
};

}  // namespace

void read_json_links(const LinkReading& reading) {
  JsonLinks(reading).read();
}

}  // namespace bbg
