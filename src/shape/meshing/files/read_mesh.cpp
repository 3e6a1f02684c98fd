#include "shape/meshing/files/read_mesh.hpp"

#include <set>

#include "core/error.hpp"
#include "core/machine.hpp"
#include "core/partition.hpp"
#include "shape/mesh/boundary.hpp"
#include "shape/mesh/split.hpp"
#include "shape/meshing/files/parse_msh.hpp"
#include "shape/meshing/files/seams.hpp"

namespace perfora {
namespace {

constexpr double most_warp = 1e-6;  // in z, of the plate's size: the rounding of a turned model
constexpr double straight_corner = -1e-6;     // the sine of an angle of 180°, after rounding
constexpr double least_cell_area = 1e-9;      // of its diagonal's square
constexpr std::size_t memory_over_file = 12;  // at worst, for a file of short numbers

// Numbers the distinct sets of names that are asked for.
class NameSets {
 public:
  Index of(const std::set<std::string>& names) {
    const auto [entry, is_new] = numbers_.try_emplace(names, count_of(sets_));
    if (is_new) sets_.emplace_back(names.begin(), names.end());
    return entry->second;
  }
  Index joined(Index set, const Names& more) {
    std::set<std::string> names(more.begin(), more.end());
    if (set >= 0) names.insert(sets_[set].begin(), sets_[set].end());
    return of(names);
  }
  const std::vector<Names>& all() const { return sets_; }

 private:
  std::map<std::set<std::string>, Index> numbers_;
  std::vector<Names> sets_;
};

class MeshReader {
 public:
  explicit MeshReader(const FileContents& file) : file_(file) {}

  Mesh read() {
    mesh_.unusable_groups = file_.unusable_groups;
    take_nodes();
    for (const ElementBlock& block : file_.blocks) {
      if (block.dimension == 2) take_cells(block);
    }
    mesh_.parts.zones = zones_.all();
    const CellsAtNodes cells(count_of(mesh_.nodes), mesh_.cells);
    check_joints(cells);
    take_edges(cells);
    take_points();
    attach_edges(mesh_);
    describe_boundary(mesh_);
    return std::move(mesh_);
  }

  // What the file holds that the mesh does not. Loose points, such as the centres of arcs, are
  // usual.
  Names left_out() const {
    Names items = file_.unused_data;
    if (!loose_lines_.empty()) {
      items.push_back(fmt::format(
          "{} line elements that are no side of a surface element, such as the element {}",
          loose_lines_.size(), *loose_lines_.begin()));
    }
    return items;
  }

 private:
  void take_nodes() {
    for (const ElementBlock& block : file_.blocks) {
      if (block.dimension == 2)
        node_tags_.insert(node_tags_.end(), block.nodes.begin(), block.nodes.end());
    }
    if (node_tags_.empty()) {
      throw InputError(
          "it has no surface elements. Mesh it in 2D; and since Gmsh saves only physical "
          "groups once there is one, put the plate in a Physical Surface.");
    }
    std::ranges::sort(node_tags_);
    node_tags_.erase(std::unique(node_tags_.begin(), node_tags_.end()), node_tags_.end());
    Box heights;
    for (const Tag tag : node_tags_) {
      const auto [x, y, z] = file_.nodes.at(tag);
      if (!(std::abs(x) + std::abs(y) + std::abs(z) < 1e30))
        throw InputError("the node {} is not at a finite place.", tag);
      mesh_.nodes.push_back({x, y});
      heights.add(Point{z, 0});
    }
    if (heights.diagonal() > most_warp * box_around(mesh_.nodes).diagonal()) {
      throw InputError(
          "it is not flat in x and y: z runs from {:g} to {:g}. Put the plate in a plane "
          "of constant z.",
          heights.low.x, heights.high.x);
    }
  }

  // −1 for a node that no surface element has.
  Index node_of(Tag tag) const {
    const auto found = std::ranges::lower_bound(node_tags_, tag);
    return found != node_tags_.end() && *found == tag ? found - node_tags_.begin() : -1;
  }

