// The shear force along a free edge. In Mindlin's theory it is q = ∇M + (∂ψ/∂y, −∂ψ/∂x), where
//
//   M = (mxx + myy)/(1 + ν) + D (1 − ν) κ0   and   ∇²ψ = λ² ψ,  λ = √10 / t.
//
// M is smooth, and ψ lives in a layer as wide as 1/λ. Where the edge is free of twisting moment,
// ψ = D (1 − ν) n·dβ/ds, which is known without looking into the layer. The layer's equation then
// gives
//
//   q_t = dM/ds − (λ + κ/2) ψ + ψ″/2λ
//
// on an edge that is hollow by the curvature κ. That holds for a thin layer. In a wide one the mesh
// is fine enough for the shear strain of the edge itself. Kirchhoff's theory has no ψ.
#include "plate/stress/edge_shear.hpp"

namespace perfora {
namespace {

// Sides, times λ, below which the shear strain alone is used, and above which the layer's equation.
constexpr double resolved_below = 0.4;
constexpr double unresolved_above = 0.8;

// Of the Timoshenko beam between two nodes.
double beam_shear(const Mesh& mesh, const Section& section, In moved, Index a, Index b) {
  const Point side = mesh.nodes[b] - mesh.nodes[a];
  const Point mean_slope =
      Point{moved[3 * a + 2] + moved[3 * b + 2], -moved[3 * a + 1] - moved[3 * b + 1]} / 2;
  const double gap = (moved[3 * b] - moved[3 * a] + dot(mean_slope, side)) / norm(side);
  return gap / (section.shear_compliance() + dot(side, side) / (12 * section.rigidity()));
}

class EdgeRun {
 public:
  EdgeRun(const Plate& plate, const std::vector<EdgeStation>& stations, bool closed,
          const PlateState& state)
      : mesh_(plate.mesh()),
        section_(plate.section_of(mesh_.edges[stations[0].edge].left.cell)),
        stations_(stations),
        closed_(closed),
        state_(state) {}

  EdgeShear at(Index k) const {
    const EdgeStation& station = stations_[k];
    EdgeShear shear{station.site, mesh_.edges[station.edge].tangent[station.end]};
    if (section_.shear_flexible) shear.outward = station.applied;
    if (!station.on_mirror) shear.along = along(k);
    return shear;
  }

 private:
  // The station so many steps on; an open run stops at its ends.
  Index step(Index k, Index steps) const {
    const Index n = count_of(stations_);
    return closed_ ? (k + steps + n) % n : std::clamp(k + steps, 0, n - 1);
  }
  Index node(Index k) const {
    const Edge& edge = mesh_.edges[stations_[k].edge];
    return stations_[k].end == 0 ? edge.from : edge.to;
  }
  double gap(Index a, Index b) const {
    return distance(mesh_.nodes[node(a)], mesh_.nodes[node(b)]);
  }

  double twisting_rigidity() const { return section_.rigidity() * (1 - section_.poisson); }
  double layer_part(Index k) const { return twisting_rigidity() * stations_[k].turning; }
  double smooth_part(Index k) const {
    const Triple& moment = state_.stress[bending][stations_[k].site];
    return (moment[0] + moment[1]) / (1 + section_.poisson) +
           twisting_rigidity() * stations_[k].free_strain;
  }

  double along(Index k) const {
    const Index before = step(k, -1);
    const Index after = step(k, 1);
    const double back = gap(before, k);
    const double ahead = gap(k, after);
    const double smooth = (smooth_part(after) - smooth_part(before)) / (back + ahead);
    if (!section_.shear_flexible) return smooth;

    const double decay = std::sqrt(2 / (twisting_rigidity() * section_.shear_compliance()));
    const Edge& edge = mesh_.edges[stations_[k].edge];
    const double side = norm(mesh_.chord(edge));
    const double hollow = -angle_between(edge.tangent[0], edge.tangent[1]) / side;
    const double thin = smooth - (decay + hollow / 2) * layer_part(k) + layer_bend(k) / (2 * decay);
    const auto beam = [&](Index a, Index b) {
      return a == b ? 0
                    : beam_shear(mesh_, section_, state_.displacement[bending], node(a), node(b));
    };
    const double wide = (back * beam(before, k) + ahead * beam(k, after)) / (back + ahead);
    const double share =
        std::clamp((decay * side - resolved_below) / (unresolved_above - resolved_below), 0.0, 1.0);
    return share * thin + (1 - share) * wide;
  }

  // ψ″, over two sides each way, since one would show the mesh's roughness.
  double layer_bend(Index k) const {
    const Index before = step(k, -2);
    const Index after = step(k, 2);
    if (before == k || after == k) return 0;
    const double back = gap(before, k);
    const double ahead = gap(k, after);
    return 2 / (back + ahead) *
           ((layer_part(after) - layer_part(k)) / ahead -
            (layer_part(k) - layer_part(before)) / back);
  }

  const Mesh& mesh_;
  const Section& section_;
  const std::vector<EdgeStation>& stations_;
  bool closed_;
  const PlateState& state_;
};

}  // namespace

void find_edge_shear(const Plate& plate, const std::vector<EdgeStation>& stations, bool closed,
                     PlateState& state) {
  if (stations.size() < 2) return;
  const EdgeRun run(plate, stations, closed, state);
  for (Index k = 0; k < count_of(stations); ++k) state.edge_shear.push_back(run.at(k));
}

}  // namespace perfora
