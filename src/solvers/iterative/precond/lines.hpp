// Block tridiagonal systems on disjoint lines of nodes, solved side by side.
#pragma once

#include "solvers/iterative/precond/node_blocks.hpp"

namespace perfora {

// A symmetric positive semidefinite matrix that couples each node only to the next on its line.
template <int B>
struct LineMatrix {
  explicit LineMatrix(Index n_nodes)
      : next(n_nodes, -1), diagonal(n_nodes, Block<B>::Zero()), link(diagonal) {}

  // A spring of the symmetric stiffness w between a node and its successor.
  void join(Index node, Index successor, const Block<B>& w) {
    next[node] = successor;
    link[node] = -w;
    diagonal[node] += w;
    diagonal[successor] += w;
  }

  std::vector<Index> next;  // -1 at a line's end
  std::vector<Block<B>> diagonal;
  std::vector<Block<B>> link;  // the block (node, next)
};

// σI + A = L Lᵀ. Lines of like length are bundled, one to each lane of the processor's vectors, and
// the bundles are shared among the threads.
template <int B>
class LineFactor {
 public:
  LineFactor(const LineMatrix<B>& a, double sigma);

  void solve_lower(Out v) const;  // v ← L⁻¹ v
  void solve_upper(Out v) const;  // v ← L⁻ᵀ v
  std::size_t bytes() const { return sizeof(Step) * steps_.size(); }

 private:
  static constexpr int n_lanes = 8;
  using Lanes = Eigen::Array<double, n_lanes, 1>;
  using Nodes = std::array<Lanes, B>;

  // The k-th nodes of a bundle's lines. An idle lane has zero blocks and repeats a node.
  struct Step {
    std::array<Lanes, std::size_t{B} * B> inverse;  // of L's diagonal block
    std::array<Lanes, std::size_t{B} * B> below;    // minus L's block (this node, the one before)
    std::array<Index, n_lanes> node;
    int n_lines;

    Nodes load(In v) const;
    void store(const Nodes& values, Out v) const;
  };

  void factor_line(const LineMatrix<B>& a, double sigma, Index first_node, Step* step);
  bool worth_threads() const { return steps_.size() * B * B > 4096; }

  std::vector<Step> steps_;
  std::vector<Index> bundle_start_{0};  // in steps_
};

}  // namespace perfora
