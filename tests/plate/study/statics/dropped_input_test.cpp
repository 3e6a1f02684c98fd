// A load or a limit acts as it was given, or the run says why not.
#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

const Names few_cells = {"mesh.size=0.1", "mesh.hole_size=0.02", "thickness=0.05"};

std::string pin_pushes(double x, double y) {
  return fmt::format(R"(loads.0={{"on": "holes", "force": [{}, {}], "distribution": "bearing"}})",
                     x, y);
}

}  // namespace

TEST_CASE("a region's material keeps the plate's allowable stress, or its lack is warned of") {
  const Names plate =
      few_cells + Names{outline_is("simply-supported"), R"(loads.0={"pressure": 1})",
                        "material.allowable=50", "regions.0=" + circle(0.8), "regions.0.name=r"};
  for (const std::string material : {R"({"density": 2})", R"({"E": 1000, "nu": 0.3})"}) {
    const Run run = solve(plate + Names{"regions.0.material=" + material, "probes.middle=[0, 0]"});
    CHECK(*first_case(run).utilization == near(first_case(run).von_mises.value / 50, 1e-12));
    CHECK(probe(run).von_mises == near(6 * 0.0479 / (0.05 * 0.05), 0.02));
    CHECK(!has_warning(run, "allowable-missing"));
  }
  CHECK(has_warning(solve(plate + Names{R"(regions.0.material={"E": 300, "nu": 0.3})"}),
                    "allowable-missing"));
}

TEST_CASE("a plug takes the pressure on the part of it that a region covers") {
  const Names plate =
      few_cells +
      Names{
          outline_is("simply-supported"),
          R"(loads.0={"on": "wheel", "pressure": 1, "plugged": true})",
          R"(geometry.holes.0={"shape": "slot", "center": [0, -0.09], "length": 0.6, "width": 0.06,
                           "pattern": {"kind": "grid", "count": [1, 3], "pitch": [1, 0.13]}})"};
  for (const std::string& wheel :
       {rectangle(0.3, 0.15), rectangle(0.3, 0.15, 25), rectangle(0.9, 0.05)}) {
    const Resultant sum =
        first_case(solve(plate + Names{"regions.0=" + wheel, "regions.0.name=wheel"})).applied;
    CHECK(sum.force[2] == near(-0.045, 1e-6));
    CHECK(std::hypot(sum.moment[0], sum.moment[1]) < 1e-8);
  }
  const Names round = {"regions.0=" + circle(0.3), "regions.0.name=wheel", "mesh.size=0.02"};
  CHECK(first_case(solve(plate + round)).applied.force[2] == near(-pi * 0.15 * 0.15, 0.003));
  const Names half = {"regions.0=" + rectangle(0.3, 0.15), "regions.0.name=wheel",
                      R"(geometry.clip={"corner": [0, -1], "size": [1, 2]})",
                      R"(supports.1={"on": "cuts", "type": "symmetry"})"};
  CHECK(first_case(solve(plate + half)).applied.force[2] == near(-0.045 / 2, 1e-6));
}

TEST_CASE("a pin pushes with the force asked for, or is refused") {
  const Names lug = few_cells + Names{R"(supports.0={"on": "left", "type": "clamped"})"};
  const Names notched = lug + Names{"geometry.holes.0=" + circle(0.2, {0.2, 0.5})};
  const Resultant down = first_case(solve(notched + Names{pin_pushes(0, -1)})).applied;
  CHECK(down.force[1] == near(-1, 1e-9));
  CHECK(std::abs(down.force[0]) < 1e-6);
  for (const std::string& push : {pin_pushes(1, 0), pin_pushes(1, -1)})
    check_contains(message_of<InputError>([&] { solve(notched + Names{push}); }), "is missing");

  for (const double second : {0.1, -0.1}) {
    const Names merged = {"geometry.holes.0=" + circle(0.2),
                          "geometry.holes.1=" + circle(0.2, {second, 0}),
                          "geometry.merge_holes=true", pin_pushes(0, 1)};
    check_contains(message_of<InputError>([&] { solve(lug + merged); }), "round holes");
  }

  const Names half = {"geometry.holes.0=" + circle(0.2),
                      R"(geometry.clip={"corner": [-1, 0], "size": [2, 1]})",
                      R"(supports.1={"on": "cuts", "type": "symmetry"})"};
  CHECK(first_case(solve(lug + half + Names{pin_pushes(1, 0)})).applied.force[0] == near(1, 1e-9));
  check_contains(message_of<InputError>([&] { solve(lug + half + Names{pin_pushes(1, 1)}); }),
                 "is missing");
}

TEST_CASE("loads that play no part in the frequencies are warned of") {
  const Names plate =
      few_cells + Names{outline_is("clamped"), R"(analysis={"type": "modal", "modes": 1})"};
  const std::string warm = R"(loads.0={"temperature": {"mean": 1e-4}})";
  CHECK(has_warning(solve(plate + Names{warm}), "load-unused"));
  CHECK(!has_warning(solve(plate + Names{warm, "analysis.prestress=true"}), "load-unused"));
  CHECK(!has_warning(solve(plate), "load-unused"));
}

}  // namespace perfora::testing
