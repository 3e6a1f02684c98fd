// On an edge that no support holds, the stress across it is the applied one, and the stress along
// it follows from the strain along it: σt = E (εt − ε0) + ν σn. That strain is x′·d′ / x′·x′, from
// quartics fitted to the positions x and the displacements d of up to nine nodes. Fitting both
// alike follows the true curve and keeps a constant stress exact. In bending the same holds for
// the moments, with β = (ry, −rx) for d, and E t³/12 for E. On a supported curve the reactions
// count as applied. In large deflection the strain gains (w′ w₀′ + ½ w′²) / x′·x′.
#include <Eigen/Cholesky>
#include <set>

#include "plate/elements/integrals.hpp"
#include "plate/elements/parent.hpp"
#include "plate/stress/edge_layer.hpp"
#include "plate/stress/edge_shear.hpp"
#include "plate/stress/recovery.hpp"

namespace perfora {
namespace {

struct Sample {
  Point x;
  Point d;
  double w = 0;  // in large deflection only
  double w_at_rest = 0;
};

// The derivative of d along the curve at samples[at]: its part along the curve, which is the
// strain, and its outward part. `heating` is the gradient of the free strain, whose warping needs
// no fit.
Point fitted_rate(std::span<const Sample> samples, Index at, Point heating) {
  const Index n = count_of(samples);
  std::span<const Sample> window;
  for (const Index wanted : {9, 7, 5}) {
    const Index size = std::min(wanted, n);
    window = samples.subspan(std::clamp(at - size / 2, 0, n - size), size);
    double turn = 0;
    for (Index k = 2; k < size; ++k) {
      turn +=
          std::abs(angle_between(window[k - 1].x - window[k - 2].x, window[k].x - window[k - 1].x));
    }
    if (turn * (size - 1) / (size - 2) <= 61 * degree) break;
  }
  std::array<double, 9> length{};
  for (Index k = 1; k < count_of(window); ++k)
    length[k] = length[k - 1] + distance(window[k].x, window[k - 1].x);

  using Powers = Eigen::Matrix<double, 5, 1>;
  const auto powers_at = [&](Index k) {
    const double s = (length[k] - length[&samples[at] - window.data()]) / length[window.size() - 1];
    return Powers(1, s, s * s, s * s * s, s * s * s * s);
  };
  Eigen::Matrix<double, 5, 5> normal = Eigen::Matrix<double, 5, 5>::Zero();
  for (Index k = 0; k < count_of(window); ++k) normal += powers_at(k) * powers_at(k).transpose();
  const Powers slope = normal.llt().solve(Powers::Unit(1));
  Sample rate;
  for (Index k = 0; k < count_of(window); ++k) {
    const Point offset = window[k].x - samples[at].x;
    const double weight = slope.dot(powers_at(k));
    rate.x += weight * offset;
    rate.d += weight * (window[k].d - samples[at].d - free_warping(heating, offset));
    rate.w += weight * (window[k].w - samples[at].w);
    rate.w_at_rest += weight * (window[k].w_at_rest - samples[at].w_at_rest);
  }
  const double stretching = rate.w * (rate.w_at_rest + rate.w / 2);
  return Point{dot(rate.x, rate.d) + stretching, cross(rate.d, rate.x)} / dot(rate.x, rate.x);
}

class EdgeFitter {
 public:
  EdgeFitter(const Plate& plate, const Sites& sites, Field field, const FieldSupports& supports,
             const Loading& loading, PlateState& state)
      : plate_(plate),
        mesh_(plate.mesh()),
        sites_(sites),
        field_(field),
        supports_(supports),
        loading_(loading),
        state_(state),
        boundary_(plate.boundary()),
        stiffened_(stiffened_edges(plate)),
        free_to_twist_(edges_free_to_twist(plate)),
        loads_on_(mesh_.edges.size()) {
    for (const EdgeLoad& load : loading.on_edges) {
      for (const Index e : load.edges) loads_on_[e].push_back(&load);
    }
    for (const Hold& hold : supports.at_points) disturbed_.insert(hold.node);
    for (const auto& line : inner_lines_of(mesh_, supports, loading)) disturbed_.insert(line.first);
    for (const PointLoad& load : loading.at_points) {
      if (load.spot.edge < 0 || load.on_unknowns[field] == Triple{}) continue;
      const Edge& edge = mesh_.edges[load.spot.edge];
      disturbed_.insert(load.spot.fraction < 0.5 ? edge.from : edge.to);
    }
  }

