#include <cmath>
#include <numbers>

#include "solvers/direct/catalog.hpp"
#include "support/systems.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

// The 5-point Laplacian of a square grid, less `shift` on the diagonal.
BlockMatrix shifted_laplacian(Index side, double shift) {
  std::vector<MatrixEntry> entries;
  for (Index i = 0; i < side * side; ++i) {
    entries.push_back({i, i, 4 - shift});
    if (i % side > 0) entries.push_back({i - 1, i, -1});
    if (i >= side) entries.push_back({i - side, i, -1});
  }
  return from_upper_entries(side * side, 1, entries);
}

Index n_eigenvalues_below(Index side, double shift) {
  const auto part = [&](Index p) {
    return 2 - 2 * std::cos((p + 1) * std::numbers::pi / (side + 1));
  };
  Index count = 0;
  for (Index k = 0; k < side * side; ++k) count += part(k / side) + part(k % side) < shift ? 1 : 0;
  return count;
}

TEST_CASE("ragged skylines agree with a dense solve, in every order and memory") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const BlockMatrix a = random_matrix(static_cast<Index>(1 + 17 * seed), seed % 2 ? 3 : 1, seed);
    const int n_rhs = static_cast<int>(1 + seed % 3 * 5);
    const std::vector<double> b = random_numbers(a.n_unknowns() * n_rhs, seed);
    const std::vector<double> truth = dense_solve(a, b);
    for (const char* ordering : {"natural", "rcm", "amd", "metis"}) {
      for (const char* start : {"band:", "skyline:", "skyline-ooc:", "skyline-ooc:memory=10KB,",
                                "skyline-ooc:memory=90KB,"}) {
        const std::string spec = fmt::format("{}ordering={}", start, ordering);
        INFO(spec, ", seed ", seed);
        const auto factor = factorize(parse_spec(spec), a, {});
        CHECK(relative_difference(solved(*factor, b, n_rhs), truth) < 1e-11);
      }
    }
  }
}

TEST_CASE("negative pivots count the eigenvalues below each new shift") {
  constexpr Index side = 20;
  const std::vector<double> b = random_numbers(3 * side * side, 1);
  for (const char* spec : {"band", "skyline", "skyline-ooc:memory=3KB", "eigen-ldlt"}) {
    const BlockMatrix unshifted = shifted_laplacian(side, 0);
    const auto factor = factorize(parse_spec(spec), unshifted, {.indefinite = true});
    for (const double shift : {0.31, 2.77, 6.13, 0.01}) {
      INFO(std::string(spec), " at ", shift);
      const BlockMatrix a = shifted_laplacian(side, shift);
      factor->refactor(a);
      CHECK(factor->n_negative_pivots() == n_eigenvalues_below(side, shift));
      CHECK(relative_difference(solved(*factor, b, 3), dense_solve(a, b)) < 1e-8);
    }
  }
}

TEST_CASE("every factorization names the row of a negative pivot") {
  BlockMatrix a = random_matrix(30, 3, 1);
  a.block_at(a.row_start[11])[4] = -1;
  for (const FactorizationEntry& entry : factorization_catalog()) {
    check_contains(message_of<NumericalError>([&] { factorize({entry.name}, a, {}); }), "row 35 ");
  }
}

TEST_CASE("a band holds more than a skyline") {
  const BlockMatrix arrow =
      from_upper_entries(4, 1, {{{0, 0, 2}, {1, 1, 2}, {2, 2, 2}, {3, 3, 2}, {1, 3, 1}}});
  const auto entries = [&](const char* spec) {
    return figure_of<Offset>(factorize(parse_spec(spec), arrow, {})->costs(), "factor_entries");
  };
  CHECK(entries("skyline:ordering=natural") == 6);
  CHECK(entries("band:ordering=natural") == 9);
}

TEST_CASE("the buffers keep to the memory, down to two columns") {
  const BlockMatrix a = shifted_laplacian(20, 0);  // its tallest column has 21 numbers
  const std::vector<double> b = random_numbers(400, 2);
  const auto factor_in = [&](Offset bytes) {
    return factorize(parse_spec(fmt::format("skyline-ooc:ordering=natural,memory={}", bytes)), a,
                     {});
  };
  check_contains(message_of<InputError>([&] { factor_in(335); }), "memory=336");
  for (const Offset bytes : {336, 1000, 20000}) {
    const auto factor = factor_in(bytes);
    CHECK(figure_of<Offset>(factor->costs(), "buffer_bytes") <= bytes);
    CHECK(relative_difference(solved(*factor, b, 1), dense_solve(a, b)) < 1e-13);
  }
  // Where a block reaches only the one before it, each is written once and none is read.
  const Costs costs = factor_in(20000)->costs();
  CHECK(figure_of<Offset>(costs, "blocks") > 5);
  CHECK(figure_of<Offset>(costs, "block_writes") == figure_of<Offset>(costs, "blocks"));
  CHECK(figure_of<Offset>(costs, "block_reads") == 0);
}

TEST_CASE("the scratch file has no name that a kill could leave behind") {
  const ScratchFolder folder;
  const BlockMatrix a = shifted_laplacian(10, 0);
  const auto factor = factorize({"skyline-ooc", {{"scratch", folder.path()}}}, a, {});
  CHECK(std::filesystem::is_empty(folder.path()));
  const Spec nowhere{"skyline-ooc", {{"scratch", folder / "missing"}}};
  check_contains(message_of<MachineError>([&] { factorize(nowhere, a, {}); }), "scratch=DIR");
}

TEST_CASE("a factor past the memory limit is refused") {
  const BlockMatrix a = shifted_laplacian(40, 0);
  for (const FactorizationEntry& entry : factorization_catalog()) {
    CHECK_THROWS_AS(factorize({entry.name}, a, {.memory_limit = 100'000}), MachineError);
  }
}

}  // namespace
}  // namespace perfora::testing
