#include "shape/geometry/domain/domain.hpp"

#include "shape/geometry/domain/arrangement.hpp"

namespace perfora {

BorderSearch::BorderSearch(const Domain& domain)
    : domain_(domain),
      tree_(box_tree_of(domain.borders, [](const Border& border) { return border.curve.box(); })) {}

BoxTree::Found BorderSearch::nearest(Point p) const {
  return tree_.cheapest(p, [&](Index b) { return domain_.borders[b].curve.distance_to(p); });
}

// The side of the nearest border. Where that is nearest at an end, the side of whichever border
// there points most nearly at p.
Index BorderSearch::zone_at(Point p) const {
  const Border* border = &domain_.borders[nearest(p).item];
  const double s = border->curve.nearest(p);
  const Point foot = border->curve.at(s);
  Point tangent = border->curve.tangent(s);
  if (s == 0 || s == 1) {
    const Index vertex = s == 0 ? border->from : border->to;
    double least_angle = HUGE_VAL;
    for (const Index b : meeting({foot, foot})) {
      const Border& other = domain_.borders[b];
      if (other.from != vertex && other.to != vertex) continue;
      const Point along = other.curve.tangent(other.from == vertex ? 0 : 1);
      const double angle = std::abs(angle_between(other.from == vertex ? along : -along, p - foot));
      if (angle >= least_angle) continue;
      least_angle = angle;
      border = &other;
      tangent = along;
    }
  }
  return cross(tangent, p - foot) >= 0 ? border->left : border->right;
}

void cut_borders(Domain& domain, const std::vector<Curve>& seams, std::span<const Point> marks) {
  std::vector<Stroke> strokes;
  strokes.reserve(domain.borders.size() + seams.size());
  for (const Border& border : domain.borders) strokes.push_back({border.curve, 0});
  for (const Curve& seam : seams) strokes.push_back({seam, 1});
  Arrangement arrangement = arrange(strokes, marks, tolerance_in(domain.box));

  const BorderSearch search(domain);
  std::vector<Border> borders;
  for (const StrokePiece& piece : arrangement.pieces) {
    if (piece.stroke < count_of(domain.borders)) {
      const Border& whole = domain.borders[piece.stroke];
      borders.push_back({piece.curve, piece.from, piece.to, whole.left, whole.right, whole.label});
    } else if (const Index zone = search.zone_at(piece.curve.at(0.5)); zone != no_metal) {
      borders.push_back({piece.curve, piece.from, piece.to, zone, zone});
    }
  }
  domain.borders = std::move(borders);
  domain.vertices = std::move(arrangement.vertices);
}

}  // namespace perfora
