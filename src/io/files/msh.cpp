#include "io/files/msh.hpp"

#include <fmt/ranges.h>

#include <set>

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
    const Names regions = region_names(mesh.parts);
    all_names_.insert(shared_names.begin(), shared_names.end());
    all_names_.insert(regions.begin(), regions.end());
    for (const auto& group : mesh.point_groups) all_names_.insert(group.first);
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
    for (const Bridge& bridge : mesh.bridges)
      add(curve_of_label[bridge.label], std::array{bridge.from, bridge.to});
    n_curves_ = entities_.size();
    for (Names names : mesh.parts.zones) {
      if (std::ranges::count(regions, "plate") == 0) names.emplace_back("plate");
      entities_.push_back({2, groups_of(2, names)});
    }
    for (const Cell& cell : mesh.cells) add(n_curves_ + cell.zone, {cell.begin(), cell.end()});
    for (const auto& [name, nodes] : mesh.point_groups) {
      for (const Index node : std::set(nodes.begin(), nodes.end()))
        points_[node].push_back(groups_of(0, {name}).front());
    }
  }

  void write(TextWriter& file) const {
    file.print("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", groups_.size());
    for (const auto& [group, tag] : groups_)
      file.print("{} {} \"{}\"\n", group.first, tag, fmt::join(split(group.second, '"'), "'"));
    file.print("$EndPhysicalNames\n$Entities\n{} {} {} 0\n", points_.size(), n_curves_,
               entities_.size() - n_curves_);
    for (const auto& [node, groups] : points_) {
      file.print("{} {} {} 0 {} {}\n", node + 1, mesh_.nodes[node].x, mesh_.nodes[node].y,
                 groups.size(), fmt::join(groups, " "));
    }
    const auto [low, high] = box_around(mesh_.nodes);
    std::size_t n_blocks = points_.size();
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
               points_.size() + mesh_.edges.size() + mesh_.bridges.size() + mesh_.cells.size());
    std::size_t tag = 0;
    for (const auto& point : points_) file.print("0 {0} 15 1\n{1} {0}\n", point.first + 1, ++tag);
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
    tags.reserve(names.size());
    for (const std::string& name : names) {
      const auto [entry, is_new] = groups_.try_emplace({dimension, name});
      if (is_new) entry->second = next_tag();
      tags.push_back(entry->second);
    }
    std::ranges::sort(tags);
    tags.erase(std::unique(tags.begin(), tags.end()), tags.end());
    return tags;
  }

  // A group answers to its number too, so that must be no other group's name.
  int next_tag() {
    ++last_tag_;
    while (all_names_.contains(std::to_string(last_tag_))) ++last_tag_;
    return last_tag_;
  }

  void add(std::size_t entity, std::span<const Index> nodes) {
    for (const Index node : nodes)
      entities_[entity].nodes_by_size[count_of(nodes)].push_back(node + 1);
  }

  const Mesh& mesh_;
  std::map<std::pair<int, std::string>, int> groups_;  // tags, by dimension and name
  std::vector<Entity> entities_;                       // curves, then surfaces
  std::size_t n_curves_ = 0;
  std::map<Index, std::vector<int>> points_;  // the groups of each node that is in any
  std::set<std::string> all_names_;
  int last_tag_ = 0;
};

}  // namespace

void write_msh(const Path& path, const Mesh& mesh) {
  TextWriter file(path);
  MshWriter(mesh).write(file);
  file.close();
}

}  // namespace perfora
