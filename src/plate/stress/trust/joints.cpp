#include "plate/stress/trust/joints.hpp"

#include <set>

#include "plate/system/spread.hpp"

namespace perfora {
namespace {

// Loads that differ by less than this share are the same, but for rounding or a chord's slant.
constexpr double same_load = 0.01;

bool differ(Point a, Point b) { return distance(a, b) > same_load * std::max(norm(a), norm(b)); }

double curvature_of(const Mesh& mesh, const Edge& edge) {
  return angle_between(edge.tangent[0], edge.tangent[1]) / norm(mesh.chord(edge));
}

std::string_view name_of(const Corner& corner) {
  if (corner.before != corner.after) return "the end of a support";
  return corner.angle > pi ? "a sharp corner" : "a blunt corner between supports";
}

// Finds the joints on the edge of the metal.
class EdgeJoints {
 public:
  EdgeJoints(const Plate& plate, Field field, const Loading& loading)
      : plate_(plate),
        mesh_(plate.mesh()),
        field_(field),
        loading_(loading),
        stiffened_(stiffened_edges(plate)) {
    if (!loading.on_edges.empty()) loads_on_.resize(mesh_.edges.size());
    for (const EdgeLoad& load : loading.on_edges) {
      for (const Index e : load.edges) loads_on_[e].push_back(&load);
    }
  }

  // The joint where an outer edge ends; nothing if it is regular.
  std::optional<Joint> after(Index e) const {
    const Index node = mesh_.edges[e].to;
    const Index next = plate_.boundary().next(e);
    const bool smooth = plate_.boundary().is_smooth(e);
    const bool bend_changes = curvature_jumps(mesh_.edges[e], mesh_.edges[next]);
    if (smooth && !bend_changes && mesh_.edges[e].label == mesh_.edges[next].label)
      return std::nullopt;

    constexpr double reentrant = 225 * degree;  // a milder corner raises the stress only slowly
    const Corner corner = corner_after(plate_, field_, e);
    if (is_singular(corner, field_, plate_.model().mindlin)) {
      const Joint::Kind kind =
          unfolded(corner).angle > reentrant ? Joint::Kind::reentrant : Joint::Kind::singular;
      return Joint{node, name_of(unfolded(corner)), kind};
    }
    const bool on_hole = is_on_hole(e) || is_on_hole(next);
    // Where a notch's edge layer runs into a support, only cells far smaller than the thickness
    // show its peak.
    if (field_ == bending && plate_.model().mindlin && corner.has(Fixity::free) &&
        corner.has(Fixity::hinged) && on_hole) {
      constexpr double in_thicknesses = 2;  // the layer's peak lies about one behind the edge
      return Joint{node, "the end of a support", Joint::Kind::singular,
                   in_thicknesses * plate_.section_of(mesh_.edges[e].left.cell).thickness};
    }
    if (smooth && bend_changes && turns_with_edge(corner.before))
      return Joint{node, "a jump in the curvature of a supported edge", Joint::Kind::singular};
    const bool is_mirrored = corner.has(Fixity::symmetry);
    if (stiffened_[e] == stiffened_[next] ? stiffened_[e] && !smooth : !is_mirrored)
      return Joint{node, "an end or a corner of a stiffener"};
    // The stress round a hole is steep, and hides the slow rise toward the end of its load.
    if (!loads_agree(e, corner))
      return Joint{node, "the end of a load",
                   on_hole ? Joint::Kind::singular : Joint::Kind::suspect};
    // A hinge holds the heated metal one way and frees it the other, and two edges cannot agree.
    if (!smooth && corner.has(Fixity::hinged) && !is_mirrored && is_heated(e))
      return Joint{node, "a heated corner between supports"};
    return std::nullopt;
  }

 private:
  bool curvature_jumps(const Edge& before, const Edge& after) const {
    const double a = curvature_of(mesh_, before);
    const double b = curvature_of(mesh_, after);
    return std::abs(a - b) * norm(mesh_.chord(before)) > least_kink &&
           std::abs(a - b) > std::max(std::abs(a), std::abs(b)) / 2;
  }

  bool is_on_hole(Index e) const { return mesh_.parts.labels[mesh_.edges[e].label].opening >= 0; }

  bool is_heated(Index e) const {
    const std::vector<CornerValues>& strain = loading_.free_strain[field_];
    return !strain.empty() && strain[mesh_.edges[e].left.cell] != CornerValues{};
  }