  void take_cells(const ElementBlock& block) {
    const Index zone = zones_.joined(-1, block.groups);
    const int n = block.n_corners;
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      const auto node = [&](int k) { return node_of(block.nodes[e * block.n_nodes + k]); };
      Cell cell{.zone = zone};
      std::array<Index, 4> middle{};
      for (int k = 0; k < n; ++k) cell.node[k] = node(k);
      for (int k = 0; k < std::min(n, block.n_nodes - n); ++k) middle[k] = node(n + k);
      if (area_of(mesh_.nodes, cell) < 0) {
        std::reverse(cell.node.begin() + 1, cell.node.begin() + n);
        std::reverse(middle.begin(), middle.begin() + n);
      }
      std::array<Index, 4> corners = cell.node;
      std::ranges::sort(corners);
      const Index first = count_of(mesh_.cells);
      const auto [known, is_new] =
          cells_of_.try_emplace(corners, first, first + (block.n_nodes == n ? 1 : 4));
      if (!is_new) {  // listed again, for another group
        for (Index c = known->second.first; c < known->second.second; ++c) {
          mesh_.cells[c].zone = zones_.joined(mesh_.cells[c].zone, block.groups);
        }
      } else if (block.n_nodes == n) {
        mesh_.cells.push_back(without_repeat(cell));
      } else {
        Index center = -1;  // a triangle has none
        if (n == 4) center = block.n_nodes == 9 ? node(8) : add_center(cell, middle);
        split_cell(cell, middle, center, mesh_.cells);
      }
      cell_tags_.resize(mesh_.cells.size(), block.tags[e]);
      for (Index c = first; c < count_of(mesh_.cells); ++c) require_unfolded(c);
    }
  }

  // Some programs write a triangle as a quadrilateral with a node twice.
  static Cell without_repeat(Cell cell) {
    if (cell.size() == 3) return cell;
    for (int k = 0; k < 4; ++k) {
      if (cell.node[k] == cell.after(k))
        return {{cell.after(k), cell.after(k + 1), cell.after(k + 2), -1}, cell.zone};
    }
    return cell;
  }

  Index add_center(const Cell& cell, const std::array<Index, 4>& middle) {
    mesh_.nodes.push_back(2 * center_of(mesh_.nodes, Cell{middle}) - center_of(mesh_.nodes, cell));
    return count_of(mesh_.nodes) - 1;
  }

  void require_unfolded(Index c) const {
    const Cell& cell = mesh_.cells[c];
    const double span = distance(mesh_.nodes[cell.node[0]], mesh_.nodes[cell.node[2]]);
    if (quality_of(mesh_.nodes, cell) > straight_corner &&
        area_of(mesh_.nodes, cell) > least_cell_area * span * span)
      return;
    throw InputError("the element {} at {} is folded, concave or flat. Mend the mesh there.",
                     cell_tags_[c], to_string(center_of(mesh_.nodes, cell)));
  }

  // Cells must not lie on each other, nor hang together by a single node, which would be a hinge.
  void check_joints(const CellsAtNodes& cells) const {
    Partition joined(count_of(mesh_.cells));
    for (Index c = 0; c < count_of(mesh_.cells); ++c) {
      const Cell& cell = mesh_.cells[c];
      for (int k = 0; k < cell.size(); ++k) {
        if (const Index other = cells.side(cell.node[k], cell.after(k)).cell; other != c) {
          throw InputError("the elements {} and {} at {} lie on each other. Mend the mesh there.",
                           cell_tags_[other], cell_tags_[c], to_string(mesh_.nodes[cell.node[k]]));
        }
        if (const Index other = cells.side(cell.after(k), cell.node[k]).cell; other >= 0)
          joined.join(c, other);
      }
    }
    for (Index node = 0; node < count_of(node_tags_); ++node) {
      for (const Index c : cells.of(node)) {
        if (joined.set_of(c) == joined.set_of(cells.of(node)[0])) continue;
        throw InputError(
            "two parts of it meet only at the node {}, at {}, like a hinge. Make them "
            "share an edge.",
            node_tags_[node], to_string(mesh_.nodes[node]));
      }
    }
  }

