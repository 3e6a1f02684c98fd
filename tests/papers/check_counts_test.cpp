// The expected counts and condition numbers come from an independent prototype of each method.
#include <cmath>
#include <numbers>

#include "papers/nogi/nogi_grids.hpp"
#include "papers/taniguchi/taniguchi_models.hpp"
#include "solvers/linear/checked_solve.hpp"
#include "support/systems.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

SolveRecord solve(const std::string& spec, const BlockMatrix& a, In b, const Hints& hints = {}) {
  std::vector<double> x(b.size());
  return checked_solve(parse_spec(spec), a, hints, b, x);
}

// `method` ends in a colon or a comma.
Index grid_count(const BlockMatrix& a, const std::string& method,
                 std::string_view until = "norm=max,tolerance=1e-6") {
  const auto n = static_cast<Index>(std::lround(std::sqrt(a.n_nodes())));
  return solve(method + std::string(until), a, std::vector<double>(a.n_nodes(), 1.0),
               {.grid = {{n, n}}})
      .report.iterations;
}

void check_count(Index found, Index expected) {
  CHECK_MESSAGE(std::abs(found - expected) <= 1, found, " iterations for ", expected);
}

// From a random load, which stirs every mode.
double condition(const std::string& method, const BlockMatrix& a, const Hints& hints = {}) {
  const SolveRecord record =
      solve(method + "tolerance=1e-14", a, random_numbers(a.n_unknowns(), 1), hints);
  return figure_of<double>(record.costs, "condition_estimate");
}

double x1(Index n) { return std::pow(std::sin(std::numbers::pi / (2 * (n + 1))), 2); }

TEST_CASE("Nogi's 5-point problem takes the known counts") {
  constexpr std::array sizes = {16, 49, 100};
  constexpr std::array sigmas = {0.12127, 0.04144, 0.02053};
  const std::map<std::string, std::array<Index, 9>> counts = {
      {"cg:", {33, 44, 55, 98, 138, 167, 204, 277, 345}},
      {"adi:sigma=0.3,", {30, 61, 98, 256, 495, 733, 1042, 2016, 2990}},
      {"sip:delta=0.9,", {10, 20, 29, 66, 128, 190, 260, 503, 746}},
      {"cg+ic11:", {8, 13, 19, 21, 32, 49, 43, 62, 92}},
      {"cg+ic12:", {6, 11, 15, 17, 24, 38, 33, 48, 74}},
      {"cg+ic13:", {6, 9, 13, 14, 22, 32, 27, 40, 60}},
      {"cg+mic0:", {8, 14, 20, 17, 27, 37, 26, 41, 55}},
      {"cg+ad:", {7, 13, 18, 11, 21, 30, 16, 29, 43}}};
  for (int k = 0; k < 9; ++k) {
    const BlockMatrix a = five_point_scheme(sizes.at(k / 3), 0.1);
    const std::string until = fmt::format("norm=max,tolerance=1e-{}", 3 + k % 3 * 3);
    for (const auto& row : counts) {
      INFO(row.first, until, ", N = ", sizes.at(k / 3));
      const std::string sigma =
          row.first == "cg+ad:" ? fmt::format("sigma={},", sigmas.at(k / 3)) : "";
      check_count(grid_count(a, row.first + sigma, until), row.second.at(k));
    }
    // The default σ does as well as the paper's, and on this scheme ic is IC(0).
    CHECK(grid_count(a, "cg+ad:", until) <= counts.at("cg+ad:").at(k) + 1);
    check_count(grid_count(a, "cg+ic:", until), counts.at("cg+ic11:").at(k));
  }
}

TEST_CASE("Nogi's 9-point problem takes the known counts") {
  for (const Index n : {16, 49}) {
    const BlockMatrix a = nine_point_scheme(n, 0.1);
    check_count(grid_count(a, "cg:"), n == 16 ? 38 : 127);
    check_count(grid_count(a, "cg+ic0:"), n == 16 ? 13 : 32);
    check_count(grid_count(a, "cg+mic0:"), n == 16 ? 13 : 26);
    for (const std::string& sigma : Names{fmt::format("{}", std::sqrt(4.8 * x1(n))), "auto"}) {
      check_count(grid_count(a, "cg+ad:sigma=" + sigma + ","), n == 16 ? 16 : 25);
    }
  }
}

TEST_CASE("the 7-point stand-in takes the known counts") {
  for (const Index n : {16, 49}) {
    const auto count = [&](const char* method) {
      return grid_count(seven_point_scheme(n), method, "tolerance=1e-8");
    };
    // The prototype took 20 and 36 at the best σ that it tried; the default must come near.
    CHECK(count("cg+ad:") <= 1.1 * (n == 16 ? 20 : 36));
    check_count(count("cg+ic0:"), n == 16 ? 15 : 38);
    check_count(count("cg+ic13:"), n == 16 ? 11 : 27);
    check_count(count("cg+mic0:"), n == 16 ? 15 : 28);
  }
}

TEST_CASE("CG's coefficients give the condition numbers of Nogi's preconditioner") {
  const Hints hints{.grid = {{16, 16}}};
  const auto with_sigma = [](double square) {
    return fmt::format("cg+ad:sigma={},", std::sqrt(square));
  };
  CHECK(condition("cg:", five_point_scheme(16, 0.1)) == near(116.46, 1e-3));
  CHECK(condition(with_sigma(16 * x1(16)), five_point_scheme(16, 1), hints) == near(5.462, 0.01));
  CHECK(condition(with_sigma(48 * x1(16)), nine_point_scheme(16, 1), hints) == near(10.060, 0.01));
  CHECK(condition(with_sigma(4.8 * x1(16)), nine_point_scheme(16, 0.1), hints) ==
        near(7.769, 0.01));
}

TEST_CASE("Taniguchi's recovered models take the known counts") {
  struct Known {
    double condition, first_omega, condition_at_first_omega;
    std::array<Index, 4> ssor;
    Index cg, diagonal, ic0;
  };
  const std::array<Known, 4> known = {{{13.7103, 1.1, 2.4609, {9, 9, 10, 11}, 14, 14, 9},
                                       {14.7888, 1.0, 2.2928, {10, 10, 10, 11}, 14, 14, 8},
                                       {8.4372, 1.0, 2.0036, {8, 8, 8, 9}, 12, 13, 8},
                                       {11.7100, 1.2, 2.1108, {8, 8, 8, 9}, 11, 11, 7}}};
  const std::vector<TestSystem> models = taniguchi_models();
  for (std::size_t m = 0; m < known.size(); ++m) {
    INFO(models.at(m).name);
    const auto count = [&](const std::string& method) {
      return solve(method + "tolerance=1e-7", models[m].k, models[m].load).report.iterations;
    };
    const auto ssor = [&](int k) {
      return fmt::format("cg+ssor:omega={},", known[m].first_omega + 0.1 * k);
    };
    CHECK(condition("cg:", models[m].k) == near(known[m].condition, 1e-4));
    CHECK(condition(ssor(0), models[m].k) == near(known[m].condition_at_first_omega, 0.005));
    for (int k = 0; k < 4; ++k) check_count(count(ssor(k)), known[m].ssor.at(k));
    check_count(count("cg:"), known[m].cg);
    check_count(count("cg+diagonal:"), known[m].diagonal);
    check_count(count("cg+ic0:"), known[m].ic0);
  }
}

}  // namespace
}  // namespace perfora::testing
