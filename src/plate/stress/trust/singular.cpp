// The mesh is graded toward a joint, so the stress a few cells away is about what a coarser mesh
// would give at the joint itself. What the stress gains over those cells therefore foretells what
// it would gain on a finer mesh, and a joint where it gains nothing has converged.
#include "plate/stress/trust/singular.hpp"

#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

constexpr int near_rings = 2;  // of cells round a joint, in which the stress follows the mesh
constexpr int far_ring = 4;    // two halvings of the mesh farther out

// The least and the most factor by which halving the cells raises an uneven stress at a joint. A
// steep stress round it may hide the rise that theory knows of. That at a crack is √2, and that at
// a point force 2.
std::pair<double, double> growth_limits(Joint::Kind kind) {
  constexpr std::array<std::pair<double, double>, 4> by_kind = {
      {{1, 1.5}, {1.1, 1.5}, {1.25, 1.5}, {1, 2}}};
  return by_kind.at(static_cast<std::size_t>(kind));
}

constexpr double settled = 1.005;  // half the error that a peak is allowed

class Rings {
 public:
  explicit Rings(const Plate& plate) : plate_(plate), seen_(plate.n_nodes(), -1) {}

  // Ring k has the nodes that are k cells from the centre.
  std::vector<std::vector<Index>> round(Index centre, int n_rings) {
    seen_[centre] = ++search_;
    std::vector<std::vector<Index>> rings(n_rings + 1);
    rings[0] = {centre};
    for (int k = 1; k <= n_rings; ++k) {
      for (const Index node : rings[k - 1]) add_neighbours(node, rings[k]);
    }
    return rings;
  }

 private:
  void add_neighbours(Index node, std::vector<Index>& ring) {
    for (const Index c : plate_.cells_at().of(node)) {
      for (const Index other : plate_.mesh().cells[c]) {
        if (seen_[other] != search_) ring.push_back(other);
        seen_[other] = search_;
      }
    }
  }

  const Plate& plate_;
  std::vector<Index> seen_;  // by which search
  Index search_ = 0;
};

// The factor by which halving the cells would raise the stress at a node, and the joint to blame.
struct Growth {
  double factor = 1;
  const Joint* joint = nullptr;
};

// `crowded` marks the nodes beside any joint, whose stress is no measure for another's.
double growth_at(const Joint& joint, const std::vector<std::vector<Index>>& rings,
                 const std::vector<bool>& crowded, const std::vector<PointValues>& at_nodes) {
  double near = 0;
  double least_near = HUGE_VAL;
  for (int k = 0; k <= near_rings; ++k) {
    for (const Index node : rings[k]) {
      near = std::max(near, at_nodes[node].von_mises);
      least_near = std::min(least_near, at_nodes[node].von_mises);
    }
  }
  if (near <= settled * least_near) return 1;
  double far = 0;
  for (const Index node : rings[far_ring]) {
    if (!crowded[node]) far = std::max(far, at_nodes[node].von_mises);
  }
  const auto [least, most] = growth_limits(joint.kind);
  return far > 0 ? std::clamp(std::sqrt(near / far), least, most) : most;
}

std::vector<Growth> growth_at_nodes(const Plate& plate, const std::vector<Joint>& joints,
                                    const std::vector<PointValues>& at_nodes) {
  Rings search(plate);
  std::vector<bool> crowded(plate.n_nodes());
  for (const Joint& joint : joints) {
    for (const std::vector<Index>& ring : search.round(joint.node, 1)) {
      for (const Index node : ring) crowded[node] = true;
    }
  }
  std::vector<Growth> growth(plate.n_nodes());
  for (const Joint& joint : joints) {
    const std::vector<std::vector<Index>> rings = search.round(joint.node, far_ring);
    const double factor = growth_at(joint, rings, crowded, at_nodes);
    for (int k = 0; k <= near_rings && factor > settled; ++k) {
      for (const Index node : rings[k]) {
        if (factor > growth[node].factor) growth[node] = {factor, &joint};
      }
    }
  }
  return growth;
}

// The node nearest to a peak, if its stress grows. A peak in an edge's layer is at no node.
std::optional<Index> joint_node_at(const Plate& plate, const std::vector<Growth>& growth,
                                   const Peak& peak) {
  const Index node = plate.places().locator().nearest_node(peak.at);
  return growth[node].joint == nullptr ? std::nullopt : std::optional(node);
}

std::optional<Index> nearest_growing(const Mesh& mesh, const std::vector<Growth>& growth, Point p) {
  std::optional<Index> nearest;
  for (Index node = 0; node < count_of(growth); ++node) {
    if (growth[node].joint == nullptr) continue;
    if (!nearest || distance(mesh.nodes[node], p) < distance(mesh.nodes[*nearest], p))
      nearest = node;
  }
  return nearest;
}

double on_finer_mesh(const Growth& growth, double stress) {
  constexpr double halvings = 1.5;  // more than one, since triangles blunt the stress at a joint
  return std::pow(growth.factor, halvings) * stress;
}

// The node whose stress would be the highest on a finer mesh, if that passes the peak.
std::optional<Index> rival_of(const Plate& plate, const Peak& peak, double PointValues::*stress,
                              const std::vector<Growth>& growth,
                              const std::vector<PointValues>& at_nodes) {
  std::optional<Index> rival = joint_node_at(plate, growth, peak);
  double highest = settled * peak.value;
  for (Index node = 0; node < count_of(growth); ++node) {
    if (growth[node].joint == nullptr) continue;
    const double foretold = on_finer_mesh(growth[node], at_nodes[node].*stress);
    if (foretold <= highest) continue;
    highest = foretold;
    rival = node;
  }
  return rival;
}