  void fit_all() {
    std::vector<bool> done(mesh_.edges.size());
    for (const bool closed : {false, true}) {
      for (Index first = 0; first < count_of(mesh_.edges); ++first) {
        if (done[first] || !is_fitted(first) || (!closed && runs_on(boundary_.previous(first))))
          continue;
        std::vector<Index> run{first};
        while (runs_on(run.back()) && boundary_.next(run.back()) != first)
          run.push_back(boundary_.next(run.back()));
        for (const Index e : run) done[e] = true;
        fit(run, closed);
      }
    }
  }

 private:
  bool is_free(Index e) const { return supports_.edges[e] == EdgeState::free; }

  // The cells' own stresses are up to 5% low on a supported curve, and those of triangles 2% low on
  // a straight clamp.
  bool needs_reactions(const Edge& edge) const {
    if (!is_straight(edge)) return true;
    return field_ == bending && mesh_.cells[edge.left.cell].size() == 3 &&
           plate_.fixity(edge, 0, bending) == Fixity::clamped;
  }

  bool is_fitted(Index e) const {
    const Edge& edge = mesh_.edges[e];
    const EdgeReactions& reactions = state_.edge_reactions[field_];
    return boundary_.next(e) >= 0 &&
           (is_free(e) || (needs_reactions(edge) && reactions.contains(edge.from) &&
                           reactions.contains(edge.to)));
  }

  // What the loads on an edge put on one of its ends.
  Triple nodal_load(Index e, int end) const {
    const Side side = mesh_.edges[e].left;
    Triple sum{};
    for (const EdgeLoad* load : loads_on_[e]) {
      const ElementCell cell = plate_.element_cell(side.cell);
      const ElementVector own = side_load(element_of(field_), cell, side.number, [&](Point p) {
        return load->intensity(mesh_, e, field_, p);
      });
      const int first = 3 * ((side.number + end) % cell.n_corners);
      add_scaled(sum, 1, {own[first], own[first + 1], own[first + 2]});
    }
    return sum;
  }

  // The reaction and the loads at an end of a supported edge, spread over half of each edge of its
  // run. They are summed as nodal forces, since the support may take nearly all of a load.
  LineLoad net_load_at(Index e, int end) const {
    const Edge& edge = mesh_.edges[e];
    const Index other = end == 0 ? boundary_.previous(e) : boundary_.next(e);
    const bool at_mirror = supports_.edges[other] == EdgeState::mirror;
    const double length =
        (norm(mesh_.chord(edge)) + (at_mirror ? 0 : norm(mesh_.chord(mesh_.edges[other])))) / 2;
    Triple force = state_.edge_reactions[field_].at(end == 0 ? edge.from : edge.to);
    add_scaled(force, 1, nodal_load(e, end));
    if (!at_mirror) add_scaled(force, 1, nodal_load(other, 1 - end));
    const Point along = edge.tangent[end];
    const Point pair = pair_of(field_, force) / length;
    if (field_ == bending) return {.moment = dot(pair, along)};
    return {at_mirror ? pair - dot(pair, along) * along : pair};
  }

  // Whether the slope along a supported edge follows its deflection, as in Kirchhoff's theory.
  // Under a stiffener it nearly does.
  bool holds_slope(Index e) const {
    if (is_free(e)) return false;
    if (stiffened_[e] || !plate_.section_of(mesh_.edges[e].left.cell).shear_flexible) return true;
    if (free_to_twist_[e]) return false;
    const Fixity fixity = plate_.fixity(mesh_.edges[e], 0, bending);
    return fixity == Fixity::hinged && !supports_.spring_turns.contains({e, w});
  }

