// The nodes on the left of a cut are in equilibrium, and a cell that lies wholly there is too. So
// the loads on those nodes are balanced by the forces that the parted cells put on them. But a
// parted cell hands its loads to its corners by their shape functions, and the cut divides them
// sharply. The difference is put right for each load, and statics is then met to rounding.
//
// In large deflection the lift of the forces in the plane is one more such load, so that the force
// across the plate is the shear alone.
//
// Where a cut ends on a fixed or stiffened edge, or inside the metal, the recovered stress stands
// for the load on the last side. It also gives the force on what is left of the cut.
#include "plate/stress/cuts/cut_forces.hpp"

#include "plate/elements/parent.hpp"
#include "plate/stress/cuts/cut_beams.hpp"
#include "plate/stress/cuts/cut_loads.hpp"
#include "plate/stress/cuts/sampled_loads.hpp"
#include "plate/system/spread.hpp"
#include "plate/system/terms/term.hpp"

namespace perfora {
namespace {

// Those that springs hold in a field, and nothing more rigid.
std::vector<bool> sprung_edges(const Plate& plate, Field field) {
  const auto acts = [field](const ByComponent& values) {
    for (int c = 0; c < count_of(values); ++c) {
      if (values[c] && field_of(c) == field) return true;
    }
    return false;
  };
  const std::vector<Support>& supports = plate.model().supports;
  std::vector<bool> is_sprung(plate.mesh().edges.size());
  const auto set = [&](Index s, bool value) {
    for (const Index e : plate.place_of_support(s).edges) is_sprung[e] = value;
  };
  for (Index s = 0; s < count_of(supports); ++s) {
    if (acts(supports[s].spring)) set(s, true);
  }
  for (Index s = 0; s < count_of(supports); ++s) {
    if (acts(supports[s].fix)) set(s, false);
  }
  return is_sprung;
}

}  // namespace

// Sums what one parted cell adds to the force through a cut.
class CutForces::FreeBody {
 public:
  FreeBody(const CutForces& forces, const Cut& cut, const CutCell& parted, Field field, Point about,
           Carried carried)
      : forces_(forces),
        solved_(forces.solved_),
        plate_(solved_.plate),
        cut_(cut),
        parted_(parted),
        field_(field),
        element_(element_of(field)),
        nodes_(plate_.mesh().cells[parted.cell]),
        cell_(plate_.element_cell(parted.cell)),
        about_(about),
        carried_(carried) {}

  Triple force(StiffnessCache& cache) {
    if (!parted_.is_whole) {
      add_on_line(1, cut_.at(parted_.start), cut_.at(parted_.end),
                  [&](Point p) { return traction(p, -left_of(cut_.along)); });
      return sum_;
    }
    add_on_left_corners(-1, internal_forces(cache));
    divide_area_loads();
    if (is_lifted()) divide_lift();
    divide_side_loads(parted_.in);
    divide_side_loads(parted_.out);
    divide_point_loads();
    return sum_;
  }

 private:
  bool is_large() const { return !solved_.state.stretch.in_cells.empty(); }
  bool is_stretched() const { return field_ == membrane && is_large(); }
  bool is_lifted() const { return field_ == bending && is_large(); }

  Index site_at(int corner) const {
    return solved_.sites.at(nodes_.node[corner], plate_.section_number(parted_.cell));
  }

  void add(double factor, Point at, const Triple& load) {
    add_scaled(sum_, factor, resultant_of(field_, load, at - about_));
  }

  void add_on_left_corners(double factor, const ElementVector& loads) {
    for (int k = 0; k < cell_.n_corners; ++k) {
      if (parted_.on_left[k])
        add(factor, cell_.corner[k], {loads[3 * k], loads[3 * k + 1], loads[3 * k + 2]});
    }
  }

