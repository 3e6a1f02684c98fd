#include "plate/system/supports/free_motions.hpp"

#include <Eigen/Core>

#include "core/partition.hpp"
#include "plate/system/junctions/junction_springs.hpp"
#include "shape/mesh/patterns/pattern_mesh.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

Vector3d vector_of(const Triple& values) { return {values[0], values[1], values[2]}; }
Triple triple_of(const Vector3d& values) { return {values[0], values[1], values[2]}; }

// What makes a piece's three amounts, or a node's three unknowns, alike in size: lengths.
Vector3d as_lengths(Field field, double size) {
  Vector3d lengths;
  for (int c = 0; c < 3; ++c) lengths[c] = kinematics[field].is_translation(c) ? 1 : size;
  return lengths;
}

// A basis of the null space of a semi-definite matrix. Pivots are taken largest first, and
// translations before rotations, which leaves the motions as plain as they can be.
std::vector<Vector3d> null_space(Matrix3d gram, Field field) {
  // Supports that lie within 3e-6 of the plate's size of one line, or of one point, are on it.
  const double negligible = 1e-11 * gram.trace();
  constexpr double rotation_handicap = 1e-3;
  const auto merit = [&](int k) {
    return gram(k, k) * (kinematics[field].is_translation(k) ? 1 : rotation_handicap);
  };
  Matrix3d basis = Matrix3d::Identity();
  std::vector<int> left = {0, 1, 2};
  while (!left.empty()) {
    const int p = std::ranges::max(left, {}, merit);
    if (gram(p, p) <= negligible) break;
    std::erase(left, p);
    const Eigen::RowVector3d factors = gram.row(p) / gram(p, p);
    basis -= basis.col(p).eval() * factors;
    gram -= gram.col(p).eval() * factors;
  }
  std::vector<Vector3d> free;
  free.reserve(left.size());
  for (const int k : left) {
    free.emplace_back((basis.col(k).array().abs() < 1e-12).select(0, basis.col(k)));
  }
  return free;
}

std::string name_of_direction(Point d) {
  d = unit(d);
  if (std::abs(d.y) < 1e-6 || std::abs(d.x) < 1e-6) return std::abs(d.y) < 1e-6 ? "x" : "y";
  return "the direction " + to_string(d.x < 0 ? -d : d);
}

void name_motion(FreeMotion& motion) {
  const Field field = motion.field;
  const Point pair = pair_of(field, motion.amounts);
  const double single = motion.amounts[single_unknown(field)];
  const auto place = [&](Point offset) { return PlaceWords(motion.size)(motion.origin + offset); };
  if (field == membrane && single == 0) {
    const std::string along = name_of_direction(pair);
    motion.name = "slide along " + along;
    motion.mend = along == "x"   ? "constrains u"
                  : along == "y" ? "constrains v"
                                 : "constrains u or v";
  } else if (field == membrane) {
    motion.name = "rotate about z (rz) at " + place(left_of(pair) / single);
    motion.mend = "constrains u or v away from that point";
  } else if (pair == Point{}) {
    motion.name = "move along z";
    motion.mend = "constrains w";
  } else {
    motion.name = fmt::format("rotate about the line along {} through {}", name_of_direction(pair),
                              place(-single / dot(pair, pair) * left_of(pair)));
    motion.mend = "constrains w off that line, or is clamped";
  }
}

// For each node, the number of its connected piece, from 0.
std::vector<Index> pieces_joined_by(const Terms& terms) {
  std::vector<Index> piece_of = pieces_of(terms.plate().mesh());
  const Index n_apart = std::ranges::max(piece_of) + 1;
  Partition joined(n_apart);
  for (const std::vector<Slot>& link : terms.links()) {
    for (const Slot slot : link) joined.join(piece_of[link[0].node], piece_of[slot.node]);
  }
  std::vector<Index> number(n_apart);
  Index n_pieces = 0;
  for (Index p = 0; p < n_apart; ++p)
    number[p] = joined.set_of(p) == p ? n_pieces++ : number[joined.set_of(p)];
  for (Index& piece : piece_of) piece = number[piece];
  return piece_of;
}

// How firmly the supports stop the rigid motions of one piece. Each hold and each grounded term
// counts alike, however stiff it is.
struct Grip {
  Box box;
  PerField<Matrix3d> gram{Matrix3d::Zero(), Matrix3d::Zero()};

  void add(const Mesh& mesh, Field field, const Hold& hold) {
    const Point offset = (mesh.nodes[hold.node] - box.center()) / box.diagonal();
    const Vector3d row = vector_of(resultant_of(field, hold.direction, offset));
    gram[field] += row * row.transpose();
  }

