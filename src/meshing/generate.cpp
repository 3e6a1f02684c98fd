#include "meshing/generate.hpp"

#include "core/error.hpp"
#include "meshing/faces.hpp"
#include "meshing/tiles.hpp"

namespace perfora {
namespace {

// The s of a border's nodes: an even number of steps, each with an equal share of ∫ ds / size.
std::vector<double> divide(const Border& border, const SizeField& sizes) {
  const Curve& curve = border.curve;
  const auto density = [&](double s) { return norm(curve.velocity(s)) / sizes.on(border, s); };
  std::vector<double> stops{0};
  std::vector<double> counts{0};  // of elements up to each stop
  const auto integrate = [&](const auto& self, double s0, double d0, double s1, double d1) -> void {
    const double count = (s1 - s0) * (d0 + d1) / 2;
    if (s1 - s0 > 0.3 || count > 4.3 || (count > 0.53 && std::abs(d1 / d0 - 1) > 0.11)) {
      const double middle = (s0 + s1) / 2;
      const double d = density(middle);
      self(self, s0, d0, middle, d);
      self(self, middle, d, s1, d1);
    } else {
      stops.push_back(s1);
      counts.push_back(counts.back() + count);
    }
  };
  integrate(integrate, 0, density(0), 1, density(1));

  const int n_steps = 2 * std::max(1, static_cast<int>(std::ceil(counts.back() / 2 - 0.137)));
  std::vector<double> parameters{0};
  std::size_t k = 1;
  for (int step = 1; step < n_steps; ++step) {
    const double count = counts.back() * step / n_steps;
    while (counts[k] < count) ++k;
    parameters.push_back(
        std::lerp(stops[k - 1], stops[k], (count - counts[k - 1]) / (counts[k] - counts[k - 1])));
  }
  parameters.push_back(1);
  return parameters;
}

// Gives the mesh its edges and the nodes on every border, and returns each border's nodes.
std::vector<std::vector<Index>> divide_borders(const Domain& domain, const SizeField& sizes,
                                               Mesh& mesh) {
  std::vector<std::vector<double>> parameters(domain.borders.size());
#pragma omp parallel for schedule(dynamic, 64)
  for (Index b = 0; b < count_of(parameters); ++b) parameters[b] = divide(domain.borders[b], sizes);

  std::vector<Index> node_of_vertex(domain.vertices.size(), -1);
  std::vector<std::vector<Index>> along(parameters.size());
  for (Index b = 0; b < count_of(along); ++b) {
    const Border& border = domain.borders[b];
    const std::vector<double>& s = parameters[b];
    for (std::size_t k = 0; k < s.size(); ++k) {
      Index unshared = -1;
      Index& node = k == 0              ? node_of_vertex[border.from]
                    : k + 1 == s.size() ? node_of_vertex[border.to]
                                        : unshared;
      if (node < 0) {
        node = count_of(mesh.nodes);
        mesh.nodes.push_back(border.curve.at(s[k]));
      }
      if (k > 0 && border.label >= 0) {
        mesh.edges.push_back({along[b].back(),
                              node,
                              border.label,
                              {border.curve.tangent(s[k - 1]), border.curve.tangent(s[k])}});
      }
      along[b].push_back(node);
    }
  }
  return along;
}

// Meshes faces one after another; a face that is a shifted copy of an earlier one takes its cells.
class FaceMesher {
 public:
  FaceMesher(Mesh& mesh, const SizeField& sizes, bool triangles)
      : mesh_(mesh), sizes_(sizes), triangles_(triangles) {}

  void add(const Face& face) {
    std::vector<Index> global;  // the mesh's number for each node of the patch
    const Patch empty = patch_of(face, global);
    const Meshed& meshed = find_or_mesh(empty, face.zone);
    const Point shift = empty.nodes[0] - meshed.patch.nodes[0];
    for (std::size_t k = empty.nodes.size(); k < meshed.patch.nodes.size(); ++k) {
      global.push_back(count_of(mesh_.nodes));
      mesh_.nodes.push_back(meshed.patch.nodes[k] + shift);
    }
    Index original = meshed.first_cell;
    for (Cell cell : meshed.patch.cells) {
      for (int k = 0; k < cell.size(); ++k) cell.node[k] = global[cell.node[k]];
      cell.zone = face.zone;
      mesh_.cells.push_back(cell);
      mesh_.original.push_back(original++);
    }
  }

