#include "shape/mesh/patterns/tiling.hpp"

#include <algorithm>

#include "shape/mesh/clip_segment.hpp"

namespace perfora {
namespace {

constexpr double square_within = 1e-9;  // the cosine of an angle that counts as right

bool is_rectangular(const Lattice& lattice) {
  return std::abs(dot(unit(lattice.along), unit(lattice.across))) < square_within;
}

// The same points, by two steps that make a triangle with no obtuse angle.
Lattice with_shortest_steps(Lattice lattice) {
  Point& a = lattice.along;
  Point& b = lattice.across;
  if (cross(a, b) < 0) b = -b;
  while (!is_rectangular(lattice)) {
    if (dot(a, b) < 0) {
      b = -std::exchange(a, b);
    } else if (dot(unit(b - a), unit(a)) > -square_within) {
      b = b - a;
    } else if (dot(unit(a - b), unit(b)) > -square_within) {
      a = a - b;
    } else {
      break;
    }
  }
  return lattice;
}

// One corner, in the triangle of the lattice's two steps, fixes a hexagon that tiles the plane.
Tiling hexagons(const Lattice& lattice, Point corner) {
  const Point a = lattice.along;
  const Point b = lattice.across;
  return {lattice,
          {{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}},
          {a - corner, corner, b - corner, corner - a, -corner, corner - b}};
}

// Grows as a side comes near the hole, or gets short; endless if one touches the hole.
double crowding_of(const Tiling& tiling, const std::vector<Point>& hole) {
  constexpr double least_gap = 0.01;  // of the pitch
  constexpr double weight_of_length = 0.5;
  double crowding = 0;
  for (int k = 0; k < tiling.n_sides(); ++k) {
    const Point side = tiling.corner(k + 1) - tiling.corner(k);
    if (norm(side) < least_gap * tiling.pitch()) return HUGE_VAL;
    double gap = HUGE_VAL;
    for (const Point p : hole) gap = std::min(gap, cross(unit(side), p - tiling.corner(k)));
    if (gap < least_gap * tiling.pitch()) return HUGE_VAL;
    crowding += 1 / gap + weight_of_length / norm(side);
  }
  return crowding;
}

// The convex hexagons are those whose corner lies between the midpoints of the triangle's sides.
std::vector<Tiling> convex_hexagons(const Lattice& lattice) {
  constexpr int n_steps = 12;  // which reach the middle of that triangle, and of its sides
  std::vector<Tiling> all;
  for (int i = 0; i <= n_steps; ++i) {
    for (int j = n_steps - i; j <= n_steps; ++j)
      all.push_back(hexagons(lattice, (i * lattice.along + j * lattice.across) / (2 * n_steps)));
  }
  return all;
}

}  // namespace

double Tiling::radius() const {
  double farthest = 0;
  for (const Point p : corners) farthest = std::max(farthest, norm(p));
  return farthest;
}

Shape Tiling::tile() const {
  Shape shape;
  for (int k = 0; k < n_sides(); ++k) shape.curves.push_back({corner(k), corner(k + 1)});
  return shape;
}

std::optional<LatticeSite> Tiling::site_at(Point p, double tolerance) const {
  constexpr double most_steps = 1e9;  // that an Index holds
  const Point indices = lattice.indices_of(p);
  const Point whole{std::round(indices.x), std::round(indices.y)};
  if (norm(whole) > most_steps || distance(lattice.at(whole.x, whole.y), p) > tolerance)
    return std::nullopt;
  return LatticeSite{static_cast<Index>(whole.x), static_cast<Index>(whole.y)};
}

std::vector<LatticeSite> Tiling::sites_along(Point a, Point b, double room) const {
  const auto is_met = [&](LatticeSite site) {
    const auto [start, end] = clip_segment(a, b, n_sides(), [&](int k, Point p) {
      return cross(unit(corner(k + 1) - corner(k)), p - center(site) - corner(k)) + room;
    });
    return start <= end;
  };
  // No tile reaches a whole step from its site.
  const Point first = lattice.indices_of(a);
  const Point last = lattice.indices_of(b);
  const int n_stops = 1 + static_cast<int>(2 * distance(first, last));
  std::vector<LatticeSite> sites;
  for (int stop = 0; stop <= n_stops; ++stop) {
    const Point here = between(first, last, 1.0 * stop / n_stops);
    for (int k = 0; k < 9; ++k) {
      const LatticeSite site{static_cast<Index>(std::lround(here.x)) + k % 3 - 1,
                             static_cast<Index>(std::lround(here.y)) + k / 3 - 1};
      if (is_met(site)) sites.push_back(site);
    }
  }
  std::ranges::sort(sites);
  sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
  return sites;
}

std::optional<Tiling> nearest_tiling(Lattice lattice) {
  constexpr double most_elongation = 20;
  const double longest = std::max(norm(lattice.along), norm(lattice.across));
  if (!(most_elongation * std::abs(cross(lattice.along, lattice.across)) >= longest * longest))
    return std::nullopt;
  lattice = with_shortest_steps(lattice);
  const Point a = lattice.along;
  const Point b = lattice.across;
  if (is_rectangular(lattice)) {
    return Tiling{lattice,
                  {{1, 0}, {0, 1}, {-1, 0}, {0, -1}},
                  {(a - b) / 2, (a + b) / 2, (b - a) / 2, -(a + b) / 2}};
  }
  return hexagons(lattice, left_of(dot(b, b) * a - dot(a, a) * b) / (2 * cross(a, b)));
}

std::optional<Tiling> tiling_round(const Lattice& lattice, const Shape& hole) {
  constexpr int samples_a_curve = 16;
  constexpr double shortest_side = 0.2;  // of the pitch; a shorter one would force tiny cells
  std::optional<Tiling> nearest = nearest_tiling(lattice);
  if (!nearest) return std::nullopt;
  std::vector<Point> edge;
  for (const Curve& curve : hole.curves) {
    for (int k = 0; k < samples_a_curve; ++k) edge.push_back(curve.at(1.0 * k / samples_a_curve));
  }
  bool is_fair =
      (hole.radius > 0 || nearest->n_sides() == 4) && crowding_of(*nearest, edge) < HUGE_VAL;
  for (const Curve& side : nearest->tile().curves)
    is_fair = is_fair && distance(side.from, side.to) > shortest_side * nearest->pitch();
  if (is_fair) return nearest;

  // The holes that face a long one need not be those whose centres are nearest.
  const Point a = nearest->lattice.along;
  const Point b = nearest->lattice.across;
  std::optional<Tiling> best;
  double least = HUGE_VAL;
  for (const auto& [along, across] :
       {std::pair{a, b}, {a, a + b}, {a, b - a}, {a - b, b}, {lattice.along, lattice.across}}) {
    if (cross(along, across) < 0) continue;
    for (const Tiling& tiling : convex_hexagons({lattice.origin, along, across})) {
      if (const double crowding = crowding_of(tiling, edge); crowding < least * (1 - 1e-9)) {
        least = crowding;
        best = tiling;
      }
    }
  }
  return best;
}

}  // namespace perfora
