// Yoshida's scalings: M is the diagonal of A (SCG), or its diagonal blocks (BSCG).
#include "solvers/iterative/precond/node_blocks.hpp"
#include "solvers/iterative/precond/preconditioner.hpp"

namespace perfora {
namespace {

class Diagonal final : public Preconditioner {
 public:
  explicit Diagonal(const BlockMatrix& a) : inverse_(diagonal_of(a)) {
    for (double& entry : inverse_) entry = 1 / entry;
  }

  void apply(In r, Out z) override {
#pragma omp simd
    for (std::size_t i = 0; i < r.size(); ++i) z[i] = inverse_[i] * r[i];
  }

  Costs costs() const override { return {sizeof(double) * inverse_.size()}; }

 private:
  std::vector<double> inverse_;
};

template <int B>
class BlockDiagonal final : public Preconditioner {
 public:
  explicit BlockDiagonal(const BlockMatrix& a) : inverse_(block_scaling<B>(a)) {
    for (Block<B>& block : inverse_) block = block.transpose() * block;
  }

  void apply(In r, Out z) override { multiply_nodes<B>(inverse_, Transposed::no, r, z); }

  Costs costs() const override { return {sizeof(Block<B>) * inverse_.size()}; }

 private:
  std::vector<Block<B>> inverse_;
};

}  // namespace

PreconditionerEntry diagonal_entry() {
  return {"diagonal",
          "diagonal scaling (Yoshida's SCG)",
          {},
          [](const BlockMatrix& a, const Hints&, const Options&) {
            return std::make_unique<Diagonal>(a);
          }};
}

PreconditionerEntry block_diagonal_entry() {
  return {"block-diagonal",
          "scaling by the nodes' blocks (Yoshida's BSCG)",
          {},
          [](const BlockMatrix& a, const Hints&, const Options&) {
            return make_for_block<Preconditioner, BlockDiagonal>(a.block, a);
          }};
}

}  // namespace perfora