  void add_on_line(double factor, Point a, Point b, const Intensity& load) {
    for (const GaussPoint point : gauss_rule(4)) {
      const Point p = between(a, b, point.at);
      add(factor * point.weight * distance(a, b), p, load(p));
    }
  }

  ElementVector internal_forces(StiffnessCache& cache) const {
    ElementVector moved = gather(nodes_, solved_.state.displacement[field_]);
    std::array<Slot, 4> slots;
    for (int k = 0; k < cell_.n_corners; ++k) slots[k] = {nodes_.node[k], field_};
    remove_rigid_motion(plate_.mesh(), std::span(slots).first(cell_.n_corners), moved);
    const ElementMatrix matrix = stiffness(cache);
    const std::vector<CornerValues>& strains = solved_.loading.free_strain[field_];
    ElementVector forces{};
    if (!strains.empty()) forces = element_.free_strain(cell_, strains[parted_.cell]).load;
    for (int i = 0; i < 3 * cell_.n_corners; ++i) {
      forces[i] = dot(matrix[i], moved) - forces[i];
      if (is_stretched()) forces[i] -= solved_.state.stretch.in_cells[parted_.cell].load[i];
    }
    return forces;
  }

  ElementMatrix stiffness(StiffnessCache& cache) const {
    const Index twin = plate_.twin(parted_.cell);
    if (twin == parted_.cell) return element_.stiffness(cell_);
    const auto [known, is_new] = cache[field_].try_emplace(twin);
    if (is_new) known->second = element_.stiffness(plate_.element_cell(twin));
    return known->second;
  }

  void divide_over_area(const Intensity& load) {
    add_scaled(sum_, 1, misplaced_load(cell_, parted_, field_, about_, load));
  }

  void divide_lift() {
    const PlateState& state = solved_.state;
    std::array<Triple, 4> stresses{};
    for (int k = 0; k < cell_.n_corners; ++k) stresses[k] = state.stress[membrane][site_at(k)];
    double lift = lift_in(cell_, stresses, gather(nodes_, state.displacement[bending]));
    if (!state.stretch.imperfection.empty())
      lift += lift_in(cell_, stresses, gather(nodes_, state.stretch.imperfection));
    divide_over_area([lift](Point) { return Triple{lift, 0, 0}; });
  }

  void divide_area_loads() {
    const Index zone = nodes_.zone;
    for (const AreaLoad& load : solved_.loading.on_areas) {
      if (!load.zones[zone]) continue;
      divide_over_area([&](Point p) { return on_unknowns(field_, load.at(cell_.section, p)); });
    }
    for (const Acceleration& gravity : solved_.loading.accelerations) {
      for (const AreaMass& mass : forces_.masses_) {
        if (!gravity.zones[zone] || !mass.zones[zone]) continue;
        divide_over_area([&](Point p) {
          Triple weight{};
          add_scaled(weight, mass.per_area, on_unknowns(field_, gravity.at(p)));
          return weight;
        });
      }
    }
    for (Index s = 0; s < count_of(plate_.model().supports); ++s) {
      const std::vector<bool>& zones = plate_.place_of_support(s).zones;
      if (zones.empty() || !zones[zone]) continue;
      divide_over_area([&](Point p) { return foundation_force(s, p); });
    }
  }

  Triple foundation_force(Index s, Point p) const {
    const Support& support = plate_.model().supports[s];
    const std::vector<ByComponent>& settlements = solved_.loading.settlements;
    const Interpolation n = element_.inside(cell_, natural_of(cell_, p));
    const ElementVector moved = gather(nodes_, solved_.state.displacement[field_]);
    Triple force{};
    for (int c = 0; c < 3; ++c) {
      const int component = 3 * field_ + c;
      double ground = support.movement(component);
      if (!settlements.empty()) ground += settlements[s][component].value_or(0);
      force[c] = support.spring[component].value_or(0) * (ground - dot(n[c], moved));
    }
    return force;
  }

