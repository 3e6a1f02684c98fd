#include "analysis/hole_loads.hpp"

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

}  // namespace

EdgeLoad plug_load(const Plate& plate, const Load& pressure, const std::vector<bool>& zones) {
  const Mesh& mesh = plate.mesh();
  std::vector<double> area;  // that the mesh leaves open
  for (const Opening& opening : mesh.parts.openings) area.push_back(opening.area);
  std::vector<double> length(area.size());
  EdgeLoad load;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    const Edge& edge = mesh.edges[e];
    if (opening_of(mesh, edge) < 0) continue;
    area[opening_of(mesh, edge)] += sliver_area(mesh, edge);
    length[opening_of(mesh, edge)] += norm(mesh.chord(edge));
    if (zones[mesh.cells[edge.left.cell].zone]) load.edges.push_back(e);
  }
  load.at = [&mesh, &pressure, area, length](const Edge& edge, Point, Point) {
    const Index k = opening_of(mesh, edge);
    return LineLoad{.transverse = -pressure.factor *
                                  pressure.value[0](mesh.parts.openings[k].center) * area[k] /
                                  length[k]};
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
