#include "plate/system/loads/hole_loads.hpp"

#include <Eigen/Cholesky>
#include <set>

#include "plate/elements/parent.hpp"
#include "plate/system/loads/plug_share.hpp"
#include "shape/mesh/patterns/pattern_mesh.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

Index opening_of(const Mesh& mesh, const Edge& edge) {
  return mesh.parts.labels[edge.label].opening;
}

struct Pin {
  Point center;
  double radius = 0;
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

// An opening's edge, and where a pressure acts on it.
struct PlugRim {
  std::vector<Edge> edges;
  std::vector<Edge> loaded;
  std::vector<Point> ends;  // where the model's edge cuts it off; sorted by node
};

// The line load on an opening's edge that stands for the pressure on it. It is linear in x and y,
// with the pressure's force and moments; but a plug passes the moment about a cut on to its image.
// Where a region covers a part of it, the edge in that region carries the force evenly, and the
// linear load only sets the moments right.
class Plug {
 public:
  // `cover` visits the loaded part of the opening, if that is not all of it.
  using Cover = std::function<void(const std::vector<Curve>& polygon, const AreaVisitor&)>;

  Plug(const Mesh& mesh, const Opening& opening, const PlugRim& rim, const Magnitude& pressure,
       const Cover& cover)
      : hub_(opening.center) {
    double area = opening.area;  // that the mesh leaves open
    for (const Edge& edge : rim.edges) area += sliver_area(mesh, edge);
    if (!rim.ends.empty()) {
      const Point first = rim.ends.front();
      const Point last = rim.ends.back();
      const bool one_cut = std::abs(fan_area(mesh, rim.edges, first) - area) < 1e-4 * area;
      if (one_cut) hub_ = between(first, last, 0.5);
      axes_ = {one_cut ? unit(last - first) : Point{}, Point{}};
    }
    Eigen::Vector3d work = Eigen::Vector3d::Zero();
    if (rim.loaded.size() == rim.edges.size()) {
      work = work_on_fan(mesh, rim.edges, pressure, area);
    } else {
      cover(polygon_of(mesh, rim),
            [&](Point p, double weight) { work += weight * pressure(p) * terms(p - hub_); });
      const Eigen::Vector3d of_even = products_along(mesh, rim.loaded).col(0);
      even_ = work[0] / of_even[0];
      work -= even_ * of_even;
    }
    coefficients_ = products_along(mesh, rim.edges).ldlt().solve(work);
  }

  double line_load(Point p, bool in_region) const {
    return coefficients_.dot(terms(p - hub_)) + (in_region ? even_ : 0);
  }

 private:
  // Of the triangles between a point and the edges.
  static double fan_area(const Mesh& mesh, const std::vector<Edge>& edges, Point hub) {
    double area = 0;
    for (const Edge& edge : edges) area += cross(mesh.chord(edge), mesh.nodes[edge.from] - hub) / 2;
    return area;
  }

  std::vector<Curve> polygon_of(const Mesh& mesh, const PlugRim& rim) const {
    std::vector<Curve> sides;
    sides.reserve(rim.edges.size() + rim.ends.size());
    for (const Edge& edge : rim.edges)
      sides.push_back({mesh.nodes[edge.from], mesh.nodes[edge.to]});
    for (const Point end : rim.ends) sides.push_back({end, hub_});
    return sides;
  }

  Eigen::Matrix3d products_along(const Mesh& mesh, const std::vector<Edge>& edges) const {
    Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
    for (const Edge& edge : edges) {
      for (const GaussPoint along : gauss_rule(3)) {
        const Point p = mesh.nodes[edge.from] - hub_ + along.at * mesh.chord(edge);
        sum += along.weight * norm(mesh.chord(edge)) * terms(p) * terms(p).transpose();
      }
    }
    return sum;
  }