  // The twisting moment on such an edge. A side that is long beside the thickness hands
  // the share δ of it to w, as in Kirchhoff's theory, where it follows from the edge's turning. The
  // rest is in the reaction, which is the rougher the longer the side is.
  double held_twisting(Index e, int end, double turning) const {
    const Edge& edge = mesh_.edges[e];
    const Index other = end == 0 ? boundary_.previous(e) : boundary_.next(e);
    if (supports_.edges[other] == EdgeState::mirror) return 0;
    const Section& section = plate_.section_of(edge.left.cell);
    const double length = (norm(mesh_.chord(edge)) + norm(mesh_.chord(mesh_.edges[other]))) / 2;
    const double delta =
        1 / (1 + 12 * section.rigidity() * section.shear_compliance() / (length * length));
    const Triple& reaction = state_.edge_reactions[bending].at(end == 0 ? edge.from : edge.to);
    const double of_turning = -section.rigidity() * (1 - section.poisson) * turning;
    const double of_reaction =
        delta * of_turning - cross(edge.tangent[end], pair_of(bending, reaction)) / length;
    return std::lerp(of_reaction, of_turning, delta);
  }

  // A run ends at a corner, a support, a point load, or a jump in the load or the section.
  bool runs_on(Index e) const {
    const Edge& edge = mesh_.edges[e];
    const Edge& next = mesh_.edges[boundary_.next(e)];
    return is_fitted(e) && is_fitted(boundary_.next(e)) &&
           is_free(e) == is_free(boundary_.next(e)) && boundary_.is_smooth(e) &&
           !disturbed_.contains(edge.to) && loads_on_[e] == loads_on_[boundary_.next(e)] &&
           !sites_.are_apart(plate_.section_number(edge.left.cell),
                             plate_.section_number(next.left.cell));
  }

  Sample sample_at(Index node) const {
    const double* const q = &state_.displacement[field_][3 * node];
    if (field_ == bending) return {mesh_.nodes[node], {q[2], -q[1]}};
    Sample sample{mesh_.nodes[node], {q[0], q[1]}};
    const StretchEffects& stretch = state_.stretch;
    if (!stretch.in_cells.empty()) sample.w = state_.displacement[bending][3 * node];
    if (!stretch.imperfection.empty()) sample.w_at_rest = stretch.imperfection[3 * node];
    return sample;
  }

  // Where a run meets a mirror squarely it goes on in its image. Adds that to the samples' end.
  Index extend_past_mirror(std::vector<Sample>& samples, Index beyond, Index node,
                           Point tangent) const {
    const Point normal = left_of(unit(mesh_.chord(mesh_.edges[beyond])));
    if (supports_.edges[beyond] != EdgeState::mirror || std::abs(cross(normal, tangent)) > 0.02 ||
        disturbed_.contains(node)) {
      return 0;
    }
    const Index last = count_of(samples) - 1;
    const Sample end = samples[last];
    for (Index k = 1; k <= std::min(4, last); ++k) {
      const Sample own = samples[last - k];
      samples.push_back({own.x - 2 * dot(own.x - end.x, normal) * normal,
                         own.d - 2 * dot(own.d - end.d, normal) * normal, own.w, own.w_at_rest});
    }
    return std::min(4, last);
  }

