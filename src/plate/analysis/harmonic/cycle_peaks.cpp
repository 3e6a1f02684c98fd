#include "plate/analysis/harmonic/cycle_peaks.hpp"

#include <numeric>

#include "plate/stress/peaks.hpp"

namespace perfora {
namespace {

// No stress is more than 2/√3 of von Mises's. The rest allows for single precision.
double most_over_mises(Criterion criterion) { return criterion == von_mises ? 1.001 : 1.156; }

// The parabola through a peak takes neighbours down to 0.8 of it, and lifts it a little.
constexpr double neighbours_share = 0.75;

EdgeLayers::Stresses on_side(const PlateState& state, Index site, int side) {
  PerField<Triple> own;
  for (const Field field : both_fields) {
    const auto sides = state.line_sides[field].find(site);
    own[field] =
        sides == state.line_sides[field].end() ? state.stress[field][site] : sides->second[side];
  }
  return {own[membrane], own[bending]};
}

template <class OfState>
FaceStress in_cycle(Weights weights, Criterion criterion, double thickness,
                    const OfState& of_state) {
  Swing stress;
  Swing moment;
  for (Index k = 0; k < count_of(weights); ++k) {
    const EdgeLayers::Stresses own = of_state(k);
    stress.add(weights[k], own.membrane);
    moment.add(weights[k], own.moment);
  }
  return worse_face_in_cycle(criterion, stress, moment, thickness);
}

// In the plane, or w and 0.
Point travel_of(const PlateState& state, Field field, Index node) {
  const double* const moved = &state.displacement[field][3 * node];
  return {moved[0], field == membrane ? moved[1] : 0};
}

double travel_in_cycle(const Basis& basis, Weights weights, Field field, Index node) {
  Point a;
  Point b;
  for (Index k = 0; k < count_of(weights); ++k) {
    const Point travel = travel_of(basis.states[k].state, field, node);
    a += weights[k].real() * travel;
    b += weights[k].imag() * travel;
  }
  return longest_in_cycle(a, b);
}

std::vector<std::vector<Index>> sites_by_hole_name(const Plate& plate, const Sites& sites) {
  const Parts& parts = plate.mesh().parts;
  std::map<std::string_view, std::vector<Index>> by_name;
  for (const std::string& name : parts.hole_names) by_name[name];
  for (const Edge& edge : plate.mesh().edges) {
    if (parts.labels[edge.label].opening < 0 || !edge.is_outer()) continue;
    for (const std::string& name : parts.labels[edge.label].names) {
      if (const auto own = by_name.find(name); own != by_name.end())
        own->second.push_back(sites.at(edge.to, plate.section_number(edge.left.cell)));
    }
  }
  std::vector<std::vector<Index>> lists;
  for (auto& [name, list] : by_name) {
    if (!list.empty()) lists.push_back(std::move(list));
  }
  return lists;
}

// A stress that is this share of the peak may still have the highest utilization.
double weakest_share(const Plate& plate) {
  double least = HUGE_VAL;
  double most = 0;
  for (Index k = 0; k < count_of(plate.sections()); ++k) {
    least = std::min(least, plate.allowable(k).value_or(HUGE_VAL));
    most = std::max(most, plate.allowable(k).value_or(HUGE_VAL));
  }
  return least == most ? 1 : least / most;
}

}  // namespace

void CyclePeaks::StressTable::resize(Index n_places, Index n_states) {
  sizes.resize(n_places, n_states);
  stresses.resize(sizes.size());
}

void CyclePeaks::StressTable::measure(Weights rest, Index place, double thickness) {
  sizes(place, 0) = static_cast<float>(sum(rest, von_mises, place, thickness).value);
  for (Index k = 1; k < sizes.cols(); ++k) {
    const EdgeLayers::Stresses& own = at(place, k);
    sizes(place, k) =
        static_cast<float>(worse_face(von_mises, own.membrane, own.moment, thickness).value);
  }
}

FaceStress CyclePeaks::StressTable::sum(Weights weights, Criterion criterion, Index place,
                                        double thickness) const {
  const EdgeLayers::Stresses* const row = &stresses[place * sizes.cols()];
  return in_cycle(weights, criterion, thickness, [row](Index k) { return row[k]; });
}

CyclePeaks::CyclePeaks(const Plate& plate, const Sites& sites, const Basis& basis)
    : plate_(plate), sites_(sites), basis_(basis), groups_(sites_by_hole_name(plate, sites)) {
  std::vector<Index>& all = groups_.emplace_back(sites.count());
  std::iota(all.begin(), all.end(), 0);
  for (const auto& on_lines : basis.states.front().state.line_sides) {
    for (const auto& line : on_lines)
      second_sides_.try_emplace(line.first, sites.count() + count_of(second_sides_));
  }
  const bool bends = !basis.supports[bending].edges.empty();
  for (const BasisState& own : basis.states) layers_.emplace_back(plate, sites, own.state, bends);

  const Index n_states = count_of(basis.states);
  at_sites_.resize(sites.count() + count_of(second_sides_), n_states);
  at_stations_.resize(layers_.front().n_stations(), n_states);
  for (const Field field : both_fields)
    travels_[field].resize(basis.supports[field].edges.empty() ? 0 : plate.n_nodes(), n_states);
  profiles_.resize(layers_.front().n_stations());
  rest_.reserve(n_states);
  for (const BasisState& own : basis.states)
    rest_.emplace_back(rest_.empty() ? 1 : -own.participation.in_static);
#pragma omp parallel for
  for (Index k = 0; k < n_states; ++k) fill_tables(k);
  measure_tables();
}

void CyclePeaks::fill_tables(Index k) {
  const PlateState& state = basis_.states[k].state;
  const EdgeLayers& layers = layers_[k];
  for (Index site = 0; site < sites_.count(); ++site)
    at_sites_.at(site, k) = {state.stress[membrane][site], layers.moments_at(site)};
  for (const auto& [site, second] : second_sides_) {
    at_sites_.at(site, k) = on_side(state, site, 0);
    at_sites_.at(second, k) = on_side(state, site, 1);
  }
  for (Index station = 0; station < layers.n_stations(); ++station)
    at_stations_.at(station, k) = layers.smooth_at(station);
  for (const Field field : both_fields) {
    for (Index node = 0; node < travels_[field].rows(); ++node) {
      travels_[field](node, k) =
          static_cast<float>(k == 0 ? travel_in_cycle(basis_, rest_, field, node)
                                    : norm(travel_of(state, field, node)));
    }
  }
}

void CyclePeaks::measure_tables() {
#pragma omp parallel for
  for (Index site = 0; site < sites_.count(); ++site)
    at_sites_.measure(rest_, site, thickness_at(site));
  Eigen::MatrixXf& sizes = at_sites_.sizes;
  for (const auto& [site, second] : second_sides_) {
    at_sites_.measure(rest_, second, thickness_at(site));
    sizes.row(site) = sizes.row(site).cwiseMax(sizes.row(second));
  }
  for (Index station = 0; station < at_stations_.sizes.rows(); ++station)
    at_stations_.measure(rest_, station, layers_.front().thickness_at(station));
}

Eigen::VectorXf CyclePeaks::bounds_of(const Eigen::MatrixXf& sizes, Weights weights) const {
  Eigen::VectorXf magnitudes = Eigen::VectorXf::Ones(count_of(weights));
  for (Index k = 1; k < count_of(weights); ++k)
    magnitudes[k] = static_cast<float>(std::abs(weights[k] - rest_[k]));
  return sizes * magnitudes;
}

FaceStress CyclePeaks::at_site(Weights weights, Criterion criterion, Index site) const {
  const FaceStress own = at_sites_.sum(weights, criterion, site, thickness_at(site));
  const auto second = second_sides_.find(site);
  if (second == second_sides_.end()) return own;
  const FaceStress other = at_sites_.sum(weights, criterion, second->second, thickness_at(site));
  return other.value > own.value ? other : own;
}

void CyclePeaks::read_site(Weights weights, Index site, PointValues& values) const {
  values.von_mises = at_site(weights, von_mises, site).value;
  values.tresca = at_site(weights, tresca, site).value;
  values.principal = at_site(weights, largest_principal, site).value;
}

// Each group starts where its bound is highest. Von Mises's stress, which is surveyed first, then
// takes the place of the bounds.
CyclePeaks::Survey CyclePeaks::survey(Weights weights, Criterion criterion, Reach reach,
                                      Eigen::VectorXf& bounds) const {
  Survey found{std::vector<FaceStress>(sites_.count()),
               std::vector<double>(sites_.count(), HUGE_VAL)};
  float* const bound = bounds.data();
  const auto stress_at = [&](Index site) {
    FaceStress& own = found.stresses[site];
    if (own.value == 0) own = at_site(weights, criterion, site);
    if (criterion == von_mises) bound[site] = static_cast<float>(own.value);
    return own.value;
  };
  for (const std::vector<Index>& group : groups_) {
    const bool is_plate = &group == &groups_.back();
    if (criterion == tresca && !is_plate) continue;
    double share = is_plate && criterion == von_mises ? weakest_share(plate_) : 1;
    if (reach == Reach::every_opening) share = 0;
    const double needed = share * neighbours_share / most_over_mises(criterion);
    double highest =
        stress_at(std::ranges::max(group, {}, [&](Index site) { return bound[site]; }));
    for (const Index site : group) {
      if (bound[site] >= needed * highest) highest = std::max(highest, stress_at(site));
    }
    for (const Index site : group)
      found.floors[site] = std::min(found.floors[site], share * highest);
  }
  return found;
}

// The highest peaks return to the same few stations at every frequency, so those are kept.
EdgeLayers::ByDepth<FaceStress> CyclePeaks::behind(Weights weights, Criterion criterion,
                                                   Reach reach, Index station) const {
  const auto passing = std::make_shared<Profile>();
  Profile* const profile = reach == Reach::highest_only ? &profiles_[station] : passing.get();
  std::call_once(profile->is_found, [&] {
    for (const EdgeLayers& layers : layers_) {
      const auto stresses_at = layers.behind(station);
      for (int step = 0; step <= EdgeLayers::depth_steps; ++step) {
        const std::optional<EdgeLayers::Stresses> here = stresses_at(step);
        if (!here) break;
        if (step == count_of(profile->by_depth)) profile->by_depth.emplace_back();
        profile->by_depth[step].push_back(*here);
      }
    }
  });
  return [weights, criterion, passing, profile, thickness = layers_.front().thickness_at(station)](
             int step) -> std::optional<FaceStress> {
    if (step >= count_of(profile->by_depth)) return std::nullopt;
    return in_cycle(weights, criterion, thickness,
                    [&](Index k) { return profile->by_depth[step][k]; });
  };
}

void CyclePeaks::raise_to_layers(Weights weights, Criterion criterion, Reach reach,
                                 const Eigen::VectorXf& bounds, const std::vector<double>& floors,
                                 std::vector<Peak>& by_label) const {
  const auto of_smooth = [&](Index station, double thickness) {
    const double floor = floors[layers_.front().site_at(station)];
    if (most_over_mises(criterion) * bounds[station] < floor) return 0.0;
    const double smooth = at_stations_.sum(weights, criterion, station, thickness).value;
    return smooth < floor ? 0 : smooth;
  };
  const auto faces_behind = [&](Index station, double) {
    return behind(weights, criterion, reach, station);
  };
  layers_.front().raise_peaks(EdgeLayers::Measure{of_smooth, faces_behind}, by_label);
}

Peak CyclePeaks::largest_displacement(Weights weights, Field field) const {
  const std::vector<Point>& nodes = plate_.mesh().nodes;
  if (travels_[field].rows() == 0) return {0, nodes[0]};
  const auto at_node = [&](Index node) {
    return Peak{travel_in_cycle(basis_, weights, field, node), nodes[node]};
  };
  const Index n_nodes = plate_.mesh().n_ordinary_nodes();  // the tiles know better
  const Eigen::VectorXf bounds = bounds_of(travels_[field], weights).head(n_nodes);
  Index likeliest = 0;
  bounds.maxCoeff(&likeliest);
  Peak peak = at_node(likeliest);
  for (Index node = 0; node < n_nodes; ++node) {
    if (most_over_mises(von_mises) * bounds[node] > peak.value)
      peak = std::ranges::max(peak, at_node(node), {}, &Peak::value);
  }
  return peak;
}

void CyclePeaks::find(Weights weights, Reach reach, StaticResult& result) const {
  Eigen::VectorXf site_bounds = bounds_of(at_sites_.sizes, weights);
  const Eigen::VectorXf station_bounds = bounds_of(at_stations_.sizes, weights);
  const auto gauge_of = [&](Criterion criterion) {
    Survey found = survey(weights, criterion, reach, site_bounds);
    return Gauge{[stresses = std::move(found.stresses)](Index site) { return stresses[site]; },
                 [&, criterion, floors = std::move(found.floors)](std::vector<Peak>& by_label) {
                   raise_to_layers(weights, criterion, reach, station_bounds, floors, by_label);
                 }};
  };
  find_stress_peaks(plate_, sites_, gauge_of, result);
  result.deflection = largest_displacement(weights, bending);
  result.in_plane_displacement = largest_displacement(weights, membrane);
  if (reach == Reach::every_opening) return;
  result.openings = std::vector<Peak>();
  result.opening_principals = std::vector<double>();
}

}  // namespace perfora
