#include "plate/analysis/harmonic/response.hpp"

#include "plate/analysis/harmonic/cycle_tiles.hpp"
#include "plate/analysis/static_reading.hpp"

namespace perfora {
namespace {

template <class OfState>
double amplitude_of(Weights weights, const OfState& of_state) {
  Amplitude sum;
  for (Index k = 0; k < count_of(weights); ++k) sum += weights[k] * of_state(k);
  return std::abs(sum);
}

PointValues amplitudes_of(Weights weights, const std::vector<PointValues>& by_state,
                          double thickness) {
  PointValues values;
  PerField<Swing> swing;
  for (const Field field : both_fields) {
    for (Index k = 0; k < count_of(weights); ++k)
      swing[field].add(weights[k], by_state[k].stress[field]);
    for (int c = 0; c < 3; ++c) {
      values.stress[field][c] = std::hypot(swing[field].a[c], swing[field].b[c]);
      values.displacement[field][c] =
          amplitude_of(weights, [&](Index k) { return by_state[k].displacement[field][c]; });
    }
  }
  values.shear = {amplitude_of(weights, [&](Index k) { return by_state[k].shear.x; }),
                  amplitude_of(weights, [&](Index k) { return by_state[k].shear.y; })};
  set_equivalents(values, swing, thickness);
  return values;
}

std::vector<BeamEnd> beam_amplitudes(Weights weights, const Basis& basis) {
  std::vector<BeamEnd> ends = basis.states.front().beam_ends;
  for (std::size_t e = 0; e < ends.size(); ++e) {
    const auto end_in = [&](Index k) -> const BeamEnd& { return basis.states[k].beam_ends[e]; };
    ends[e].force = amplitude_of(weights, [&](Index k) { return end_in(k).force; });
    ends[e].moment = amplitude_of(weights, [&](Index k) { return end_in(k).moment; });
    for (std::size_t f = 0; f < ends[e].fibres.size(); ++f)
      ends[e].fibres[f] = amplitude_of(weights, [&](Index k) { return end_in(k).fibres[f]; });
  }
  return ends;
}

void add_reactions(Weights weights, const Basis& basis, StaticResult& result) {
  const auto amplitudes = [&](const auto& resultant_in) {
    Resultant sum;
    for (const auto part : {&Resultant::force, &Resultant::moment}) {
      for (int c = 0; c < 3; ++c) {
        (sum.*part)[c] = amplitude_of(
            weights, [&](Index k) { return (resultant_in(basis.states[k].balance).*part)[c]; });
      }
    }
    return sum;
  };
  const StaticResult& statics = basis.states.front().balance;
  result.applied = statics.applied;
  for (Triple* part : {&result.applied.force, &result.applied.moment}) {
    for (double& component : *part) component = std::abs(component);
  }
  result.load_size = statics.load_size;
  result.imbalance = statics.imbalance;
  result.reactions = amplitudes([](const StaticResult& own) { return own.reactions; });
  for (std::size_t s = 0; s < statics.supports.size(); ++s) {
    result.supports.push_back({statics.supports[s].name, amplitudes([s](const StaticResult& own) {
                                 return own.supports[s].value;
                               })});
  }
  for (std::size_t k = 0; k < statics.on_openings.size(); ++k)
    result.on_openings.push_back(
        amplitudes([k](const StaticResult& own) { return own.on_openings[k]; }));
}

// The state, with the stresses of one side of each supported or loaded line.
PlateState seen_from(PlateState state, int side) {
  for (const Field field : both_fields) {
    for (const auto& [site, sides] : state.line_sides[field])
      state.stress[field][site] = sides[side];
  }
  return state;
}

}  // namespace

ResponseReader::ResponseReader(const Plate& plate, const Sites& sites, const Basis& basis)
    : plate_(plate), sites_(sites), basis_(basis), peaks_(plate, sites, basis) {
  if (plate.model().probes.empty()) return;
  const Readings readings(plate, sites);
  add_probes_in_tiles(readings);
  const std::size_t n_in_tiles = probe_sides_.size();
  const auto& [in_plane, bent] = basis.states.front().state.line_sides;
  const int n_sides = in_plane.empty() && bent.empty() ? 1 : 2;
  for (const BasisState& own : basis.states) {
    std::size_t next = n_in_tiles;
    for (int side = 0; side < n_sides; ++side) {
      const PlateState state = seen_from(own.state, side);
      for (std::size_t probe = 0; probe < readings.probes().size(); ++probe) {
        for (const Spot& spot : readings.probes()[probe]) {
          if (next == probe_sides_.size())
            probe_sides_.push_back({probe, plate.section_of(spot.cell).thickness});
          probe_sides_[next++].by_state.push_back(readings.values_at(state, spot));
        }
      }
    }
  }
}

void ResponseReader::add_probes_in_tiles(const Readings& readings) {
  for (std::size_t probe = 0; probe < readings.probes().size(); ++probe) {
    const Plate* const tile = readings.tile_of(probe);
    if (tile == nullptr) continue;
    ProbeSide& side = probe_sides_.emplace_back(ProbeSide{probe, tile->model().thickness});
    for (const BasisState& own : basis_.states)
      side.by_state.push_back(readings.at_probe(own.state, probe));
  }
}

StaticResult ResponseReader::probes_and_stiffeners(Weights weights) const {
  StaticResult result;
  for (const Probe& probe : plate_.model().probes) result.probes.push_back({probe.name, {}});
  for (const ProbeSide& side : probe_sides_) {
    const PointValues own = amplitudes_of(weights, side.by_state, side.thickness);
    PointValues& worst = result.probes[side.probe].value;
    if (own.von_mises >= worst.von_mises) worst = own;
  }
  read_stiffeners(plate_, beam_amplitudes(weights, basis_), result);
  return result;
}

StaticResult ResponseReader::peaks(Weights weights) const {
  StaticResult result = probes_and_stiffeners(weights);
  result.beams = std::vector<BeamValues>();
  peaks_.find(weights, Reach::highest_only, result);
  raise_by_tiles(plate_, basis_, weights, Reach::highest_only, result);
  return result;
}

// The same weights, with the largest displacement at the instant of their real parts.
std::vector<Amplitude> ResponseReader::turned_to_largest(Weights weights,
                                                         const StaticResult& result) const {
  const bool bends = result.deflection.value >= result.in_plane_displacement.value;
  const Field moving = bends ? bending : membrane;
  const Point at = (bends ? result.deflection : result.in_plane_displacement).at;
  const std::vector<Point>& nodes = plate_.mesh().nodes;  // those of junctions too
  const auto node = std::ranges::min_element(nodes, {}, [at](Point p) { return distance(p, at); }) -
                    nodes.begin();
  Amplitude squares;  // their sum turns twice as fast as the phase
  for (int c = 0; c < kinematics[moving].n_translations; ++c) {
    Amplitude moved;
    for (Index k = 0; k < count_of(weights); ++k)
      moved += weights[k] * basis_.states[k].state.displacement[moving][3 * node + c];
    squares += moved * moved;
  }
  const Amplitude turn = std::polar(1.0, -std::arg(squares) / 2);
  std::vector<Amplitude> turned_weights(weights.begin(), weights.end());
  for (Amplitude& weight : turned_weights) weight *= turn;
  return turned_weights;
}

PlateState ResponseReader::instant_of(Weights weights) const {
  PlateState instant{.shear = std::vector<Point>(sites_.count())};
  for (const Field field : both_fields) {
    instant.displacement[field].resize(std::size_t{3} * plate_.n_nodes());
    instant.stress[field].resize(sites_.count());
  }
  for (Index k = 0; k < count_of(weights); ++k) {
    const double share = weights[k].real();
    const PlateState& own = basis_.states[k].state;
    for (const Field field : both_fields) {
      for (std::size_t i = 0; i < own.displacement[field].size(); ++i)
        instant.displacement[field][i] += share * own.displacement[field][i];
      for (Index site = 0; site < sites_.count(); ++site)
        add_scaled(instant.stress[field][site], share, own.stress[field][site]);
      for (const auto& [site, sides] : own.line_sides[field]) {
        for (int side = 0; side < 2; ++side)
          add_scaled(instant.line_sides[field][site][side], share, sides[side]);
      }
      for (const auto& [at, force] : own.point_reactions[field])
        add_scaled(instant.point_reactions[field][at], share, force);
    }
    for (Index site = 0; site < sites_.count(); ++site)
      instant.shear[site] += share * own.shear[site];
  }
  return instant;
}

void ResponseReader::fill_nodes(Weights weights, const PlateState& instant,
                                StaticResult& result) const {
  std::vector<PointValues> at_sites(sites_.count());
#pragma omp parallel for
  for (Index site = 0; site < sites_.count(); ++site) {
    PointValues& own = at_sites[site];
    own.shear = instant.shear[site];
    for (const Field field : both_fields) {
      std::copy_n(&instant.displacement[field][3 * sites_.node(site)], 3,
                  own.displacement[field].begin());
      own.stress[field] = instant.stress[field][site];
    }
    peaks_.read_site(weights, site, own);
  }
  result.at_nodes.resize(plate_.n_nodes());
  for (Index site = 0; site < sites_.count(); ++site) {
    PointValues& worst = result.at_nodes[sites_.node(site)];
    if (at_sites[site].von_mises >= worst.von_mises) worst = at_sites[site];
  }
}

// The inertia of a mass at a point is a load at that point.
Loading ResponseReader::with_point_masses(const PlateState& instant, double frequency) const {
  Loading loading = basis_.loading;
  for (const AddedMass& mass : plate_.model().masses) {
    if (!mass.place.at || mass.place.diameter) continue;
    PointLoad& load = loading.at_points.emplace_back(
        PointLoad{plate_.places().spot(mass.place.key, *mass.place.at)});
    const Index node = plate_.places().locator().nearest_node(load.spot.point);
    for (const Field field : both_fields) {
      for (int c = 0; c < kinematics[field].n_translations; ++c) {
        load.on_unknowns[field][c] = mass.amount * std::pow(2 * pi * frequency, 2) *
                                     instant.displacement[field][3 * node + c];
      }
    }
  }
  return loading;
}

StaticResult ResponseReader::whole(Weights weights, double frequency,
                                   std::vector<Warning>& warnings) const {
  // Every hole's layers are searched, which is far quicker in two states than in one for each mode.
  std::vector<Amplitude> earlier(weights.begin(), weights.end());
  for (Amplitude& weight : earlier) weight *= Amplitude(0, -1);
  const Basis quarters{.states = {{instant_of(weights)}, {instant_of(earlier)}},
                       .supports = basis_.supports};
  StaticResult result = probes_and_stiffeners(weights);
  CyclePeaks(plate_, sites_, quarters).find(quarter_weights, Reach::every_opening, result);
  raise_by_tiles(plate_, basis_, weights, Reach::every_opening, result);
  add_reactions(weights, basis_, result);
  const std::vector<Amplitude> at_largest = turned_to_largest(weights, result);
  const PlateState instant = instant_of(at_largest);
  add_tile_fields(plate_, basis_, at_largest, result);
  fill_nodes(weights, instant, result);
  std::ranges::move(judge_result(plate_, sites_, basis_.supports,
                                 with_point_masses(instant, frequency), instant, result),
                    std::back_inserter(warnings));
  return result;
}

}  // namespace perfora