  void fit(const std::vector<Index>& run, bool closed) {
    const Index n = count_of(run);
    const Edge& first = mesh_.edges[run.front()];
    const Edge& last = mesh_.edges[run.back()];
    const Index lap = closed ? 4 : 0;
    std::vector<Sample> samples;
    for (Index k = -lap; k < n + lap; ++k)
      samples.push_back(sample_at(mesh_.edges[run[(k + 4 * n) % n]].from));
    Index before = lap;
    Index after = 0;
    if (!closed) {
      samples.push_back(sample_at(last.to));
      after = extend_past_mirror(samples, boundary_.next(run.back()), last.to, last.tangent[1]);
      std::ranges::reverse(samples);
      before = extend_past_mirror(samples, boundary_.previous(run.front()), first.from,
                                  first.tangent[0]);
      std::ranges::reverse(samples);
    }
    if (samples.size() < 5) return;
    std::vector<EdgeStation> stations;
    for (Index k = before > 0 ? 0 : 1; k < n; ++k)
      stations.push_back(set_stress(run[k], 0, samples, before + k));
    if (after > 0) stations.push_back(set_stress(run.back(), 1, samples, before + n));
    if (field_ != bending || !is_free(run.front()) || stations.empty()) return;
    stations.front().on_mirror = !closed && before > 0;
    stations.back().on_mirror = after > 0;
    find_edge_shear(plate_, stations, closed, state_);
  }

  EdgeStation set_stress(Index e, int end, std::span<const Sample> samples, Index at) {
    const Edge& edge = mesh_.edges[e];
    const Index node = end == 0 ? edge.from : edge.to;
    const Point along = edge.tangent[end];
    const Section& section = plate_.section_of(edge.left.cell);
    EdgeStation station{e, end, sites_.at(node, plate_.section_number(edge.left.cell))};
    Point heating;
    if (const auto& heat = loading_.free_strain[field_]; !heat.empty()) {
      const ElementCell cell = plate_.element_cell(edge.left.cell);
      station.free_strain = heat[edge.left.cell][(edge.left.number + end) % cell.n_corners];
      if (field_ == membrane) heating = mean_gradient(cell, heat[edge.left.cell]);
    }
    const Point rate = fitted_rate(samples, at, heating);
    const double strain = rate.x - station.free_strain;
    station.turning = rate.y;
    Triple& stress = state_.stress[field_][station.site];
    double across = 0;
    // Kirchhoff's theory cannot free an edge of its twisting moment. Mindlin's does so within a
    // thickness of the edge, and the node of far larger cells stands for the metal behind that.
    const bool twisted = !free_to_twist_[e] || !section.shear_flexible ||
                         norm(mesh_.chord(edge)) > 3 * section.thickness;
    double shear = field_ == bending && twisted ? to_axes(stress, along)[2] : 0;
    if (field_ == bending && holds_slope(e)) shear = held_twisting(e, end, station.turning);
    const auto add = [&](const LineLoad& line) {
      across += field_ == bending ? line.moment : cross(line.in_plane, along) / section.thickness;
      station.applied += line.transverse;
      shear -= field_ == bending ? 0 : dot(line.in_plane, along) / section.thickness;
    };
    if (is_free(e)) {
      for (const EdgeLoad* load : loads_on_[e])
        add(load->at(edge, mesh_.nodes[node], -left_of(along)));
    } else {
      add(net_load_at(e, end));
    }
    const double modulus =
        section.young * (field_ == bending ? std::pow(section.thickness, 3) / 12 : 1);
    stress = from_axes({modulus * strain + section.poisson * across, across, shear}, along);
    return station;
  }

  const Plate& plate_;
  const Mesh& mesh_;
  const Sites& sites_;
  Field field_;
  const FieldSupports& supports_;
  const Loading& loading_;
  PlateState& state_;
  const Boundary& boundary_;
  std::vector<bool> stiffened_;
  std::vector<bool> free_to_twist_;
  std::vector<std::vector<const EdgeLoad*>> loads_on_;
  std::set<Index> disturbed_;  // nodes with a point load or support, or on an inner line
};

}  // namespace

void fit_edge_stresses(const Plate& plate, const Sites& sites, Field field,
                       const FieldSupports& supports, const Loading& loading, PlateState& state) {
  EdgeFitter(plate, sites, field, supports, loading, state).fit_all();
}

}  // namespace perfora
