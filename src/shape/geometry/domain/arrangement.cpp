#include "shape/geometry/domain/arrangement.hpp"

#include <map>

namespace perfora {
namespace {

// Gives points that are within the tolerance of each other one number.
class VertexNumbers {
 public:
  VertexNumbers(std::vector<Point>& vertices, double tolerance)
      : vertices_(vertices), tolerance_(tolerance) {}

  Index of(Point p) {
    const Square low = square_of(p - Point{tolerance_, tolerance_});
    const Square high = square_of(p + Point{tolerance_, tolerance_});
    for (Offset i = low.first; i <= high.first; ++i) {
      for (Offset j = low.second; j <= high.second; ++j) {
        for (auto [found, end] = squares_.equal_range({i, j}); found != end; ++found) {
          if (distance(vertices_[found->second], p) <= tolerance_) return found->second;
        }
      }
    }
    squares_.emplace(square_of(p), count_of(vertices_));
    vertices_.push_back(p);
    return count_of(vertices_) - 1;
  }

 private:
  using Square = std::pair<Offset, Offset>;

  Square square_of(Point p) const {
    return {std::llround(p.x / (64 * tolerance_)), std::llround(p.y / (64 * tolerance_))};
  }

  std::vector<Point>& vertices_;
  double tolerance_;
  std::multimap<Square, Index> squares_;
};

// For each stroke, the s at which to cut it.
std::vector<std::vector<double>> find_cuts(const std::vector<Stroke>& strokes,
                                           std::span<const Point> marks, double tolerance) {
  const BoxTree tree = box_tree_of(
      strokes, [&](const Stroke& stroke) { return stroke.curve.box().grown(tolerance); });
  std::vector<std::vector<double>> cuts(strokes.size(), {0.0, 1.0});
  for (Index i = 0; i < count_of(strokes); ++i) {
    const Curve& curve = strokes[i].curve;
    for (const Index j : tree.meeting(curve.box())) {
      if (j <= i || strokes[j].figure == strokes[i].figure) continue;
      for (const double s : meetings(curve, strokes[j].curve, tolerance)) {
        cuts[i].push_back(s);
        cuts[j].push_back(strokes[j].curve.nearest(curve.at(s)));
      }
    }
  }
  for (const Point mark : marks) {
    for (const Index i : tree.meeting({mark, mark})) {
      const Curve& curve = strokes[i].curve;
      if (curve.distance_to(mark) <= tolerance) cuts[i].push_back(curve.nearest(mark));
    }
  }
  return cuts;
}

}  // namespace

Arrangement arrange(const std::vector<Stroke>& strokes, std::span<const Point> marks,
                    double tolerance) {
  std::vector<std::vector<double>> cuts = find_cuts(strokes, marks, tolerance);
  Arrangement result;
  VertexNumbers numbers(result.vertices, 2 * tolerance);
  std::multimap<std::pair<Index, Index>, Point> middles;  // of the pieces so far, by their ends
  const auto is_new = [&](const StrokePiece& piece) {
    const std::pair<Index, Index> ends = std::minmax(piece.from, piece.to);
    for (auto [found, end] = middles.equal_range(ends); found != end; ++found) {
      if (piece.curve.distance_to(found->second) <= 4 * tolerance) return false;
    }
    middles.emplace(ends, piece.curve.at(0.5));
    return true;
  };

  for (Index i = 0; i < count_of(strokes); ++i) {
    const Curve& curve = strokes[i].curve;
    std::ranges::sort(cuts[i]);
    double start = 0;
    Index from = numbers.of(curve.from);
    for (const double s : cuts[i]) {
      const Index to = numbers.of(curve.at(s));
      if (to == from) continue;
      StrokePiece piece{curve.part(start, s), from, to, i};
      piece.curve.from = result.vertices[from];
      piece.curve.to = result.vertices[to];
      if (is_new(piece)) result.pieces.push_back(piece);
      start = s;
      from = to;
    }
  }
  return result;
}

}  // namespace perfora
