#include "solvers/direct/profile.hpp"

#include <omp.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "solvers/direct/catalog.hpp"

namespace perfora {
namespace {

using Dense = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Rows = Eigen::Map<Dense>;

constexpr Index widest_panel = 48;
constexpr Index lanes = 8;                 // widths that are multiples of this vectorise best
constexpr Offset parallel_size = 1 << 13;  // smaller panels are not worth waking a thread for

// The rows from … to − 1 of a panel.
Rows rows_of(const Panel& panel, double* numbers, Index from, Index to) {
  return {numbers + Offset{from - panel.top} * panel.width(), to - from, panel.width()};
}

// m_j of each column.
std::vector<Index> column_tops(const BlockMatrix& a, const Order& nodes, Profile::Shape shape) {
  Order position(nodes.size());
  for (Index k = 0; k < count_of(nodes); ++k) position[nodes[k]] = k;
  Order node_top(nodes.size());
  std::iota(node_top.begin(), node_top.end(), 0);
  for (Index i = 0; i < a.n_nodes(); ++i) {
    for (Offset k = a.row_start[i]; k < a.row_start[i + 1]; ++k) {
      const auto [row, col] = std::minmax(position[i], position[a.column[k]]);
      node_top[col] = std::min(node_top[col], row);
    }
  }
  std::vector<Index> tops(a.n_unknowns());
  Index half_band = 0;
  for (Index j = 0; j < a.n_unknowns(); ++j) {
    tops[j] = a.block * node_top[j / a.block];
    half_band = std::max(half_band, j - tops[j]);
  }
  if (shape == Profile::Shape::band) {
    for (Index j = 0; j < a.n_unknowns(); ++j) tops[j] = std::max(0, j - half_band);
  }
  return tops;
}

// The widest panel from column `first` on that padding makes at most about a quarter larger.
Panel next_panel(const std::vector<Index>& tops, Index first, Offset most_numbers) {
  Panel best{tops[first], first, first + 1};
  Panel panel = best;
  Offset n_entries = best.size();
  while (panel.end < count_of(tops) && panel.width() < widest_panel) {
    panel.top = std::min(panel.top, tops[panel.end]);
    n_entries += panel.end + 1 - tops[panel.end];
    ++panel.end;
    const bool fits = panel.size() <= std::min(most_numbers, n_entries * 5 / 4 + lanes * lanes);
    if (fits && (panel.width() < lanes || panel.width() % lanes == 0)) best = panel;
  }
  return best;
}

// One step of forward substitution: y ← U⁻ᵀ y on the rows that are the finished panel's columns.
// y holds the rows from y_top on. It is a right-hand side, or a later panel on its way from k to g.
void substitute(const Panel& panel, double* u, Rows y, Index y_top) {
  const Index top = std::max(panel.top, y_top);
  const Index first = std::max(panel.first, y_top);
  const Index count = panel.end - first;
  auto own = y.middleRows(first - y_top, count);
  if (top < first) {
    own.noalias() -=
        rows_of(panel, u, top, first).transpose() * y.middleRows(top - y_top, first - top);
  }
  const auto triangle = rows_of(panel, u, first, panel.end).rightCols(count);
  if (y.cols() == 1) {
    Eigen::Map<Eigen::RowVectorXd> x(own.data(), count);
    for (Index i = 0; i + 1 < count; ++i) {
      x.tail(count - i - 1) -= x[i] * triangle.row(i).tail(count - i - 1);
    }
  } else {
    triangle.transpose().triangularView<Eigen::UnitLower>().solveInPlace(own);
  }
}

void back_substitute(const Panel& panel, double* u, Rows y) {
  auto own = y.middleRows(panel.first, panel.width());
  const Rows triangle = rows_of(panel, u, panel.first, panel.end);
  if (y.cols() == 1) {
    Eigen::Map<Eigen::RowVectorXd> x(own.data(), own.rows());
    for (Index count = 1; count < panel.width(); ++count) {
      const Index i = panel.width() - 1 - count;
      x[i] -= triangle.row(i).tail(count).dot(x.tail(count));
    }
  } else {
    triangle.triangularView<Eigen::UnitUpper>().solveInPlace(own);
  }
  y.middleRows(panel.top, panel.first - panel.top).noalias() -=
      rows_of(panel, u, panel.top, panel.first) * own;
}

// Only for the body of a parallel loop.
void reduce_panel(const Panel& later, double* g, const Panel& finished, double* u) {
  if (later.top >= finished.end) return;
  omp_set_num_threads(1);  // until the parallel loop ends; or Eigen starts a team for each product
  substitute(finished, u, rows_of(later, g, later.top, later.end), later.top);
}

}  // namespace

Profile::Profile(const BlockMatrix& a, const Hints& hints, std::string_view ordering, Shape shape,
                 Offset most_numbers)
    : nodes_(order_nodes(ordering, a, hints.xy)),
      unknowns_(order_of_unknowns(nodes_, a.block)),
      indefinite_(hints.indefinite),
      pivots_(a.n_unknowns()) {
  const std::vector<Index> tops = column_tops(a, nodes_, shape);
  for (Index j = 0; j < a.n_unknowns(); ++j) {
    n_entries_ += j + 1 - tops[j];
    tallest_column_ = std::max(tallest_column_, j + 1 - tops[j]);
  }
  Offset start = 0;
  for (Index first = 0; first < a.n_unknowns(); first = panels_.back().end) {
    panels_.push_back(next_panel(tops, first, most_numbers));
    panels_.back().start = start;
    start += panels_.back().size();
  }
  Index unclaimed = count_of(panels_);
  for (Index user = unclaimed - 1; user >= 0; --user) {
    while (unclaimed > 0 && panels_[unclaimed - 1].end > panels_[user].top) {
      panels_[--unclaimed].last_user = user;
    }
  }
}

Offset Profile::n_numbers(ColumnBlock block) const {
  const Panel& last = panels_[block.end - 1];
  return last.start + last.size() - panels_[block.first].start;
}

Index Profile::n_negative_pivots() const {
  return static_cast<Index>(std::ranges::count_if(pivots_, [](double d) { return d < 0; }));
}

Costs Profile::costs() const {
  return {sizeof(double) * pivots_.size() + sizeof(Index) * (nodes_.size() + unknowns_.size()) +
              sizeof(Panel) * panels_.size(),
          {{factor_entries_key, n_entries_}, {"half_bandwidth", Offset{tallest_column_ - 1}}}};
}

// With the nodes in reverse, a row of the upper triangle lists a column of ours.
BlockMatrix Profile::by_columns(const BlockMatrix& a) const {
  return permuted(a, Order(nodes_.rbegin(), nodes_.rend()));
}

void Profile::assemble(const BlockMatrix& columns, ColumnBlock block) const {
  const int b = columns.block;
  const Index last_node = columns.n_nodes() - 1;
#pragma omp parallel for if (n_numbers(block) > 64 * parallel_size)
  for (Index p = block.first; p < block.end; ++p) {
    const Panel& panel = panels_[p];
    Rows values = rows_of(panel, numbers_of(p, block), panel.top, panel.end);
    values.setZero();
    for (Index j = panel.first; j < panel.end; ++j) {
      const Index node = last_node - j / b;
      for (Offset k = columns.row_start[node]; k < columns.row_start[node + 1]; ++k) {
        const Index top = b * (last_node - columns.column[k]);
        for (Index i = top; i < top + b && i <= j; ++i) {
          values(i - panel.top, j - panel.first) = columns.block_at(k)[b * (j % b) + i - top];
        }
      }
    }
  }
}

// Turns the g of the rows above the panel's columns into u, then factors its own triangle.
void Profile::finish(const Panel& panel, double* numbers) {
  constexpr Index chunk = 64;
  alignas(64) std::array<double, chunk * widest_panel> scratch;
  Rows own = rows_of(panel, numbers, panel.first, panel.end);
  for (Index from = panel.top; from < panel.first; from += chunk) {
    Rows u = rows_of(panel, numbers, from, std::min(from + chunk, panel.first));
    Rows g(scratch.data(), u.rows(), u.cols());
    g = u;
    for (Index i = 0; i < u.rows(); ++i) u.row(i) /= pivots_[from + i];
    own.triangularView<Eigen::Upper>() -= u.transpose() * g;
  }
  const Index width = panel.width();
  for (Index i = 0; i < width; ++i) {
    const double pivot = pivots_[panel.first + i] = own(i, i);
    if (!std::isfinite(pivot) || (indefinite_ ? pivot == 0 : pivot <= 0)) {
      throw bad_pivot(unknowns_[panel.first + i]);
    }
    for (Index j = i + 1; j < width; ++j) {
      own.row(j).tail(width - j) -= own(i, j) / pivot * own.row(i).tail(width - j);
    }
    own.row(i).tail(width - i) /= pivot;
  }
}

void Profile::factor(ColumnBlock block, const Store& store) {
  for (Index p = block.first; p < block.end; ++p) {
    const Panel& panel = panels_[p];
    double* const u = numbers_of(p, block);
    finish(panel, u);
    const Index end = std::min(block.end, panel.last_user + 1);
#pragma omp parallel if (panel.size() > parallel_size)
    {
#pragma omp single nowait
      if (store) store(panel.start, In(u, panel.size()));
#pragma omp for schedule(dynamic) nowait
      for (Index q = p + 1; q < end; ++q) reduce_panel(panels_[q], numbers_of(q, block), panel, u);
    }
  }
}

void Profile::reduce(ColumnBlock related, ColumnBlock main) const {
#pragma omp parallel for schedule(dynamic) if (panels_[main.end - 1].size() > parallel_size)
  for (Index q = related.first; q < related.end; ++q) {
    Index p = main.end;
    while (p > main.first && panels_[p - 1].end > panels_[q].top) --p;
    for (; p < main.end; ++p) {
      reduce_panel(panels_[q], numbers_of(q, related), panels_[p], numbers_of(p, main));
    }
  }
}

void Profile::solve(In b, Out x, int n_rhs, Index n_blocks,
                    const std::function<ColumnBlock(Index)>& fetch) const {
  const Index n = count_of(unknowns_);
  AlignedNumbers ordered(b.size());
  Rows y(ordered.data(), n, n_rhs);
  for (Index i = 0; i < n; ++i) {
    for (Offset c = 0; c < n_rhs; ++c) y(i, c) = b[c * n + unknowns_[i]];
  }
  for (Index k = 0; k < n_blocks; ++k) {
    const ColumnBlock block = fetch(k);
    for (Index p = block.first; p < block.end; ++p) {
      substitute(panels_[p], numbers_of(p, block), y, 0);
    }
  }
  for (Index i = 0; i < n; ++i) y.row(i) /= pivots_[i];
  for (Index k = n_blocks - 1; k >= 0; --k) {
    const ColumnBlock block = fetch(k);
    for (Index p = block.end - 1; p >= block.first; --p) {
      back_substitute(panels_[p], numbers_of(p, block), y);
    }
  }
  for (Index i = 0; i < n; ++i) {
    for (Offset c = 0; c < n_rhs; ++c) x[c * n + unknowns_[i]] = y(i, c);
  }
}

}  // namespace perfora