  // Round a bend in the cut the triangles may miss some of the area, so they give only a mean.
  Eigen::Vector3d work_on_fan(const Mesh& mesh, const std::vector<Edge>& edges,
                              const Magnitude& pressure, double area) const {
    const bool exact = axes_[0] != Point{};
    Eigen::Vector3d work = Eigen::Vector3d::Zero();
    double covered = 0;
    for (const Edge& edge : edges) {
      const Point chord = mesh.chord(edge);
      const Point start = mesh.nodes[edge.from] - hub_;
      const double twice_area = exact ? cross(chord, start) : std::abs(cross(chord, start));
      covered += twice_area / 2;
      // A formula may jump or peak on the plug, so each ray is then cut into pieces.
      const int n_pieces = pressure.formula ? 16 : 1;
      for (const GaussPoint along : gauss_rule(3)) {
        const Point p = start + along.at * chord;
        for (int piece = 0; piece < n_pieces; ++piece) {
          for (const GaussPoint out : gauss_rule(3)) {
            const double r = (piece + out.at) / n_pieces;
            work += along.weight * out.weight / n_pieces * r * twice_area * pressure(hub_ + r * p) *
                    terms(r * p);
          }
        }
      }
    }
    return work * (exact || covered == 0 ? 1 : area / covered);
  }

  Eigen::Vector3d terms(Point p) const { return {1, dot(p, axes_[0]), dot(p, axes_[1])}; }

