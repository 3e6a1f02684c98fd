#include "plate/system/loads/hole_loads.hpp"

#include <Eigen/Cholesky>
#include <set>

#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

Index opening_of(const Mesh& mesh, const Edge& edge) {
  return mesh.parts.labels[edge.label].opening;
}

struct Pin {
  Point center;
  std::vector<Index> edges;
  Point heading;
  double peak = 1;  // force a unit length

  Point pressure_at(Point p) const {
    const Point radial = unit(p - center);
    return peak * std::max(0.0, dot(radial, heading)) * radial;
  }

  // By the rule that side_load uses, so that the total comes out exact.
  Point total(const Mesh& mesh) const {
    Point sum;
    for (const Index e : edges) {
      const Point chord = mesh.chord(mesh.edges[e]);
      for (const GaussPoint point : gauss_rule(4)) {
        sum += point.weight * norm(chord) *
               pressure_at(mesh.nodes[mesh.edges[e].from] + point.at * chord);
      }
    }
    return sum;
  }
};

// The line load on an opening's edge that stands for the pressure on it. It is linear in x and y,
// with the pressure's force and moments; but a plug passes the moment about a cut on to its image.
class Plug {
 public:
  Plug(const Mesh& mesh, const Opening& opening, const std::vector<Edge>& edges,
       const Magnitude& pressure)
      : hub_(opening.center) {
    double area = opening.area;  // that the mesh leaves open
    std::set<Index> ends;
    for (const Edge& edge : edges) {
      area += sliver_area(mesh, edge);
      for (const Index node : {edge.from, edge.to}) {
        if (ends.erase(node) == 0) ends.insert(node);
      }
    }
    if (!ends.empty()) {
      const Point first = mesh.nodes[*ends.begin()];
      const Point last = mesh.nodes[*ends.rbegin()];
      const bool one_cut = std::abs(fan_area(mesh, edges, first) - area) < 1e-4 * area;
      if (one_cut) hub_ = between(first, last, 0.5);
      axes_ = {one_cut ? unit(last - first) : Point{}, Point{}};
    }
    // Round a bend in the cut the triangles may miss some of the area, so they give only a mean.
    const bool exact = axes_[0] != Point{};
    Eigen::Matrix3d rim = Eigen::Matrix3d::Zero();
    Eigen::Vector3d work = Eigen::Vector3d::Zero();
    double covered = 0;
    for (const Edge& edge : edges) {
      const Point chord = mesh.chord(edge);
      const Point start = mesh.nodes[edge.from] - hub_;
      const double twice_area = exact ? cross(chord, start) : std::abs(cross(chord, start));
      covered += twice_area / 2;
      for (const GaussPoint along : gauss_rule(3)) {
        const Point p = start + along.at * chord;
        rim += along.weight * norm(chord) * terms(p) * terms(p).transpose();
        for (const GaussPoint out : gauss_rule(3)) {
          work += along.weight * out.weight * out.at * twice_area * pressure(hub_ + out.at * p) *
                  terms(out.at * p);
        }
      }
    }
    coefficients_ = rim.ldlt().solve(work) * (exact || covered == 0 ? 1 : area / covered);
  }

  double line_load(Point p) const { return coefficients_.dot(terms(p - hub_)); }

 private:
  // Of the triangles between a point and the edges.
  static double fan_area(const Mesh& mesh, const std::vector<Edge>& edges, Point hub) {
    double area = 0;
    for (const Edge& edge : edges) area += cross(mesh.chord(edge), mesh.nodes[edge.from] - hub) / 2;
    return area;
  }

  Eigen::Vector3d terms(Point p) const { return {1, dot(p, axes_[0]), dot(p, axes_[1])}; }

  Point hub_;
  std::array<Point, 2> axes_{{{1, 0}, {0, 1}}};  // along which it may vary; or zero
  Eigen::Vector3d coefficients_;
};

}  // namespace

EdgeLoad plug_load(const Plate& plate, const Load& pressure, const std::vector<bool>& zones) {
  const Mesh& mesh = plate.mesh();
  std::vector<std::vector<Edge>> edges_of(mesh.parts.openings.size());
  EdgeLoad load;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    const Edge& edge = mesh.edges[e];
    if (opening_of(mesh, edge) < 0) continue;
    edges_of[opening_of(mesh, edge)].push_back(edge);
    if (zones[mesh.cells[edge.left.cell].zone]) load.edges.push_back(e);
  }
  std::map<Index, Plug> plugs;
  for (const Index e : load.edges) {
    const Index k = opening_of(mesh, mesh.edges[e]);
    plugs.try_emplace(k, mesh, mesh.parts.openings[k], edges_of[k],
                      std::get<Pressure>(pressure.action).stress);
  }
  load.at = [&mesh, &pressure, plugs](const Edge& edge, Point p, Point) {
    return LineLoad{.transverse = -pressure.factor * plugs.at(opening_of(mesh, edge)).line_load(p)};
  };
  return load;
}

EdgeLoad bearing_load(const Plate& plate, const Load& force, const std::vector<Index>& edges) {
  const Mesh& mesh = plate.mesh();
  const Magnitudes& given = std::get<TotalForce>(force.action).force;
  const Point total = force.factor * Point{given[0].constant, given[1].constant};
  if (total == Point{}) return {};
  std::map<Index, Pin> pins;
  for (const Index e : edges) {
    const Index k = opening_of(mesh, mesh.edges[e]);
    if (k < 0 || !mesh.parts.openings[k].round) {
      throw InputError("{}: a bearing load needs round holes, and the edge at {} is on none.",
                       force.place.key, to_string(mesh.nodes[mesh.edges[e].from]));
    }
    pins.try_emplace(k, Pin{mesh.parts.openings[k].center, {}, unit(total)})
        .first->second.edges.push_back(e);
  }

  // Whole pins take equal shares, and one that a mirror halves takes half of one.
  double carried = 0;
  for (auto& [k, pin] : pins) {
    Point gap;
    for (const Index e : pin.edges) gap += mesh.chord(mesh.edges[e]);
    const double radius = distance(mesh.nodes[mesh.edges[pin.edges[0]].from], pin.center);
    // The chords are not symmetric about the force, so aim off by as much as they deflect it.
    for (int step = 0; step < 4 && norm(gap) < 1e-6 * radius; ++step) {
      pin.heading = turned(pin.heading, direction(angle_between(pin.total(mesh), total)));
    }
    pin.peak = 1 / radius;
    carried += dot(pin.total(mesh), unit(total));
  }
  if (carried < 1e-3) {
    throw InputError(
        "{}: the side of the hole that the pin presses on is not in the model. Reverse "
        "the force, or model that side.",
        force.place.key);
  }
  for (auto& [k, pin] : pins) pin.peak *= norm(total) / carried;
  return {edges, [&mesh, pins](const Edge& edge, Point p, Point) {
            return LineLoad{pins.at(opening_of(mesh, edge)).pressure_at(p)};
          }};
}

}  // namespace perfora
