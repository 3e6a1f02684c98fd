// The moments are a smooth field plus a layer, which dies away as exp(−λ n) with λ = √10/t. On a
// free edge the layer's size is T = D (1 − ν) n·dβ/ds, which the edge's own rotations give. With
// the curvature κ of a hollow edge, its (m_tt, m_nn, m_nt) there are (2T′/λ, −2T′/λ, −T (1 +
// 2κ/λ)).
//
// The smooth field is known at the edge, its slope follows from equilibrium, and the mesh gives it
// a few cells in. Between those it is taken as a parabola in 1/r², which is exact round a small
// hole. Deeper in, the mesh's own values count, so a fine mesh needs no theory.
#include "plate/stress/edge_layer.hpp"

#include "plate/elements/parent.hpp"
#include "plate/stress/trust/joints.hpp"

namespace perfora {
namespace {

constexpr double layer_depth = 3;  // in thicknesses; the layer has then died away to 1e-4
// The mesh's own stress takes over at two thicknesses, or a fifth of the radius if that is less,
// but from two to four cells in: the nodes of the first are spoilt by a layer that they miss.
constexpr double anchor_depth = 2;
constexpr double anchor_share = 0.2;
constexpr double anchor_cells = 2;
constexpr double most_turn = 25 * degree;  // of a chord; coarser ones give no derivatives
// Under pure twist, the layer's peak passes that of a hole's edge at a radius of two thicknesses.
constexpr double least_radius = 1.5;
// Round a smaller hole, a stress that still rises at the layer's depth is that of something else.
constexpr double least_radius_for_rise = 10;
// And so is a summit deeper than this, in thicknesses; that of such a hole's layer is within one.
constexpr double deepest_summit = 1.5;
// So is a stress that rises at the middle of a ligament, if that is so many thicknesses in. Under
// 2% of the layer is left there.
constexpr double faded_depth = 1.3;

double decay_of(const Section& section) { return std::sqrt(10.0) / section.thickness; }

// Reissner's T at a twisted hole is about 1 + 1.1 κ/λ times Kirchhoff's. A mesh finds Kirchhoff's
// if its cells are far longer than the layer, and half of the difference if they are 3/λ long.
// Triangles miss more. The numbers are fitted to Reissner's hole, from d/t = 12 to 300.
double missed_twisting(double hollow, double side, double decay, bool triangle) {
  const double whole = triangle ? 1.6 : 1.1;
  const double half_side = (triangle ? 2 : 3) / decay;
  return whole * hollow / decay / (1 + std::pow(half_side / side, 2));
}

double depth_at(int step, const Section& section) {
  return layer_depth * section.thickness * step / EdgeLayers::depth_steps;
}

// The model may hold only a quarter of the edge's hole.
double radius_of_hole(const Mesh& mesh, Index e) {
  const Index opening = mesh.parts.labels[mesh.edges[e].label].opening;
  return opening < 0 ? HUGE_VAL : std::sqrt(4 * mesh.parts.openings[opening].area / pi);
}

Triple sum_of(Triple a, double factor, const Triple& b) {
  add_scaled(a, factor, b);
  return a;
}

// Where a stiffener, a supported line or a change of section meets an edge, the rotations along
// that edge have a kink, and within a thickness of it their derivatives tell nothing of a layer.
BoxTree round_line_ends(const Plate& plate, const Sites& sites) {
  const std::vector<bool> stiffened = stiffened_edges(plate);
  const Mesh& mesh = plate.mesh();
  std::vector<bool> on_line(mesh.nodes.size());
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    const Edge& edge = mesh.edges[e];
    if (!edge.is_outer() && (stiffened[e] || plate.fixity(edge, 0, bending) != Fixity::free))
      on_line[edge.from] = on_line[edge.to] = true;
  }
  for (Index site = plate.n_nodes(); site < sites.count(); ++site) on_line[sites.node(site)] = true;
  std::vector<Box> boxes;
  for (const Edge& edge : mesh.edges) {
    const Point p = mesh.nodes[edge.to];
    if (edge.is_outer() && on_line[edge.to])
      boxes.push_back(Box{p, p}.grown(plate.section_of(edge.left.cell).thickness));
  }
  return BoxTree(boxes);
}

// Where a free edge meets a support, its layer goes on up to the corner. But the rotations
// there may change too quickly for the layer's theory.
BoxTree round_support_ends(const Plate& plate) {
  const Mesh& mesh = plate.mesh();
  std::vector<Box> boxes;
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (plate.boundary().next(e) < 0) continue;
    const Corner corner = corner_after(plate, bending, e);
    if (corner.before == corner.after || !corner.has(Fixity::free) || corner.has(Fixity::symmetry))
      continue;
    const Point p = mesh.nodes[mesh.edges[e].to];
    boxes.push_back(Box{p, p}.grown(plate.section_of(mesh.edges[e].left.cell).thickness));
  }
  return BoxTree(boxes);
}

}  // namespace

