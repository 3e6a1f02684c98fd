#include "shape/meshing/files/file_contents.hpp"

#include <gmsh.h>

#include <map>

#include "core/decode.hpp"
#include "core/error.hpp"
#include "core/machine.hpp"
#include "shape/meshing/files/msh_check.hpp"
#include "shape/meshing/gmsh_use.hpp"

namespace perfora {
namespace {

Names group_names(int dimension, const std::vector<int>& groups) {
  Names names;
  for (const int group : groups) {
    std::string name;
    gmsh::model::getPhysicalName(dimension, std::abs(group), name);
    if (!name.empty()) names.push_back(decode_text(name));
    if (group != 0) names.push_back(std::to_string(std::abs(group)));
  }
  return names;
}

FileContents contents_of_model(bool entities_are_groups) {
  FileContents contents;
  std::vector<Tag> tags;
  std::vector<double> xyz;
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
  for (std::size_t k = 0; k < tags.size(); ++k)
    contents.nodes[tags[k]] = {xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]};

  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities);
  for (const auto& [dimension, entity] : entities) {
    // A line between two partitions lists the groups of the surface that it cuts.
    int parent_dimension = -1;
    int parent = -1;
    gmsh::model::getParent(dimension, entity, parent_dimension, parent);
    if (parent_dimension > dimension) continue;
    std::vector<int> groups{entity};
    if (!entities_are_groups) gmsh::model::getPhysicalGroupsForEntity(dimension, entity, groups);
    std::vector<int> types;
    std::vector<std::vector<Tag>> element_tags;
    std::vector<std::vector<Tag>> node_tags;
    gmsh::model::mesh::getElements(types, element_tags, node_tags, dimension, entity);
    for (std::size_t k = 0; k < types.size(); ++k) {
      ElementBlock& block = contents.blocks.emplace_back(block_of_type(types[k]));
      block.groups = group_names(dimension, groups);
      block.tags = std::move(element_tags[k]);
      block.nodes = std::move(node_tags[k]);
    }
  }
  return contents;
}

FileContents run_script(const Path& path) {
  read_file(path);  // Gmsh opens a missing file without a word
  const GmshUse gmsh_use;
  gmsh::open(path);
  gmsh::model::mesh::generate(2);
  if (const auto error = gmsh_use.first_error()) throw InputError("Gmsh says: {}", *error);
  return contents_of_model(false);
}

FileContents open_msh(const CheckedMsh& msh) {
  // Gmsh would run a script found beside the file, so it gets a copy in a folder of its own.
  const ScratchFolder folder;
  write_file(folder / "mesh.msh", msh.bytes);
  // Version 2 gives each element its own group, which Gmsh would spread over the element's entity.
  const bool entities_are_groups = msh.version < 3;
  GmshUse gmsh_use;
  gmsh_use.set_option("Mesh.SwitchElementTags", entities_are_groups ? 1 : 0);
  gmsh_use.set_option("Mesh.PartitionConvertMsh2", 0);
  gmsh::open(folder / "mesh.msh");
  if (const auto error = gmsh_use.first_error())
    throw InputError("it is damaged; save it again from Gmsh, which says: {}", *error);
  FileContents contents = contents_of_model(entities_are_groups);
  contents.empty_groups = {msh.group_names.begin(), msh.group_names.end()};
  for (const ElementBlock& block : contents.blocks) {
    for (const std::string& name : block.groups) contents.empty_groups.erase(name);
  }
  return contents;
}

}  // namespace

ElementBlock block_of_type(int type) {
  static const std::map<int, std::array<int, 3>> known = {
      {15, {0, 1, 1}}, {1, {1, 2, 2}}, {8, {1, 2, 3}},  {2, {2, 3, 3}},
      {9, {2, 3, 6}},  {3, {2, 4, 4}}, {16, {2, 4, 8}}, {10, {2, 4, 9}}};
  const auto found = known.find(type);
  if (found == known.end()) {
    throw InputError(
        "it has elements of Gmsh's type {}. A plate takes triangles and quadrilaterals "
        "of first or second order: mesh it in 2D, at order 1 or 2.",
        type);
  }
  return {found->second[0], found->second[1], found->second[2]};
}

FileContents load_gmsh_file(const Path& path, const MeshFileSettings& settings) {
  if (lowercase(path.extension().string()) == ".geo") {
    if (settings.allow_scripts) return run_script(path);
    throw InputError(
        "a .geo file is a script, and can run any command. If you trust it, add "
        "--allow-scripts; or mesh it with Gmsh and name the .msh file.");
  }
  std::error_code unknown;  // the size of a file that read_file will refuse
  const std::uintmax_t size = file_size(path, unknown);
  require_memory(fmt::format("reading {}", path.string()), unknown ? 0 : 12 * size,
                 settings.memory_limit);
  return open_msh(check_msh(read_file(path), settings.most_nodes));
}

}  // namespace perfora
