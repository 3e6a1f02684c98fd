#include "plate/stress/peaks.hpp"

#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

void raise(Peak& peak, const Peak& other) {
  if (other.value > peak.value) peak = other;
}

// The top of the parabola through a node's value and those on either side of it.
Peak summit(const Peak& before, Peak top, const Peak& after) {
  constexpr double least_share = 0.8;  // a steeper peak is no parabola
  const bool is_smooth = std::min(before.value, after.value) > least_share * top.value;
  if (!is_smooth || before.value > top.value || after.value > top.value) return top;
  const double back = distance(before.at, top.at);
  const double ahead = distance(after.at, top.at);
  const double rise = (top.value - before.value) / back;
  const double bend = (rise + (top.value - after.value) / ahead) / (back + ahead);
  if (bend <= 0) return top;
  const double slope = rise - bend * back;
  const double shift = slope / (2 * bend);
  top.value += slope * shift / 2;
  top.at = shift > 0 ? between(top.at, after.at, shift / ahead)
                     : between(top.at, before.at, -shift / back);
  return top;
}

// The peak on the edges of each label. Only on a curve is it sought between the nodes.
template <class ValueAt>
std::vector<Peak> peaks_by_label(const Plate& plate, const Sites& sites, const ValueAt& value_at) {
  const Mesh& mesh = plate.mesh();
  const Boundary& boundary = plate.boundary();
  std::vector<Peak> peaks(mesh.parts.labels.size(), Peak{-1});
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (boundary.next(e) < 0) continue;
    const Edge& edge = mesh.edges[e];
    const Edge& onward = mesh.edges[boundary.next(e)];
    const Index section = plate.section_number(edge.left.cell);
    const Peak start = value_at(sites.at(edge.from, section));
    Peak end = value_at(sites.at(edge.to, section));
    // No parabola lifts a value by a fifth, so most nodes need none.
    const bool may_top = end.value >= start.value && end.value > 0.8 * peaks[edge.label].value;
    const bool on_curve = std::abs(cross(edge.tangent[0], onward.tangent[1])) > 1e-6;
    if (may_top && on_curve && boundary.is_smooth(e) &&
        !sites.are_apart(plate.section_number(onward.left.cell), section)) {
      end = summit(start, end, value_at(sites.at(onward.to, section)));
    }
    raise(peaks[edge.label], start);
    raise(peaks[edge.label], end);
  }
  return peaks;
}

struct HolePeaks {
  std::vector<Peak> openings;
  std::vector<Named<Peak>> named;
};

HolePeaks hole_peaks_of(const Parts& parts, const std::vector<Peak>& by_label) {
  HolePeaks peaks{std::vector<Peak>(parts.openings.size(), Peak{-1})};
  std::map<std::string_view, std::size_t> place_of;
  for (const std::string& name : parts.hole_names) {
    place_of[name] = peaks.named.size();
    peaks.named.push_back({name, {-1}});
  }
  for (std::size_t k = 0; k < parts.labels.size(); ++k) {
    if (parts.labels[k].opening < 0) continue;
    raise(peaks.openings[parts.labels[k].opening], by_label[k]);
    for (const std::string& name : parts.labels[k].names) {
      if (place_of.contains(name)) raise(peaks.named[place_of[name]].value, by_label[k]);
    }
  }
  return peaks;
}

// The peaks of one equivalent stress.
class PeakSearch {
 public:
  PeakSearch(const Plate& plate, const Sites& sites, Gauge gauge)
      : plate_(plate), sites_(sites), gauge_(std::move(gauge)) {
    by_label_ = peaks_by_label(plate, sites, [this](Index site) { return at_site(site); });
    gauge_.raise_to_layers(by_label_);
  }

  Peak at_site(Index site) const {
    const FaceStress face = gauge_.at_site(site);
    return {face.value, plate_.mesh().nodes[sites_.node(site)], face.on_top};
  }
  const std::vector<Peak>& by_label() const { return by_label_; }

  Peak highest() const {
    Peak peak{0, plate_.mesh().nodes[0]};
    for (Index site = 0; site < sites_.count(); ++site) {
      if (gauge_.at_site(site).value > peak.value) peak = at_site(site);
    }
    for (const Peak& on_edge : by_label_) raise(peak, on_edge);
    return peak;
  }

 private:
  const Plate& plate_;
  const Sites& sites_;
  Gauge gauge_;
  std::vector<Peak> by_label_;
};

void find_utilization(const Plate& plate, const Sites& sites, const PeakSearch& search,
                      StaticResult& result) {
  const auto count = [&](const Peak& stress, Index cell) {
    if (const std::optional<double> allowed = plate.allowable(plate.section_number(cell)))
      result.count_toward_utilization(stress, *allowed);
  };
  const Index n_sections = count_of(plate.sections());
  bool any_allowable = false;
  for (Index k = 0; k < n_sections; ++k) any_allowable = any_allowable || plate.allowable(k);
  if (!any_allowable) return;
  double at_nodes = 0;
  for (Index site = 0; site < sites.count(); ++site) {
    const Peak stress = search.at_site(site);
    if (stress.value == 0 && result.utilization) continue;
    at_nodes = std::max(at_nodes, stress.value);
    for (const Index c : plate.cells_at().of(sites.node(site))) {
      if (!sites.are_apart(plate.section_number(c), sites.section(site))) count(stress, c);
    }
  }
  const Peak& highest = result.von_mises;
  if (highest.value > at_nodes) count(highest, plate.places().spot("", highest.at).cell);
}