  void take_edges(const CellsAtNodes& cells) {
    NameSets labels;
    std::map<std::pair<Index, Index>, Index> edge_at;
    const auto add = [&](Index from, Index to, const Names& groups) {
      const auto [entry, is_new] =
          edge_at.try_emplace(std::minmax(from, to), count_of(mesh_.edges));
      if (is_new) mesh_.edges.push_back({from, to, -1});
      Index& label = mesh_.edges[entry->second].label;
      label = labels.joined(label, groups);
    };
    for (const Cell& cell : mesh_.cells) {
      for (int k = 0; k < cell.size(); ++k) {
        if (cells.side(cell.after(k), cell.node[k]).cell < 0) add(cell.node[k], cell.after(k), {});
      }
    }
    for (const ElementBlock& block : file_.blocks) {
      if (block.dimension != 1) continue;
      for (std::size_t first = 0; first < block.nodes.size(); first += block.n_nodes) {
        std::vector<Index> chain{node_of(block.nodes[first]), node_of(block.nodes[first + 1])};
        if (block.n_nodes == 3) chain.insert(chain.begin() + 1, node_of(block.nodes[first + 2]));
        for (std::size_t k = 1; k < chain.size(); ++k) {
          const auto [a, b] = std::minmax(chain[k - 1], chain[k]);
          if (a < 0 || (cells.side(a, b).cell < 0 && cells.side(b, a).cell < 0)) {
            loose_lines_.insert(block.tags[first / block.n_nodes]);
            for (const std::string& group : block.groups) spoil(group);
          } else if (!block.groups.empty()) {
            add(chain[k - 1], chain[k], block.groups);
          }
        }
      }
    }
    for (const Names& names : labels.all()) mesh_.parts.labels.push_back({names});
  }

  void take_points() {
    std::set<std::string> loose;
    for (const ElementBlock& block : file_.blocks) {
      if (block.dimension != 0) continue;
      for (const Tag tag : block.nodes) {
        for (const std::string& group : block.groups) {
          if (node_of(tag) < 0)
            loose.insert(group);
          else
            mesh_.point_groups[group].push_back(node_of(tag));
        }
      }
    }
    // A group that lies wholly off the plate leaves its number to a curve that has the same.
    for (const std::string& group : loose) {
      const bool names_a_curve = std::ranges::count(labels_named(mesh_.parts, {group}), true) > 0;
      if (mesh_.point_groups.contains(group) || !names_a_curve) spoil(group);
    }
  }

  void spoil(const std::string& group) {
    mesh_.unusable_groups[group] =
        "has points or lines that belong to no surface element. Embed them in the surface; for a "
        "stiffener to bridge a hole, give the plate as \"geometry\"";
  }

  const FileContents& file_;
  Mesh mesh_;
  std::vector<Tag> node_tags_;  // ascending
  std::vector<Tag> cell_tags_;
  // The range of the cells that an element became, by its sorted corners.
  std::map<std::array<Index, 4>, std::pair<Index, Index>> cells_of_;
  NameSets zones_;
  std::set<Tag> loose_lines_;  // that are no side of a cell
};

std::string bytes_of_mesh(const Path& path, const MeshFileSettings& settings) {
  if (lowercase(path.extension().string()) == ".geo") {
    if (settings.run_script) return settings.run_script(path);
    throw InputError(
        "a .geo file is a script, and can run any command. If you trust it, add "
        "--allow-scripts; or mesh it with Gmsh and name the .msh file.");
  }
  std::error_code unknown;  // the size of a file that read_file will refuse
  const std::uintmax_t size = file_size(path, unknown);
  require_memory(fmt::format("reading {}", path.string()), unknown ? 0 : memory_over_file * size,
                 settings.memory_limit);
  return read_file(path);
}

}  // namespace

Mesh read_mesh(const Path& path, const MeshFileSettings& settings, std::vector<Warning>* warnings) {
  try {
    const FileContents file = parse_msh(bytes_of_mesh(path, settings), settings.most_nodes);
    MeshReader reader(file);
    Mesh mesh = reader.read();
    if (warnings == nullptr) return mesh;
    if (const std::optional<Warning> seam = find_seam(mesh)) warnings->push_back(*seam);
    if (file.only_partition > 0) {
      warnings->push_back(
          {"one-partition",
           fmt::format("every element of the mesh file lies in the partition {}, so it may be only "
                       "a piece of the plate. If so, save the whole mesh in one file.",
                       file.only_partition)});
    }
    if (const Names unused = reader.left_out(); !unused.empty()) {
      warnings->push_back(
          {"mesh-unused", fmt::format("the mesh file also holds {}. A plate is made of its surface "
                                      "elements alone, and the rest is left out.",
                                      list_of(unused))});
    }
    return mesh;
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(path.string())) throw;
    throw InputError("{}: {}", path.string(), error.what());
  }
}

}  // namespace perfora