  Point hub_;
  std::array<Point, 2> axes_{{{1, 0}, {0, 1}}};  // along which it may vary; or zero
  Eigen::Vector3d coefficients_;
  double even_ = 0;
};

// The nodes at which a chain of edges stops; none if it is closed.
std::set<Index> loose_ends(const std::vector<Edge>& edges) {
  std::set<Index> ends;
  for (const Edge& edge : edges) {
    for (const Index node : {edge.from, edge.to}) {
      if (ends.erase(node) == 0) ends.insert(node);
    }
  }
  return ends;
}

// A mesh file does not say how a region's border crosses a hole, so it is taken to go straight.
std::vector<Curve> closed_by_chords(const Mesh& mesh, const PlugRim& rim) {
  std::map<Index, Index> next;
  for (const Edge& edge : rim.edges) next[edge.from] = edge.to;
  std::set<Index> starts;
  for (const Edge& edge : rim.loaded) starts.insert(edge.from);
  std::vector<Curve> sides;
  for (const Edge& edge : rim.loaded) {
    sides.push_back({mesh.nodes[edge.from], mesh.nodes[edge.to]});
    Index node = edge.to;
    while (!starts.contains(node)) node = next.at(node);
    if (node != edge.to) sides.push_back({mesh.nodes[edge.to], mesh.nodes[node]});
  }
  return sides;
}

std::vector<const Shape*> shapes_under(const Load& load, const Model& model) {
  std::vector<const Shape*> shapes;
  const auto is_named = [&](const std::string& name) {
    return std::ranges::count(load.place.on, lowercase(name), lowercase) > 0;
  };
  for (const Region& region : model.regions) {
    for (const auto& copy : region.shapes) {
      if (is_named(region.name) || is_named(copy.copy_name)) shapes.push_back(&copy.shape);
    }
  }
  return shapes;
}

// The circle through the two outermost of the points that face a pin, and the one farthest from
// the line between them. Nothing if they lie in line.
std::optional<Pin> pin_through(const std::vector<Point>& points, Point heading) {
  if (points.empty()) return std::nullopt;
  const auto sides = std::ranges::minmax(points, {}, [&](Point p) { return cross(heading, p); });
  const Point a = sides.max - sides.min;
  const auto height = [&](Point p) { return std::abs(cross(a, p - sides.min)); };
  const Point b = std::ranges::max(points, {}, height) - sides.min;
  constexpr double least_bulge = 0.1;  // of its chord; a quarter of a circle has 0.21
  if (std::abs(cross(a, b)) <= least_bulge * dot(a, a)) return std::nullopt;
  const Point center = (dot(b, b) * left_of(a) - dot(a, a) * left_of(b)) / (2 * cross(a, b));
  return Pin{sides.min + center, norm(center)};
}

// The pin that fits a hole. In a slot it lies in the end that it is pushed toward; along the flats
// it would slide. Nothing if the hole is not round where the pin would press.
std::optional<Pin> pin_in(const Mesh& mesh, const Opening& hole, const std::vector<Edge>& rim,
                          Point heading) {
  constexpr double out_of_round = 0.02;  // of the radius, as a mesh file's hole may be
  constexpr double least_facing = degree;
  std::vector<Point> pressed;
  for (const Edge& edge : rim) {
    if (hole.round || cross(unit(mesh.chord(edge)), heading) > least_facing)
      pressed.insert(pressed.end(), {mesh.nodes[edge.from], mesh.nodes[edge.to]});
  }
  std::optional<Pin> pin = hole.round ? Pin{hole.center, distance(pressed.front(), hole.center)}
                                      : pin_through(pressed, heading);
  if (!pin) return std::nullopt;
  for (const Edge& edge : rim) {
    const Point p = mesh.nodes[edge.from];
    if (dot(p - pin->center, heading) > 0) pressed.push_back(p);
  }
  const auto fits = [&](Point p) {
    return std::abs(distance(p, pin->center) / pin->radius - 1) <= out_of_round;
  };
  return std::ranges::all_of(pressed, fits) ? pin : std::nullopt;
}

// A pin for each hole that has any of the edges.
std::map<Index, Pin> pins_on(const Mesh& mesh, const Load& force, const std::vector<Index>& edges,
                             Point heading) {
  std::map<Index, std::vector<Index>> loaded;
  for (const Index e : edges) loaded[opening_of(mesh, mesh.edges[e])].push_back(e);
  std::map<Index, std::vector<Edge>> rims;
  for (const Edge& edge : mesh.edges) {
    if (loaded.contains(opening_of(mesh, edge))) rims[opening_of(mesh, edge)].push_back(edge);
  }
  std::map<Index, Pin> pins;
  for (const auto& [k, own] : loaded) {
    std::optional<Pin> pin;
    if (k >= 0) pin = pin_in(mesh, mesh.parts.openings[k], rims[k], heading);
    if (!pin) {
      throw InputError(
          "{}: a bearing load needs round holes that stand apart, or slots that lie along the "
          "force, and the edge at {} is on none. Leave out \"distribution\" to spread it evenly.",
          force.place.key, PlaceWords(mesh)(mesh.nodes[mesh.edges[own.front()].from]));
    }
    pin->edges = own;
    pins.emplace(k, std::move(*pin));
  }
  return pins;
}

// The nodes of the edges that the clip cuts or that are supported, with those edges' directions. A
// pin that such an edge divides has its other half outside the model.
std::multimap<Index, Point> dividing_edges(const Plate& plate) {
  const Mesh& mesh = plate.mesh();
  std::multimap<Index, Point> directions;
  const auto add = [&](const Edge& edge) {
    if (opening_of(mesh, edge) >= 0) return;
    for (const Index node : {edge.from, edge.to}) directions.emplace(node, unit(mesh.chord(edge)));
  };
  const std::vector<bool> is_cut = labels_named(mesh.parts, {"cuts"});
  for (const Edge& edge : mesh.edges) {
    if (is_cut[edge.label]) add(edge);
  }
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Support& support = plate.model().supports[s];
    const auto fixes = [&](Component c) { return support.fix[c].has_value(); };
    if (!support.symmetry && std::ranges::none_of(std::array{u, v, un}, fixes)) continue;
    for (const Index e : plate.place_of_support(s).edges) add(mesh.edges[e]);
  }
  return directions;
}