Gauge gauge_for(const Plate& plate, const Sites& sites, const PlateState& state,
                const EdgeLayers& layers, Criterion criterion) {
  const auto at_site = [&, criterion](Index site) {
    return worse_face(criterion, state.stress[membrane][site], layers.moments_at(site),
                      plate.sections()[sites.section(site)].thickness);
  };
  return {at_site, [&layers, criterion](std::vector<Peak>& by_label) {
            layers.raise_peaks(criterion, by_label);
          }};
}

}  // namespace

void set_equivalents(PointValues& values, double thickness) {
  const auto& [stress, moment] = values.stress;
  values.von_mises = worse_face(von_mises, stress, moment, thickness).value;
  values.tresca = worse_face(tresca, stress, moment, thickness).value;
  values.principal = worse_face(largest_principal, stress, moment, thickness).value;
}

PointValues values_at_site(const Plate& plate, const Sites& sites, const PlateState& state,
                           Index site) {
  const Index node = sites.node(site);
  const double* const in_plane = &state.displacement[membrane][3 * node];
  const double* const out_of_plane = &state.displacement[bending][3 * node];
  PointValues own{{{{in_plane[0], in_plane[1], in_plane[2]},
                    {out_of_plane[0], out_of_plane[1], out_of_plane[2]}}},
                  {state.stress[membrane][site], state.stress[bending][site]},
                  state.shear[site]};
  set_equivalents(own, plate.sections()[sites.section(site)].thickness);
  return own;
}

void fill_nodes(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result) {
  const Mesh& mesh = plate.mesh();
  result.at_nodes.resize(mesh.nodes.size());
  result.deflection = result.in_plane_displacement = {0, mesh.nodes[0]};
  for (Index site = 0; site < sites.count(); ++site) {
    const Index node = sites.node(site);
    const PointValues own = values_at_site(plate, sites, state, site);
    const double deflection = std::abs(own.displacement[bending][0]);
    const double travel = norm(pair_of(membrane, own.displacement[membrane]));
    if (!std::isfinite(own.von_mises + deflection + travel)) {
      throw NumericalError(
          "the stress or the displacement at {} is not a finite number. Check the sizes of the "
          "loads and of the material's constants.",
          PlaceWords(mesh)(mesh.nodes[node]));
    }
    if (own.von_mises >= result.at_nodes[node].von_mises) result.at_nodes[node] = own;
    if (node >= mesh.n_ordinary_nodes()) continue;  // the tiles know better
    raise(result.deflection, {deflection, mesh.nodes[node]});
    raise(result.in_plane_displacement, {travel, mesh.nodes[node]});
  }
}

void find_stress_peaks(const Plate& plate, const Sites& sites,
                       const std::function<Gauge(Criterion)>& gauge_of, StaticResult& result) {
  std::array gauges = {gauge_of(von_mises), gauge_of(tresca), gauge_of(largest_principal)};
  const std::array peaks = {&result.von_mises, &result.tresca, &result.principal};
  std::array<std::optional<PeakSearch>, 3> searches;
#pragma omp parallel for
  for (int k = 0; k < 3; ++k)
    *peaks[k] = searches[k].emplace(plate, sites, std::move(gauges[k])).highest();

  const PeakSearch& equivalent = *searches[0];
  find_utilization(plate, sites, equivalent, result);
  HolePeaks holes = hole_peaks_of(plate.mesh().parts, equivalent.by_label());
  result.openings = std::move(holes.openings);
  result.holes = std::move(holes.named);
  holes = hole_peaks_of(plate.mesh().parts, searches[2]->by_label());
  for (const Peak& peak : holes.openings) result.opening_principals.push_back(peak.value);
  for (const Named<Peak>& hole : holes.named) result.hole_principals.push_back(hole.value.value);
}

void find_peaks(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result) {
  fill_nodes(plate, sites, state, result);
  const EdgeLayers layers(plate, sites, state);
  find_stress_peaks(
      plate, sites,
      [&](Criterion criterion) { return gauge_for(plate, sites, state, layers, criterion); },
      result);
}

void raise_peaks(StaticResult& highest, const StaticResult& other) {
  for (const auto peak : every_peak) {
    if (peak != &StaticResult::most_utilized) raise(highest.*peak, other.*peak);
  }
  if (other.utilization) highest.count_toward_utilization(other.most_utilized, other.its_allowable);
  for (std::size_t s = 0; s < other.stiffeners.size(); ++s) {
    if (other.stiffeners[s].largest.stress > highest.stiffeners[s].largest.stress)
      highest.stiffeners[s] = other.stiffeners[s];
  }
  if (other.singular_cause) highest.blame(*other.singular_cause);
}

Peak peak_on_edges(const Plate& plate, const Sites& sites, const PlateState& state,
                   const EdgeLayers& layers, Criterion criterion) {
  return std::ranges::max(
      PeakSearch(plate, sites, gauge_for(plate, sites, state, layers, criterion)).by_label(), {},
      &Peak::value);
}

std::optional<Peak> peak_from_edges_alone(const Plate& plate, const Sites& sites,
                                          const PlateState& state, const EdgeLayers& layers,
                                          Criterion criterion) {
  Gauge gauge = gauge_for(plate, sites, state, layers, criterion);
  gauge.raise_to_layers = [](std::vector<Peak>&) {};
  const Peak peak =
      std::ranges::max(PeakSearch(plate, sites, std::move(gauge)).by_label(), {}, &Peak::value);
  for (Index k = 0; k < layers.n_stations(); ++k) {
    const EdgeLayers::Stresses bound = layers.smooth_at(k);
    if (worse_face(criterion, bound.membrane, bound.moment, layers.thickness_at(k)).value >
        peak.value)
      return std::nullopt;
  }
  return peak;
}

}  // namespace perfora
