// Mistakes that other programs are known to have made with a whole model.
#include "plate/study/solving.hpp"

namespace perfora::testing {

TEST_CASE("a mesh file's clockwise elements carry their load, and no support is skipped") {
  const ScratchFolder folder;
  // The node 9 is in no triangle, and the group "left" has no line.
  write_file(
      folder / "plate.msh",
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n3\n1 1 \"left\"\n0 2 \"centre\"\n"
      "1 3 \"base\"\n$EndPhysicalNames\n$Nodes\n5\n1 0 0 0\n2 2 0 0\n3 2 3 0\n4 0 3 0\n9 5 5 0\n"
      "$EndNodes\n$Elements\n5\n1 15 2 2 1 9\n2 1 2 3 1 1 2\n3 2 2 7 1 1 2 3\n4 2 2 7 1 1 4 3\n"
      "5 2 2 8 1 1 4 3\n$EndElements\n");
  const auto held_on = [&](std::string_view group) {
    return solve({"geometry=null", "mesh.file=" + (folder / "plate.msh").string(),
                  fmt::format(R"(supports.0={{"on": "{}", "type": "clamped"}})", group),
                  R"(loads.0={"pressure": 0.5})"});
  };
  CHECK(first_case(held_on("base")).reactions.force[2] == near(3, 1e-9));
  check_contains(message_of<InputError>([&] { held_on("left"); }), "has no elements");
  check_contains(message_of<InputError>([&] { held_on("centre"); }), "no surface element");
  check_contains(message_of<InputError>([&] { held_on("top"); }), "base");
}

TEST_CASE("the stress beside a clamped line inside a mesh is that of its own side") {
  // A strip of eight squares, clamped across its middle and pulled at its right end.
  std::string text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n18\n";
  for (int k = 0; k < 18; ++k) text += fmt::format("{} {} {} 0\n", k + 1, k / 2, k % 2);
  text += "$EndNodes\n$Elements\n10\n1 1 2 1 1 9 10\n2 1 2 2 2 17 18\n";
  for (int k = 1; k < 17; k += 2)
    text += fmt::format("{} 3 2 3 3 {} {} {} {}\n", k + 2, k, k + 2, k + 3, k + 1);
  const ScratchFolder folder;
  write_file(folder / "strip.msh", text + "$EndElements\n");
  const Run run = solve({"geometry=null", "mesh.file=" + (folder / "strip.msh").string(),
                         "material.nu=0", R"(supports.0={"on": "1", "type": "clamped"})",
                         R"(loads.0={"on": "2", "normal_traction": 1})", "probes.root=[4, 0.5]"});
  CHECK(first_case(run).von_mises.value == near(1, 1e-6));
  CHECK(probe(run).von_mises == near(1, 1e-6));
  CHECK(!has_warning(run, "singular-peak"));
}

TEST_CASE("a region may be tangent to the outline just beside a corner") {
  const Run run = solve({"thickness=0.02", "regions.0=" + circle(0.5, {-0.497, -0.25}),
                         "regions.0.name=r", outline_is("clamped"), R"(loads.0={"pressure": 1})"});
  const Run plain = solve({"thickness=0.02", outline_is("clamped"), R"(loads.0={"pressure": 1})"});
  CHECK(deflection(run) == near(deflection(plain), 0.005));
}

TEST_CASE("a hole close to a long edge does not inflate the estimate of the nodes") {
  Case study = make_case({"geometry.outline=" + rectangle(2000, 1000),
                          "geometry.holes.0=" + circle(20, {0, -489.9}), pull});
  study.mesh.max_nodes = 8000;
  CHECK(check_case(study).mesh.nodes.size() > 4000);
}

TEST_CASE("the twisting moment at a hole in a thin plate counts in Mindlin's theory too") {
  const Run run =
      solve({"geometry.outline=" + rectangle(200, 200), "geometry.holes.0=" + circle(1),
             "thickness=1e-3", R"(loads.0={"on": ["left", "right"], "bending_moment": 1e-6})",
             R"(loads.1={"on": ["top", "bottom"], "bending_moment": -1e-6})"});
  CHECK(hole_peak(run) == near(6 * 4 / 3.3 * std::sqrt(3), 0.02));
}

TEST_CASE("NAFEMS FV12 has three rigid modes and then 1.622 Hz, in metres as in millimetres") {
  for (const std::string units : {"SI", "N-mm"}) {
    const Run run = solve(
        {"units=" + units, R"(geometry.outline.size=["10 m", "10 m"])", "thickness=5 cm",
         R"(material={"E": "200 GPa", "nu": 0.3, "density": "8000 kg/m^3"})", "theory=kirchhoff",
         "mesh.divisions=[16, 16]", R"(analysis={"type": "modal", "modes": 4})"});
    for (int k = 0; k < 3; ++k) CHECK(run.results.modes.at(k).value == 0);
    CHECK(run.results.modes.at(3).value == near(1.622, 0.005));
    CHECK(*run.results.mass == near(units == "SI" ? 40000 : 40, 1e-12));
  }
}

TEST_CASE("a plate hinged on one edge is loose at any size") {
  for (const double size : {1e-3, 1.0, 1e3}) {
    for (const std::string solver : {"auto", "cg+block-ic"}) {
      const Names plate = {"geometry.outline=" + rectangle(size, size),
                           "solver=" + solver,
                           fmt::format("thickness={}", size / 100),
                           "mesh.divisions=[4, 4]",
                           R"(supports.0={"on": "left", "type": "simply-supported"})",
                           R"(loads.0={"pressure": 1})"};
      check_contains(message_of<NumericalError>([&] { solve(plate); }), "rotate about");
    }
  }
}

TEST_CASE("a plate with a hole, at 25 times its buckling load, has the factor 0.04") {
  const auto factor = [](double stress) {
    return solve({"thickness=0.01", "geometry.holes.0=" + circle(0.3), "mesh.size=0.1",
                  "mesh.hole_size=0.05", outline_is("simply-supported"),
                  fmt::format(R"(loads.0={{"on": ["left", "right"], "normal_traction": {}}})",
                              -stress),
                  R"(analysis={"type": "buckling", "modes": 1})"})
        .results.modes.at(0)
        .value;
  };
  CHECK(factor(25 * factor(1)) == near(0.04, 1e-6));
}

}  // namespace perfora::testing
