#include "plate/stress/trust/points.hpp"

#include <Eigen/Cholesky>

namespace perfora {
namespace {

// The cells round a node.
struct Wedge {
  double angle = 0;
  double area = 0;

  double log_size() const { return std::log2(area / angle) / 2; }  // a halving takes 1 from it
};

Wedge wedge_at(const Plate& plate, Index node) {
  const Mesh& mesh = plate.mesh();
  Wedge wedge;
  for (const Index c : plate.cells_at().of(node)) {
    const Cell& cell = mesh.cells[c];
    const int k = corner_of(cell, node);
    wedge.angle += angle_between(mesh.nodes[cell.after(k)] - mesh.nodes[node],
                                 mesh.nodes[cell.after(k + cell.size() - 2)] - mesh.nodes[node]);
    wedge.area += area_of(mesh.nodes, cell);
  }
  return wedge;
}

// What a halving adds to a node's unknowns under a force there. In a wedge of the angle α the
// displacement goes as ln r times 2/(α E t) in the plane, 2/(α D) under a moment, and 1/(α S) under
// a transverse force, where S is the stiffness in shear.
Triple give_of(const Plate& plate, Field field, Index node, const Triple& force) {
  // A stiffener spreads the force along its length.
  const auto ends_here = [&](const Beam& beam) { return beam.from == node || beam.to == node; };
  if (std::ranges::any_of(plate.beams().all, ends_here)) return {};
  const auto [angle, area] = wedge_at(plate, node);
  const Section& section = plate.section_of(plate.cells_at().of(node)[0]);
  const double per_angle = std::numbers::ln2 / angle;
  const Point pair = pair_of(field, force);
  const double single = force[single_unknown(field)];
  if (field == bending) {
    return triple_of(field, 2 * per_angle / section.rigidity() * pair,
                     per_angle * section.shear_compliance() * single);
  }
  // Under a moment in the plane, the rotation goes as one over the cells' area.
  const double stiffness = section.young * section.thickness;
  return triple_of(field, 2 * per_angle / stiffness * pair, single / (stiffness * area));
}

double largest_translation(Field field, In displacements) {
  double largest = 0;
  for (std::size_t k = 0; k < displacements.size(); k += 3) {
    const Triple own{displacements[k], displacements[k + 1], displacements[k + 2]};
    largest = std::max(largest, length_of(translation_of(field, own)));
  }
  return largest;
}

// Whether a support acts that is neither a hold of a node nor a spring at a point.
bool has_spread_springs(const Plate& plate, Field field) {
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Support& support = plate.model().supports[s];
    if (!plate.place_of_support(s).nodes.empty()) continue;
    for (int c = 0; c < count_of(support.spring); ++c) {
      if (field_of(c) == field && (support.spring[c] || (support.fix[c] && support.place.diameter)))
        return true;
    }
  }
  return false;
}

// The farthest that a rigid motion about the box's centre takes one of its corners.
double farthest_travel(Field field, const Eigen::Vector3d& motion, const Box& box) {
  const Point half = (box.high - box.low) / 2;
  double farthest = 0;
  for (const Point corner : {half, -half, Point{half.x, -half.y}, Point{-half.x, half.y}}) {
    const Triple moved = rigid_motion(field, {motion[0], motion[1], motion[2]}, corner);
    farthest = std::max(farthest, length_of(translation_of(field, moved)));
  }
  return farthest;
}

// How far the supports' points give way, in two parts.
struct Give {
  double rigid = 0;   // at the far end of the nearest rigid motion that the other supports allow
  double uneven = 0;  // beyond that: nothing where statics determines them, or they give way alike
};

Give give_of_supports(const Plate& plate, Field field, const FieldSupports& supports,
                      const std::map<Index, Triple>& gives) {
  const Box box = box_around(plate.mesh().nodes);
  struct Row {
    Eigen::Vector3d per_motion;
    double give = 0;
  };
  std::vector<Row> rows;
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d right = Eigen::Vector3d::Zero();
  for (const std::vector<Hold>* holds : {&supports.holds, &supports.at_points}) {
    for (const Hold& hold : *holds) {
      const Point offset = plate.mesh().nodes[hold.node] - box.center();
      const double lever =
          translation_of(field, hold.direction) == Triple{} ? box.diagonal() / 2 : 1;
      const auto [a, b, c] = resultant_of(field, hold.direction, offset);
      const bool gives_way =
          !plate.place_of_support(hold.support).nodes.empty() && gives.contains(hold.node);
      rows.push_back({lever * Eigen::Vector3d(a, b, c),
                      gives_way ? lever * dot(hold.direction, gives.at(hold.node)) : 0});
      normal += rows.back().per_motion * rows.back().per_motion.transpose();
      right += rows.back().give * rows.back().per_motion;
    }
  }
  constexpr double ridge = 1e-10;  // settles the motions that nothing holds
  normal.diagonal() *= 1 + ridge;
  Eigen::Vector3d motion = Eigen::Vector3d::Zero();
  if (!has_spread_springs(plate, field)) motion = normal.ldlt().solve(right);
  double uneven = 0;
  for (const Row& row : rows)
    uneven = std::max(uneven, std::abs(row.give - row.per_motion.dot(motion)));
  return {farthest_travel(field, motion, box), uneven};
}

// What the supports' points would give way by, if their cells were all brought to one size.
std::map<Index, Triple> gives_on_equal_cells(const Plate& plate,
                                             const std::map<Index, Triple>& gives) {
  double mean = 0;
  for (const auto& [node, give] : gives) mean += wedge_at(plate, node).log_size() / count_of(gives);
  std::map<Index, Triple> evened;
  for (const auto& [node, give] : gives)
    add_scaled(evened[node], wedge_at(plate, node).log_size() - mean, give);
  return evened;
}

}  // namespace