  void divide_along_side(const SideCrossing& crossing, const Intensity& load) {
    add_on_left_corners(1, side_load(element_, cell_, crossing.side, load));
    const int left = parted_.on_left[crossing.side] ? crossing.side : cell_.after(crossing.side);
    add_on_line(-1, cell_.corner[left], crossing.place_in(cell_), load);
  }

  // Between two parted cells, the loads that each puts on the other cancel.
  void divide_side_loads(const SideCrossing& crossing) {
    const Point outward = -left_of(unit(cell_.side(crossing.side)));
    const Index e = forces_.edge_on(parted_.cell, crossing.side);
    const bool is_outer = crossing.neighbour < 0;
    const EdgeState state =
        is_outer && e >= 0 ? solved_.supports[field_].edges[e] : EdgeState::free;
    if (state == EdgeState::mirror) {
      divide_along_side(crossing,
                        [&](Point p) { return on_mirror(traction(p, outward), outward); });
      return;
    }
    // The stress on a stiffened edge includes what the stiffener puts there, and the reactions of a
    // deflected plate include the pull of its tension. Those of springs do better than the stress.
    const bool by_stress = state != EdgeState::free && !forces_.is_sprung_[field_][e] &&
                           (carried_ == Carried::by_plate || is_lifted());
    if (is_outer ? by_stress : !cut_.goes_through(crossing.neighbour)) {
      divide_along_side(crossing, [&](Point p) { return traction(p, outward); });
      return;
    }
    if (e < 0) return;
    if (solved_.supports[field_].edges[e] != EdgeState::free)
      divide_along_side(crossing, [&](Point p) { return reaction_on(plate_.mesh().edges[e], p); });
    for (std::size_t k = 0; k < forces_.is_loaded_.size(); ++k) {
      if (!forces_.is_loaded_[k][e]) continue;
      const EdgeLoad& load = solved_.loading.on_edges[k];
      divide_along_side(crossing,
                        [&](Point p) { return load.intensity(plate_.mesh(), e, field_, p); });
    }
  }

  // For a unit length: the nodes' reactions, spread along their edges.
  Triple reaction_on(const Edge& edge, Point p) const {
    const EdgeReactions& reactions = carried_ == Carried::by_all
                                         ? solved_.state.support_reactions[field_]
                                         : solved_.state.edge_reactions[field_];
    const Mesh& mesh = plate_.mesh();
    Triple intensity{};
    for (const Index node : {edge.from, edge.to}) {
      const auto found = reactions.find(node);
      if (found == reactions.end()) continue;
      const double share = 1 - distance(p, mesh.nodes[node]) / norm(mesh.chord(edge));
      add_scaled(intensity, share / forces_.held_lengths_[field_].at(node), found->second);
    }
    return intensity;
  }

  void divide_at_point(Natural at, const Triple& force) {
    const Point p = shape_at(cell_, at).point;
    add_on_left_corners(1, load_at(element_, cell_, at, force));
    if (cross(cut_.along, p - cut_.from) > 0) add(-1, p, force);
  }

  void divide_point_loads() {
    const auto [first, last] = forces_.sampled_.equal_range(parted_.cell);
    for (auto load = first; load != last; ++load)
      divide_at_point(load->second.at, on_unknowns(field_, load->second.force));
    for (const PointLoad& load : solved_.loading.at_points) {
      if (load.spot.cell != parted_.cell) continue;
      const Point p = load.spot.point;
      const Triple& force = load.on_unknowns[field_];
      const auto corners = std::span(cell_.corner).first(cell_.n_corners);
      if (std::ranges::count(corners, p) > 0) continue;  // it goes with its node
      divide_at_point(natural_of(cell_, p), force);
    }
  }

