#include "papers/plates.hpp"

#include <algorithm>

#include "plate/analysis/static_system.hpp"
#include "plate/study/mesh_case.hpp"
#include "shape/mesh/boundary.hpp"
#include "shape/meshing/structured.hpp"

namespace perfora {
namespace {

// Clamped on the edges named `edge`, with the rotation in the plane held too.
Model clamped_model(const std::string& edge, double thickness, std::vector<Load> loads) {
  Support clamp{.place = {.on = {edge}}, .clamped = true};
  for (const Component c : {u, v, rz, w, rx, ry}) clamp.fix[c] = 0;
  return {.material = {210000, 0.3, 7.85e-9},
          .thickness = thickness,
          .supports = {clamp},
          .load_cases = {{"", std::move(loads)}}};
}

Load point_force(Point at, double x, double y, double z) {
  return {PointForce{.force = {{{x}, {y}, {z}}}}, {.at = at}};
}

Load pressure() { return {Pressure{{1e-3}}}; }

// Finds the edges of a mesh that has only nodes and cells, and names each by its middle.
void add_edges(Mesh& mesh, const Names& names, const std::function<Index(Point)>& label_at) {
  for (const std::string& name : names) mesh.parts.labels.push_back({{name}});
  mesh.parts.zones = {{}};
  const CellsAtNodes cells(count_of(mesh.nodes), mesh.cells);
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; k < cell.size(); ++k) {
      const Index from = cell.node[k];
      const Index to = cell.after(k);
      if (cells.side(to, from).cell >= 0) continue;
      mesh.edges.push_back({from, to, label_at(between(mesh.nodes[from], mesh.nodes[to], 0.5))});
    }
  }
  attach_edges(mesh);
  describe_boundary(mesh);
}

// From 0 to each end in turn, in so many equal steps.
std::vector<double> grid_lines(std::initializer_list<std::pair<double, int>> spans) {
  std::vector<double> lines = {0};
  for (const auto& [end, n_steps] : spans) {
    const double start = lines.back();
    for (int k = 1; k <= n_steps; ++k) lines.push_back(start + (end - start) * k / n_steps);
  }
  return lines;
}

TestSystem without_held_nodes(const TestSystem& whole, const Restraint& restraint) {
  std::vector<Index> new_row(whole.load.size());
  for (const HeldNode& node : restraint.nodes()) {
    if (std::ranges::count(node.held, true) == 3) std::fill_n(&new_row[3 * node.slot.node], 3, -1);
  }
  std::vector<double> load;
  for (std::size_t row = 0; row < new_row.size(); ++row) {
    if (new_row[row] < 0) continue;
    new_row[row] = count_of(load);
    load.push_back(whole.load[row]);
  }
  std::vector<MatrixEntry> entries;
  for_each_upper_entry(whole.k, [&](Index i, Index j, double value) {
    if (new_row[i] >= 0 && new_row[j] >= 0) entries.push_back({new_row[i], new_row[j], value});
  });
  return {whole.name, from_upper_entries(count_of(load), 3, entries), load};
}

}  // namespace

TestSystem TestPlate::system(Field field) const {
  const Plate plate(mesh, model);
  const StaticSystem problem(plate, only(field), loadings_of(plate));
  const TestSystem whole{name, problem.system.stiffness(), problem.rhs};
  return drops_held_nodes ? without_held_nodes(whole, problem.system.restraint()) : whole;
}

// A grid with y running fastest. Its middle 2 × 5 cells are taken out, and their rim made round.
TestPlate yoshida_model_1() {
  const std::vector<double> xs = grid_lines({{345, 3}, {555, 2}, {900, 4}});
  const std::vector<double> ys = grid_lines({{195, 2}, {405, 5}, {600, 2}});
  const Point center{450, 300};
  constexpr double radius = 105;
  Mesh mesh;
  std::array<std::array<Index, 10>, 10> node{};
  for (int i = 0; i < 10; ++i) {
    for (int j = 0; j < 10; ++j) {
      const Point at{xs[i], ys[j]};
      if (i == 4 && j > 2 && j < 7) continue;
      const bool on_rim = i >= 3 && i <= 5 && j >= 2 && j <= 7;
      node[i][j] = count_of(mesh.nodes);
      mesh.nodes.push_back(on_rim ? center + radius * unit(at - center) : at);
    }
  }
  for (int i = 0; i < 9; ++i) {
    for (int j = 0; j < 9; ++j) {
      if (i >= 3 && i < 5 && j >= 2 && j < 7) continue;
      mesh.cells.push_back({{node[i][j], node[i + 1][j], node[i + 1][j + 1], node[i][j + 1]}});
    }
  }
  add_edges(mesh, {"clamped", "holes", "free"}, [&](Point at) {
    return at.x == 0 ? 0 : distance(at, center) < radius ? 1 : 2;
  });
  return {"model 1", mesh, clamped_model("clamped", 1, {point_force({900, 600}, 0, 1, -1)}), true};
}

// A quarter of a plate: 15 rays from the hole to the outline, each cut into 60 growing steps.
TestPlate yoshida_model_2() {
  constexpr Index n_rays = 15;
  constexpr Index n_steps = 60;
  constexpr double radius = 100;
  constexpr double growth = 1.03;
  const Point corner{1250, 500};
  Mesh mesh;
  for (Index i = 0; i <= n_steps; ++i) {
    const double fraction = (std::pow(growth, i) - 1) / (std::pow(growth, n_steps) - 1);
    for (Index j = 0; j < n_rays; ++j) {
      const Point inner = j == 14 ? Point{0, radius} : radius * direction(j * pi / 28);
      const Point outer =
          j <= 6 ? Point{corner.x, corner.y * j / 6} : Point{corner.x * (14 - j) / 8, corner.y};
      const Index last = count_of(mesh.nodes);
      mesh.nodes.push_back(i == n_steps ? outer : between(inner, outer, fraction));
      if (i == 0 || j == 0) continue;
      mesh.cells.push_back({{last - n_rays - 1, last - 1, last, last - n_rays}});
    }
  }
  add_edges(mesh, {"mirrors", "bore", "clamped"}, [&](Point at) {
    return at.x == 0 || at.y == 0 ? 0 : norm(at) < radius ? 1 : 2;
  });
  Model model = clamped_model("clamped", 0.5, {point_force({radius, 0}, 1, 0, -1)});
  model.supports.push_back({.place = {.on = {"mirrors"}}, .symmetry = true});
  return {"model 2", mesh, model};
}

TestPlate perforated_plate(double size) {
  Case study;
  study.geometry.outline = make_rectangle({200, 200}, {400, 400});
  for (int k = 0; k < 16; ++k) {
    const int row = k / 4;
    study.geometry.holes.push_back({fmt::format("holes.{}", k + 1), "holes",
                                    make_circle({50.0 + 100 * (k % 4), 50.0 + 100 * row}, 50)});
  }
  study.mesh.size = study.mesh.hole_size = size;
  study.model = clamped_model("outline", 1, {pressure(), {Gravity{{{{0}, {9810}}}}}});
  std::vector<Warning> coarseness;  // no concern here, as no stress is reported
  return {"the perforated plate", mesh_case(study, coarseness), study.model};
}

TestPlate square_plate(Index n_cells) {
  const Geometry square{make_rectangle({0, 0}, {10.0 * n_cells, 10.0 * n_cells})};
  Model model = clamped_model("outline", 1, {pressure()});
  model.mindlin = false;
  return {"plate", structured_mesh(square, n_cells, n_cells, false), model, true};
}

}  // namespace perfora
