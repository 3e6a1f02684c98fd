// The references are Legendre-Ritz solutions and closed forms, in Kirchhoff's theory. a is the
// radius, side or span, Q = p a⁴/E t⁴, stresses are in E t²/a², and Ω = ω a² √(ρt/D).
#include "plate/analysis/nonlinear/stretching.hpp"
#include "plate/study/steel.hpp"
#include "support/systems.hpp"

namespace perfora::testing {
namespace {

constexpr double gauge = 0.001;  // the thickness, with a = 1 and E = 1000
constexpr double stress_unit = 1000 * gauge * gauge;

const std::string deflects_far = "analysis.large_deflection=true";
const Names foil = {"thickness=0.001", "theory=kirchhoff", "probes.centre=[0, 0]", deflects_far};
const std::string clip_to_quarter = R"(geometry.clip={"corner": [0, 0], "size": [2, 2]})";

// Quarters, so that the lowest mode is the lowest symmetric one.
Names quarter_of(const std::string& outline, const std::string& edge) {
  return foil + Names{"geometry.outline=" + outline, clip_to_quarter,
                      R"(supports.0={"on": "cuts", "type": "symmetry"})",
                      fmt::format(R"(supports.1={{"on": "outline", {}}})", edge)};
}
Names unit_disc(const std::string& edge) { return quarter_of(circle(2), edge); }
Names unit_square(const std::string& edge) { return quarter_of(rectangle(1, 1), edge); }

// Half the span of an endless strip.
Names unit_strip(const std::string& edge) {
  return foil +
         Names{R"(geometry.outline={"shape": "rectangle", "corner": [0, 0], "size": [0.5, 0.1]})",
               R"(supports.0={"on": ["left", "top", "bottom"], "type": "symmetry"})",
               fmt::format(R"(supports.1={{"on": "right", {}}})", edge)};
}

const std::string clamped_held = R"("type": "clamped")";
const std::string clamped_sliding = R"("fix": ["w", "rx", "ry"])";
const std::string hinged_held = R"("fix": ["u", "v", "w"])";
const std::string hinged_sliding = R"("type": "simply-supported")";

Names pressed_by(double q) {
  return {fmt::format(R"(loads.0={{"pressure": {}}})", q * 1000 * std::pow(gauge, 4))};
}
Names heated_by(double strain) {
  return {fmt::format(R"(loads.0={{"temperature": {{"mean": {}}}}})", strain * gauge * gauge)};
}
const Names end_thrust = {
    fmt::format(R"(loads.0={{"on": "right", "normal_traction": {}}})", -7.2305 * stress_unit)};
const Names wavy = {R"x(analysis.imperfection={"expr": "1e-4 * cos(pi*x) * cos(pi*y)"})x"};

struct RitzRow {
  std::string name;
  Names changes;
  double deflection = 0;
  double membrane = 0;  // at the centre, along x; 0 where there is no reference
  double bending = 0;
  double edge_bending = 0;
  double frequency = 0;
  double edge_at = 0.5;
};

double bending_stress(const PointValues& point) {
  return 6 * std::abs(point.stress[bending][0]) / (gauge * gauge * stress_unit);
}

void check_row(const RitzRow& row) {
  INFO(row.name);
  const Run run = solve(row.changes + Names{fmt::format("probes.edge=[{}, 0]", row.edge_at)});
  check_against(row.name + ": deflection", std::abs(w_at(run)) / gauge, row.deflection, 0.005);
  const auto check_stress = [&](const std::string& what, double value, double reference) {
    if (reference != 0) check_against("The same: " + what, value, reference, 0.015);
  };
  check_stress("membrane stress", probe(run).stress[membrane][0] / stress_unit, row.membrane);
  check_stress("bending stress", bending_stress(probe(run)), row.bending);
  check_stress("stress at the edge", bending_stress(probe(run, 1)), row.edge_bending);
  CHECK(first_case(run).imbalance < 1e-6);
  CHECK(!has_warning(run, "large-deflection"));
  CHECK(!has_warning(run, "coarse-mesh"));
  if (row.frequency == 0) return;
  const Run modal = solve(
      row.changes + Names{"analysis.type=modal", "analysis.modes=1", "analysis.prestress=true"});
  check_against("The same: frequency",
                2 * pi * mode_value(modal) * std::sqrt(gauge / rigidity(gauge)), row.frequency,
                0.005);
}

}  // namespace

TEST_CASE("discs in large deflection") {
  const std::vector<RitzRow> rows = {
      {"Clamped disc, Q = 10", unit_disc(clamped_held) + pressed_by(10), 1.0520, 1.0572, 2.5664,
       5.844, 16.677},
      {"Clamped disc, Q = 100", unit_disc(clamped_held) + pressed_by(100), 2.8557, 7.7517, 4.7536,
       31.22, 37.561},
      {"Clamped disc, Q = 30,000", unit_disc(clamped_held) + pressed_by(3e4), 20.187, 406.59,
       26.362, 1502.7, 253.16},
      {"Clamped disc, heated", unit_disc(clamped_held) + heated_by(1.8823), 1.3703, -0.7673, 4.373,
       3.720, 13.33},
      {"Hinged disc, Q = 10", unit_disc(hinged_held) + pressed_by(10), 1.3800, 1.7891, 2.0594, 0,
       17.440},
      {"Sliding disc, Q = 10", unit_disc(hinged_sliding) + pressed_by(10), 2.5051, 1.5349, 3.1522,
       0, 11.599}};
  for (RitzRow row : rows) {
    row.edge_at = 1;
    check_row(row);
  }
}

TEST_CASE("squares under pressure in large deflection") {
  const Names load = pressed_by(400);
  check_row(
      {"Clamped square", unit_square(clamped_held) + load, 1.8632, 11.097, 12.981, 67.3, 88.596});
  check_row({"Clamped, sliding square", unit_square(clamped_sliding) + load, 2.7763, 9.18, 17.93,
             83.9, 63.24});
  check_row({"Hinged square", unit_square(hinged_held) + load, 2.0958, 14.019, 10.448, 0, 91.392});
  check_row(
      {"Sliding square", unit_square(hinged_sliding) + load, 4.7318, 12.48, 15.29, 0, 50.631});
}

TEST_CASE("squares past buckling") {
  const Names sliding = unit_square(hinged_sliding);
  check_row(
      {"Pushed, imperfect square", sliding + end_thrust + wavy, 2.7837, -0.86, 8.20, 0, 23.973});
  check_row({"Pushed, flat square", sliding + end_thrust, 2.8285, -1.05, 8.83, 0, 23.405});
  const std::string shortened = R"(supports.2={"on": "right", "fix": {"u": -5.423e-6}})";
  check_row({"Shortened square", sliding + wavy + Names{shortened}, 1.7392});

  CHECK(has_warning(solve(sliding + end_thrust), "buckled"));
  const Run by_mode = solve(sliding + end_thrust +
                            Names{R"(analysis.imperfection={"mode": 1, "amplitude": 1e-4})"});
  CHECK(w_at(by_mode) == near(2.7837 * gauge, 0.005));
  CHECK(!has_warning(by_mode, "buckled"));
}

TEST_CASE("long strips in large deflection") {
  check_row({"Hinged strip", unit_strip(hinged_held) + pressed_by(100), 1.5856, 7.089, 7.561});
  check_row({"Heated strip", unit_strip(hinged_held) + heated_by(pi * pi / 4 / 1.3),
             std::sqrt(2.0 / 3), 0, 0, 0, 2 * pi * pi});
  check_row({"Clamped strip", unit_strip(clamped_held) + pressed_by(100), 1.2890, 4.475, 0, 30.72});
}

TEST_CASE("a strip that runs on over a support has the moment of a clamp") {
  const Names two_bays = {
      R"(geometry.outline.size=[1, 0.1])", "lines.0=" + line_between("line", {0.5, 0}, {0.5, 0.1}),
      R"(supports=[{"on": "outline", "type": "symmetry"}, {"on": "line", "fix": ["w"]}])"};
  const Names load = pressed_by(1e4) + Names{"probes.edge=[0.5, 0.05]"};
  const Run clamped = solve(unit_strip(clamped_held) + load);
  const Run continuous = solve(unit_strip(clamped_held) + two_bays + load);
  CHECK(bending_stress(probe(continuous, 1)) == near(bending_stress(probe(clamped, 1)), 0.01));
}

TEST_CASE("each combination is solved by itself, on a mesh of the accuracy asked for") {
  const Run run = solve(unit_square(hinged_held) +
                        Names{R"(load_cases={"half": [{"pressure": 2e-7}]})",
                              R"(combinations={"whole": {"half": 2}})", "mesh.accuracy=0.01"});
  CHECK(run.results.load_cases.at(1).deflection.value == near(2.0958 * gauge, 0.005));
  CHECK(deflection(run) > 0.7 * 2.0958 * gauge);
  CHECK(run.accuracy.has_value());
}

TEST_CASE("a shallow cap snaps through") {
  const Run run = solve(unit_disc(clamped_held) + pressed_by(28.38) +
                        Names{R"x(analysis.imperfection={"expr": "2.421e-3 * (1 - x^2 - y^2)"})x"});
  check_against("Cap, after its snap", w_at(run) / gauge, -4.449, 0.005);
  CHECK(has_warning(run, "snap-through"));
  const std::vector<LoadStep>& steps = first_case(run).steps;
  const auto before = std::ranges::adjacent_find(steps, [](const LoadStep& a, const LoadStep& b) {
    return b.deflection > a.deflection + gauge;
  });
  REQUIRE(before != steps.end());
  CHECK(28.38 * before->load_factor == near(16.0, 0.01));
}

TEST_CASE("a small load gives the linear answer") {
  const Names ribbed =
      steel_plate(400, 300, 2) +
      Names{"geometry.holes.0=" + circle(60, {200, 150}),
            "mesh.size=20",
            "mesh.hole_size=6",
            "lines.0=" + line_between("line", {0, 150}, {400, 150}),
            "stiffeners.0=" + flat_on(R"("line")", 12, 3, "bottom"),
            outline_is("clamped"),
            R"(loads=[{"pressure": 1e-6}, {"temperature": {"mean": 1e-4, "difference": 1e-4}}])",
            "sections.cut=[[200, 0], [200, 120]]"};
  const Run linear_run = solve(ribbed);
  const Run run = solve(ribbed + Names{deflects_far});
  const StaticResult& linear = first_case(linear_run);
  CHECK(deflection(run) == near(linear.deflection.value, 1e-4));
  CHECK(hole_peak(run) == near(hole_peak(linear_run), 1e-4));
  CHECK(rib_stress(run) == near(rib_stress(linear_run), 1e-4));
  CHECK(first_case(run).linear.deflection == near(linear.deflection.value, 1e-4));
  CHECK(first_case(run).sections[0].value.force[0] ==
        near(linear.sections[0].value.force[0], 1e-3));
}

TEST_CASE("a section's shear and moment carry what the tension leaves of the load") {
  constexpr double x = 0.31;
  constexpr double q = 100;  // the tension then carries nine tenths
  const double line_load = 0.1 * q * 1000 * std::pow(gauge, 4);
  for (const char* elements : {"mesh.elements=quad", "mesh.elements=triangle"}) {
    const Run run = solve(
        unit_strip(hinged_held) + pressed_by(q) +
        Names{elements, "probes.centre=[0.31, 0.05]", "sections.cut=[[0.31, 0], [0.31, 0.1]]"});
    const LineStress& cut = first_case(run).sections.at(0).value;
    const Triple& bent = probe(run).displacement[bending];
    const double tension = cut.force[0];
    CHECK(std::abs(cut.force[2]) == near(line_load * x - tension * std::abs(bent[2]), 0.001));
    CHECK(std::abs(cut.moment[0]) ==
          near(line_load * (0.25 - x * x) / 2 - tension * std::abs(bent[0]), 0.001));
  }
}

TEST_CASE("a cantilever does not lock at 100 thicknesses") {
  const Run run = solve(foil + pressed_by(800.0 / 12) +
                        Names{"material.nu=0", "geometry.outline=" + rectangle(1, 0.2),
                              R"(supports.0={"on": "left", "type": "clamped"})"});
  check_against("Cantilever with ν = 0", deflection(run) / gauge, 100, 0.005);
}

TEST_CASE("a column past Euler's load is refused, with the last load that it carried") {
  const double euler = pi * pi / 12 * stress_unit;
  const Names column =
      foil + Names{"material.nu=0", "geometry.outline=" + rectangle(1, 0.2), "mesh.size=0.05",
                   R"(supports.0={"on": ["left", "right"], "type": "simply-supported"})",
                   fmt::format(R"(loads.0={{"on": ["left", "right"], "normal_traction": {}}})",
                               -1.5 * euler)};
  check_contains(message_of<NumericalError>([&] { solve(column); }), "it carried 6");
}

TEST_CASE("a mesh that cannot follow the layer at a clamp is warned of") {
  const Names panel =
      foil + pressed_by(2e4) + Names{outline_is("clamped"), "mesh.divisions=[12, 12]"};
  CHECK(has_warning(solve(panel), "coarse-mesh"));
  CHECK(has_warning(solve(panel + Names{"thickness=0.01", "loads.0.pressure=0.5"}), "large-slope"));
  check_contains(message_of<InputError>([&] { solve(panel + Names{"solver=cg"}); }),
                 "direct solver");
}

TEST_CASE("the tangent is the derivative of the forces") {
  const Case study = make_case(
      {"thickness=0.02", "mesh.size=0.3", "geometry.holes.0=" + circle(0.3), "mesh.hole_size=0.1",
       "lines.0=" + line_between("line", {-0.5, 0}, {0.5, 0}), outline_is("simply-supported"),
       "stiffeners.0=" + flat_on(R"("line")", 0.1, 0.02, "top"),
       R"(loads.0={"temperature": {"mean": 0.1}})"});
  std::vector<Warning> warnings;
  const Mesh mesh = mesh_case(study, warnings);
  const Plate plate(mesh, study.model);
  const std::size_t n = 3 * mesh.nodes.size();
  const Stretching stretching(plate, loadings_of(plate)[0], random_numbers(n, 1));
  const Deflected state{0.7, {random_numbers(n, 2), random_numbers(n, 3)}};
  const Nodal change{random_numbers(n, 4), random_numbers(n, 5)};
  constexpr double step = 1e-5;
  const auto forces_at = [&](double distance) {
    Deflected moved = state;
    for (const Field field : both_fields) {
      for (std::size_t k = 0; k < n; ++k) moved.moved[field][k] += distance * change[field][k];
    }
    return stretching.forces(moved).nodal;
  };
  const Nodal behind = forces_at(-step);
  Nodal difference = forces_at(step);
  const Nodal tangent = stretching.change_of_forces(state, change);
  for (const Field field : both_fields) {
    for (std::size_t k = 0; k < n; ++k)
      difference[field][k] = (difference[field][k] - behind[field][k]) / (2 * step);
    CHECK(relative_difference(tangent[field], difference[field]) < 1e-8);
  }
}

}  // namespace perfora::testing
