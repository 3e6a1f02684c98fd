// Constant stress must come out exact on any mesh, under each kind of support.
#include <random>

#include "plate/analysis/static.hpp"
#include "plate/stress/state.hpp"
#include "plate/study/solving.hpp"
#include "shape/mesh/split.hpp"
#include "shape/meshing/structured.hpp"

namespace perfora::testing {
namespace {

// A 6 × 4 mesh with its inner nodes shaken and that share of its cells cut in two.
Mesh irregular_mesh(const Geometry& geometry, double triangle_share) {
  Mesh mesh = structured_mesh(geometry, 6, 4, false);
  std::mt19937 random(11);
  std::uniform_real_distribution<double> uniform;
  for (Index node = 7; node < 28; ++node) {
    if (node % 7 != 0 && node % 7 != 6) mesh.nodes[node] += 0.08 * direction(7 * uniform(random));
  }
  for (const Cell& quad : std::exchange(mesh.cells, {})) {
    if (uniform(random) < triangle_share) {
      cut_into_triangles(mesh.nodes, quad, mesh.cells);
    } else {
      mesh.cells.push_back(quad);
    }
  }
  attach_edges(mesh);
  return mesh;
}

// `expected` is in the axes of a 2 × 1 rectangle. In `loads`, Tn and Tt stand for unit tractions
// along those axes, and −Tn and −Tt are written tn and tt.
void check_patch(Field field, const Triple& expected, const std::string& supports,
                 const std::string& loads, const Names& more = {}) {
  for (const double degrees : {0, 33}) {
    const Point axis = direction(degrees * degree);
    std::string turned_loads = loads;
    for (const auto& [word, along] : {std::pair{"Tn", axis},
                                      {"Tt", left_of(axis)},
                                      {"tn\"", -axis},
                                      {"tt\"", -left_of(axis)}}) {
      for (std::size_t at = 0;
           (at = turned_loads.find(fmt::format("\"{}", word))) != std::string::npos;) {
        turned_loads.replace(at, 4, fmt::format("[{}, {}]", along.x, along.y));
      }
    }
    const Case study =
        make_case(Names{"geometry.outline=" + rectangle(2, 1, degrees), "thickness=0.1",
                        "supports=" + supports, "loads=" + turned_loads} +
                  more);
    for (const double triangle_share : {0.0, 0.5, 1.0}) {
      const Mesh mesh = irregular_mesh(study.geometry, triangle_share);
      const StaticResult result = run_static(Plate(mesh, study.model), {}).load_cases[0];
      double worst = 0;
      for (const PointValues& at : result.at_nodes) {
        for (int c = 0; c < 3; ++c)
          worst = std::max(worst, std::abs(to_axes(at.stress[field], axis)[c] - expected[c]));
      }
      CHECK_MESSAGE(worst < 1e-8, supports, loads, " at ", degrees, " degrees, triangles ",
                    triangle_share);
    }
  }
}

}  // namespace

TEST_CASE("membrane patch tests") {
  const std::string pulled = R"([{"on": "right", "normal_traction": 1}])";
  const std::string held_pull =
      R"([{"on": "right", "normal_traction": 1}, {"on": ["top", "bottom"], "normal_traction": 0.3}])";
  const std::string shear =
      R"({"on": "right", "traction": "Tt"}, {"on": "top", "traction": "Tn"}, {"on": "bottom", "traction": "tn"})";
  check_patch(membrane, {1, 0, 0}, "[]", R"([{"on": ["left", "right"], "normal_traction": 1}])");
  check_patch(membrane, {1, 0, 0}, R"([{"on": ["left", "bottom"], "type": "symmetry"}])", pulled);
  check_patch(membrane, {1, 0, 0}, R"([{"on": "left", "fix": ["un"]}])", pulled);
  check_patch(membrane, {1, 0, 0}, R"([{"on": "left", "spring": {"un": 50}}])", pulled);
  check_patch(membrane, {1, 0, 0},
              R"([{"on": "left", "fix": ["un"]}, {"on": "right", "fix": {"un": 0.002}}])", "[]");
  check_patch(membrane, {1, 0.3, 0}, R"([{"on": "left", "type": "clamped"}])", held_pull);
  check_patch(membrane, {0, 0, 1}, R"([{"on": "left", "type": "clamped"}])", "[" + shear + "]");
  check_patch(membrane, {0, 0, 1}, R"([{"on": "left", "fix": ["u", "v"]}])", "[" + shear + "]");
  check_patch(membrane, {0, 0, 1}, R"([{"on": "left", "fix": ["ut"]}])", "[" + shear + "]");
  check_patch(membrane, {0, 0, 0}, "[]", R"([{"temperature": {"mean": 1e-3}}])");
  check_patch(membrane, {-1, 0, 0}, R"([{"on": ["left", "right"], "type": "symmetry"}])",
              R"([{"temperature": {"mean": 1e-3}}])");
}

TEST_CASE("plate patch tests") {
  for (const Names& theory : {Names{"theory=mindlin"}, Names{"theory=kirchhoff"}}) {
    const std::string held_bend =
        R"([{"on": "right", "bending_moment": 1}, {"on": ["top", "bottom"], "bending_moment": 0.3}])";
    check_patch(bending, {1, 0, 0}, "[]", R"([{"on": ["left", "right"], "bending_moment": 1}])",
                theory);
    check_patch(bending, {1, 0, 0}, R"([{"on": ["left", "top"], "type": "symmetry"}])",
                R"([{"on": "right", "bending_moment": 1}])", theory);
    check_patch(bending, {1, 0.3, 0}, R"([{"on": "left", "type": "clamped"}])", held_bend, theory);
    check_patch(
        bending, {1, 0.3, 0}, R"([{"on": ["left", "right"], "type": "simply-supported"}])",
        R"([{"on": ["left", "right"], "bending_moment": 1}, {"on": ["top", "bottom"], "bending_moment": 0.3}])",
        theory);
    // A clamped plate stays flat, under the moment E α ΔT t² / 12 (1 − ν).
    check_patch(bending, {-1, -1, 0}, R"([{"on": "outline", "type": "clamped"}])",
                R"([{"temperature": {"difference": 0.84}}])", theory);
    check_patch(bending, {0, 0, 0}, "[]", R"([{"temperature": {"difference": 0.84}}])", theory);
  }
}

TEST_CASE("corner forces twist a Kirchhoff plate evenly") {
  const Case study = make_case(
      {"geometry.outline=" + rectangle(2, 1), "theory=kirchhoff",
       R"(loads.0={"at": [1, 0.5], "force": [0, 0, -2]})",
       R"(supports=[{"at": [-1, -0.5], "fix": ["w"]}, {"at": [1, -0.5], "fix": ["w"]}, {"at": [-1, 0.5], "type": "simply-supported"}])"});
  const Mesh mesh = irregular_mesh(study.geometry, 0.5);
  const Results results = run_static(Plate(mesh, study.model), {});
  for (const PointValues& at : results.load_cases[0].at_nodes)
    CHECK(at.stress[bending][2] == near(1, 1e-8));
}

}  // namespace perfora::testing
