// hnswlib's graph over points in Euclidean space. The same points in the same order give the same graph,
// however often it is stored and loaded between them. Internal.
#pragma once

#include <memory>

#include "bbg/base/codec.h"
#include "bbg/sources/config.h"

namespace bbg {

class NeighbourGraph {
 public:
  /// Points are numbered from 0, as they are added.
  struct Neighbour {
    float squared_distance;
    std::size_t point;
  };

  NeighbourGraph(std::size_t dimensions, const HnswSettings& settings);
  ~NeighbourGraph();

  [[nodiscard]] std::size_t dimensions() const { return dimensions_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::vector<float> point(std::size_t number) const;

  /// `seed` chooses the point's level, and should look random.
  void add(std::vector<float> point, std::uint64_t seed);

  /// The `count` nearest points that it finds, in no order. If those are a good part of all, it looks at
  /// every point and gives them all.
  [[nodiscard]] std::vector<Neighbour> near(std::vector<float> point, std::size_t count) const;

  /// It must have a point.
  void write(ByteWriter& out) const;
  /// Fills an empty graph of the same dimensions and settings. The bytes must be those that `write` gave,
  /// as aligned as they were in `out`, and must outlive it.
  void read(ByteReader& in);

 private:
  struct Parts;

  std::size_t dimensions_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace bbg