  // The part of the stress tensor that an edge's loads fix: the traction, or the bending moment.
  // A transverse force is left out, since it changes only the moments' slope.
  Point traction_at(Index e, int end) const {
    const Edge& edge = mesh_.edges[e];
    const Point outward = -left_of(edge.tangent[end]);
    Point sum;
    if (loads_on_.empty()) return sum;
    for (const EdgeLoad* load : loads_on_[e]) {
      const LineLoad line = load->at(edge, mesh_.nodes[end == 0 ? edge.from : edge.to], outward);
      sum += field_ == membrane ? line.in_plane : line.moment * outward;
    }
    return sum;
  }

  // Whether one state of stress can meet the loads of both edges.
  bool loads_agree(Index e, const Corner& corner) const {
    const Index next = plate_.boundary().next(e);
    const Point before = traction_at(e, 1);
    const Point after = traction_at(next, 0);
    if (plate_.boundary().is_smooth(e)) return !differ(before, after);
    if (corner.has(Fixity::hinged) && !corner.has(Fixity::symmetry))
      return before == Point{} && after == Point{};
    // The tensor is symmetric, so each traction has the same part along the other edge's normal.
    const double mismatch =
        cross(before, mesh_.edges[next].tangent[0]) - cross(after, mesh_.edges[e].tangent[1]);
    return std::abs(mismatch) <= same_load * std::max(norm(before), norm(after));
  }

  const Plate& plate_;
  const Mesh& mesh_;
  Field field_;
  const Loading& loading_;
  std::vector<bool> stiffened_;
  std::vector<std::vector<const EdgeLoad*>> loads_on_;
};

// A side inside the metal across which the stress jumps, as seen from one of its ends.
struct Seam {
  Index to = 0;
  std::pair<Index, Index> kind;  // the sections on its sides; or −1 and the label of its line
};
using Seams = std::map<Index, std::vector<Seam>>;  // by node

void add_seam(Seams& seams, Index a, Index b, std::pair<Index, Index> kind) {
  seams[a].push_back({b, kind});
  seams[b].push_back({a, kind});
}

void add_borders_of_sections(Seams& seams, const Plate& plate, const Sites& sites) {
  std::set<Index> on_borders;
  for (Index site = plate.n_nodes(); site < sites.count(); ++site)
    on_borders.insert(sites.node(site));
  for (const Index node : on_borders) {
    const auto section_in = [&](Index c) {
      return sites.section(sites.at(node, plate.section_number(c)));
    };
    for (const Index c : plate.cells_at().of(node)) {
      const Cell& cell = plate.mesh().cells[c];
      const Index to = cell.after(corner_of(cell, node));
      const Index beyond = plate.cells_at().side(to, node).cell;
      if (beyond >= 0 && section_in(c) < section_in(beyond))
        add_seam(seams, node, to, {section_in(c), section_in(beyond)});
    }
  }
}

void add_inner_lines(Seams& seams, const Mesh& mesh, Field field, const FieldSupports& supports,
                     const Loading& loading) {
  std::set<Index> edges;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (!mesh.edges[e].is_outer() && supports.edges[e] != EdgeState::free) edges.insert(e);
  }
  for (const EdgeLoad& load : loading.on_edges) {
    for (const Index e : load.edges) {
      const Edge& edge = mesh.edges[e];
      if (edge.is_outer()) continue;
      const LineLoad line = load.at(edge, mesh.nodes[edge.from], -left_of(edge.tangent[0]));
      if (field == membrane ? line.in_plane != Point{} : line.moment != 0) edges.insert(e);
    }
  }
  for (const Index e : edges)
    add_seam(seams, mesh.edges[e].from, mesh.edges[e].to, {-1, mesh.edges[e].label});
}

// The angle by which one seam turns at a node; nothing where seams end or meet.
std::optional<double> turn_at(const Mesh& mesh, const Seams& seams, Index node) {
  const std::vector<Seam>& here = seams.at(node);
  if (here.size() != 2 || here[0].kind != here[1].kind) return std::nullopt;
  const Point p = mesh.nodes[node];
  return std::abs(angle_between(p - mesh.nodes[here[0].to], mesh.nodes[here[1].to] - p));
}

// The chords of a curve turn by about as much at one node as at the next.
bool passes_smoothly(const Mesh& mesh, const Seams& seams, Index node) {
  constexpr double sharp = 25 * degree;  // no drawn curve has fewer than 16 chords to a turn
  constexpr double slight = 2 * degree;
  constexpr double most_ratio = 3;
  const std::optional<double> turn = turn_at(mesh, seams, node);
  if (!turn || *turn > sharp) return false;
  double beside = 0;
  for (const Seam& seam : seams.at(node))
    beside = std::max(beside, turn_at(mesh, seams, seam.to).value_or(0));
  return *turn < slight + most_ratio * beside;
}

// A seam that meets a symmetry plane squarely goes on in its image.
bool goes_on_in_image(const Plate& plate, Field field, Index e, const std::vector<Seam>& seams) {
  constexpr double most_slant = 3 * degree;  // half the turn of a chord of a region's border
  const Mesh& mesh = plate.mesh();
  const Corner corner = corner_after(plate, field, e);
  const Point along = unit(mesh.nodes[seams[0].to] - mesh.nodes[mesh.edges[e].to]);
  return seams.size() == 1 && plate.boundary().is_smooth(e) && corner.before == Fixity::symmetry &&
         corner.after == Fixity::symmetry &&
         std::abs(dot(along, mesh.edges[e].tangent[1])) < most_slant;
}

// The cells under the discs whose load or support acts in the plane.
std::set<Index> cells_pushed_in_plane(const Plate& plate, const Loading& loading) {
  std::set<Index> cells;
  for (const SampledLoad& load : loading.on_discs) {
    if (load.force[0] != 0 || load.force[1] != 0) cells.insert(load.cell);
  }
  for (const Support& support : plate.model().supports) {
    const auto acts = [&](Component c) { return support.fix[c] || support.spring[c]; };
    if (!support.place.diameter || !std::ranges::any_of(std::array{u, v, rz}, acts)) continue;
    Spread(plate, support.place, Wanted::anything)
        .for_each_cell([&](Index c, std::span<const CellSample>) { cells.insert(c); });
  }
  return cells;
}

// A stiffener has no width, and takes such a disc's force along a line. The stress beside it there
// changes by up to 7% from one mesh to the next, however fine they are.
void add_stiffeners_under_discs(std::vector<Joint>& joints, const Plate& plate,
                                const Loading& loading) {
  if (plate.beams().all.empty()) return;
  const std::set<Index> pushed = cells_pushed_in_plane(plate, loading);
  for (const Beam& beam : plate.beams().all) {
    if (beam.edge >= 0 && pushed.contains(beam.cells[0]))
      joints.push_back(
          {beam.from, "a stiffener under a force in the plane", Joint::Kind::singular});
  }
}

}  // namespace