PointEffects point_effects(const Plate& plate, Field field, const FieldSupports& supports,
                           const Loading& loading, In displacements,
                           const PointReactions& reactions) {
  std::map<Index, Triple> forces = reactions;
  for (const PointLoad& load : loading.at_points) {
    const Index node = plate.places().locator().nearest_node(load.spot.point);
    Triple force = load.on_unknowns[field];
    for (const Hold& hold : supports.holds) {  // an edge's support takes its part directly
      if (hold.node == node && !reactions.contains(node))
        add_scaled(force, -dot(force, hold.direction), hold.direction);
    }
    add_scaled(forces[node], 1, force);
  }
  PointEffects effects;
  const double largest = forces.empty() ? 0 : largest_translation(field, displacements);
  if (largest == 0) return effects;

  // A load's own dent counts if so many halvings would make it the largest displacement.
  constexpr double halvings = 3;
  const double lever = box_around(plate.mesh().nodes).diagonal() / 2;
  std::map<Index, Triple> gives;
  for (const auto& [node, force] : forces) {
    const Triple give = give_of(plate, field, node, force);
    double change = length_of(translation_of(field, give));
    if (reactions.contains(node)) {
      gives[node] = give;
      change += lever * length_of(rotation_of(field, give));
    } else if (largest_translation(field, displacements.subspan(3 * node, 3)) + halvings * change <
               largest) {
      continue;
    }
    effects.on_displacement = std::max(effects.on_displacement, change / largest);
  }
  if (gives.empty()) return effects;
  const Give give = give_of_supports(plate, field, supports, gives);
  const Give evened = give_of_supports(plate, field, supports, gives_on_equal_cells(plate, gives));
  effects.on_reactions = (give.uneven + evened.uneven) / largest;
  effects.on_displacement = std::max(effects.on_displacement, (give.rigid + give.uneven) / largest);
  return effects;
}

std::optional<Warning> mark_point_effects(Field field, const PointEffects& effects,
                                          StaticResult& result) {
  const bool shifts_load = effects.shifts_load();
  if (effects.on_displacement <= most_point_effect && !shifts_load) return std::nullopt;
  (field == bending ? result.deflection : result.in_plane_displacement).singular = true;
  const std::string moved = field == bending ? "the deflection" : "the displacement in the plane";
  if (!shifts_load) return mesh_dependence(moved);
  result.von_mises.singular = result.tresca.singular = result.principal.singular = true;
  for (Peak& peak : result.openings) peak.singular = true;
  for (Named<Peak>& hole : result.holes) hole.value.singular = true;
  return mesh_dependence(moved + ", the reactions and the stresses");
}

double energy_lost_at_points(const Plate& plate, Field field, const FieldSupports& supports,
                             In mode) {
  std::map<Index, Triple> acting;  // 1 for each of a node's unknowns on which a point acts
  for (const Hold& hold : supports.at_points) {
    for (int c = 0; c < 3; ++c) {
      if (hold.direction[c] != 0) acting[hold.node][c] = 1;
    }
  }
  for (const AddedMass& mass : plate.model().masses) {
    if (!mass.place.at || mass.place.diameter) continue;
    Triple& own = acting[plate.places().locator().nearest_node(*mass.place.at)];
    for (int c = 0; c < kinematics[field].n_translations; ++c) own[c] = 1;
  }
  double energy = 0;
  for (const auto& [node, acts] : acting) {
    Triple force{};
    for (const Index c : plate.cells_at().of(node)) {
      const Cell& cell = plate.mesh().cells[c];
      const ElementMatrix stiffness = element_of(field).stiffness(plate.element_cell(c));
      for (int i = 0; i < 3; ++i)
        force[i] += acts[i] * dot(stiffness[3 * corner_of(cell, node) + i], gather(cell, mode));
    }
    energy += dot(force, give_of(plate, field, node, force));
  }
  return energy;
}

double crimping_factor(const Plate& plate, const FieldSupports& supports, const Loading& loading,
                       const std::vector<Triple>& forces) {
  // A halving doubles the force in those cells, and the mode softens well before the limit.
  constexpr double margin = 4;
  std::vector<Index> nodes;
  nodes.reserve(supports.at_points.size() + loading.at_points.size());
  for (const Hold& hold : supports.at_points) nodes.push_back(hold.node);
  for (const PointLoad& load : loading.at_points)
    nodes.push_back(plate.places().locator().nearest_node(load.spot.point));
  double worst = 0;
  for (const Index node : nodes) {
    for (const Index c : plate.cells_at().of(node))
      worst = std::max(worst, -least_principal(forces[c]) * plate.section_of(c).shear_compliance());
  }
  return worst > 0 ? 1 / (margin * worst) : HUGE_VAL;
}

Warning mesh_dependence(std::string_view results) {
  return {"mesh-dependent",
          fmt::format("a load or a support at a point gives way without limit as the mesh is "
                      "refined, which changes {}. Give it its real size, with \"diameter\".",
                      results)};
}

}  // namespace perfora