 private:
  struct Meshed {
    Patch patch;
    std::vector<Loop> loops;  // as they were before the lining
    Index zone = 0;
    Index first_cell = 0;
  };

  Patch patch_of(const Face& face, std::vector<Index>& global) {
    local_.resize(mesh_.nodes.size(), -1);
    Patch patch{.loops = face.loops, .inner_nodes = face.inner_nodes};
    const auto renumber = [&](Index& node) {
      if (local_[node] < 0) {
        local_[node] = count_of(global);
        global.push_back(node);
        patch.nodes.push_back(mesh_.nodes[node]);
      }
      node = local_[node];
    };
    for (Loop& loop : patch.loops) std::ranges::for_each(loop, renumber);
    std::ranges::for_each(patch.inner_nodes, renumber);
    for (const Index node : global) local_[node] = -1;
    return patch;
  }

  const Meshed& find_or_mesh(const Patch& empty, Index zone) {
    const double tolerance = 1e-10 * box_around(empty.nodes).diagonal();
    const auto is_like = [&](const Meshed& earlier) {
      const Point shift = empty.nodes[0] - earlier.patch.nodes[0];
      for (std::size_t k = 0; k < empty.nodes.size(); ++k) {
        if (distance(earlier.patch.nodes[k] + shift, empty.nodes[k]) > tolerance) return false;
      }
      return earlier.zone == zone && earlier.loops == empty.loops;
    };
    for (auto [found, end] = meshed_.equal_range(empty.nodes.size()); found != end; ++found) {
      if (is_like(found->second)) return found->second;
    }
    std::optional<Patch> patch = mesh_patch(
        empty, [&](Point p) { return sizes_.at(p); }, triangles_);
    if (!patch) {
      const Box box = box_around(empty.nodes);
      throw InputError(
          "the metal between {} and {} could not be meshed. Look for edges that nearly "
          "touch there, or try another mesh.size.",
          to_string(box.low), to_string(box.high));
    }
    return meshed_
        .emplace(empty.nodes.size(),
                 Meshed{std::move(*patch), empty.loops, zone, count_of(mesh_.cells)})
        ->second;
  }

  Mesh& mesh_;
  const SizeField& sizes_;
  bool triangles_;
  std::vector<Index> local_;
  std::multimap<std::size_t, Meshed> meshed_;  // by the number of nodes given
};

// Each face has been checked against its own loops; this checks the loops against the geometry.
void check_against(const Domain& domain, const Mesh& mesh) {
  double area = area_of(mesh);
  double doubt = 1e-6 * domain.area;
  bool attached = true;
  for (const Edge& edge : mesh.edges) {
    attached = attached && edge.left.cell >= 0 && edge.is_outer();
    area += sliver_area(mesh, edge);
    doubt += 0.1 * std::abs(sliver_area(mesh, edge));
  }
  if (!attached || std::abs(area - domain.area) > doubt) {
    throw NumericalError(
        "the mesh does not match the geometry: its area is {:.8g}, and should be "
        "{:.8g}. Look for edges that nearly touch.",
        area, domain.area);
  }
}

}  // namespace

Mesh generate_mesh(Domain domain, const SizeField& sizes, bool triangles,
                   const std::vector<Lattice>& lattices) {
  if (const auto seams = tile_seams(domain, lattices); !seams.empty())
    cut_borders(domain, seams, {});
  Mesh mesh;
  const std::vector<std::vector<Index>> along = divide_borders(domain, sizes, mesh);
  std::vector<Index> inner_nodes;
  for (const Point p : domain.inner_points) {
    inner_nodes.push_back(count_of(mesh.nodes));
    mesh.nodes.push_back(p);
  }
  FaceMesher mesher(mesh, sizes, triangles);
  for (const Face& face : find_faces(domain, along, mesh.nodes, inner_nodes)) mesher.add(face);
  attach_edges(mesh);
  check_against(domain, mesh);
  mesh.parts = std::move(domain.parts);
  return mesh;
}

}  // namespace perfora
