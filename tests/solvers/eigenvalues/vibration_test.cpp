#include <cmath>

#include "solvers/direct/catalog.hpp"
#include "solvers/eigenvalues/pencils.hpp"

namespace perfora::testing {
namespace {

EigenRequest between(double low, double high) { return {.range = EigenRange{low, high}}; }

// Unconnected free rings, each with one rigid motion.
Problem loose_rings(Index n_rings, Index n) {
  const Problem one = ring(n, 2);
  std::vector<MatrixEntry> entries;
  Values exact;
  for (Index first = 0; first < n_rings * n; first += n) {
    for_each_upper_entry(one.k, [&](Index i, Index j, double value) {
      entries.push_back({first + i, first + j, 0.1 * value});
    });
    for (const double value : one.exact) exact.push_back(0.1 * value);
  }
  std::ranges::sort(exact);
  return {from_upper_entries(n_rings * n, 1, entries), diagonal_matrix(Values(exact.size(), 1)),
          exact};
}

}  // namespace

TEST_CASE("both copies of a double eigenvalue come back, however many modes are asked for") {
  for (const std::string& name : eigensolver_names()) {
    for (Index n_modes = 1; n_modes <= 20; ++n_modes) {
      const auto solution = check_solution(name, ring(20, 3), {.n_modes = n_modes});
      CHECK(solution.record.sturm.found == std::min(n_modes + 1 - n_modes % 2, 20));
    }
    check_solution(name, supported_plate(20, 20), {.n_modes = 12});
  }
}

TEST_CASE("a stiff link in a free structure, and a zero on K's diagonal") {
  const BlockMatrix link = from_upper_entries(
      4, 1, std::vector<MatrixEntry>{{0, 0, 1e9}, {0, 1, -1e9}, {1, 1, 1e9}, {2, 2, 1}, {3, 3, 2}});
  const BlockMatrix unit = diagonal_matrix({1, 1, 1, 1});
  CHECK(checked_eigensolve({}, {}, link, unit, {}, {.n_modes = 2}).values.at(1) == near(1, 1e-9));
  const BlockMatrix swap = from_upper_entries(
      4, 1, std::vector<MatrixEntry>{{0, 0, 0}, {0, 1, 1}, {1, 1, 0}, {2, 2, 1}, {3, 3, 2}});
  const Values negative =
      checked_eigensolve({}, {"skyline"}, swap, unit, {}, between(-2, 0)).values;
  REQUIRE(negative.size() == 1);
  CHECK(negative[0] == near(-1, 1e-9));
}

TEST_CASE("an eigenvalue may be repeated any number of times") {
  for (const std::string& name : eigensolver_names()) {
    for (const Index n : {1, 2, 12, name == "dense" ? 300 : 20000}) {
      const Values ones(n, 1);
      check_solution(name, {diagonal_matrix(ones), diagonal_matrix(ones), ones},
                     {.n_modes = std::min(n, 7)});
    }
    const Values zeros(50, 0);
    check_solution(name, {diagonal_matrix(zeros), diagonal_matrix(Values(50, 1)), zeros},
                   {.n_modes = 5});
    check_solution(name, loose_rings(11, 16), {.n_modes = 40});
    check_solution(name, loose_rings(60, 5), {.n_modes = 4});
  }
}

TEST_CASE("a tight cluster far from zero is resolved") {
  for (const std::string& name : eigensolver_names()) {
    check_solution(name, ring(name == "dense" ? 300 : 5000, 3), {.n_modes = 6}, 1e-11);
  }
}

TEST_CASE("rigid motions come back as exact zeros, in any units") {
  for (const std::string& name : eigensolver_names()) {
    for (const double unit : {1e-12, 1.0, 1e18}) {
      Problem problem = loose_rings(3, 70);
      problem.k = scaled(problem.k, std::sqrt(unit));
      problem.m = scaled(problem.m, 1 / std::sqrt(unit));
      for (double& value : problem.exact) value *= unit;
      for (const Index n_modes : {2, 3, 10}) {
        CHECK(!check_solution(name, problem, {.n_modes = n_modes}).has_negative);
      }
    }
  }
}

TEST_CASE("a lowest eigenvalue that is 1e-13 of the highest is not taken for zero") {
  const Problem beam = supported_plate(2800, 1);
  REQUIRE(beam.exact.front() / beam.exact.back() < 1e-13);
  for (const std::string& name : eigensolver_names()) {
    if (name == "dense") {
      check_solution(name, supported_plate(500, 1), {.n_modes = 8}, 1e-7);
    } else {
      // Rounding in K alone may move the first eigenvalue by 2e-3.
      const EigenRecord record = check_solution(name, beam, {.n_modes = 8}, 1e-4).record;
      CHECK(record.at_floor);
      CHECK(warnings_of(record).size() == 1);
    }
  }
}

TEST_CASE("eigenvalues spread over eighteen decades all come back") {
  Values k;
  for (int i = 0; i <= 36; ++i) k.push_back(std::pow(10.0, i / 2.0));
  for (const std::string& name : eigensolver_names()) {
    check_solution(name, {diagonal_matrix(k), diagonal_matrix(Values(37, 1)), k}, {.n_modes = 37});
  }
}

TEST_CASE("unknowns without mass, and held ones, add no eigenvalues") {
  // With a mass on every other node, pairs of springs act in series.
  Problem problem = ring(60, 2);
  for (Index row = 0; row < 60; row += 2) problem.m.value[row] = 0;
  problem.exact = ring(30, 2).exact;
  for (double& value : problem.exact) value /= 2;
  for (const std::string& name : eigensolver_names()) {
    for (const Index n_modes : {5, 29, 30}) check_solution(name, problem, {.n_modes = n_modes});
    check_contains(message_of<InputError>([&] {
                     checked_eigensolve({name}, {}, problem.k, problem.m, {}, {.n_modes = 31});
                   }),
                   "only 30 finite");
    check_solution(name, {diagonal_matrix({1, 8, 1, 3}), diagonal_matrix({0, 2, 0, 3}), {1, 4}},
                   {.n_modes = 2});
  }
}

TEST_CASE("a range gives all that lies in it, its ends included") {
  const Problem plate = supported_plate(18, 18);
  for (const std::string& name : eigensolver_names()) {
    for (const EigenRequest& request :
         {between(0, 0.3), between(10, 13), between(plate.exact[1], plate.exact[8]),
          between(55, 1e300), between(-5, -1), between(70, 80), between(1e-9, 1e-8)}) {
      INFO("from ", request.range->low);
      const auto solution = check_solution(name, plate, request);
      CHECK(solution.record.sturm.expected == count_of(solution.values));
    }
    for (const double low : {-1.0, 0.0, 1e-9}) {
      check_solution(name, loose_rings(3, 40), between(low, 0.02));
    }
    check_solution(name, loose_rings(3, 40), between(0, 0));
    check_solution(name, ring(40, 3), between(3, 3.5));  // K − 3M has only zeros on its diagonal
  }
}

TEST_CASE("negative eigenvalues are found, and flagged even outside the range") {
  for (const std::string& name : eigensolver_names()) {
    CHECK(check_solution(name, ring(50, 1.9), {.n_modes = 9}).has_negative);
    CHECK(check_solution(name, ring(50, 1.9), between(0, 1)).has_negative);
    CHECK_THROWS_AS(checked_eigensolve({name}, {}, diagonal_matrix({1, -1}),
                                       diagonal_matrix({1, 0}), {}, {.n_modes = 1}),
                    IndefiniteStiffness);
  }
}

TEST_CASE("hundreds of modes take several Lanczos runs") {
  check_solution("lanczos", supported_plate(30, 30), {.n_modes = 300});
}

TEST_CASE("every factorization that counts pivots serves") {
  const Problem plate = supported_plate(15, 15);
  for (const std::string& name : eigensolver_names()) {
    for (const std::string& direct : names_of(factorization_catalog())) {
      if (direct == "cholmod") continue;
      INFO(name, " on ", direct);
      const auto solution = check_solution(name, plate, {.n_modes = 6}, 1e-8, direct);
      CHECK(solution.record.solver == direct);
      CHECK(solution.record.eigensolver == name);
    }
  }
}

TEST_CASE("results repeat bit for bit") {
  for (const std::string& name : eigensolver_names()) {
    const Problem plate = name == "dense" ? supported_plate(15, 15) : supported_plate(70, 70);
    for (const std::string& direct : names_of(factorization_catalog())) {
      if (direct == "cholmod") continue;
      INFO(name, " with ", direct);
      const auto first = check_solution(name, plate, {.n_modes = 6}, 1e-8, direct);
      CHECK((first.vectors == check_solution(name, plate, {.n_modes = 6}, 1e-8, direct).vectors));
    }
  }
}

TEST_CASE("what does not suit is refused, with the cause") {
  const Problem small = ring(6, 3);
  const auto solve = [&](const std::string& spec, const BlockMatrix& m,
                         const EigenRequest& request) {
    checked_eigensolve(parse_spec(spec), {}, small.k, m, {}, request);
  };
  for (const BlockMatrix& m :
       {ring(6, 1.5).k, ring(6, 0).k, diagonal_matrix({1, 1, -1, 1, 1, 1})}) {
    check_contains(message_of<NumericalError>([&] { solve("auto", m, {.n_modes = 1}); }),
                   "semi-definite");
  }
  const auto refusal = [&](const std::string& spec, const BlockMatrix& m,
                           const EigenRequest& request) {
    return message_of<InputError>([&] { solve(spec, m, request); });
  };
  check_contains(refusal("lancsos", small.m, {.n_modes = 1}), "lanczos");
  check_contains(refusal("auto:vectors=3", small.m, {.n_modes = 1}), "vectors");
  check_contains(refusal("auto", small.m, {.n_modes = 1001}), "1,000");
  check_contains(refusal("auto", small.m, between(2, 1)), "lower end");
  check_contains(refusal("auto", ring(7, 3).m, {.n_modes = 1}), "one size");
  CHECK_THROWS_AS(checked_eigensolve({}, {"cholmod"}, small.k, small.m, {}, {.n_modes = 1}),
                  InputError);

  const Problem large = ring(5001, 3);
  CHECK_THROWS_AS(checked_eigensolve({"dense"}, {}, large.k, large.m, {}, {.n_modes = 1}),
                  InputError);
  CHECK_THROWS_AS(checked_eigensolve({}, {}, large.k, large.m, {}, between(0, 9)), InputError);
  CHECK_THROWS_AS(
      checked_eigensolve({}, {}, large.k, large.m, {.memory_limit = 2'000'000}, {.n_modes = 5}),
      MachineError);
  const BlockMatrix gap = diagonal_matrix({1, 0, 1});
  check_contains(
      message_of<NumericalError>([&] { checked_eigensolve({}, {}, gap, gap, {}, {.n_modes = 1}); }),
      "row 2");
}

}  // namespace perfora::testing
