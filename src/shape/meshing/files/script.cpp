#include "shape/meshing/files/script.hpp"

#include <gmsh.h>

#include <algorithm>

#include "core/error.hpp"
#include "shape/meshing/gmsh_use.hpp"

namespace perfora {
namespace {

// To mesh again would undo a script's own RefineMesh or RecombineMesh.
bool every_surface_is_meshed() {
  gmsh::vectorpair surfaces;
  gmsh::model::getEntities(surfaces, 2);
  return std::ranges::all_of(surfaces, [](const std::pair<int, int>& surface) {
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, 2, surface.second);
    return !types.empty();
  });
}

}  // namespace

void save_mesh_of_script(const Path& script, const Path& msh) {
  read_file(script);  // Gmsh opens a missing file without a word
  GmshUse gmsh_use;
  gmsh::open(script);
  gmsh_use.set_option("General.Verbosity", 1);  // a script may have silenced the errors
  if (!gmsh_use.first_error() && !every_surface_is_meshed()) gmsh::model::mesh::generate(2);
  // This form keeps every digit, and keeps the groups under Mesh.SaveAll.
  gmsh_use.set_option("Mesh.MshFileVersion", 4.1);
  gmsh_use.set_option("Mesh.Binary", 1);
  gmsh_use.set_option("Mesh.PartitionSplitMeshFiles", 0);
  if (const auto error = gmsh_use.first_error()) throw InputError("Gmsh says: {}", *error);
  gmsh::write(msh);
}

}  // namespace perfora
