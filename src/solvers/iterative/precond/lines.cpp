#include "solvers/iterative/precond/lines.hpp"

#include <algorithm>

namespace perfora {
namespace {

struct Line {
  Index first = 0;
  Index length = 0;
};

std::vector<Line> longest_first(const std::vector<Index>& next) {
  std::vector<bool> follows(next.size());
  for (const Index node : next) {
    if (node >= 0) follows[node] = true;
  }
  std::vector<Line> lines;
  for (Index first = 0; first < count_of(next); ++first) {
    if (follows[first]) continue;
    lines.push_back({first});
    for (Index node = first; node >= 0; node = next[node]) ++lines.back().length;
  }
  std::ranges::stable_sort(lines, std::greater(), &Line::length);
  return lines;
}

template <class Lanes, std::size_t Size>
std::array<Lanes, Size> zeros() {
  std::array<Lanes, Size> values;
  values.fill(Lanes::Zero());
  return values;
}

}  // namespace

template <int B>
LineFactor<B>::LineFactor(const LineMatrix<B>& a, double sigma) {
  const std::vector<Line> lines = longest_first(a.next);
  for (std::size_t k = 0; k < lines.size(); k += n_lanes) {
    bundle_start_.push_back(bundle_start_.back() + lines[k].length);
  }
  steps_.assign(bundle_start_.back(), {zeros<Lanes, B * B>(), zeros<Lanes, B * B>(), {}, 0});
  for (std::size_t k = 0; k < lines.size(); ++k) {
    factor_line(a, sigma, lines[k].first, &steps_[bundle_start_[k / n_lanes]]);
  }
}

template <int B>
void LineFactor<B>::factor_line(const LineMatrix<B>& a, double sigma, Index first_node,
                                Step* step) {
  Block<B> below = Block<B>::Zero();
  for (Index node = first_node; node >= 0; node = a.next[node], ++step) {
    const std::optional<Block<B>> inverse = inverse_cholesky<B>(
        sigma * Block<B>::Identity() + a.diagonal[node] - below * below.transpose());
    if (!inverse) {
      throw NumericalError("raise sigma: a line's pivot is not positive").at_row(B * node);
    }
    const int lane = step->n_lines++;
    std::fill(step->node.begin() + lane, step->node.end(), node);
    for (int k = 0; k < B * B; ++k) {
      step->inverse[k][lane] = inverse->data()[k];
      step->below[k][lane] = -below.data()[k];
    }
    below = (*inverse * a.link[node]).transpose();
  }
}

template <int B>
auto LineFactor<B>::Step::load(In v) const -> Nodes {
  Nodes values;
  for (int r = 0; r < B; ++r) {
#pragma omp simd
    for (int lane = 0; lane < n_lanes; ++lane) values[r][lane] = v[B * node[lane] + r];
  }
  return values;
}

template <int B>
void LineFactor<B>::Step::store(const Nodes& values, Out v) const {
  for (int lane = 0; lane < n_lines; ++lane) {
    for (int r = 0; r < B; ++r) v[B * node[lane] + r] = values[r][lane];
  }
}

template <int B>
void LineFactor<B>::solve_lower(Out v) const {
#pragma omp parallel for schedule(dynamic, 4) if (worth_threads())
  for (std::size_t bundle = 1; bundle < bundle_start_.size(); ++bundle) {
    Nodes solved = zeros<Lanes, B>();
    for (Index k = bundle_start_[bundle - 1]; k < bundle_start_[bundle]; ++k) {
      const Step& step = steps_[k];
      solved = plus_product(zeros<Lanes, B>(), step.inverse.data(),
                            plus_product(step.load(v), step.below.data(), solved));
      step.store(solved, v);
    }
  }
}

template <int B>
void LineFactor<B>::solve_upper(Out v) const {
#pragma omp parallel for schedule(dynamic, 4) if (worth_threads())
  for (std::size_t bundle = 1; bundle < bundle_start_.size(); ++bundle) {
    Nodes solved = zeros<Lanes, B>();
    const Lanes* above = steps_[bundle_start_[bundle - 1]].below.data();  // zeros
    for (Index k = bundle_start_[bundle] - 1; k >= bundle_start_[bundle - 1]; --k) {
      const Step& step = steps_[k];
      solved = plus_transposed(zeros<Lanes, B>(), step.inverse.data(),
                               plus_transposed(step.load(v), above, solved));
      step.store(solved, v);
      above = step.below.data();
    }
  }
}

template class LineFactor<1>;
template class LineFactor<3>;

}  // namespace perfora