std::vector<bool> edges_free_to_twist(const Plate& plate) {
  std::vector<bool> is_free = stiffened_edges(plate);
  is_free.flip();
  for (Index s = 0; s < count_of(plate.model().supports); ++s) {
    const Support& support = plate.model().supports[s];
    const auto resists = [&](Component c) { return support.fix[c] || support.spring[c] > 0.0; };
    if (support.symmetry || support.fix[w] ||
        std::ranges::any_of(std::array{rx, ry, rt}, resists)) {
      for (const Index e : plate.place_of_support(s).edges) is_free[e] = false;
    }
  }
  return is_free;
}

EdgeLayers::EdgeLayers(const Plate& plate, const Sites& sites, const PlateState& state,
                       bool may_bend)
    : plate_(plate), mesh_(plate.mesh()), sites_(sites), state_(state) {
  const auto is_zero = [](double value) { return value == 0; };
  if (!plate.model().mindlin) return;
  if (!may_bend && std::ranges::all_of(state.displacement[bending], is_zero)) return;
  const std::vector<bool> is_free = edges_free_to_twist(plate);
  const BoxTree line_ends = round_line_ends(plate, sites);
  const BoxTree support_ends = round_support_ends(plate);
  station_of_edge_.assign(mesh_.edges.size(), -1);
  station_of_site_.assign(sites.count(), -1);
  for (Index e = 0; e < count_of(mesh_.edges); ++e) {
    const Index next = plate.boundary().next(e);
    if (next < 0 || !has_layer(e) || !has_layer(next) || !plate.boundary().is_smooth(e)) continue;
    if (!is_free[e] || !is_free[next]) continue;
    const Index node = mesh_.edges[e].to;
    const Box here{mesh_.nodes[node], mesh_.nodes[node]};
    if (!line_ends.meeting(here).empty()) continue;
    const Index site = sites.at(node, plate.section_number(mesh_.edges[e].left.cell));
    station_of_edge_[e] = station_of_site_[site] = count_of(stations_);
    stations_.push_back({e, site, !support_ends.meeting(here).empty(), twisting_at(e)});
  }
  for (Station& station : stations_) {
    const Edge& edge = mesh_.edges[station.edge];
    const double decay = decay_of(plate.section_of(edge.left.cell));
    const double stretch = 2 / decay * along_edge(station, &Station::twisting);
    station.layer = {stretch, -stretch,
                     -station.twisting * (1 + 2 * hollow_of(station.edge) / decay)};
    station.smooth = sum_of(to_axes(moments_at(station.site), edge.tangent[1]), -1, station.layer);
  }
}

// Behind the outline, cells of half the thickness show the peak themselves.
bool EdgeLayers::has_layer(Index e) const {
  const Edge& edge = mesh_.edges[e];
  const double thickness = plate_.section_of(edge.left.cell).thickness;
  if (radius_of_hole(mesh_, e) <= least_radius * thickness) return false;  // the quickest test
  if (std::abs(angle_between(edge.tangent[0], edge.tangent[1])) > most_turn) return false;
  const bool on_outline = mesh_.parts.labels[edge.label].opening < 0;
  if (on_outline && norm(mesh_.chord(edge)) <= thickness / 2) return false;
  return radius_of(e) > least_radius * thickness;
}

// Of an edge's curve, or of its hole if that is less.
double EdgeLayers::radius_of(Index e) const {
  return 1 / std::max(1 / radius_of_hole(mesh_, e), std::abs(hollow_of(e)));
}

double EdgeLayers::hollow_of(Index e) const {
  const Edge& edge = mesh_.edges[e];
  return -angle_between(edge.tangent[0], edge.tangent[1]) / norm(mesh_.chord(edge));
}

// Positions and rotations are differenced alike, which keeps a constant moment exact on a curve.
double EdgeLayers::twisting_at(Index e) const {
  Point run;
  Point change;
  for (const Index side : {e, plate_.boundary().next(e)}) {
    const Edge& edge = mesh_.edges[side];
    const double* const from = &state_.displacement[bending][3 * edge.from];
    const double* const to = &state_.displacement[bending][3 * edge.to];
    const Point chord = mesh_.chord(edge);
    run += chord / dot(chord, chord);
    change += Point{to[2] - from[2], from[1] - to[1]} / dot(chord, chord);
  }
  const Section& section = plate_.section_of(mesh_.edges[e].left.cell);
  const double missed =
      missed_twisting(hollow_of(e), norm(mesh_.chord(mesh_.edges[e])), decay_of(section),
                      mesh_.cells[mesh_.edges[e].left.cell].size() == 3);
  return (1 + missed) * section.rigidity() * (1 - section.poisson) * cross(run, change) /
         dot(run, run);
}

