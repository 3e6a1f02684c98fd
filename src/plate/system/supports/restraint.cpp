#include "plate/system/supports/restraint.hpp"

#include "core/sorted.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

// Directions closer than this, in radians, are one; a mesh file's coordinates have few digits.
constexpr double parallel = 1e-3;

// The x for which a·x = p and b·x = q.
Point solve_pair(Point a, double p, Point b, double q) {
  return left_of(q * a - p * b) / cross(a, b);
}

HeldNode resolve(Field field, std::span<const Hold> holds) {
  HeldNode node{{holds.front().node, field}};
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

void require_agreement(const Plate& plate, const HeldNode& node, std::span<const Hold> holds) {
  const Field field = node.slot.field;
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
        list_of(keys), PlaceWords(plate.mesh())(plate.mesh().nodes[node.slot.node]));
  }
}

// By node. An edge support reaches each of its nodes twice, and counts once.
std::vector<Hold> without_repeats(std::vector<Hold> holds) {
  constexpr double same_direction = 1 - 1e-12;  // a cosine, to rounding
  std::ranges::stable_sort(holds, {}, &Hold::node);
  std::vector<Hold> kept;
  for (const Hold& hold : holds) {
    const auto repeats = [&](const Hold& other) {
      return other.support == hold.support && other.value == hold.value &&
             std::abs(dot(other.direction, hold.direction)) > same_direction;
    };
    if (std::ranges::none_of(with_key(kept, hold.node, &Hold::node), repeats)) kept.push_back(hold);
  }
  return kept;
}

// Tᵀ B T, with the row's turn on the left and the column's on the right. Either may be null.
void turn_block(double* block, const HeldNode* row, const HeldNode* column) {
  if (row != nullptr) {
    const int first = pair_start(row->slot.field);
    for (int k = 0; k < 3; ++k)
      turn_pair(block[3 * first + k], block[3 * first + 3 + k], {row->axis.x, -row->axis.y});
  }
  if (column != nullptr) {
    const int first = pair_start(column->slot.field);
    for (int k = 0; k < 3; ++k)
      turn_pair(block[3 * k + first], block[3 * k + first + 1], {column->axis.x, -column->axis.y});
  }
  if (row != column) return;
  for (int r = 1; r < 3; ++r) {  // a diagonal block stays symmetric to the last bit
    for (int c = 0; c < r; ++c) block[3 * r + c] = block[3 * c + r];
  }
}

}  // namespace

Restraint::Restraint(const Plate& plate, Numbering numbering, PerField<std::vector<Hold>> holds)
    : numbering_(std::move(numbering)) {
  for (const Field field : numbering_.fields()) {
    holds_[field] = without_repeats(std::move(holds[field]));
    for (std::size_t k = 0; k < holds_[field].size();) {
      const std::span<const Hold> here = holds_at({holds_[field][k].node, field});
      nodes_.push_back(resolve(field, here));
      require_agreement(plate, nodes_.back(), here);
      k += here.size();
    }
  }
}

Restraint Restraint::settled(const Plate& plate,
                             const std::vector<ByComponent>& settlements) const {
  PerField<std::vector<Hold>> holds = holds_;
  for (std::vector<Hold>& of_field : holds) {
    for (Hold& hold : of_field) {
      if (hold.component >= 0) hold.value += settlements[hold.support][hold.component].value_or(0);
    }
  }
  return {plate, numbering_, std::move(holds)};
}

std::span<const Hold> Restraint::holds_at(Slot slot) const {
  return with_key(holds_[slot.field], slot.node, &Hold::node);
}

void Restraint::turn(Out vector, int sense) const {
  for (const HeldNode& node : nodes_) {
    double* const pair = &vector[3 * numbering_.block(node.slot) + pair_start(node.slot.field)];
    turn_pair(pair[0], pair[1], {node.axis.x, sense * node.axis.y});
  }
}

void Restraint::zero_held(Out vector) const {
  for (const HeldNode& node : nodes_) {
    for (int c = 0; c < 3; ++c) {
      if (node.held[c]) vector[3 * numbering_.block(node.slot) + c] = 0;
    }
  }
}

void Restraint::set_held(Out vector, double share) const {
  for (const HeldNode& node : nodes_) {
    for (int c = 0; c < 3; ++c) {
      if (node.held[c]) vector[3 * numbering_.block(node.slot) + c] = share * node.value[c];
    }
  }
}

Triple Restraint::free_row(Slot slot, const Triple& direction) const {
  const auto order = [](Slot own) { return std::pair(own.field, own.node); };
  const auto node = std::ranges::lower_bound(nodes_, order(slot), {},
                                             [&](const HeldNode& n) { return order(n.slot); });
  Triple row = direction;
  if (node == nodes_.end() || order(node->slot) != order(slot)) return row;
  const int first = pair_start(slot.field);
  turn_pair(row[first], row[first + 1], {node->axis.x, -node->axis.y});
  for (int c = 0; c < 3; ++c) {
    if (node->held[c]) row[c] = 0;
  }
  return row;
}

std::vector<MatrixEntry> Restraint::impose(BlockMatrix& matrix, bool keep_diagonal) const {
  std::vector<const HeldNode*> held(matrix.n_nodes());
  for (const HeldNode& node : nodes_) held[numbering_.block(node.slot)] = &node;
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
    In reactions, const std::function<void(Field, const Hold&, const Triple&)>& visit) const {
  for (const HeldNode& node : nodes_) {
    const Field field = node.slot.field;
    const Triple reaction = numbering_.get(reactions, node.slot);
    Point row_x;
    Point row_y;
    double n_single = 0;
    for (const Hold& hold : holds_at(node.slot)) {
      const Point d = pair_of(field, hold.direction);
      row_x += d.x * d;
      row_y += d.y * d;
      n_single += d == Point{} ? 1 : 0;
    }
    const Point pair = pair_of(field, reaction);
    const bool both_held = node.held[pair_start(field)] && node.held[pair_start(field) + 1];
    for (const Hold& hold : holds_at(node.slot)) {
      const Point d = pair_of(field, hold.direction);
      if (d == Point{}) {
        visit(field, hold, triple_of(field, {}, reaction[single_unknown(field)] / n_single));
      } else {
        visit(field, hold,
              triple_of(field, both_held ? dot(d, solve_pair(row_x, pair.x, row_y, pair.y)) * d
                                         : pair / (row_x.x + row_y.y)));
      }
    }
  }
}

}  // namespace perfora
