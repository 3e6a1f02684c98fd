#include "calculix.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "process.hpp"

namespace perfora {
namespace {

// A square of side `side` with a square grid of round holes, as a script for Gmsh. Its algorithms
// are the quickest that make quadrilaterals.
void write_geometry(const Path& path, const nlohmann::json& plate) {
  const nlohmann::json& hole = plate["geometry"]["holes"][0];
  const double side = plate["geometry"]["outline"]["size"][0];
  const double size = plate["mesh"]["size"];
  const double radius = hole["diameter"].get<double>() / 2;
  const double first = hole["center"][0];
  const double pitch = hole["pattern"]["pitch"][0];
  const int count = hole["pattern"]["count"][0];
  TextWriter geo(path);
  geo.print("Mesh.Algorithm = 5; Mesh.RecombinationAlgorithm = 2; Mesh.RecombineAll = 1;\n");
  for (int loop = 0; loop <= count * count; ++loop) {
    const int row = (loop - 1) / count;
    const double x = loop == 0 ? side / 2 : first + pitch * ((loop - 1) % count);
    const double y = loop == 0 ? side / 2 : first + pitch * row;
    const double reach = loop == 0 ? side / 2 : radius / std::sqrt(2.0);
    const int base = 5 * loop + 1;
    for (int k = 0; k < 4; ++k) {
      geo.print("Point({}) = {{{}, {}, 0, {}}};\n", base + k, x + (k % 3 == 0 ? -reach : reach),
                y + (k < 2 ? -reach : reach), size);
    }
    geo.print("Point({}) = {{{}, {}, 0, {}}};\n", base + 4, x, y, size);
    for (int k = 0; k < 4; ++k) {
      const int next = base + (k + 1) % 4;
      if (loop == 0) geo.print("Line({0}) = {{{0}, {1}}};\n", base + k, next);
      if (loop > 0) geo.print("Circle({0}) = {{{0}, {1}, {2}}};\n", base + k, base + 4, next);
    }
    geo.print("Curve Loop({}) = {{{}:{}}};\n", loop + 1, base, base + 3);
  }
  geo.print("Plane Surface(1) = {{1:{}}};\nPhysical Surface(\"PLATE\") = {{1}};\n",
            count * count + 1);
  geo.print("Physical Curve(\"EDGE\") = {{1:4}};\nMesh.SaveGroupsOfNodes = 1;\n");
  geo.close();
}

// Gmsh's mesh with its faces as shells and without its lines, and then the case.
void write_deck(const ScratchFolder& folder, const nlohmann::json& plate) {
  TextWriter deck(folder / "plate.inp");
  std::istringstream mesh(read_file(folder / "mesh.inp"));
  bool kept = true;
  for (std::string line; std::getline(mesh, line);) {
    if (line.starts_with('*')) {
      kept = line.find("T3D2") == std::string::npos && line != "*ELSET,ELSET=EDGE";
      if (const auto at = line.find("CPS"); at != std::string::npos) line.erase(at, 2);
    }
    if (kept) deck.print("{}\n", line);
  }
  // Steel under 0.1 kPa, in N and mm; the deflections will differ if the case does.
  deck.print(
      "*MATERIAL,NAME=STEEL\n*ELASTIC\n210000,0.3\n*SHELL SECTION,ELSET=PLATE,MATERIAL=STEEL\n{}\n"
      "*BOUNDARY\nEDGE,1,6\n*STEP\n*STATIC\n*DLOAD\nPLATE,P,1e-4\n*NODE PRINT,NSET=PLATE\nU\n"
      "*END STEP\n",
      plate["thickness"].get<double>());
  deck.close();
}

double largest_deflection(const Path& table) {
  std::istringstream lines(read_file(table));
  double largest = 0;
  for (std::string line; std::getline(lines, line);) {
    double node = 0, u = 0, v = 0, w = 0;
    if (std::istringstream(line) >> node >> u >> v >> w) largest = std::max(largest, std::abs(w));
  }
  return largest;
}

}  // namespace

ShellRun run_gmsh_and_calculix(const Path& plate) {
  const auto description = nlohmann::json::parse(read_file(plate));
  const ScratchFolder folder;
  const auto best_time = [&](const Names& command) {
    return std::min(run_process(command, folder.path(), 1).seconds,
                    run_process(command, folder.path(), omp_get_max_threads()).seconds);
  };
  write_geometry(folder / "plate.geo", description);
  const double meshing = best_time({"gmsh", "-2", "plate.geo", "-o", "mesh.inp"});
  write_deck(folder, description);
  const double solving = best_time({"ccx", "plate"});
  return {meshing, solving, largest_deflection(folder / "plate.dat")};
}

}  // namespace perfora