// The derivative along the edge, from the stations on either side, or on one.
double EdgeLayers::along_edge(const Station& station,
                              const std::function<double(const Station&)>& of) const {
  const auto station_at = [&](Index e) -> const Station& {
    return station_of_edge_[e] < 0 ? station : stations_[station_of_edge_[e]];
  };
  const Station& before = station_at(plate_.boundary().previous(station.edge));
  const Station& after = station_at(plate_.boundary().next(station.edge));
  const double gap =
      distance(mesh_.nodes[sites_.node(before.site)], mesh_.nodes[sites_.node(after.site)]);
  return gap > 0 ? (of(after) - of(before)) / gap : 0;
}

// Of the smooth moments. Their shear force is ∇(m_tt + m_nn)/(1 + ν), and across the edge it
// cancels the layer's.
Triple EdgeLayers::inward_slope(const Station& station) const {
  const auto rate_of = [&](int c) {
    return along_edge(station, [c](const Station& other) { return other.smooth[c]; });
  };
  const double poisson = plate_.section_of(mesh_.edges[station.edge].left.cell).poisson;
  const double hollow = hollow_of(station.edge);
  const auto [tt, nn, nt] = station.smooth;
  const double across = -along_edge(station, &Station::twisting);
  const double along = (rate_of(0) + rate_of(1)) / (1 + poisson);
  const double slope_nn = across - rate_of(2) - hollow * (nn - tt);
  return {(1 + poisson) * across - slope_nn, slope_nn, along - rate_of(0) - 2 * hollow * nt};
}

// The share of a station's layer that is left at a point near it.
double EdgeLayers::fading_at(Point p, const Station& station) const {
  const Edge& edge = mesh_.edges[station.edge];
  const double hollow = hollow_of(station.edge);
  const Point offset = p - mesh_.nodes[edge.to];
  const double depth =
      cross(edge.tangent[1], offset) + hollow * std::pow(dot(edge.tangent[1], offset), 2) / 2;
  return std::exp(-(decay_of(plate_.section_of(edge.left.cell)) + hollow / 2) *
                  std::max(depth, 0.0));
}

// The mesh's own, in the station's axes; nothing outside its section. Only the smooth field is
// interpolated, since straight lines between the nodes would cut the summit off.
std::optional<EdgeLayers::Stresses> EdgeLayers::stresses_at(Point p, const Station& station) const {
  const std::optional<Spot> spot = plate_.places().locator().find(p);
  if (!spot || sites_.are_apart(plate_.section_number(spot->cell), sites_.section(station.site)))
    return std::nullopt;
  const ElementCell cell = plate_.element_cell(spot->cell);
  const CornerValues shape = shape_functions(cell.n_corners, natural_of(cell, spot->point));
  const Point tangent = mesh_.edges[station.edge].tangent[1];
  Stresses sum;
  for (int k = 0; k < cell.n_corners; ++k) {
    const Index site = sites_.at(mesh_.cells[spot->cell].node[k], sites_.section(station.site));
    const double left_over = fading_at(p, station) - fading_at(cell.corner[k], station);
    add_scaled(sum.moment, shape[k] * left_over, station.layer);
    add_scaled(sum.membrane, shape[k], to_axes(state_.stress[membrane][site], tangent));
    add_scaled(sum.moment, shape[k], to_axes(state_.stress[bending][site], tangent));
  }
  return sum;
}

Point EdgeLayers::point_behind(const Station& station, double depth) const {
  const Edge& edge = mesh_.edges[station.edge];
  return mesh_.nodes[edge.to] + depth * left_of(edge.tangent[1]);
}

EdgeLayers::Stresses EdgeLayers::smooth_at(Index station) const {
  const Station& own = stations_[station];
  return {to_axes(state_.stress[membrane][own.site], mesh_.edges[own.edge].tangent[1]), own.smooth};
}

