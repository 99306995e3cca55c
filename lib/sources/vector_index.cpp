// Nearest neighbours. Cosine similarity is found as the distance between vectors scaled to length 1.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "bbg/base/text.h"
#include "bbg/index/run.h"
#include "bbg/sources/neighbour_graph.h"
#include "bbg/sources/source_index.h"

namespace bbg {
namespace {

constexpr std::string_view vector_index_magic = "bbg-hnsw";
constexpr std::uint8_t vector_index_version = 2;
/// No squared distance overflows a float.
constexpr double largest_number = 1e15;

using Vector = std::vector<double>;

/// Reads `[1, 2.5]`, with or without the brackets, and with spaces or commas between the numbers.
std::optional<Vector> vector_in(std::string_view text) {
  text = trim(text);
  if (text.starts_with('[') && text.ends_with(']')) text = trim(text.substr(1, text.size() - 2));
  const std::string_view separators = text.find(',') != std::string_view::npos ? "," : " \t\r\n";
  Vector vector;
  for (std::size_t end = 0; end != std::string_view::npos; text = trim(text.substr(end + 1))) {
    end = text.find_first_of(separators);
    const std::optional<double> number = ask::parse_all<double>(trim(text.substr(0, end)));
    if (!number) return std::nullopt;
    vector.push_back(*number);
  }
  return vector;
}

[[noreturn]] void refuse_as_vector(std::string_view text) {
  fail(ErrorKind::invalid_input, quote(text), " is not a vector such as [0.5, 1]");
}

Vector vector_in(const ask::Datum::List& list) {
  Vector vector;
  std::ranges::transform(list, std::back_inserter(vector), &ask::Datum::real);
  return vector;
}

std::uint64_t hash_of_point(std::span<const float> point) {
  return checksum(std::as_bytes(point), 0);
}

std::uint64_t hash_of_value(std::string_view text) {
  return checksum(as_bytes(text), 0);
}

constexpr std::size_t no_holder = SIZE_MAX;

/// A fact that gives an entity a point.
struct Holder {
  std::uint64_t key;
  std::string entity;
  std::size_t point;
  std::size_t earlier;  ///< The holder of the same point before it, or else `no_holder`.
};

class VectorIndex final : public SourceIndex {
 public:
  VectorIndex(const HnswSettings& settings, Path file, SourceAccess access)
      : settings_(settings), file_(std::move(file)) {
    if (access != SourceAccess::create) load();
    if (access != SourceAccess::update) return;
    for (const Holder& holder : holders_) known_keys_.insert(holder.key);
    for (std::size_t point = 0; point < last_holders_.size(); ++point)
      points_by_hash_.emplace(hash_of_point(graph_->point(point)), point);
  }

  std::string note() override { return note_; }

  bool add(const SourceEntry& entry) override {
    const std::uint64_t key = load_big_endian(entry.key.data());
    if (known_keys_.contains(key)) return false;
    std::vector<float> point;
    try {
      point = point_in(entry.value);
    } catch (const Error&) {
      left_out_.insert(hash_of_value(entry.value));
      throw;
    }

    // Equal points would fill each other's lists of neighbours, and a search could not get out of them.
    if (!graph_) graph_.emplace(point.size(), settings_);
    std::size_t number = points_by_hash_.emplace(hash_of_point(point), graph_->size()).first->second;
    if (number == graph_->size() || graph_->point(number) != point) {
      number = graph_->size();
      graph_->add(point, key);
    }
    known_keys_.insert(key);
    add_holder(key, entry.entity, number);
    return true;
  }

  void save(std::string_view note) override {
    ByteWriter out;
    write_format(out, vector_index_magic, vector_index_version);
    out.text(note);
    out.varint(left_out_.size());
    for (const std::uint64_t value : left_out_) out.u64(value);
    out.varint(holders_.size());
    for (const Holder& holder : holders_) {
      out.u64(holder.key);
      out.text(holder.entity);
      out.varint(holder.point);
    }
    if (graph_) {
      out.varint(graph_->dimensions());
      graph_->write(out);
    }
    out.u64(checksum(out.view(), 0));
    replace_file_durably(file_, out.view());
  }

  std::vector<ask::Datum::List> find(const ask::Datum& query, const ask::SearchOptions& options) override {
    const std::optional<std::vector<float>> point = point_asked_for(query);
    if (!point || !graph_) return {};
    const std::size_t k = std::min(options.k.value_or(usual_hits), holders_.size());
    // An entity may have many vectors, so the nearest points may belong to too few.
    for (std::size_t candidates = std::max(k, options.ef.value_or(settings_.ef));; candidates *= 2) {
      const std::vector<NeighbourGraph::Neighbour> neighbours = graph_->near(*point, candidates);
      std::vector<ask::Datum::List> rows = best_entities(neighbours, k);
      if (rows.size() == k || neighbours.size() == graph_->size()) return rows;
    }
  }

 private:
  void load() {
    std::optional<File> file = File::open(file_);
    if (!file) fail(ErrorKind::malformed, "it is gone");
    ByteReader whole(stored_.emplace(*file).view());
    ByteReader in(whole.raw(whole.remaining() - sizeof(std::uint64_t)));
    if (whole.u64() != checksum(in.rest(), 0)) fail(ErrorKind::malformed, "its checksum is wrong");
    in.expect_format(vector_index_magic, vector_index_version);
    note_ = in.text();
    for (std::size_t left = in.count(sizeof(std::uint64_t)); left > 0; --left) left_out_.insert(in.u64());
    const std::size_t count = in.count(sizeof(std::uint64_t));
    holders_.reserve(count);
    while (holders_.size() < count) {
      const std::uint64_t key = in.u64();
      const std::string_view entity = in.text();
      add_holder(key, entity, in.varint());
    }
    if (count > 0) graph_.emplace(in.varint(), settings_).read(in);
    in.expect_end();
  }

