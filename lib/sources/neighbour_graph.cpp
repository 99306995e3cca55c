#include "bbg/sources/neighbour_graph.h"

// hnswlib's own kernels round differently on each instruction set, and its prefetching reads past its lists.
#define NO_MANUAL_VECTORIZATION
#include <hnswlib/hnswlib.h>

#include <fstream>

namespace bbg {
namespace {

constexpr std::size_t alignment = 8;

using Lanes [[gnu::vector_size(16)]] = float;
constexpr std::size_t lanes = sizeof(Lanes) / sizeof(float);
constexpr std::size_t sums_in_flight = 4;
constexpr std::size_t block = lanes * sums_in_flight;

float squared_distance(const void* a, const void* b, const void* width) {
  std::array<Lanes, sums_in_flight> sums{};
  for (std::size_t at = 0; at < *static_cast<const std::size_t*>(width); at += block) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < sums_in_flight; ++i) {
      Lanes x;
      Lanes y;
      std::memcpy(&x, static_cast<const float*>(a) + at + i * lanes, sizeof x);
      std::memcpy(&y, static_cast<const float*>(b) + at + i * lanes, sizeof y);
      sums[i] += (x - y) * (x - y);
    }
  }
  const Lanes sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

struct EuclideanSpace final : hnswlib::SpaceInterface<float> {
  explicit EuclideanSpace(std::size_t dimensions) : width((dimensions + block - 1) / block * block) {}

  /// hnswlib puts an odd number of 32-bit words before a point and 64 bits after it. One more word aligns
  /// those.
  std::size_t get_data_size() override { return (width + 1) * sizeof(float); }
  hnswlib::DISTFUNC<float> get_dist_func() override { return squared_distance; }
  void* get_dist_func_param() override { return &width; }

  std::size_t width;  ///< Points are padded with zeros to this.
};

}  // namespace

struct NeighbourGraph::Parts {
  Parts(std::size_t dimensions, const HnswSettings& settings)
      : space(dimensions), graph(&space, 1, settings.m, settings.ef_construction) {}
  Parts(const Parts&) = delete;
  Parts& operator=(const Parts&) = delete;
  ~Parts() {
    if (is_borrowing) graph.data_level0_memory_ = nullptr;
  }

  /// Copying the points takes several times longer than a search does, so it waits until one is added.
  void borrow_points(ByteView points) {
    std::free(graph.data_level0_memory_);
    graph.data_level0_memory_ = const_cast<char*>(as_text(points).data());
    is_borrowing = true;
  }

  void make_room() {
    const std::size_t count = graph.cur_element_count;
    if (count < graph.max_elements_) return;
    const char* const points = is_borrowing ? std::exchange(graph.data_level0_memory_, nullptr) : nullptr;
    is_borrowing = false;
    graph.resizeIndex(count + count / 2 + 1);
    if (points != nullptr)
      std::memcpy(graph.data_level0_memory_, points, count * graph.size_data_per_element_);
  }

  EuclideanSpace space;
  hnswlib::HierarchicalNSW<float> graph;
  bool is_borrowing = false;
};

NeighbourGraph::NeighbourGraph(std::size_t dimensions, const HnswSettings& settings)
    : dimensions_(dimensions), parts_(std::make_unique<Parts>(dimensions, settings)) {}

NeighbourGraph::~NeighbourGraph() = default;

std::size_t NeighbourGraph::size() const {
  return parts_->graph.cur_element_count;
}

std::vector<float> NeighbourGraph::point(std::size_t number) const {
  std::vector<float> point(dimensions_);
  std::memcpy(point.data(), parts_->graph.getDataByInternalId(static_cast<hnswlib::tableint>(number)),
              dimensions_ * sizeof(float));
  return point;
}

void NeighbourGraph::add(std::vector<float> point, std::uint64_t seed) {
  parts_->make_room();
  point.resize(parts_->space.get_data_size() / sizeof(float));
  parts_->graph.level_generator_.seed(seed);
  parts_->graph.addPoint(point.data(), size());
}

std::vector<NeighbourGraph::Neighbour> NeighbourGraph::near(std::vector<float> point,
                                                            std::size_t count) const {
  const auto& [space, graph, is_borrowing] = *parts_;
  point.resize(space.width);
  std::vector<Neighbour> found;
  // The graph takes about this many distances for each candidate that it keeps.
  constexpr std::size_t distances_per_candidate = 8;
  if (count >= size() / distances_per_candidate) {
    found.reserve(size());
    for (hnswlib::tableint number = 0; number < size(); ++number)
      found.push_back(
          {squared_distance(point.data(), graph.getDataByInternalId(number), &space.width), number});
    return found;
  }
  for (auto nearest = graph.searchKnn(point.data(), count); !nearest.empty(); nearest.pop())
    found.push_back({nearest.top().first, nearest.top().second});
  return found;
}

// hnswlib's own saveIndex does not notice a failed write, and needs a file to itself.
void NeighbourGraph::write(ByteWriter& out) const {
  const auto& graph = parts_->graph;
  out.varint(size());
  out.varint(graph.enterpoint_node_);
  out.signed_varint(graph.maxlevel_);
  for (std::size_t number = 0; number < size(); ++number) {
    const auto levels = static_cast<std::size_t>(graph.element_levels_[number]);
    out.varint(levels);
    if (levels > 0) out.raw(as_bytes({graph.linkLists_[number], levels * graph.size_links_per_element_}));
  }
  out.sized(Bytes(alignment - 1 - out.size() % alignment));
  out.raw(as_bytes({graph.data_level0_memory_, size() * graph.size_data_per_element_}));
}

void NeighbourGraph::read(ByteReader& in) {
  auto& graph = parts_->graph;
  const std::size_t count = in.count(graph.size_data_per_element_);
  graph.resizeIndex(count);
  graph.enterpoint_node_ = static_cast<hnswlib::tableint>(in.varint());
  graph.maxlevel_ = static_cast<int>(in.signed_varint());
  graph.cur_element_count = count;
  for (std::size_t number = 0; number < count; ++number) {
    const std::size_t levels = in.count(graph.size_links_per_element_);
    if (levels == 0) continue;
    const ByteView links = in.raw(levels * graph.size_links_per_element_);
    // The graph frees it.
    graph.linkLists_[number] = static_cast<char*>(std::malloc(links.size()));
    if (graph.linkLists_[number] == nullptr) throw std::bad_alloc();
    std::memcpy(graph.linkLists_[number], links.data(), links.size());
    graph.element_levels_[number] = static_cast<int>(levels);
  }
  in.sized();
  parts_->borrow_points(in.raw(count * graph.size_data_per_element_));
}

}  // namespace bbg
