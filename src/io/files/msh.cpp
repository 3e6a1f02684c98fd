#include "io/files/msh.hpp"

#include <fmt/ranges.h>

namespace perfora {
namespace {

// The elements with the same names: one of Gmsh's entities.
struct Entity {
  int dimension = 0;
  std::vector<int> groups;
  std::map<int, std::vector<Index>> nodes_by_size;  // by the number of nodes that an element has
};

class MshWriter {
 public:
  explicit MshWriter(const Mesh& mesh) : mesh_(mesh) {
    // Gmsh is slow with very many groups, so only a small pattern's holes each get their own.
    const bool names_copies = mesh.parts.openings.size() <= 100;
    const Names shared_names = boundary_names(mesh.parts);
    std::map<std::vector<int>, std::size_t> curve_with;
    std::vector<std::size_t> curve_of_label;
    for (const EdgeLabel& label : mesh.parts.labels) {
      Names names = label.names;
      std::erase_if(names, [&](const std::string& name) {
        return !names_copies && std::ranges::count(shared_names, name) == 0;
      });
      const auto [entry, is_new] = curve_with.try_emplace(groups_of(1, names), entities_.size());
      if (is_new) entities_.push_back({1, entry->first});
      curve_of_label.push_back(entry->second);
    }
    for (const Edge& edge : mesh.edges)
      add(curve_of_label[edge.label], std::array{edge.from, edge.to});
    n_curves_ = entities_.size();
    for (Names names : mesh.parts.zones) {
      names.emplace_back("plate");
      entities_.push_back({2, groups_of(2, names)});
    }
    for (const Cell& cell : mesh.cells) add(n_curves_ + cell.zone, {cell.begin(), cell.end()});
  }

  void write(TextWriter& file) const {
    file.print("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", groups_.size());
    for (const auto& [group, tag] : groups_)
      file.print("{} {} \"{}\"\n", group.first, tag, fmt::join(split(group.second, '"'), "'"));
    file.print("$EndPhysicalNames\n$Entities\n0 {} {} 0\n", n_curves_,
               entities_.size() - n_curves_);
    const auto [low, high] = box_around(mesh_.nodes);
    std::size_t n_blocks = 0;
    for (std::size_t k = 0; k < entities_.size(); ++k) {
      file.print("{} {} {} 0 {} {} 0 {} {} 0\n", k + 1, low.x, low.y, high.x, high.y,
                 entities_[k].groups.size(), fmt::join(entities_[k].groups, " "));
      n_blocks += entities_[k].nodes_by_size.size();
    }
    file.print("$EndEntities\n$Nodes\n1 {0} 1 {0}\n2 {1} 0 {0}\n", mesh_.nodes.size(),
               n_curves_ + 1);
    for (std::size_t node = 1; node <= mesh_.nodes.size(); ++node) file.print("{}\n", node);
    for (const Point p : mesh_.nodes) file.print("{} {} 0\n", p.x, p.y);

    file.print("$EndNodes\n$Elements\n{0} {1} 1 {1}\n", n_blocks,
               mesh_.edges.size() + mesh_.cells.size());
    std::size_t tag = 0;
    for (std::size_t k = 0; k < entities_.size(); ++k) {
      for (const auto& [size, nodes] : entities_[k].nodes_by_size) {
        file.print("{} {} {} {}\n", entities_[k].dimension, k + 1, size - 1, nodes.size() / size);
        for (auto first = nodes.begin(); first != nodes.end(); first += size)
          file.print("{} {}\n", ++tag, fmt::join(first, first + size, " "));
      }
    }
    file.print("$EndElements\n");
  }

 private:
  std::vector<int> groups_of(int dimension, const Names& names) {
    std::vector<int> tags;
    for (const std::string& name : names)
      tags.push_back(groups_.try_emplace({dimension, name}, count_of(groups_) + 1).first->second);
    std::ranges::sort(tags);
    tags.erase(std::unique(tags.begin(), tags.end()), tags.end());
    return tags;
  }

  void add(std::size_t entity, std::span<const Index> nodes) {
    for (const Index node : nodes)
      entities_[entity].nodes_by_size[count_of(nodes)].push_back(node + 1);
  }

  const Mesh& mesh_;
  std::map<std::pair<int, std::string>, int> groups_;  // tags, by dimension and name
  std::vector<Entity> entities_;                       // curves, then surfaces
  std::size_t n_curves_ = 0;
};

}  // namespace

void write_msh(const Path& path, const Mesh& mesh) {
  TextWriter file(path);
  MshWriter(mesh).write(file);
  file.close();
}

}  // namespace perfora