  void add_holder(std::uint64_t key, std::string_view entity, std::size_t point) {
    if (point == last_holders_.size()) last_holders_.push_back(no_holder);
    holders_.push_back(
        {key, std::string(entity), point, std::exchange(last_holders_.at(point), holders_.size())});
  }

  [[nodiscard]] std::vector<float> point_in(std::string_view value) const {
    const std::optional<Vector> vector = vector_in(value);
    if (!vector) refuse_as_vector(value);
    if (vector->size() == 1 && settings_.dimensions != 1)
      fail(ErrorKind::invalid_input, "it is one number; 'bbg add --vectors' keeps a JSON array whole");
    return point_of(*vector);
  }

  [[nodiscard]] std::vector<float> point_of(const Vector& vector) const {
    const std::size_t dimensions = graph_ ? graph_->dimensions() : settings_.dimensions;
    if (dimensions != 0 && vector.size() != dimensions)
      fail(ErrorKind::invalid_input, "the vector has ", counted(vector.size(), "number"),
           ", and those of the source have ", dimensions,
           settings_.dimensions == 0 ? ", as its first did; --dimensions chooses" : "");
    if (vector.empty() || vector.size() > max_dimensions)
      fail(ErrorKind::invalid_input, "a vector has 1 to ", max_dimensions, " numbers");
    if (!std::ranges::all_of(vector, [](double number) { return std::abs(number) <= largest_number; }))
      fail(ErrorKind::invalid_input, "the numbers of a vector lie between -1e15 and 1e15");
    const double length =
        settings_.metric == Metric::cosine
            ? std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0))
            : 1;
    if (length == 0) fail(ErrorKind::invalid_input, "a vector of zeros has no direction, and so no cosine");
    std::vector<float> point(vector.size());
    std::ranges::transform(vector, point.begin(),
                           [&](double number) { return static_cast<float>(number / length); });
    return point;
  }

  /// Nothing for the name of an entity that has no vector, and for a value that was left out: a join over the
  /// attribute would otherwise fail at it for ever.
  [[nodiscard]] std::optional<std::vector<float>> point_asked_for(const ask::Datum& query) {
    if (query.is<ask::Datum::List>()) return point_of(vector_in(query.list()));
    if (query.is_null())
      fail(ErrorKind::invalid_input, "this source is searched by a vector or a name, not by ",
           query.mention());
    const std::string text = query.is<std::string>() ? query.string() : query.text();
    const std::optional<Vector> vector = vector_in(text);
    const bool was_left_out = left_out_.contains(hash_of_value(text));
    if (vector && text.starts_with('[') && !was_left_out) return point_of(*vector);
    if (const std::optional<std::size_t> point = first_point_of(text)) return graph_->point(*point);
    if (was_left_out) return std::nullopt;
    // Many names are numbers.
    if (vector && vector->size() > 1) return point_of(*vector);
    if (text.starts_with('[')) refuse_as_vector(text);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::size_t> first_point_of(std::string_view name) {
    if (points_by_name_.empty()) {
      points_by_name_.reserve(holders_.size());
      for (const Holder& holder : holders_) points_by_name_.emplace(holder.entity, holder.point);
    }
    const auto found = points_by_name_.find(name);
    return found == points_by_name_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] std::vector<ask::Datum::List> best_entities(
      std::span<const NeighbourGraph::Neighbour> neighbours, std::size_t k) const {
    std::vector<std::pair<float, std::string_view>> ranked;
    for (const auto& [squared, point] : neighbours) {
      for (std::size_t holder = last_holders_[point]; holder != no_holder; holder = holders_[holder].earlier)
        ranked.emplace_back(squared, holders_[holder].entity);
    }
    std::ranges::sort(ranked);
    std::vector<ask::Datum::List> rows;
    std::set<std::string_view> listed;
    for (const auto& [squared, entity] : ranked) {
      if (rows.size() == k) break;
      if (!listed.insert(entity).second) continue;
      const bool is_cosine = settings_.metric == Metric::cosine;
      const double distance = is_cosine ? std::min(double{squared} / 2, 2.0) : std::sqrt(double{squared});
      rows.push_back({std::string(entity), is_cosine ? 1 - distance : 1 / (1 + distance), distance});
    }
    return rows;
  }

  HnswSettings settings_;
  Path file_;
  std::optional<FileBytes> stored_;
  std::string note_;
  std::optional<NeighbourGraph> graph_;  ///< From the first point on.
  std::vector<Holder> holders_;
  std::vector<std::size_t> last_holders_;  ///< By point.
  std::set<std::uint64_t> left_out_;       ///< Hashes of values.

  // Only for adding.
  std::unordered_set<std::uint64_t> known_keys_;
  std::unordered_map<std::uint64_t, std::size_t> points_by_hash_;

  std::unordered_map<std::string_view, std::size_t> points_by_name_;  ///< Only for searching.
};

}  // namespace

std::unique_ptr<SourceIndex> open_vector_index(const HnswSettings& settings, const Path& file,
                                               SourceAccess access) {
  return std::make_unique<VectorIndex>(settings, file, access);
}

}  // namespace bbg