Corner corner_after(const Plate& plate, Field field, Index edge) {
  const std::vector<Edge>& edges = plate.mesh().edges;
  return {plate.fixity(edges[edge], 1, field),
          plate.fixity(edges[plate.boundary().next(edge)], 0, field),
          pi - plate.boundary().turn(edge), plate.section_of(edges[edge].left.cell).poisson};
}

std::vector<Joint> suspect_joints(const Plate& plate, const Sites& sites, Field field,
                                  const FieldSupports& supports, const Loading& loading) {
  const Mesh& mesh = plate.mesh();
  std::vector<Joint> joints;
  for (const PointLoad& load : loading.at_points) {
    if (load.on_unknowns[field] == Triple{}) continue;
    joints.push_back({plate.places().locator().nearest_node(load.spot.point), "a point load",
                      Joint::Kind::point});
  }
  for (const Hold& hold : supports.at_points)
    joints.push_back({hold.node, "a point support", Joint::Kind::point});

  Seams seams;
  add_borders_of_sections(seams, plate, sites);
  add_inner_lines(seams, mesh, field, supports, loading);
  const auto is_line = [&](Index node) { return seams.at(node)[0].kind.first < 0; };
  const EdgeJoints on_edges(plate, field, loading);
  std::set<Index> seam_ends;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (!mesh.edges[e].is_outer()) continue;
    const Index node = mesh.edges[e].to;
    if (const std::optional<Joint> joint = on_edges.after(e)) joints.push_back(*joint);
    if (!seams.contains(node)) continue;
    seam_ends.insert(node);
    if (goes_on_in_image(plate, field, e, seams.at(node))) continue;
    // The stress round a hole is steep, and hides the slow rise where a seam meets it. On a clamp,
    // coarse triangles hide it.
    const Index opening = mesh.parts.labels[mesh.edges[e].label].opening;
    const bool is_hidden =
        opening >= 0 || (!is_line(node) && corner_after(plate, field, e).has(Fixity::clamped));
    constexpr double share_of_radius = 0.01;  // two of the cells that are usual at such a joint
    const double radius = opening < 0 ? 0 : std::sqrt(mesh.parts.openings[opening].area / pi);
    joints.push_back({node, is_line(node) ? "the end of a line" : "the end of a region's border",
                      is_hidden ? Joint::Kind::singular : Joint::Kind::suspect,
                      share_of_radius * radius});
  }
  for (const auto& seam : seams) {
    const Index node = seam.first;
    if (!seam_ends.contains(node) && !passes_smoothly(mesh, seams, node))
      joints.push_back(
          {node, is_line(node) ? "an end or a corner of a line" : "a region's corner"});
  }
  if (field == membrane) add_stiffeners_under_discs(joints, plate, loading);
  return joints;
}

}  // namespace perfora
