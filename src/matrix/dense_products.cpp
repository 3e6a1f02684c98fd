#include "matrix/dense_products.hpp"

#include <cblas.h>

#include <algorithm>

namespace perfora {
namespace {

// Y = factor op(A) B + kept Y
void gemm(CBLAS_TRANSPOSE op, double factor, DenseIn a, DenseIn b, double kept, DenseOut& y) {
  if (y.size() == 0 || b.rows() == 0) return;
  cblas_dgemm(CblasColMajor, op, CblasNoTrans, y.rows(), y.cols(), b.rows(), factor, a.data(),
              a.outerStride(), b.data(), b.outerStride(), kept, y.data(), y.outerStride());
}

// Four vectors side by side share one pass over the matrix, and fill a vector register.
constexpr Eigen::Index n_lanes = 4;
using Lanes = Eigen::Array<double, n_lanes, Eigen::Dynamic>;

template <int B>
void multiply_lanes(const BlockMatrix& a, const Lanes& x, Lanes& y) {
  for (Index i = 0; i < a.n_nodes(); ++i) {
    const Eigen::Array<double, n_lanes, B> own = x.middleCols<B>(B * i);
    Eigen::Array<double, n_lanes, B> sum = y.middleCols<B>(B * i);
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
      const double* const block = a.value.data() + k * B * B;
      const Index j = a.column[k];
#pragma GCC unroll 3
      for (int c = 0; c < B; ++c) {
        const Eigen::Array4d other = x.col(B * j + c);
        Eigen::Array4d mirrored = y.col(B * j + c);
#pragma GCC unroll 3
        for (int r = 0; r < B; ++r) {
          sum.col(r) += block[B * r + c] * other;
          mirrored += block[B * r + c] * own.col(r);
        }
        y.col(B * j + c) = mirrored;
      }
    }
    y.middleCols<B>(B * i) = sum;  // overwrites the diagonal block's mirrored share
  }
}

}  // namespace

Dense inner_products(DenseIn a, DenseIn b) {
  Dense result = Dense::Zero(a.cols(), b.cols());
  DenseOut target = result;
  gemm(CblasTrans, 1, a, b, 0, target);
  return result;
}

Dense combine(DenseIn a, DenseIn c) {
  Dense result = Dense::Zero(a.rows(), c.cols());
  add_combination(1, a, c, result);
  return result;
}

void add_combination(double factor, DenseIn a, DenseIn c, DenseOut y) {
  gemm(CblasNoTrans, factor, a, c, 1, y);
}

Dense multiply_columns(const BlockMatrix& a, DenseIn x) {
  Dense y(x.rows(), x.cols());
  Lanes in = Lanes::Zero(n_lanes, x.rows());
  Lanes out(n_lanes, x.rows());
  for (Eigen::Index first = 0; first < x.cols(); first += n_lanes) {
    const Eigen::Index width = std::min(n_lanes, x.cols() - first);
    for (Eigen::Index row = 0; row < x.rows(); ++row) {
      for (Eigen::Index lane = 0; lane < width; ++lane) in(lane, row) = x(row, first + lane);
    }
    out.setZero();
    (a.block == 3 ? multiply_lanes<3> : multiply_lanes<1>)(a, in, out);
    for (Eigen::Index row = 0; row < x.rows(); ++row) {
      for (Eigen::Index lane = 0; lane < width; ++lane) y(row, first + lane) = out(lane, row);
    }
  }
  return y;
}

}  // namespace perfora
