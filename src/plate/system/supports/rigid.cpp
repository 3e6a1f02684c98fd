#include "plate/system/supports/rigid.hpp"

#include <Eigen/Core>

namespace perfora {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

Vector3d vector_of(const Triple& values) { return {values[0], values[1], values[2]}; }
Triple triple_of(const Vector3d& values) { return {values[0], values[1], values[2]}; }

// What makes a piece's three amounts, or a node's three unknowns, alike in size: lengths.
Vector3d as_lengths(Field field, double size) {
  return field == membrane ? Vector3d(1, 1, size) : Vector3d(1, size, size);
}

// A basis of the null space of a semi-definite matrix. Pivots are taken largest first, and
// translations before rotations, which leaves the motions as plain as they can be.
std::vector<Vector3d> null_space(Matrix3d gram, Field field) {
  const double negligible = 1e-11 * gram.trace();
  Matrix3d basis = Matrix3d::Identity();
  std::vector<int> left = {0, 1, 2};
  while (!left.empty()) {
    const int p = std::ranges::max(
        left, {}, [&](int k) { return gram(k, k) * (as_lengths(field, 1e-3)[k]); });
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

void name_motion(FreeMotion& motion, Field field) {
  const double size = motion.size;
  const Point pair = pair_of(field, motion.amounts);
  const double single = motion.amounts[single_unknown(field)];
  const auto place = [&](Point offset) {
    const Point p = motion.origin + offset;
    return to_string(
        {std::abs(p.x) < 1e-9 * size ? 0 : p.x, std::abs(p.y) < 1e-9 * size ? 0 : p.y});
  };
  if (field == membrane && single == 0) {
    const std::string along = name_of_direction(pair);
    motion.name = "slide along " + along;
    motion.mend = along == "x" ? "holds u" : along == "y" ? "holds v" : "holds u or v";
  } else if (field == membrane) {
    motion.name = "rotate about z (rz) at " + place(left_of(pair) / single);
    motion.mend = "holds u or v away from that point";
  } else if (pair == Point{}) {
    motion.name = "move along z";
    motion.mend = "holds w";
  } else {
    motion.name = fmt::format("rotate about the line along {} through {}", name_of_direction(pair),
                              place(-single / dot(pair, pair) * left_of(pair)));
    motion.mend = "holds w off that line, or is clamped";
  }
}

}  // namespace

Triple rigid_motion(Field field, const Triple& amounts, Point offset) {
  const auto [a, b, c] = amounts;
  if (field == membrane) return {a - c * offset.y, b + c * offset.x, c};
  return {a + b * offset.y - c * offset.x, b, c};
}

Triple resultant_of(Field field, const Triple& load, Point offset) {
  const auto [a, b, c] = load;
  if (field == membrane) return {a, b, c + cross(offset, {a, b})};
  return {a, b + a * offset.y, c - a * offset.x};
}

FreeMotions::FreeMotions(const Plate& plate, Field field, const FieldSupports& supports)
    : plate_(plate),
      field_(field),
      piece_of_node_(pieces_of(plate.mesh())),
      nodes_of_piece_(std::ranges::max(piece_of_node_) + 1),
      node_area_(plate.n_nodes()) {
  const Mesh& mesh = plate.mesh();
  for (const Cell& cell : mesh.cells) {
    for (const Index node : cell) node_area_[node] += area_of(mesh.nodes, cell) / cell.size();
  }
  struct Piece {
    Box box;
    Matrix3d gram = Matrix3d::Zero();
  };
  std::vector<Piece> pieces(nodes_of_piece_.size());
  for (Index node = 0; node < plate.n_nodes(); ++node) {
    nodes_of_piece_[piece_of_node_[node]].push_back(node);
    pieces[piece_of_node_[node]].box.add(mesh.nodes[node]);
  }
  for (const std::vector<Hold>* holds : {&supports.holds, &supports.springs}) {
    for (const Hold& hold : *holds) {
      Piece& piece = pieces[piece_of_node_[hold.node]];
      const Point offset = (mesh.nodes[hold.node] - piece.box.center()) / piece.box.diagonal();
      const Vector3d row = vector_of(resultant_of(field, hold.direction, offset));
      piece.gram += row * row.transpose();
    }
  }
  for (Index p = 0; p < count_of(pieces); ++p) {
    const double size = pieces[p].box.diagonal();
    for (const Vector3d& free : null_space(pieces[p].gram, field)) {
      motions_.push_back({p, pieces[p].box.center(), size,
                          triple_of(free.cwiseQuotient(as_lengths(field, size)))});
      name_motion(motions_.back(), field);
    }
  }
}

Triple FreeMotions::at_node(const FreeMotion& motion, Index node) const {
  return rigid_motion(field_, motion.amounts, plate_.mesh().nodes[node] - motion.origin);
}

// Translations alone count, each node's by its area.
double FreeMotions::mean_product(const Triple& a, const Triple& b, Index node) const {
  return node_area_[node] * (a[0] * b[0] + (field_ == membrane ? a[1] * b[1] : 0));
}

// Each motion is pinned where it moves most, and the later ones are made to stand still there.
std::vector<Hold> FreeMotions::pins() const {
  std::vector<FreeMotion> motions = motions_;
  std::vector<Hold> pins;
  for (auto motion = motions.begin(); motion != motions.end(); ++motion) {
    const auto travel = [&](Index node) {
      const Triple moved = at_node(*motion, node);
      return field_ == membrane ? Vector3d(moved[0], moved[1], 0) : Vector3d(moved[0], 0, 0);
    };
    const Index node = std::ranges::max(nodes_of_piece_[motion->piece], {},
                                        [&](Index k) { return travel(k).squaredNorm(); });
    const Vector3d along = travel(node).normalized();
    pins.push_back({node, triple_of(along)});
    for (auto later = motion + 1; later != motions.end() && later->piece == motion->piece;
         ++later) {
      const double share = along.dot(vector_of(at_node(*later, node))) / travel(node).norm();
      later->amounts = triple_of(vector_of(later->amounts) - share * vector_of(motion->amounts));
    }
  }
  return pins;
}

void FreeMotions::require_balance(In loads, const std::string& load_case) const {
  std::vector<FreeMotion> driven;
  double worst = 0;
  for (const FreeMotion& motion : motions_) {
    const Vector3d lengths = as_lengths(field_, motion.size);
    double work = 0;
    double total_load = 0;
    double farthest = 0;
    for (const Index node : nodes_of_piece_[motion.piece]) {
      const Vector3d load(loads[3 * node], loads[3 * node + 1], loads[3 * node + 2]);
      const Vector3d moved = vector_of(at_node(motion, node));
      work += load.dot(moved);
      total_load += load.cwiseQuotient(lengths).norm();
      farthest = std::max(farthest, moved.cwiseProduct(lengths).norm());
    }
    if (std::abs(work) <= 1e-6 * total_load * farthest / 2) continue;
    driven.push_back(motion);
    worst = std::max(worst, 2 * std::abs(work) / (total_load * farthest));
  }
  if (driven.empty()) return;
  const std::string narrowly = fmt::format(
      " They miss by only {:.1e} of their size, as loads on a curved plate's chords can.", worst);
  throw NumericalError("{}, and the loads{} do not balance.{} Add a support that {}.",
                       describe(driven), load_case.empty() ? "" : " of \"" + load_case + '"',
                       worst < 2e-3 ? narrowly : "", driven.front().mend);
}

void FreeMotions::remove_from(Out displacements) const {
  std::vector<FreeMotion> motions = motions_;  // made orthogonal as they are used
  for (auto motion = motions.begin(); motion != motions.end(); ++motion) {
    const std::vector<Index>& nodes = nodes_of_piece_[motion->piece];
    const auto share_of = [&](const auto& field_at) {
      double overlap = 0;
      double own = 0;
      for (const Index node : nodes) {
        const Triple moved = at_node(*motion, node);
        overlap += mean_product(moved, field_at(node), node);
        own += mean_product(moved, moved, node);
      }
      return overlap / own;
    };
    const double mean = share_of([&](Index node) {
      return Triple{displacements[3 * node], displacements[3 * node + 1], 0};
    });
    for (const Index node : nodes) {
      for (int c = 0; c < 3; ++c) displacements[3 * node + c] -= mean * at_node(*motion, node)[c];
    }
    for (auto later = motion + 1; later != motions.end() && later->piece == motion->piece;
         ++later) {
      const double share = share_of([&](Index node) { return at_node(*later, node); });
      later->amounts = triple_of(vector_of(later->amounts) - share * vector_of(motion->amounts));
    }
  }
}

std::string FreeMotions::describe(const std::vector<FreeMotion>& motions) const {
  const FreeMotion& first = motions.front();
  std::string text = nodes_of_piece_.size() == 1
                         ? "the plate"
                         : fmt::format("the mesh is in {} separate pieces, and the piece round {}",
                                       nodes_of_piece_.size(), to_string(first.origin));
  for (const FreeMotion& motion : motions) {
    if (motion.piece == first.piece)
      text += (&motion == &first ? " is free to " : " and to ") + motion.name;
  }
  return text;
}

}  // namespace perfora
