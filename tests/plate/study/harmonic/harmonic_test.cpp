#include <fmt/ranges.h>

#include <numeric>
#include <random>

#include "plate/analysis/harmonic/cycle.hpp"
#include "plate/analysis/static_reading.hpp"
#include "plate/study/steel.hpp"

namespace perfora::testing {
namespace {

std::string harmonic(std::string_view keys) {
  return fmt::format(R"(analysis={{"type": "harmonic", {}}})", keys);
}

const StaticResult& response_at(const Run& run, std::size_t k) {
  return run.results.response.at(k).largest;
}
double probe_amplitude(const Run& run, std::size_t k, Field field = bending) {
  return response_at(run, k).probes.at(0).value.displacement[field][0];
}

const Names navier_square = steel_plate(1000, 1000, 5) +
                            Names{"theory=kirchhoff", outline_is("simply-supported"),
                                  R"(loads=[{"pressure": 0.001}])", "probes.centre=[500, 500]"};

// With ν = 0 it is a beam, 1000 long. Its first frequency on hinges is 4.69 Hz.
const Names thin_beam =
    steel_plate(1000, 50, 2) + Names{R"(material={"preset": "steel", "nu": 0})", "theory=kirchhoff",
                                     "mesh.divisions=[100, 2]", "probes.middle=[500, 25]"};
const std::string on_hinges =
    R"(supports=[{"name": "ends", "on": ["left", "right"], "type": "simply-supported"}])";
constexpr double beam_rigidity = 210'000.0 * 8 / 12;  // both for a unit width
constexpr double beam_mass = 7.85e-9 * 2;

double wave_number(double hertz) {
  return std::pow(beam_mass * std::pow(2 * pi * hertz, 2) / beam_rigidity, 0.25);
}

}  // namespace

TEST_CASE("the largest stresses in a cycle are those that sampling finds") {
  std::mt19937 random(7);
  std::uniform_int_distribution<int> pick(-3, 3);  // whole numbers bring the special cases too
  for (int trial = 0; trial < 300; ++trial) {
    Swing swing;
    for (Triple* part : {&swing.a, &swing.b}) {
      for (double& component : *part) component = pick(random);
    }
    for (const Criterion criterion : {von_mises, tresca, largest_principal}) {
      double sampled = 0;
      for (int k = 0; k < 720; ++k) {
        Triple stress{};
        add_scaled(stress, std::cos(k * degree / 2), swing.a);
        add_scaled(stress, std::sin(k * degree / 2), swing.b);
        sampled = std::max(sampled, criterion(stress));
      }
      REQUIRE(largest_in_cycle(criterion, swing) == near(sampled, 2e-5));
    }
  }
}

TEST_CASE("a square under a pulsing pressure follows Navier's series") {
  const Run run = solve(navier_square +
                        Names{harmonic(R"("frequencies": [10, 24.5, 60, 125], "damping": 0.02)")});
  const std::array amplitudes = {2.0324, 42.767, 0.40413, 0.83145};
  for (std::size_t k = 0; k < amplitudes.size(); ++k) {
    check_against(fmt::format("amplitude at {} Hz", run.results.response[k].frequency),
                  probe_amplitude(run, k), amplitudes[k], 0.005);
  }
  check_against("von Mises at 24.5 Hz", response_at(run, 1).probes[0].value.von_mises, 316.4,
                0.005);
  CHECK(first_case(run).von_mises.frequency == 24.5);
  CHECK(deflection(run) == near(42.767, 0.005));
}

TEST_CASE("near 0 Hz the response is the static answer") {
  const Names plate =
      steel_plate(300, 200, 3) +
      Names{"geometry.holes.0=" + circle(60, {90, 90}),
            "material={\"preset\": \"steel\", \"allowable\": 100}",
            "lines.0=" + line_between("rib", {200, 0}, {200, 200}),
            "stiffeners.0=" + flat_on("\"rib\"", 20, 4, "bottom"),
            R"(mesh={"size": 15, "hole_size": 5})",
            R"(supports=[{"on": "left", "type": "clamped"}, {"on": "right", "spring": {"w": 5}}])",
            R"(loads=[{"pressure": 0.002}, {"on": "right", "traction": [3, 1, 0]}])",
            "probes.p=[150, 60]"};
  const Run statics = solve(plate);
  const Run slow = solve(plate + Names{harmonic(R"("frequencies": [0.001])")});
  const StaticResult& expected = first_case(statics);
  for (const StaticResult* result : {&first_case(slow), &response_at(slow, 0)}) {
    for (const auto peak : {&StaticResult::von_mises, &StaticResult::tresca,
                            &StaticResult::deflection, &StaticResult::in_plane_displacement})
      CHECK((result->*peak).value == near((expected.*peak).value, 1e-6));
    CHECK(result->holes.at(0).value.value == near(expected.holes.at(0).value.value, 1e-6));
    CHECK(result->stiffeners.at(0).largest.stress == near(rib_stress(statics), 1e-6));
    CHECK(result->utilization.value() == near(expected.utilization.value(), 1e-6));
    CHECK(result->probes.at(0).value.von_mises == near(probe(statics).von_mises, 1e-6));
  }
  CHECK(first_case(slow).reactions.force[2] == near(expected.reactions.force[2], 1e-6));
}

TEST_CASE("a perforated plate responds as the sum of all the modes of its mesh") {
  constexpr double damping = 0.03;
  const Case study = make_case(
      steel_plate(400, 250, 4) +
      Names{"geometry.holes.0=" + circle(80, {110, 110}),
            "geometry.holes.1=" + circle(70, {290, 150}), R"(mesh={"size": 60, "hole_size": 16})",
            outline_is("clamped"), R"(loads=[{"pressure": {"expr": "1e-5 * x"}}])",
            harmonic(R"("frequencies": [90, 400, 620], "damping": 0.03)")});
  const Run run = run_case(study);
  const Plate plate(run.mesh, study.model);
  const PlateSystem system(plate, only(bending), Pinning::leave_free);
  const EigenSolution all =
      checked_eigensolve(parse_spec("dense"), {}, system.stiffness(), system.mass(false),
                         system.hints(study.settings.memory_limit), {.range = EigenRange{0, 1e20}});
  REQUIRE(all.values.size() > 20 * run.results.modes.size());
  const Loading loading = loadings_of(plate).front();
  const Actions actions = system.actions_of(loading);
  const std::vector<double> f = system.right_hand_side(actions);
  const Sites sites(plate);
  for (const Response& response : run.results.response) {
    const double omega = 2 * pi * response.frequency;
    std::vector<Amplitude> sum(f.size());
    for (Index k = 0; k < count_of(all.values); ++k) {
      const In mode = all.vector(k);
      const Amplitude weight =
          std::inner_product(f.begin(), f.end(), mode.begin(), 0.0) /
          Amplitude(all.values[k] - omega * omega, 2 * damping * std::sqrt(all.values[k]) * omega);
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * mode[i];
    }
    std::array<double, 4> largest{};
    for (int phase = 0; phase < 180; phase += 3) {
      std::vector<double> x(sum.size());
      for (std::size_t i = 0; i < x.size(); ++i)
        x[i] = (sum[i] * std::polar(1.0, phase * degree)).real();
      PlateState state;
      StaticResult now;
      take_solution(system, actions, x, state, now, Check::nothing);
      recover_stresses(plate, sites, system.terms().supports(), loading, state);
      read_result(plate, sites, system.terms().supports(), loading, state, now);
      const std::array own = {now.deflection.value, now.von_mises.value, now.holes[1].value.value,
                              now.hole_principals[0]};
      for (std::size_t k = 0; k < own.size(); ++k) largest[k] = std::max(largest[k], own[k]);
    }
    const std::string at = fmt::format(" at {} Hz", response.frequency);
    check_against("deflection" + at, response.largest.deflection.value, largest[0], 0.001);
    check_against("von Mises" + at, response.largest.von_mises.value, largest[1], 0.005);
    check_against("on a hole" + at, response.largest.holes[1].value.value, largest[2], 0.005);
    check_against("principal" + at, response.largest.hole_principals[0], largest[3], 0.005);
  }
}

// At 1.1 Hz no mode lies below four times the frequency.
TEST_CASE("a strip on shaken hinges moves as its closed form says") {
  const Names shaken = thin_beam + Names{on_hinges, harmonic(R"("frequencies": [1.1, 10, 30])")};
  const Run by_gravity = solve(shaken + Names{R"(loads=[{"gravity": [0, 0, 10]}])"});
  const Run by_moving =
      solve(shaken + Names{R"(loads=[{"on": "ends", "settlement": {"w": 0.1}}])"});
  for (std::size_t k = 0; k < 3; ++k) {
    const double hertz = by_gravity.results.response[k].frequency;
    const double beta = wave_number(hertz);
    const double secant = 1 / std::cos(500 * beta);
    const double sech = 1 / std::cosh(500 * beta);
    const double base = 10 / std::pow(2 * pi * hertz, 2);
    const double stress = 210'000 * beta * beta * std::abs(secant - sech) / 2;  // for a base of 1
    const std::string at = fmt::format(" at {} Hz", hertz);
    check_against("relative motion" + at, probe_amplitude(by_gravity, k),
                  base * std::abs((secant + sech) / 2 - 1), 0.002);
    check_against("its stress" + at, response_at(by_gravity, k).probes[0].value.von_mises,
                  base * stress, 0.005);
    CHECK(probe_amplitude(by_moving, k) == near(0.1 * std::abs(secant + sech) / 2, 0.002));
    CHECK(response_at(by_moving, k).probes[0].value.von_mises == near(0.1 * stress, 0.005));
  }
}

TEST_CASE("supports that let the loads shake the whole plate are warned of") {
  const auto shaken = [](std::string_view gravity, const std::string& supports) {
    return solve(thin_beam + Names{supports, fmt::format(R"(loads=[{{"gravity": {}}}])", gravity),
                                   harmonic(R"("frequencies": [2])")});
  };
  CHECK(has_warning(shaken("[100, 0, 100]", on_hinges), "free-motion"));
  CHECK(!has_warning(shaken("[0, 0, 100]", on_hinges), "free-motion"));
  CHECK(!has_warning(shaken("[100, 0, 100]", outline_is("clamped")), "free-motion"));
}

TEST_CASE("a free strip, a stretched one and a rod have their closed forms") {
  const Run free = solve(thin_beam + Names{"lines.0=" + line_between("middle", {500, 0}, {500, 50}),
                                           R"(loads=[{"on": "middle", "force": [0, 0, 50]}])",
                                           harmonic(R"("frequencies": [0.5, 20])")});
  for (std::size_t k = 0; k < 2; ++k) {
    const double beta = wave_number(free.results.response[k].frequency);
    const double a = 500 * beta;
    const double shape = (1 + std::cos(a) * std::cosh(a)) /
                         (std::cos(a) * std::sinh(a) + std::sin(a) * std::cosh(a));
    check_against("free strip", probe_amplitude(free, k),
                  std::abs(shape) / (2 * beam_rigidity * std::pow(beta, 3)), 0.003);
  }

  double series = 0;
  for (int n = 1; n < 200; n += 2) {
    const double k2 = std::pow(n * pi / 1000, 2);
    series += 4e-6 / (n * pi) * (n % 4 == 1 ? 1 : -1) /
              (beam_rigidity * k2 * k2 + 2 * k2 - beam_mass * std::pow(2 * pi * 12, 2));
  }
  const Run split = solve(thin_beam + Names{on_hinges, pull, R"(loads.1={"pressure": 1e-6})",
                                            harmonic(R"("frequencies": [12], "prestress": true)")});
  const Run named = solve(
      thin_beam +
      Names{
          on_hinges,
          R"(load_cases={"pulse": [{"pressure": 1e-6}], "pull": [{"on": ["left", "right"], "normal_traction": 1}]})",
          harmonic(R"("frequencies": [12], "load_case": "pulse", "prestress": "pull")")});
  check_against("stretched strip", probe_amplitude(split, 0), std::abs(series), 0.002);
  CHECK(probe_amplitude(named, 0) == near(probe_amplitude(split, 0), 1e-9));

  const Run rod = solve(thin_beam + Names{R"(supports=[{"on": "left", "type": "clamped"}])",
                                          "probes.middle=[1000, 25]",
                                          R"(loads=[{"on": "right", "normal_traction": 1}])",
                                          harmonic(R"("frequencies": [1000])")});
  const double k = 2 * pi * 1000 * std::sqrt(7.85e-9 / 210'000);
  check_against("rod", probe_amplitude(rod, 0, membrane), std::tan(1000 * k) / (210'000 * k),
                0.002);
  CHECK(first_case(rod).reactions.force[0] == near(100 / std::cos(1000 * k), 0.002));
}

TEST_CASE("a range finds the height of each resonance") {
  const Names beam = thin_beam + Names{on_hinges, "mesh.divisions=[30, 1]",
                                       R"(loads=[{"pressure": {"expr": "1e-9 * x"}}])"};
  const Run ranged = solve(beam + Names{harmonic(R"("range": [0, 50], "damping": 0.004)")});
  for (std::size_t mode = 0; mode < 3; ++mode) {
    const double natural = mode_value(ranged, mode);
    Names close;
    for (int k = -40; k <= 40; ++k) close.push_back(std::to_string(natural * (1 + 1e-4 * k)));
    const Run fine =
        solve(beam + Names{harmonic(fmt::format(R"("frequencies": [{}, 50], "damping": 0.004)",
                                                fmt::join(close, ",")))});
    double height = 0;
    for (const Response& one : ranged.results.response) {
      if (std::abs(one.frequency / natural - 1) < 0.1)
        height = std::max(height, one.largest.von_mises.value);
    }
    CHECK(height == near(first_case(fine).von_mises.value, 0.005));
  }
}

TEST_CASE("a response without a limit is refused") {
  const auto complaint = [](const Names& changes) {
    return message_of<InputError>(
        [&] { solve(thin_beam + Names{R"(loads=[{"pressure": 1e-6}])"} + changes); });
  };
  check_contains(complaint({on_hinges, harmonic(R"("range": [1, 10])")}), "analysis.damping");
  check_contains(complaint({on_hinges, harmonic(R"("frequencies": [4.69], "damping": 0)")}),
                 "resonates");
  check_contains(complaint({harmonic(R"("range": [0, 10], "damping": 0.01)")}), "rigid body");
  check_contains(
      complaint({on_hinges, "supports.0.lift_off=true", harmonic(R"("frequencies": [1])")}),
      "only pushes");
}

}  // namespace perfora::testing
