#include "meshing/file_contents.hpp"

#include <gmsh.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "core/decode.hpp"
#include "core/error.hpp"
#include "meshing/gmsh_use.hpp"

namespace perfora {
namespace {

struct MshText {
  std::string bytes;
  double version = 0;
};

MshText checked_text(const Path& path) {
  MshText msh{read_file(path)};
  const std::string head = decode_text(msh.bytes.substr(0, 200));
  std::string keyword;
  int binary = 0;
  std::istringstream(head) >> keyword >> msh.version >> binary;
  if (keyword != "$MeshFormat") {
    throw InputError(
        "it does not start with $MeshFormat, so it is no Gmsh mesh. Save it from Gmsh "
        "as .msh, version 2.2 or 4.1.");
  }
  if (binary == 0) msh.bytes = std::string(trim(decode_text(msh.bytes))) + '\n';
  if (!msh.bytes.starts_with("$MeshFormat") ||
      msh.bytes.find("$EndElements") == std::string::npos) {
    throw InputError("it has no $EndElements, so it is cut off or holds no mesh. Save it again.");
  }
  return msh;
}

// The types of element that a plate may have, by Gmsh's numbers.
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

Names group_names(int dimension, const std::vector<int>& groups) {
  Names names;
  for (const int group : groups) {
    std::string name;
    gmsh::model::getPhysicalName(dimension, std::abs(group), name);
    if (!name.empty()) names.push_back(name);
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

Names unused_names(std::string_view text, const FileContents& contents) {
  const std::size_t start = text.find("$PhysicalNames");
  if (start == std::string_view::npos) return {};
  const auto parts = split(text.substr(start, text.find("$EndPhysicalNames") - start), '"');
  Names unused;
  for (std::size_t k = 1; k < parts.size(); k += 2) {
    const auto has_it = [&](const ElementBlock& block) {
      return std::ranges::count(block.groups, parts[k]) > 0;
    };
    if (std::ranges::none_of(contents.blocks, has_it)) unused.emplace_back(parts[k]);
  }
  return unused;
}

FileContents run_script(const Path& path) {
  read_file(path);  // Gmsh opens a missing file without a word
  const GmshUse gmsh_use;
  gmsh::open(path);
  gmsh::model::mesh::generate(2);
  if (const auto error = gmsh_use.first_error()) throw InputError("Gmsh says: {}", *error);
  return contents_of_model(false);
}

}  // namespace

FileContents load_gmsh_file(const Path& path, bool allow_scripts) {
  if (lowercase(path.extension().string()) == ".geo") {
    if (allow_scripts) return run_script(path);
    throw InputError(
        "a .geo file is a script, and can run any command. If you trust it, add "
        "--allow-scripts; or mesh it with Gmsh and name the .msh file.");
  }
  // Gmsh would run a script found beside the file, so it gets a copy in a folder of its own.
  const MshText msh = checked_text(path);
  const ScratchFolder folder;
  write_file(folder / "mesh.msh", msh.bytes);

  // Version 2 gives each element its own group, which Gmsh would spread over the element's entity.
  const bool entities_are_groups = msh.version < 3;
  GmshUse gmsh_use;
  gmsh_use.set_option("Mesh.SwitchElementTags", entities_are_groups ? 1 : 0);
  gmsh::open(folder / "mesh.msh");
  if (const auto error = gmsh_use.first_error()) {
    throw InputError(
        "it is damaged, or its format ({:g}) cannot be read: save it from Gmsh as version "
        "2.2 or 4.1. Gmsh says: {}",
        msh.version, *error);
  }
  FileContents contents = contents_of_model(entities_are_groups);
  contents.empty_groups = unused_names(msh.bytes, contents);
  return contents;
}

}  // namespace perfora
