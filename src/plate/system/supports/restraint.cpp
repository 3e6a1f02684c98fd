#include "plate/system/supports/restraint.hpp"

#include "core/sorted.hpp"

namespace perfora {
namespace {

// Directions closer than this, in radians, are one; a mesh file's coordinates have few digits.
constexpr double parallel = 1e-3;

// The x for which a·x = p and b·x = q.
Point solve_pair(Point a, double p, Point b, double q) {
  return left_of(q * a - p * b) / cross(a, b);
}

HeldNode resolve(Field field, std::span<const Hold> holds) {
  HeldNode node{holds.front().node};
  const Hold* first = nullptr;
  for (const Hold& hold : holds) {
    const Point d = pair_of(field, hold.direction);
    if (d == Point{}) {
      node.held[single_unknown(field)] = true;
      node.value[single_unknown(field)] = hold.value;
    } else if (first == nullptr) {
      first = &hold;
    } else if (const Point e = pair_of(field, first->direction); std::abs(cross(e, d)) > parallel) {
      node.held[pair_start(field)] = node.held[pair_start(field) + 1] = true;
      node.value = triple_of(field, solve_pair(e, first->value, d, hold.value),
                             node.value[single_unknown(field)]);
    }
  }
  if (first == nullptr || node.held[pair_start(field)]) return node;

  // The least turn that brings one of the node's axes onto the direction.
  const Point d = pair_of(field, first->direction);
  const bool nearer_x = std::abs(d.x) >= std::abs(d.y);
  const double sign = std::copysign(1, nearer_x ? d.x : d.y);
  node.axis = sign * (nearer_x ? d : -left_of(d));
  if (std::abs(node.axis.y) < 1e-14) node.axis = {1, 0};
  node.held[pair_start(field) + (nearer_x ? 0 : 1)] = true;
  node.value[pair_start(field) + (nearer_x ? 0 : 1)] = sign * first->value;
  return node;
}

void require_agreement(const Plate& plate, Field field, const HeldNode& node,
                       std::span<const Hold> holds) {
  const Triple moved = triple_of(field, turned(pair_of(field, node.value), node.axis),
                                 node.value[single_unknown(field)]);
  for (const Hold& hold : holds) {
    if (std::abs(dot(hold.direction, moved) - hold.value) <=
        2 * parallel * (std::abs(hold.value) + norm(pair_of(field, moved))))
      continue;
    Names keys;
    for (const Hold& other : holds) {
      if (other.support < 0) continue;
      const std::string& key = plate.model().supports[other.support].place.key;
      if (std::ranges::count(keys, key) == 0) keys.push_back(key);
    }
    throw InputError(
        "{}: different displacements are imposed at {}. Make them agree, or keep the "
        "supports apart.",
        list_of(keys), to_string(plate.mesh().nodes[node.node]));
  }
}

}  // namespace

Restraint::Restraint(const Plate& plate, Field field, std::vector<Hold> holds) : field_(field) {
  std::ranges::stable_sort(holds, {}, &Hold::node);
  for (const Hold& hold : holds) {  // an edge support reaches each of its nodes twice
    const auto repeats = [&](const Hold& other) {
      return other.support == hold.support && other.value == hold.value &&
             std::abs(dot(other.direction, hold.direction)) > 1 - 1e-12;
    };
    if (std::ranges::none_of(holds_at(hold.node), repeats)) holds_.push_back(hold);
  }
  for (std::size_t k = 0; k < holds_.size();) {
    const std::span<const Hold> here = holds_at(holds_[k].node);
    nodes_.push_back(resolve(field, here));
    require_agreement(plate, field, nodes_.back(), here);
    k += here.size();
  }
}

std::span<const Hold> Restraint::holds_at(Index node) const {
  return with_key(holds_, node, &Hold::node);
}

void Restraint::turn(Out vector, int sense) const {
  for (const HeldNode& node : nodes_) {
    double* const pair = &vector[3 * node.node + pair_start(field_)];
    turn_pair(pair[0], pair[1], {node.axis.x, sense * node.axis.y});
  }
}

void Restraint::zero_held(Out vector) const {
  for (const HeldNode& node : nodes_) {
    for (int c = 0; c < 3; ++c) {
      if (node.held[c]) vector[3 * node.node + c] = 0;
    }
  }
}

// Tᵀ B T, with the row's turn on the left and the column's on the right.
void Restraint::turn_block(double* block, const HeldNode* row, const HeldNode* column) const {
  const auto to_axes_of = [](const HeldNode* node, double& a, double& b) {
    if (node != nullptr) turn_pair(a, b, {node->axis.x, -node->axis.y});
  };
  const int first = pair_start(field_);
  for (int k = 0; k < 3; ++k) to_axes_of(row, block[3 * first + k], block[3 * first + 3 + k]);
  for (int k = 0; k < 3; ++k) to_axes_of(column, block[3 * k + first], block[3 * k + first + 1]);
  for (int k = 0; k < 9 && row == column; ++k) {
    if (k / 3 > k % 3) block[k] = block[3 * (k % 3) + k / 3];
  }
}

std::vector<MatrixEntry> Restraint::impose(BlockMatrix& matrix, bool keep_diagonal) const {
  std::vector<const HeldNode*> held(matrix.n_nodes());
  for (const HeldNode& node : nodes_) held[node.node] = &node;
  std::vector<MatrixEntry> removed;
  for (Index i = 0; i < matrix.n_nodes(); ++i) {
    for (Offset k = matrix.row_start[i]; k < matrix.row_start[i + 1]; ++k) {
      const Index j = matrix.column[k];
      if (held[i] == nullptr && held[j] == nullptr) continue;
      double* const block = matrix.block_at(k);
      turn_block(block, held[i], held[j]);
      for (int entry = 0; entry < 9; ++entry) {
        const Index row = 3 * i + entry / 3;
        const Index col = 3 * j + entry % 3;
        const bool row_held = held[i] != nullptr && held[i]->held[entry / 3];
        const bool col_held = held[j] != nullptr && held[j]->held[entry % 3];
        if (row_held) removed.push_back({row, col, block[entry]});
        if (col_held && i != j) removed.push_back({col, row, block[entry]});
        if ((row_held || col_held) && !(keep_diagonal && row == col)) block[entry] = 0;
      }
    }
  }
  return removed;
}

// The shares λ d of least Σ λ² that add up to the reaction R: λ = d · (Σ d dᵀ)⁻¹ R.
void Restraint::share_reactions(
    In reactions, const std::function<void(const Hold&, const Triple&)>& visit) const {
  for (const HeldNode& node : nodes_) {
    const Triple reaction{reactions[3 * node.node], reactions[3 * node.node + 1],
                          reactions[3 * node.node + 2]};
    Point row_x;
    Point row_y;
    double n_single = 0;
    for (const Hold& hold : holds_at(node.node)) {
      const Point d = pair_of(field_, hold.direction);
      row_x += d.x * d;
      row_y += d.y * d;
      n_single += d == Point{} ? 1 : 0;
    }
    const Point pair = pair_of(field_, reaction);
    const bool both_held = node.held[pair_start(field_)] && node.held[pair_start(field_) + 1];
    for (const Hold& hold : holds_at(node.node)) {
      const Point d = pair_of(field_, hold.direction);
      if (d == Point{}) {
        visit(hold, triple_of(field_, {}, reaction[single_unknown(field_)] / n_single));
      } else {
        visit(hold,
              triple_of(field_, both_held ? dot(d, solve_pair(row_x, pair.x, row_y, pair.y)) * d
                                          : pair / (row_x.x + row_y.y)));
      }
    }
  }
}

}  // namespace perfora