EdgeLayers::ByDepth<EdgeLayers::Stresses> EdgeLayers::behind(Index number) const {
  const Station& station = stations_[number];
  const Edge& edge = mesh_.edges[station.edge];
  const Section& section = plate_.section_of(edge.left.cell);
  const auto stretched = [hollow = hollow_of(station.edge)](double n) {
    return n * (1 + hollow * n / 2) / std::pow(1 + hollow * n, 2);
  };
  const auto from_edge = [this, &station, stretched, smooth = smooth_at(number),
                          slope = inward_slope(station)](double n) {
    return Stresses{smooth.membrane,
                    sum_of(sum_of(smooth.moment, stretched(n), slope),
                           fading_at(point_behind(station, n), station), station.layer)};
  };
  const double nearest = anchor_cells * norm(mesh_.chord(edge));
  const double anchor =
      std::clamp(std::min(anchor_depth * section.thickness, anchor_share * radius_of(station.edge)),
                 nearest, 2 * nearest);
  const Stresses guess = from_edge(anchor);
  const Stresses known = stresses_at(point_behind(station, anchor), station).value_or(guess);
  return [=, this, &station, &section](int step) -> std::optional<Stresses> {
    const double n = depth_at(step, section);
    if (n > anchor || station.is_by_support) return stresses_at(point_behind(station, n), station);
    const double share = stretched(n) / stretched(anchor);
    Stresses own = from_edge(n);
    add_scaled(own.membrane, share, sum_of(known.membrane, -1, guess.membrane));
    add_scaled(own.moment, share * share, sum_of(known.moment, -1, guess.moment));
    return own;
  };
}

// A hole's layer ends in the middle of a ligament, where the next hole's takes over. So does a
// tile.
bool EdgeLayers::is_past_middle(const Station& station, double depth) const {
  const auto opening_of = [&](Index e) { return mesh_.parts.labels[mesh_.edges[e].label].opening; };
  if (opening_of(station.edge) < 0 || mesh_.parts.openings.size() == 1) return false;
  const Point p = point_behind(station, depth);
  const Spot nearest = plate_.places().locator().nearest_on_edge(p);
  constexpr double clearly = 0.999;  // a step that lands on the middle still counts
  return opening_of(nearest.edge) >= 0 && opening_of(nearest.edge) != opening_of(station.edge) &&
         distance(nearest.point, p) < clearly * depth;
}

// The first summit on the way in; zero if there is none.
Peak EdgeLayers::summit_behind(const Station& station, const ByDepth<FaceStress>& face_at) const {
  const Section& section = plate_.section_of(mesh_.edges[station.edge].left.cell);
  const double hollow = hollow_of(station.edge);
  const bool is_wide = radius_of(station.edge) > least_radius_for_rise * section.thickness;
  Peak last;
  bool rising = false;
  for (int step = 0; step <= depth_steps; ++step) {
    const double n = depth_at(step, section);
    if (hollow * n < -0.5) break;  // halfway to the centre of a convex edge
    if (!is_wide && n > deepest_summit * section.thickness) break;
    const std::optional<FaceStress> face = face_at(step);
    if (!face && !mesh_.is_tile) return {};
    if (face && rising && face->value < last.value) return last;
    const bool rises = face && step > 0 && face->value > last.value;
    if (!face || (rises && is_past_middle(station, n)))
      return rising && (is_wide || n < faded_depth * section.thickness) ? last : Peak{};
    rising = rises;
    last = {face->value, point_behind(station, n), face->on_top};
  }
  return rising && is_wide ? last : Peak{};
}

Triple EdgeLayers::moments_at(Index site) const {
  const Triple& moment = state_.stress[bending][site];
  if (stations_.empty() || station_of_site_[site] < 0) return moment;
  const Point tangent = mesh_.edges[stations_[station_of_site_[site]].edge].tangent[1];
  const auto [tt, nn, nt] = to_axes(moment, tangent);
  return from_axes({tt, nn, 0}, tangent);
}

// A stress that still rises beyond the smooth field's value at the edge is not the edge's doing, so
// that value bounds the summit. It also spares most of the search.
void EdgeLayers::raise_peaks(const Measure& measure, std::vector<Peak>& by_label) const {
  for (Index k = 0; k < n_stations(); ++k) {
    const Edge& edge = mesh_.edges[stations_[k].edge];
    const double thickness = thickness_at(k);
    const double bound = measure.of_smooth(k, thickness);
    Peak& peak = by_label[edge.label];
    if (bound <= peak.value) continue;
    Peak summit = summit_behind(stations_[k], measure.behind(k, thickness));
    summit.value = std::min(summit.value, bound);
    if (summit.value > peak.value) peak = summit;
  }
}

void EdgeLayers::raise_peaks(Criterion criterion, std::vector<Peak>& by_label) const {
  const auto of_smooth = [&](Index station, double thickness) {
    const Stresses smooth = smooth_at(station);
    return worse_face(criterion, smooth.membrane, smooth.moment, thickness).value;
  };
  const auto faces_behind = [&](Index station, double thickness) {
    return [=, stresses = behind(station)](int step) -> std::optional<FaceStress> {
      const std::optional<Stresses> here = stresses(step);
      if (!here) return std::nullopt;
      return worse_face(criterion, here->membrane, here->moment, thickness);
    };
  };
  raise_peaks(Measure{of_smooth, faces_behind}, by_label);
}

}  // namespace perfora
