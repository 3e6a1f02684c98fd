#include "problems.hpp"

#include <gmsh.h>
#include <omp.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <random>

#include "peers/process.hpp"
#include "solvers/matrix/formats/read_matrix.hpp"

namespace perfora {
namespace {

using Links = std::vector<std::pair<Index, Index>>;  // each pair once, the lower node first

// A spring along each link and a weak one to the ground; within a block, all unknowns are coupled.
BlockMatrix springs(Index n_nodes, const Links& links, int block) {
  std::vector<double> diagonal(n_nodes, 0.01);
  std::vector<MatrixEntry> entries;
  const auto add_block = [&](Index i, Index j, double value) {
    for (int r = 0; r < block; ++r) {
      for (int c = i == j ? r : 0; c < block; ++c) {
        entries.push_back({block * i + r, block * j + c, r == c ? value : value / 4});
      }
    }
  };
  for (const auto& [i, j] : links) {
    add_block(i, j, -1);
    ++diagonal[i];
    ++diagonal[j];
  }
  for (Index i = 0; i < n_nodes; ++i) add_block(i, i, diagonal[i]);
  return from_upper_entries(block * n_nodes, block, entries);
}

// Finite differences link a point along the axes; finite elements, to every corner of its cells.
enum class Scheme { differences, elements };

BlockMatrix grid(Index nx, Index ny, Index nz, Scheme scheme, int block) {
  Links links;
  for (Index i = 0; i < nx * ny * nz; ++i) {
    for (int step = 14; step < 27; ++step) {  // the later half of a 3 × 3 × 3 neighbourhood
      const std::array d = {step % 3 - 1, step / 3 % 3 - 1, step / 9 - 1};
      if (scheme == Scheme::differences && std::ranges::count(d, 0) < 2) continue;
      const Index x = i % nx + d[0];
      const Index y = i / nx % ny + d[1];
      const Index z = i / nx / ny + d[2];
      if (x < 0 || x >= nx || y < 0 || y >= ny || z >= nz) continue;
      links.emplace_back(i, x + nx * (y + ny * z));
    }
  }
  return springs(nx * ny * nz, links, block);
}

// Triangles or tetrahedra in a block with a hole through it, in Gmsh's own order.
BlockMatrix unstructured(int dimension, double size, int block) {
  namespace shapes = gmsh::model::occ;
  const int n_threads = omp_get_max_threads();  // Gmsh sets it to 1, for the solvers too
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("Mesh.MeshSizeMax", size);
  gmsh::option::setNumber("Mesh.Algorithm", 5);  // Delaunay
  const bool flat = dimension == 2;
  const int body =
      flat ? shapes::addRectangle(0, 0, 0, 1.5, 1) : shapes::addBox(0, 0, 0, 1.5, 1, 1);
  const int hole = flat ? shapes::addDisk(0.5, 0.4, 0, 0.2, 0.2)
                        : shapes::addCylinder(0.5, 0.4, 0, 0, 0, 1, 0.2);
  gmsh::vectorpair left;
  std::vector<gmsh::vectorpair> origins;
  shapes::cut({{dimension, body}}, {{dimension, hole}}, left, origins);
  shapes::synchronize();
  gmsh::model::mesh::generate(dimension);
  std::vector<std::size_t> cells;
  std::vector<std::size_t> corners;
  gmsh::model::mesh::getElementsByType(flat ? 2 : 4, cells, corners);
  gmsh::finalize();
  omp_set_num_threads(n_threads);

  Links links;
  const std::size_t n_corners = dimension + 1;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    for (std::size_t other = k - k % n_corners; other < k; ++other) {
      links.emplace_back(std::min(corners[k], corners[other]) - 1,
                         std::max(corners[k], corners[other]) - 1);
    }
  }
  std::ranges::sort(links);
  links.erase(std::unique(links.begin(), links.end()), links.end());
  return springs(static_cast<Index>(std::ranges::max(corners)), links, block);
}

// The bending stiffness of a plate with count × count holes, as the program exports it.
BlockMatrix exported_plate(int count) {
  const ScratchFolder folder;
  run_process({std::filesystem::absolute("build/perfora"), "run",
               std::filesystem::absolute("tests/benchmarks/small-plate.json"), "--export-matrices",
               "-o", "out", "--set", fmt::format("geometry.outline.size=[{0},{0}]", 100 * count),
               "--set", fmt::format("geometry.holes.0.pattern.count=[{0},{0}]", count)},
              folder.path(), omp_get_max_threads());
  return read_matrix(folder / "out/K_bending.mtx");
}

}  // namespace

const std::vector<Entry<BlockMatrix()>>& matrix_problems() {
  using enum Scheme;
  static const std::vector<Entry<BlockMatrix()>> problems = {
      {"2d-grid-50k", "5 points", {}, [] { return grid(224, 224, 1, differences, 1); }},
      {"2d-grid-490k", "5 points", {}, [] { return grid(700, 700, 1, differences, 1); }},
      {"2d-grid-1m", "5 points", {}, [] { return grid(1000, 1000, 1, differences, 1); }},
      {"2d-quads-50k", "9 points, blocks", {}, [] { return grid(130, 130, 1, elements, 3); }},
      {"2d-quads-480k", "9 points, blocks", {}, [] { return grid(400, 400, 1, elements, 3); }},
      {"2d-triangles-200k", "Gmsh", {}, [] { return unstructured(2, 0.003, 1); }},
      {"2d-triangles-600k", "Gmsh, blocks", {}, [] { return unstructured(2, 0.003, 3); }},
      {"2d-plate-120k", "100 holes", {}, [] { return exported_plate(10); }},
      {"2d-plate-950k", "784 holes", {}, [] { return exported_plate(28); }},
      {"3d-grid-50k", "7 points", {}, [] { return grid(37, 37, 37, differences, 1); }},
      {"3d-grid-125k", "7 points", {}, [] { return grid(50, 50, 50, differences, 1); }},
      {"3d-grid-300k", "7 points", {}, [] { return grid(67, 67, 67, differences, 1); }},
      {"3d-bricks-66k", "27 points, blocks", {}, [] { return grid(28, 28, 28, elements, 3); }},
      {"3d-tetrahedra-50k", "Gmsh", {}, [] { return unstructured(3, 0.028, 1); }},
      {"3d-tetrahedra-150k", "Gmsh, blocks", {}, [] { return unstructured(3, 0.028, 3); }},
  };
  return problems;
}

BlockMatrix shuffled(const BlockMatrix& a) {
  std::vector<Index> order(a.n_nodes());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, std::mt19937(1));
  return permuted(a, order);
}

}  // namespace perfora
