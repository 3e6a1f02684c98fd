// Lines through an unstructured mesh. Each coupled pair of nodes belongs to the axis that it lies
// nearer to, and the stiffest, straightest pairs are chained first. A line only ever moves forward
// along its axis, so it cannot close into a ring.
#include <Eigen/Eigenvalues>
#include <algorithm>

#include "solvers/iterative/precond/directions.hpp"

namespace perfora {
namespace {

// The symmetric part, with its negative eigenvalues set to zero.
template <int B>
Block<B> positive_part(const Block<B>& block) {
  if constexpr (B == 1) {
    return block.cwiseMax(0.0);
  } else {
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> eigen((block + block.transpose()) / 2);
    return eigen.eigenvectors() * eigen.eigenvalues().cwiseMax(0.0).asDiagonal() *
           eigen.eigenvectors().transpose();
  }
}

template <int B>
LineMatrix<B> chain_lines(const BlockMatrix& a, const std::vector<Block<B>>& scaling, In xy,
                          int axis) {
  const auto scaled = [&](Index i, Offset k) -> Block<B> {
    return scaling[i] * block_of<B>(a, k) * scaling[a.column[k]].transpose();
  };
  const auto offset = [&](Index i, Offset k, int direction) {
    return xy[2 * a.column[k] + direction] - xy[2 * i + direction];
  };
  struct Pair {
    double merit;
    Index row;
    Offset place;
  };
  std::vector<Pair> pairs;
  for (Index i = 0; i < a.n_nodes(); ++i) {
    for (Offset k = a.row_start[i] + 1; k < a.row_start[i + 1]; ++k) {
      const double along = std::abs(offset(i, k, axis));
      const double across = std::abs(offset(i, k, 1 - axis));
      if (along == 0 || along < across || (along == across && axis == 1)) continue;
      const double merit = scaled(i, k).norm() / (1 + std::pow(across / along, 2));
      if (merit > 0) pairs.push_back({merit, i, k});
    }
  }
  std::ranges::stable_sort(pairs, std::greater(), &Pair::merit);

  LineMatrix<B> lines(a.n_nodes());
  std::vector<bool> follows(a.n_nodes());
  for (const Pair& pair : pairs) {
    Index tail = pair.row;
    Index head = a.column[pair.place];
    if (offset(pair.row, pair.place, axis) < 0) std::swap(tail, head);
    if (lines.next[tail] >= 0 || follows[head]) continue;
    follows[head] = true;
    lines.join(tail, head, positive_part<B>(-scaled(pair.row, pair.place)));
  }
  return lines;
}

}  // namespace

template <int B>
Directions<B> mesh_directions(const BlockMatrix& a, In xy, std::optional<double> sigma) {
  constexpr double default_sigma = 0.2;
  const std::vector<Block<B>> scaling = block_scaling<B>(a);
  Directions<B> split{scaling,
                      {chain_lines<B>(a, scaling, xy, 0), chain_lines<B>(a, scaling, xy, 1)},
                      sigma.value_or(default_sigma)};
  // The parts share what they lack of the diagonal block.
  for (Index i = 0; i < a.n_nodes(); ++i) {
    const Block<B> lack = positive_part<B>(Block<B>::Identity() - split.parts[0].diagonal[i] -
                                           split.parts[1].diagonal[i]);
    for (LineMatrix<B>& part : split.parts) part.diagonal[i] += lack / 2;
  }
  return split;
}

template Directions<1> mesh_directions<1>(const BlockMatrix&, In, std::optional<double>);
template Directions<3> mesh_directions<3>(const BlockMatrix&, In, std::optional<double>);

}  // namespace perfora