  // Of the recovered stress, on a face with that outward normal.
  Triple traction(Point p, Point normal) const {
    const CornerValues shape = shape_functions(cell_.n_corners, natural_of(cell_, p));
    Triple stress{};
    Point shear;
    for (int k = 0; k < cell_.n_corners; ++k) {
      const Index site = site_at(k);
      add_scaled(stress, shape[k], solved_.state.stress[field_][site]);
      shear += shape[k] * solved_.state.shear[site];
    }
    const auto [xx, yy, xy] = stress;
    const Point on_face{dot({xx, xy}, normal), dot({xy, yy}, normal)};
    if (field_ == membrane) return triple_of(membrane, cell_.section.thickness * on_face);
    return triple_of(bending, left_of(on_face), dot(shear, normal));
  }

  // A symmetry plane carries no shear and no twisting moment.
  Triple on_mirror(const Triple& load, Point normal) const {
    const Point held = field_ == membrane ? normal : left_of(normal);
    return triple_of(field_, dot(pair_of(field_, load), held) * held);
  }

  const CutForces& forces_;
  const SolvedPlate& solved_;
  const Plate& plate_;
  const Cut& cut_;
  const CutCell& parted_;
  Field field_;
  const Element& element_;
  const Cell& nodes_;
  ElementCell cell_;
  Point about_;
  Carried carried_;
  Triple sum_{};
};

CutForces::CutForces(const SolvedPlate& solved, const std::vector<Resultant>& reactions)
    : solved_(solved), sampled_(sampled_loads(solved.plate, solved.loading, reactions)) {
  const Plate& plate = solved.plate;
  const std::vector<Edge>& edges = plate.mesh().edges;
  edge_by_side_.reserve(edges.size());
  for (Index e = 0; e < count_of(edges); ++e)
    edge_by_side_.emplace_back(4 * edges[e].left.cell + edges[e].left.number, e);
  std::ranges::sort(edge_by_side_);
  for (const Field field : both_fields) {
    is_sprung_[field] = sprung_edges(plate, field);
    for (Index e = 0; e < count_of(solved.supports[field].edges); ++e) {
      if (solved.supports[field].edges[e] == EdgeState::free) continue;
      for (const Index node : {edges[e].from, edges[e].to})
        held_lengths_[field][node] += norm(plate.mesh().chord(edges[e])) / 2;
    }
  }
  for (const EdgeLoad& load : solved.loading.on_edges) {
    std::vector<bool>& is_loaded = is_loaded_.emplace_back(edges.size());
    for (const Index e : load.edges) is_loaded[e] = true;
    is_thread_safe_ = is_thread_safe_ && load.uniform;
  }
  for (const AreaLoad& load : solved.loading.on_areas)
    is_thread_safe_ = is_thread_safe_ && load.uniform;
  for (const AddedMass& mass : plate.model().masses) {
    const Wanted wanted = mass.per_area ? Wanted::areas : Wanted::anything;
    if (mass.place.at || solved.loading.accelerations.empty()) continue;
    const std::vector<bool> zones = plate.places().select(mass.place, wanted).zones;
    if (zones.empty()) continue;
    const double extent = mass.per_area ? 1 : Spread(plate, mass.place, wanted).extent();
    masses_.push_back({zones, mass.amount / extent});
  }
}

Index CutForces::edge_on(Index cell, int side) const {
  const auto found = std::ranges::lower_bound(edge_by_side_, std::pair(4 * cell + side, 0));
  return found != edge_by_side_.end() && found->first == 4 * cell + side ? found->second : -1;
}

Triple CutForces::through(const Cut& cut, Field field, Point about, Carried carried,
                          StiffnessCache& cache) const {
  Triple sum{};
  if (solved_.supports[field].edges.empty()) return sum;
  for (const CutCell& parted : cut.cells)
    add_scaled(sum, 1, FreeBody(*this, cut, parted, field, about, carried).force(cache));
  if (carried == Carried::by_all) add_scaled(sum, 1, through_beams(solved_, cut, field, about));
  return sum;
}

}  // namespace perfora
