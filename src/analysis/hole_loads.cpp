#include "analysis/hole_loads.hpp"

#include <Eigen/Cholesky>
#include <set>

#include "elements/parent.hpp"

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

// The pressure on an opening, and the line load on its edge that stands for it.
class Plug {
 public:
  explicit Plug(const Opening& opening) : hub_(opening.center), area_(opening.area) {}

  // Integrates along the edge, and over the triangle between it and the hub.
  void add(const Mesh& mesh, const Edge& edge, const Magnitude& pressure) {
    const Point chord = mesh.chord(edge);
    const Point start = mesh.nodes[edge.from] - hub_;
    area_ += sliver_area(mesh, edge);
    gap_ += chord;
    for (const GaussPoint along : gauss_rule(3)) {
      const Point p = start + along.at * chord;
      rim_ += along.weight * norm(chord) * linear_terms(p) * linear_terms(p).transpose();
      for (const GaussPoint out : gauss_rule(3)) {
        const double area = along.weight * out.weight * out.at * cross(chord, start);
        const double value = pressure(hub_ + out.at * p);
        work_ += area * value * linear_terms(out.at * p);
        fan_area_ += std::abs(area);
        fan_force_ += std::abs(area) * value;
      }
    }
  }

  // Round a whole opening it is linear in x and y, with the pressure's force and moments. On part
  // of one it is even, since the plug passes moment across a cut.
  double line_load(Point p) const {
    if (norm(gap_) > 1e-9 * rim_(0, 0))
      return fan_area_ > 0 ? fan_force_ / fan_area_ * area_ / rim_(0, 0) : 0;
    return rim_.ldlt().solve(work_).dot(linear_terms(p - hub_));
  }

 private:
  static Eigen::Vector3d linear_terms(Point p) { return {1, p.x, p.y}; }

  Point hub_;
  double area_;  // that the mesh leaves open
  Point gap_;
  Eigen::Matrix3d rim_ = Eigen::Matrix3d::Zero();
  Eigen::Vector3d work_ = Eigen::Vector3d::Zero();
  double fan_area_ = 0;
  double fan_force_ = 0;
};

}  // namespace

EdgeLoad plug_load(const Plate& plate, const Load& pressure, const std::vector<bool>& zones) {
  const Mesh& mesh = plate.mesh();
  std::vector<Plug> plugs(mesh.parts.openings.begin(), mesh.parts.openings.end());
  std::set<Index> loaded;  // a formula need not hold on the others
  EdgeLoad load;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    const Edge& edge = mesh.edges[e];
    if (opening_of(mesh, edge) < 0 || !zones[mesh.cells[edge.left.cell].zone]) continue;
    load.edges.push_back(e);
    loaded.insert(opening_of(mesh, edge));
  }
  for (const Edge& edge : mesh.edges) {
    if (loaded.contains(opening_of(mesh, edge)))
      plugs[opening_of(mesh, edge)].add(mesh, edge, pressure.value[0]);
  }
  load.at = [&mesh, &pressure, plugs](const Edge& edge, Point p, Point) {
    return LineLoad{.transverse = -pressure.factor * plugs[opening_of(mesh, edge)].line_load(p)};
  };
  return load;
}

EdgeLoad bearing_load(const Plate& plate, const Load& force, const std::vector<Index>& edges) {
  const Mesh& mesh = plate.mesh();
  const Point total = force.factor * Point{force.value[0].constant, force.value[1].constant};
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
