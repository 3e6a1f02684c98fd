#include "solvers/matrix/dense_products.hpp"

#include <omp.h>

#include <algorithm>
#include <array>
#include <cassert>

#include "solvers/matrix/serial_blas.hpp"
#include "solvers/matrix/small_block.hpp"

namespace perfora {
namespace {

// Y += op(A) B
void add_by_blas(CBLAS_TRANSPOSE op, DenseIn a, DenseIn b, DenseOut y) {
  cblas_dgemm(CblasColMajor, op, CblasNoTrans, y.rows(), y.cols(), b.rows(), 1, a.data(),
              a.outerStride(), b.data(), b.outerStride(), 1, y.data(), y.outerStride());
}

// Long vectors are shared among threads, and kept in cache, a strip of rows at a time.
constexpr Eigen::Index strip = 1024;
constexpr Eigen::Index worth_threads = 4 * strip;

// With no more columns than this on the right, BLAS spends longer on packing A than on multiplying
// by it. The next two kernels read A just once.
constexpr Eigen::Index narrow = 8;

void add_narrow_products(DenseIn a, DenseIn b, DenseOut sums) {
  const Eigen::Index last = b.cols() - 1;
  for (Eigen::Index i = 0; i < a.cols(); ++i) {
    for (Eigen::Index j = 0; j <= last; j += 4) {
      const double* const x = a.col(i).data();
      const auto column = [&](Eigen::Index k) { return b.col(std::min(j + k, last)).data(); };
      const std::array y = {column(0), column(1), column(2), column(3)};
      double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
#pragma omp simd reduction(+ : s0, s1, s2, s3) simdlen(8)
      for (Eigen::Index row = 0; row < a.rows(); ++row) {
        s0 += x[row] * y[0][row];
        s1 += x[row] * y[1][row];
        s2 += x[row] * y[2][row];
        s3 += x[row] * y[3][row];
      }
      const std::array found = {s0, s1, s2, s3};
      for (Eigen::Index k = j; k <= std::min(j + 3, last); ++k) sums(i, k) += found[k - j];
    }
  }
}

void add_narrow_combination(DenseIn a, const Dense& c, DenseOut y) {
  Eigen::Index i = 0;
  for (; i + 4 <= a.cols(); i += 4) {
    for (Eigen::Index j = 0; j < c.cols(); ++j) {
      y.col(j) += c(i, j) * a.col(i) + c(i + 1, j) * a.col(i + 1) + c(i + 2, j) * a.col(i + 2) +
                  c(i + 3, j) * a.col(i + 3);
    }
  }
  for (; i < a.cols(); ++i) {
    for (Eigen::Index j = 0; j < c.cols(); ++j) y.col(j) += c(i, j) * a.col(i);
  }
}

// Four vectors side by side share one pass over the matrix, and fill a vector register.
constexpr Eigen::Index n_lanes = 4;
using Lanes = Eigen::Array<double, n_lanes, Eigen::Dynamic>;

template <int B>
void multiply_lanes(const BlockMatrix& a, const Eigen::Ref<const Lanes>& x, Eigen::Ref<Lanes> y) {
  for (Index i = 0; i < a.n_nodes(); ++i) {
    const Eigen::Array<double, n_lanes, B> own = x.middleCols<B>(B * i);
    Eigen::Array<double, n_lanes, B> sum = y.middleCols<B>(B * i);
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
      const double* const block = a.value.data() + k * B * B;
      prefetch_blocks<B>(block, 1);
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
  if (result.size() == 0) return result;
  // The shares are added in a fixed order, whichever threads made them.
  const Eigen::Index n_strips = (a.rows() + strip - 1) / strip;
  const Eigen::Index n_shares = std::min<Eigen::Index>(n_strips, 8);
  std::vector<Dense> shares(n_shares, result);
  const SerialBlas serial;
#pragma omp parallel for if (a.rows() > worth_threads)
  for (Eigen::Index share = 0; share < n_shares; ++share) {
    for (auto k = n_strips * share / n_shares; k < n_strips * (share + 1) / n_shares; ++k) {
      const Eigen::Index height = std::min(strip, a.rows() - k * strip);
      const auto left = a.middleRows(k * strip, height);
      const auto right = b.middleRows(k * strip, height);
      if (b.cols() <= narrow) {
        add_narrow_products(left, right, shares[share]);
      } else {
        add_by_blas(CblasTrans, left, right, shares[share]);
      }
    }
  }
  for (const Dense& share : shares) result += share;
  return result;
}

Dense combine(DenseIn a, DenseIn c) {
  Dense result = Dense::Zero(a.rows(), c.cols());
  add_combination(1, a, c, result);
  return result;
}

void add_combination(double factor, DenseIn a, DenseIn c, DenseOut y) {
  if (c.size() == 0) return;
  const Dense scaled = factor * c;
  const SerialBlas serial;
#pragma omp parallel for if (a.rows() > worth_threads)
  for (Eigen::Index row = 0; row < a.rows(); row += strip) {
    const Eigen::Index height = std::min(strip, a.rows() - row);
    if (c.cols() <= narrow) {
      add_narrow_combination(a.middleRows(row, height), scaled, y.middleRows(row, height));
    } else {
      add_by_blas(CblasNoTrans, a.middleRows(row, height), scaled, y.middleRows(row, height));
    }
  }
}

Dense multiply_columns(const BlockMatrix& a, DenseIn x) {
  Dense y(x.rows(), x.cols());
  const Eigen::Index n_groups = (x.cols() + n_lanes - 1) / n_lanes;
  const int n_threads =
      x.rows() > worth_threads ? std::clamp<int>(n_groups, 1, omp_get_max_threads()) : 1;
  Lanes work(n_lanes, 2 * n_threads * x.rows());
#pragma omp parallel for num_threads(n_threads)
  for (Eigen::Index group = 0; group < n_groups; ++group) {
    auto in = work.middleCols(2 * omp_get_thread_num() * x.rows(), x.rows());
    auto out = work.middleCols((2 * omp_get_thread_num() + 1) * x.rows(), x.rows());
    // Spare lanes repeat the last column.
    const auto column = [&](int lane) { return std::min(n_lanes * group + lane, x.cols() - 1); };
    const std::array c = {column(0), column(1), column(2), column(3)};
    for (Eigen::Index row = 0; row < x.rows(); ++row) {
      in.col(row) = Eigen::Array4d(x(row, c[0]), x(row, c[1]), x(row, c[2]), x(row, c[3]));
    }
    out.setZero();
    assert(a.block == 1 || a.block == 3);
    (a.block == 3 ? multiply_lanes<3> : multiply_lanes<1>)(a, in, out);
    for (Eigen::Index row = 0; row < x.rows(); ++row) {
#pragma GCC unroll 4
      for (int lane = 0; lane < n_lanes; ++lane) y(row, c[lane]) = out(lane, row);
    }
  }
  return y;
}

}  // namespace perfora