  // Rᵀ K R, for the term's rows R of the three motions.
  void add(const Mesh& mesh, const Term& term) {
    const Field field = term.slots[0].field;
    const Vector3d lengths = as_lengths(field, box.diagonal());
    Eigen::MatrixX3d motions(term.size(), 3);
    for (int m = 0; m < 3; ++m) {
      const Triple amounts = triple_of(Vector3d::Unit(m) / lengths[m]);
      for (int k = 0; k < count_of(term.slots); ++k) {
        const Point offset = mesh.nodes[term.slots[k].node] - box.center();
        motions.block<3, 1>(3 * k, m) = vector_of(rigid_motion(field, amounts, offset));
      }
    }
    Matrix3d energy = Matrix3d::Zero();
    for (int m = 0; m < 3; ++m) {
      const std::vector<Triple> forces = term.forces(In(motions.col(m).data(), term.size()));
      for (int k = 0; k < count_of(forces); ++k)
        energy.col(m) += motions.middleRows<3>(3 * k).transpose() * vector_of(forces[k]);
    }
    gram[field] += energy / energy.trace();
  }
};

std::vector<double> areas_at_nodes(const Mesh& mesh) {
  std::vector<double> areas(mesh.nodes.size());
  for (const Cell& cell : mesh.cells) {
    for (const Index node : cell) areas[node] += area_of(mesh.nodes, cell) / cell.size();
  }
  for (const auto& pattern : mesh.patterns) {
    for (const JunctionKind& kind : pattern->kinds) {
      // Each cut has a share at its first node, which alone moves with it; the kept nodes share
      // one.
      const double share = kind.area / (count_of(kind.cuts) + (kind.kept.empty() ? 0 : 1));
      for (const Index cut : kind.cut_numbers) areas[pattern->cuts[cut].first_node] += share;
      for (Index j = 0; j < kind.count(); ++j) {
        for (const Index node : kind.nodes_of(j).last(kind.kept.size()))
          areas[node] += share / count_of(kind.kept);
      }
    }
  }
  return areas;
}

bool move_together(const FreeMotion& a, const FreeMotion& b) {
  return a.field == b.field && a.piece == b.piece;
}

}  // namespace

FreeMotions::FreeMotions(const Terms& terms)
    : mesh_(terms.plate().mesh()), numbering_(terms.numbering()) {
  const std::vector<Index> piece_of = pieces_joined_by(terms);
  std::vector<Grip> grips(std::ranges::max(piece_of) + 1);
  nodes_of_piece_.resize(grips.size());
  for (Index node = 0; node < count_of(piece_of); ++node) {
    nodes_of_piece_[piece_of[node]].push_back(node);
    grips[piece_of[node]].box.add(mesh_.nodes[node]);
  }
  const auto add_grip = [&](const Term& term) {
    grips[piece_of[term.slots[0].node]].add(mesh_, term);
  };
  terms.for_each(Property::stiffness, [&](const Term& term) {
    if (term.support >= 0) add_grip(term);
  });
  for (const Field field : numbering_.fields()) {
    for_each_junction_grip(terms.plate(), field, add_grip);
    for (const Hold& hold : terms.supports()[field].holds)
      grips[piece_of[hold.node]].add(mesh_, field, hold);
    for (Index p = 0; p < count_of(grips); ++p) {
      const double size = grips[p].box.diagonal();
      for (const Vector3d& free : null_space(grips[p].gram[field], field)) {
        motions_.push_back({field, p, grips[p].box.center(), size,
                            triple_of(free.cwiseQuotient(as_lengths(field, size)))});
        name_motion(motions_.back());
      }
    }
  }
  if (motions_.empty()) return;
  node_area_ = areas_at_nodes(mesh_);
}

Triple FreeMotions::at_node(const FreeMotion& motion, Index node) const {
  return rigid_motion(motion.field, motion.amounts, mesh_.nodes[node] - motion.origin);
}

std::vector<FreeMotion> FreeMotions::tilts() const {
  std::vector<FreeMotion> tilts = motions_;
  std::erase_if(tilts, [](const FreeMotion& motion) {
    return motion.field != bending || pair_of(bending, motion.amounts) == Point{};
  });
  return tilts;
}

std::vector<double> FreeMotions::shape_of(const FreeMotion& motion) const {
  double farthest = 0;
  for (const Index node : nodes_of_piece_[motion.piece]) {
    const Triple travel = translation_of(motion.field, at_node(motion, node));
    farthest = std::max(farthest, vector_of(travel).norm());
  }
  std::vector<double> shape(numbering_.n_unknowns());
  for (const Index node : nodes_of_piece_[motion.piece])
    numbering_.add(shape, {node, motion.field}, 1 / farthest, at_node(motion, node));
  return shape;
}