// Turns a pin so that it pushes along `heading`, or says why it cannot.
void aim(Pin& pin, const Mesh& mesh, Point heading, const std::multimap<Index, Point>& dividers,
         const std::string& key) {
  constexpr double most_aim = 2 * degree;  // chords alone deflect it by less
  constexpr int n_steps = 6;
  pin.heading = heading;
  const Point push = pin.total(mesh);
  if (push == Point{}) return;
  std::vector<Edge> edges;
  edges.reserve(pin.edges.size());
  for (const Index e : pin.edges) edges.push_back(mesh.edges[e]);
  for (const Index node : loose_ends(edges)) {
    // Its image cancels what it pushes across a symmetry plane that lies along the force.
    const auto [first, last] = dividers.equal_range(node);
    for (auto divider = first; divider != last; ++divider) {
      if (std::abs(cross(divider->second, heading)) < 1e-3) return;
    }
  }
  if (std::abs(angle_between(push, heading)) > most_aim) {
    throw InputError(
        "{}: a part of the side that the pin presses on is missing from the hole at {}, so it "
        "cannot push along this force. Spread the force evenly, or turn it toward the material.",
        key, PlaceWords(mesh)(pin.center));
  }
  for (int step = 0; step < n_steps; ++step)
    pin.heading = turned(pin.heading, direction(angle_between(pin.total(mesh), heading)));
}

}  // namespace

EdgeLoad plug_load(const Plate& plate, const Load& pressure, const std::vector<bool>& zones) {
  const Mesh& mesh = plate.mesh();
  std::vector<PlugRim> rims(mesh.parts.openings.size());
  for (const Edge& edge : mesh.edges) {
    if (opening_of(mesh, edge) < 0) continue;
    PlugRim& rim = rims[opening_of(mesh, edge)];
    rim.edges.push_back(edge);
    if (zones[mesh.cells[edge.left.cell].zone]) rim.loaded.push_back(edge);
  }
  const std::vector<const Shape*> shapes = shapes_under(pressure, plate.model());
  std::map<Index, Plug> plugs;
  for (Index k = 0; k < count_of(rims); ++k) {
    PlugRim& rim = rims[k];
    if (rim.loaded.empty()) continue;
    for (const Index node : loose_ends(rim.edges)) rim.ends.push_back(mesh.nodes[node]);
    const auto cover = [&](const std::vector<Curve>& polygon, const AreaVisitor& visit) {
      integrate_overlap(shapes.empty() ? closed_by_chords(mesh, rim) : polygon, shapes, visit);
    };
    plugs.try_emplace(k, mesh, mesh.parts.openings[k], rim,
                      std::get<Pressure>(pressure.action).stress, cover);
  }
  EdgeLoad load;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (plugs.contains(opening_of(mesh, mesh.edges[e]))) load.edges.push_back(e);
  }
  load.at = [&mesh, &pressure, zones, plugs](const Edge& edge, Point p, Point) {
    const bool in_region = zones[mesh.cells[edge.left.cell].zone];
    return LineLoad{.transverse = -pressure.factor *
                                  plugs.at(opening_of(mesh, edge)).line_load(p, in_region)};
  };
  return load;
}

PinCount count_pins(const Mesh& mesh, const Selection& place) {
  std::set<Index> openings;
  for (const Index e : place.edges) openings.insert(opening_of(mesh, mesh.edges[e]));
  PinCount count;
  for (const Index k : openings) count.meshed += k < 0 ? 1 : mesh.parts.openings[k].modelled_share;
  for (const auto& pattern : mesh.patterns) {
    for (const Index label : pattern->labels)
      count.condensed += !place.labels.empty() && place.labels[label] ? 1 : 0;
  }
  return count;
}

EdgeLoad bearing_load(const Plate& plate, const Load& force, const Selection& place) {
  const Mesh& mesh = plate.mesh();
  const std::vector<Index>& edges = place.edges;
  const PinCount count = count_pins(mesh, place);
  const Magnitudes& given = std::get<TotalForce>(force.action).force;
  const Point total =
      force.factor * (count.meshed / count.all()) * Point{given[0].constant, given[1].constant};
  if (total == Point{}) return {};
  std::map<Index, Pin> pins = pins_on(mesh, force, edges, unit(total));
  const std::multimap<Index, Point> dividers = dividing_edges(plate);

  // Whole pins take equal shares, and one that a mirror halves takes half of one.
  double carried = 0;
  for (auto& [k, pin] : pins) {
    aim(pin, mesh, unit(total), dividers, force.place.key);
    pin.peak = 1 / pin.radius;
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
