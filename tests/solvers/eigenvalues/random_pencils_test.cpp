// The pencils are built from their eigenvalues, so the truth comes from no solver at all.
#include <cmath>
#include <numeric>

#include "solvers/eigenvalues/pencils.hpp"

namespace perfora::testing {
namespace {

// Clusters of 1 to 7 values, from exactly equal to a thousandth apart.
Values clustered(Index n, std::mt19937& random) {
  std::uniform_real_distribution<double> uniform(0, 1);
  Values values;
  while (count_of(values) < n) {
    const double centre = std::pow(10.0, 4 * uniform(random));
    const double spread = random() % 3 == 0 ? 0 : std::pow(10.0, -3 - 9 * uniform(random));
    const auto size = random() % 2 == 0 ? 1 : 1 + random() % 7;
    for (std::size_t i = 0; i < size; ++i)
      values.push_back(centre * (1 + spread * uniform(random)));
  }
  values.resize(n);
  return values;
}

constexpr unsigned n_seeds = 40;

}  // namespace

TEST_CASE("random pencils with clusters, rigid motions and singular masses") {
  for (unsigned seed = 0; seed < n_seeds; ++seed) {
    INFO("seed ", seed);
    std::mt19937 random(seed);
    const auto n = static_cast<Index>(12 + random() % 90);
    Values k = clustered(n, random);
    Values m(n, 1);
    if (seed % 2 == 1) std::fill_n(k.begin(), 1 + random() % 6, 0);
    if (seed % 4 >= 2) std::fill_n(m.rbegin(), 1 + random() % (n / 2), 0);
    const Problem problem = congruent(k, m, random);
    const auto n_modes = static_cast<Index>(1 + random() % problem.exact.size());
    for (const std::string& name : eigensolver_names()) {
      check_solution(name, problem, {.n_modes = n_modes});
      check_solution(name, problem, {.range = EigenRange{20, 700}});
    }
  }
}

TEST_CASE("random buckling pencils, with negative factors up to a thousand times smaller") {
  std::vector<unsigned> seeds(n_seeds);
  std::iota(seeds.begin(), seeds.end(), 0);
  // In these, a vector with no work but rounding can pass for a mode.
  seeds.insert(seeds.end(), {339, 535, 843, 855});
  for (const unsigned seed : seeds) {
    INFO("seed ", seed);
    std::mt19937 random(seed);
    const auto n = static_cast<Index>(12 + random() % 90);
    Values m = clustered(n, random);
    for (double& value : m) {
      const auto kind = random() % 3;
      value = kind == 0 ? 1 / value : kind == 1 ? -std::pow(10.0, seed % 4) / value : 0;
    }
    const Problem problem = congruent(Values(n, 1), m, random);
    const auto n_modes = static_cast<Index>(1 + random() % 12);
    // Beyond this, factors are put down to rounding.
    if (!problem.exact.empty() && problem.exact.back() * -std::ranges::min(m) > 5e7) continue;
    for (const std::string& name : eigensolver_names()) {
      check_solution(name, problem, {EigenRequest::Kind::buckling, n_modes});
    }
  }
}

}  // namespace perfora::testing
