#include "shape/meshing/tiles.hpp"

#include <array>
#include <set>

namespace perfora {
namespace {

using Site = std::array<Index, 2>;  // a point of a lattice, by its indices

constexpr std::size_t fewest_tiles = 9;

// The sites whose tiles border that of (0, 0), counter-clockwise.
std::vector<Site> neighbours_in(const Lattice& lattice) {
  const bool rectangular = std::abs(dot(unit(lattice.along), unit(lattice.across))) < 1e-9;
  if (rectangular) return {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  return {{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}};
}

// The tile of the site (0, 0), about the origin. Edge k faces neighbour k.
Shape tile_of(const Lattice& lattice) {
  const std::vector<Site> neighbours = neighbours_in(lattice);
  const auto offset = [&](std::size_t k) {
    const Site site = neighbours[k % neighbours.size()];
    return site[0] * lattice.along + site[1] * lattice.across;
  };
  std::vector<Point> corners;
  for (std::size_t k = 0; k < neighbours.size(); ++k) {
    const Point a = offset(k + neighbours.size() - 1);
    const Point b = offset(k);
    corners.push_back(left_of(dot(b, b) * a - dot(a, a) * b) / (2 * cross(a, b)));  // circumcentre
  }
  Shape tile = make_polygon(corners);
  tile.center = {};
  return tile;
}

class Tiler {
 public:
  Tiler(const Domain& domain, const BorderSearch& search, const Lattice& lattice)
      : domain_(domain),
        search_(search),
        lattice_(lattice),
        tile_(tile_of(lattice)),
        tolerance_(tolerance_in(domain.box)),
        pitch_(std::min(norm(lattice.along), norm(lattice.across))) {}

  // `taken` holds the boxes of the tiles of other lattices, and gains this one's.
  std::vector<Curve> seams(std::vector<Box>& taken) const {
    const BoxTree taken_tree(taken);
    std::set<Site> tiled;
    for (const Opening& opening : domain_.parts.openings) {
      const std::optional<Site> site = site_at(opening.center);
      if (!site) continue;
      const Shape tile = tile_at(*site);
      if (taken_tree.meeting(tile.box().grown(pitch_ / 4)).empty() && is_clear(tile))
        tiled.insert(*site);
    }
    if (tiled.size() < fewest_tiles) return {};

    const std::vector<Site> neighbours = neighbours_in(lattice_);
    std::vector<Curve> all;
    for (const Site& site : tiled) {
      const Shape tile = tile_at(site);
      taken.push_back(tile.box());
      for (std::size_t k = 0; k < neighbours.size(); ++k) {
        // A shared edge is drawn once, and every edge in the same sense as its parallels.
        if (k < neighbours.size() / 2) {
          all.push_back(tile.curves[k]);
        } else if (!tiled.contains({site[0] + neighbours[k][0], site[1] + neighbours[k][1]})) {
          all.push_back(tile.curves[k].part(1, 0));
        }
      }
    }
    return all;
  }

 private:
  std::optional<Site> site_at(Point p) const {
    const Point indices = lattice_.indices_of(p);
    const Point whole{std::round(indices.x), std::round(indices.y)};
    if (norm(whole) > 1e9 || distance(lattice_.at(whole.x, whole.y), p) > tolerance_)
      return std::nullopt;
    return Site{static_cast<Index>(whole.x), static_cast<Index>(whole.y)};
  }

  Shape tile_at(Site site) const { return placed(tile_, lattice_.at(site[0], site[1])); }

  bool is_clear(const Shape& tile) const {
    const Box reach = tile.box().grown(pitch_ / 4);
    for (const Point p : domain_.inner_points) {
      if (distance(tile.nearest_edge_point(p), p) < pitch_ / 8) return false;
    }
    return std::ranges::all_of(search_.meeting(reach), [&](Index b) {
      return std::ranges::all_of(
          tile.curves, [&](const Curve& seam) { return suits(seam, domain_.borders[b]); });
    });
  }

  // A seam may pass a border at a distance, lie along it, or end squarely on it.
  bool suits(const Curve& seam, const Border& border) const {
    const Curve& curve = border.curve;
    const Index opening = border.label < 0 ? -1 : domain_.parts.labels[border.label].opening;
    if (opening >= 0) {
      const Opening& hole = domain_.parts.openings[opening];
      if (hole.round && site_at(hole.center) && curve.arc && curve.arc->center == hole.center) {
        return seam.distance_to(hole.center) > 1.01 * norm(curve.arc->a);
      }
    }
    const double room =
        opening >= 0 && site_at(domain_.parts.openings[opening].center) ? pitch_ / 50 : pitch_ / 8;
    if (!curve.box().grown(room).meets(seam.box())) return true;
    if (meetings(seam, curve, tolerance_).empty()) {
      const Curve link = shortest_link(seam, curve);
      return distance(link.from, link.to) >= room;
    }
    if (curve.arc || opening >= 0) return false;
    for (const Point end : {curve.from, curve.to}) {  // it would leave a stub of a border
      const double to_corner = std::min(distance(end, seam.from), distance(end, seam.to));
      if (to_corner > tolerance_ && seam.distance_to(end) < room) return false;
    }
    const double sine = std::abs(cross(seam.tangent(0), curve.tangent(0)));
    const bool ends_on_it =
        std::min(curve.distance_to(seam.from), curve.distance_to(seam.to)) <= tolerance_;
    return ends_on_it && (sine < 1e-9 || sine > 0.99);
  }

  const Domain& domain_;
  const BorderSearch& search_;
  const Lattice& lattice_;
  Shape tile_;
  double tolerance_;
  double pitch_;
};

}  // namespace

std::vector<Curve> tile_seams(const Domain& domain, const std::vector<Lattice>& lattices) {
  if (lattices.empty()) return {};
  const BorderSearch search(domain);
  std::vector<Curve> seams;
  std::vector<Box> taken;
  for (const Lattice& lattice : lattices) {
    const double elongation = norm(lattice.along) / norm(lattice.across);
    constexpr double most_elongation = 20;  // a longer tile would force slender cells
    if (elongation > most_elongation || elongation < 1 / most_elongation) continue;
    const std::vector<Curve> more = Tiler(domain, search, lattice).seams(taken);
    seams.insert(seams.end(), more.begin(), more.end());
  }
  return seams;
}

}  // namespace perfora
