// The whole papers are run once, by the tests of the command.
#include "papers/reproduction.hpp"

#include "papers/ito/ito_simulation.hpp"
#include "papers/nogi/nogi_grids.hpp"
#include "papers/plates.hpp"
#include "papers/taniguchi/taniguchi_models.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

std::string verdict(double computed, Printed printed) {
  return std::string(PaperValue{"", "", computed, std::move(printed)}.verdict());
}

TEST_CASE("a verdict follows from the two numbers and the printed digits") {
  CHECK(verdict(13.7103, {"13.710", 0.03}) == "exact");
  CHECK(verdict(13.7106, {"13.710", 0.03}) == "close");
  CHECK(verdict(13.74, {"13.7", 0.0}) == "exact");
  CHECK(verdict(14.2, {"13.710", 0.03}) == "differs");
  CHECK(verdict(8, {"9", 0.15}) == "close");
  CHECK(verdict(2540, {"2.5e3", 0.01}) == "exact");
  CHECK(verdict(2.56e-3, {"2.5e-3", 0.01}) == "differs");
  CHECK(verdict(NAN, {"9", 0.15}) == "differs");
  CHECK(verdict(9, {"9"}) == "stand-in");
  CHECK(verdict(9, {}).empty());
}

TEST_CASE("a conclusion holds only if every measured value is within its bounds") {
  const auto holds = [](std::vector<double> values) {
    return Conclusion{"", "", std::move(values), 1, 2}.holds();
  };
  CHECK(holds({1, 1.5, 2}));
  CHECK_FALSE(holds({1.5, 2.1}));
  CHECK_FALSE(holds({0.9}));
  CHECK_FALSE(holds({NAN}));
  CHECK_FALSE(holds({}));
}

TEST_CASE("a spectrum agrees with the closed form") {
  constexpr Index n = 6;
  const TestSystem system{.k = five_point_scheme(n, 1), .grid = {{n, n}}};
  const double x1 = std::pow(std::sin(pi / (2 * (n + 1))), 2);
  CHECK(system.spectrum("").front() == near(8 * x1, 1e-12));
  CHECK(system.spectrum("diagonal").back() == near(2 * (1 - x1), 1e-12));
  // The lowest mode of A over that of (σI + A₁)(σI + A₂)/σ; a large σ leaves it the lowest.
  CHECK(system.spectrum("ad:sigma=5").front() == near(8 * x1 * 5 / std::pow(5 + 4 * x1, 2), 1e-12));
}

TEST_CASE("each held side takes its nodes from the constant-strain model") {
  constexpr std::array n_free = {6 * 5, 5 * 5, 5 * 4, 4 * 4};
  double lowest = 0;
  for (int n_sides = 1; n_sides <= 4; ++n_sides) {
    const TestSystem model = constant_strain_model(5, n_sides);
    CHECK(model.k.n_unknowns() == 2 * n_free.at(n_sides - 1));
    const double before = std::exchange(lowest, model.spectrum("").front());
    CHECK(lowest > before + 1e-3);  // a further support can only stiffen it
  }
}

TEST_CASE("the stand-in plates have the sizes and the storage of the papers' models") {
  CHECK(square_plate(4).system(bending).k.n_unknowns() == 27);
  for (const Field field : both_fields) {
    const std::array systems = {yoshida_model_1().system(field), yoshida_model_2().system(field)};
    CHECK(systems[0].k.n_unknowns() == 258);
    CHECK(systems[1].k.n_unknowns() == 2745);
    for (const TestSystem& system : systems) {
      Offset most_blocks = 0;
      for (Index i = 0; i < system.k.n_nodes(); ++i) {
        most_blocks = std::max(most_blocks, system.k.row_start[i + 1] - system.k.row_start[i]);
      }
      CHECK(most_blocks == 5);
    }
  }
}

TEST_CASE("Ito's simulation takes the counts of an independent prototype") {
  constexpr std::array<std::array<Index, 4>, 4> known = {
      {{3, 2, 21, 42}, {6, 1, 30, 30}, {10, 1, 20, 20}, {15, 1, 14, 14}}};
  for (const auto& [n_vectors, shift_every, shifts, iterations] : known) {
    const ItoRun run = simulate_ito({n_vectors, shift_every}, 20, 1);
    CHECK(run.shifts == shifts);
    CHECK(run.iterations == iterations);
  }
  // A shift costs 1 + 10·11/2, and an iteration 3 + 60 + 18 + 9 + 70.
  CHECK(ItoRun{{3, 2}, 20, 22, 41}.operations(10) == 22 * 56 + 41 * 160);
}

}  // namespace
}  // namespace perfora::testing