// ∫ a · b dA over the motion's piece, of its translations a and the others b.
double FreeMotions::overlap(const FreeMotion& motion,
                            const std::function<Triple(Index)>& moved_at) const {
  double sum = 0;
  for (const Index node : nodes_of_piece_[motion.piece]) {
    sum += node_area_[node] * dot(translation_of(motion.field, at_node(motion, node)),
                                  translation_of(motion.field, moved_at(node)));
  }
  return sum;
}

// Each motion is pinned where it moves most, and the later ones are made to stand still there.
PerField<std::vector<Hold>> FreeMotions::pins() const {
  std::vector<FreeMotion> motions = motions_;
  PerField<std::vector<Hold>> pins;
  for (auto motion = motions.begin(); motion != motions.end(); ++motion) {
    const Field field = motion->field;
    const auto travel = [&](Index node) {
      return vector_of(on_unknowns(field, translation_of(field, at_node(*motion, node))));
    };
    const Index node = std::ranges::max(nodes_of_piece_[motion->piece], {},
                                        [&](Index k) { return travel(k).squaredNorm(); });
    const Vector3d along = travel(node).normalized();
    pins[field].push_back({node, triple_of(along)});
    for (auto later = motion + 1; later != motions.end(); ++later) {
      if (!move_together(*later, *motion)) break;
      const double share = along.dot(vector_of(at_node(*later, node))) / travel(node).norm();
      add_scaled(later->amounts, -share, motion->amounts);
    }
  }
  return pins;
}

void FreeMotions::require_balance(In loads, const std::string& load_case) const {
  constexpr double balanced = 1e-6;      // of the loads' size: what six typed digits give
  constexpr double as_by_chords = 2e-3;  // the area that 64 chords cut off a disc
  std::vector<FreeMotion> driven;
  double worst = 0;
  for (const FreeMotion& motion : motions_) {
    const Vector3d lengths = as_lengths(motion.field, motion.size);
    double work = 0;
    double total_load = 0;
    double farthest = 0;
    for (const Index node : nodes_of_piece_[motion.piece]) {
      const Vector3d load = vector_of(numbering_.get(loads, {node, motion.field}));
      const Vector3d moved = vector_of(at_node(motion, node));
      work += load.dot(moved);
      total_load += load.cwiseQuotient(lengths).norm();
      farthest = std::max(farthest, moved.cwiseProduct(lengths).norm());
    }
    if (std::abs(work) <= balanced * total_load * farthest / 2) continue;
    driven.push_back(motion);
    worst = std::max(worst, 2 * std::abs(work) / (total_load * farthest));
  }
  if (driven.empty()) return;
  const std::string narrowly = fmt::format(
      " They miss by only {:.1e} of their size, as loads on a curved plate's chords can.", worst);
  throw NumericalError("{}, and the loads{} do not balance.{} Add a support that {}.",
                       describe(driven), load_case.empty() ? "" : " of \"" + load_case + '"',
                       worst < as_by_chords ? narrowly : "", driven.front().mend);
}

void FreeMotions::remove_from(Out displacements) const {
  std::vector<FreeMotion> motions = motions_;  // made orthogonal as they are used
  for (auto motion = motions.begin(); motion != motions.end(); ++motion) {
    const Field field = motion->field;
    const double own = overlap(*motion, [&](Index node) { return at_node(*motion, node); });
    const auto moved_at = [&](Index node) { return numbering_.get(displacements, {node, field}); };
    const double mean = overlap(*motion, moved_at) / own;
    for (const Index node : nodes_of_piece_[motion->piece])
      numbering_.add(displacements, {node, field}, -mean, at_node(*motion, node));
    for (auto later = motion + 1; later != motions.end(); ++later) {
      if (!move_together(*later, *motion)) break;
      const double share =
          overlap(*motion, [&](Index node) { return at_node(*later, node); }) / own;
      add_scaled(later->amounts, -share, motion->amounts);
    }
  }
}

std::string FreeMotions::describe(const std::vector<FreeMotion>& motions) const {
  const FreeMotion& first = motions.front();
  std::string text =
      nodes_of_piece_.size() == 1
          ? "the plate"
          : fmt::format("the mesh is in {} separate pieces, and the piece round {}",
                        nodes_of_piece_.size(), PlaceWords(first.size)(first.origin));
  for (const FreeMotion& motion : motions) {
    if (motion.piece == first.piece)
      text += (&motion == &first ? " is free to " : " and to ") + motion.name;
  }
  return text;
}

}  // namespace perfora