// A hole has few joints, and each is its own, so it is judged by two halvings. A sharp corner
// of its own holds its true peak, however little the mesh shows there.
void mark_holes(const Plate& plate, const std::vector<Joint>& joints,
                const std::vector<Growth>& growth, StaticResult& result) {
  const Mesh& mesh = plate.mesh();
  std::vector<Joint> reaching;
  std::ranges::copy_if(joints, std::back_inserter(reaching),
                       [](const Joint& joint) { return joint.reach > 0; });
  const auto is_at_joint = [&](const Peak& peak) {
    const auto reaches = [&](const Joint& joint) {
      return distance(mesh.nodes[joint.node], peak.at) < joint.reach;
    };
    return joint_node_at(plate, growth, peak) || std::ranges::any_of(reaching, reaches);
  };
  std::vector<double> foretold(mesh.parts.labels.size());
  for (const Edge& edge : mesh.edges) {
    for (const Index node : {edge.from, edge.to}) {
      if (growth[node].joint == nullptr) continue;
      const bool is_sharp =
          growth[node].joint->kind == Joint::Kind::reentrant && growth[node].joint->node == node;
      const double stress =
          is_sharp ? HUGE_VAL : std::pow(growth[node].factor, 2) * result.at_nodes[node].von_mises;
      foretold[edge.label] = std::max(foretold[edge.label], stress);
    }
  }
  std::vector<bool> is_meshed(result.openings.size());  // a condensed hole is judged in its tile
  for (const Edge& edge : mesh.edges) {
    if (const Index k = mesh.parts.labels[edge.label].opening; k >= 0) is_meshed[k] = true;
  }
  for (std::size_t k = 0; k < is_meshed.size(); ++k) {
    Peak& peak = result.openings[k];
    peak.singular = peak.singular || (is_meshed[k] && is_at_joint(peak));
  }
  for (Named<Peak>& hole : result.holes)
    hole.value.singular = hole.value.singular || is_at_joint(hole.value);
  std::map<std::string_view, Peak*> named;
  for (Named<Peak>& hole : result.holes) named[hole.name] = &hole.value;
  for (std::size_t k = 0; k < foretold.size(); ++k) {
    const EdgeLabel& label = mesh.parts.labels[k];
    if (label.opening < 0) continue;
    const auto mark = [&](Peak& peak) {
      peak.singular = peak.singular || foretold[k] > settled * peak.value;
    };
    mark(result.openings[label.opening]);
    for (const std::string& name : label.names) {
      if (named.contains(name)) mark(*named[name]);
    }
  }
}

void mark_by_joints(const Plate& plate, const std::vector<Joint>& joints, StaticResult& result) {
  const std::vector<PointValues>& at_nodes = result.at_nodes;
  const std::vector<Growth> growth = growth_at_nodes(plate, joints, at_nodes);
  mark_holes(plate, joints, growth, result);
  if (rival_of(plate, result.tresca, &PointValues::tresca, growth, at_nodes))
    result.tresca.singular = true;
  const auto holds_tension = [&](Index k) {
    return result.openings[k].singular && result.opening_principals[k] == result.principal.value;
  };
  bool& principal = result.principal.singular;
  principal =
      principal || rival_of(plate, result.principal, &PointValues::principal, growth, at_nodes);
  for (Index k = 0; k < count_of(result.opening_principals); ++k)
    principal = principal || holds_tension(k);
  if (result.utilization && joint_node_at(plate, growth, result.most_utilized))
    result.most_utilized.singular = true;
  std::optional<Index> rival =
      rival_of(plate, result.von_mises, &PointValues::von_mises, growth, at_nodes);
  // A hole's singular peak may lie in its edge layer, where no node shows it.
  const auto may_pass_peak = [&](const Peak& hole) {
    return hole.singular &&
           growth_limits(Joint::Kind::singular).first * hole.value >= result.von_mises.value;
  };
  const auto hole = std::ranges::find_if(result.openings, may_pass_peak);
  if (!rival && !result.von_mises.singular && hole != result.openings.end()) {
    result.tresca.singular = true;
    rival = nearest_growing(plate.mesh(), growth, hole->at);
  }
  if (!rival) return;
  const Joint& joint = *growth[*rival].joint;
  const double stress = at_nodes[*rival].von_mises;
  result.blame({joint.cause, plate.mesh().nodes[joint.node], joint.kind == Joint::Kind::point,
                stress,
                std::max(result.von_mises.value, on_finer_mesh(growth[*rival], stress) / settled)});
}

}  // namespace

void mark_singular_peaks(const Plate& plate, const std::vector<Joint>& joints,
                         StaticResult& result) {
  // A tile knew only its own peak, and the plate's may be out of its joint's reach.
  std::optional<SingularCause>& cause = result.singular_cause;
  if (cause && cause->reach < result.von_mises.value) cause.reset();
  if (cause) result.von_mises.singular = result.tresca.singular = true;
  if (!joints.empty()) mark_by_joints(plate, joints, result);
  if (cause) result.von_mises.singular = true;
}

std::optional<Warning> singular_peak(const Mesh& mesh, const StaticResult& result) {
  if (!result.singular_cause) return std::nullopt;
  const SingularCause& cause = *result.singular_cause;
  const bool is_peak = settled * cause.stress >= result.von_mises.value;
  return Warning{
      "singular-peak",
      fmt::format("{} {}, near {}, where it grows without limit as the mesh is refined. {}, or "
                  "judge the stress a little way off.",
                  is_peak ? "the peak stress is at" : "on a finer mesh the peak stress would be at",
                  cause.name, PlaceWords(mesh)(cause.at),
                  cause.is_point ? "Give it a \"diameter\"" : "Round or spread it")};
}

}  // namespace perfora
