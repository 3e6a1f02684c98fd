#include "plate/system/loads/loading.hpp"

#include "plate/elements/parent.hpp"
#include "plate/system/loads/hole_loads.hpp"
#include "plate/system/terms/assembly.hpp"

namespace perfora {
namespace {

using Kind = Load::Kind;

Triple vector_at(const Load& load, Point p, int first = 0) {
  return {load.factor * load.value[first](p), load.factor * load.value[first + 1](p),
          load.factor * load.value[first + 2](p)};
}

void add_heat(Loading& loading, const Plate& plate, const Load& load,
              const std::vector<bool>& zones) {
  const Mesh& mesh = plate.mesh();
  for (const Field field : both_fields) {
    if (!acts_on(load, field)) continue;
    loading.free_strain[field].resize(mesh.cells.size());
    for (Index c = 0; c < count_of(mesh.cells); ++c) {
      const Section& section = plate.section_of(c);
      const double per_degree =
          load.factor * section.expansion / (field == bending ? section.thickness : 1);
      for (int k = 0; k < mesh.cells[c].size() && zones[mesh.cells[c].zone]; ++k) {
        loading.free_strain[field][c][k] +=
            per_degree * load.value[field](mesh.nodes[mesh.cells[c].node[k]]);
      }
    }
  }
}

void add_area_load(Loading& loading, const Plate& plate, const Load& load) {
  const std::vector<bool> zones = load.place.on.empty()
                                      ? std::vector(plate.mesh().parts.zones.size(), true)
                                      : plate.places().select(load.place, Wanted::areas).zones;
  if (load.kind == Kind::temperature) return add_heat(loading, plate, load, zones);
  const auto force_at = [&load](const Section& section, Point p) -> Triple {
    const auto [x, y, z] = vector_at(load, p);
    if (load.kind == Kind::pressure) return {0, 0, -x};
    const double per_area = section.density * section.thickness;
    return {per_area * x, per_area * y, per_area * z};
  };
  const bool uniform =
      std::ranges::none_of(load.value, [](const Magnitude& m) { return bool(m.formula); });
  loading.on_areas.push_back({zones, force_at, uniform});
  if (load.plugged) loading.on_edges.push_back(plug_load(plate, load, zones));
}

void add_edge_load(Loading& loading, const Plate& plate, const Load& load,
                   const std::vector<Index>& edges) {
  const Mesh& mesh = plate.mesh();
  double length = 0;
  for (const Index e : edges) {
    length += norm(mesh.chord(mesh.edges[e]));
    if (mesh.edges[e].is_outer() || load.kind == Kind::line_force || load.kind == Kind::force)
      continue;
    throw InputError(
        "{}: this load needs an edge with a face, and the line at {} is inside the metal. "
        "Use line_force.",
        load.place.key, to_string(mesh.nodes[mesh.edges[e].from]));
  }
  if (load.bearing) loading.on_edges.push_back(bearing_load(plate, load, edges));
  const auto at = [&load, &plate, length](const Edge& edge, Point p, Point outward) -> LineLoad {
    const auto [x, y, z] = vector_at(load, p);
    const double thickness = plate.section_of(edge.left.cell).thickness;
    switch (load.kind) {
      case Kind::traction:
        return {thickness * Point{x, y}, thickness * z};
      case Kind::normal_traction:
        return {thickness * x * outward};
      case Kind::bending_moment:
        return {.moment = x};
      case Kind::force:
        return {load.bearing ? Point{} : Point{x, y} / length, z / length};
      default:
        return {{x, y}, z};
    }
  };
  loading.on_edges.push_back({edges, at});
}

void add_point_loads(Loading& loading, const Plate& plate, const Load& load) {
  std::vector<Point> points;
  if (load.place.at) {
    points.push_back(*load.place.at);
  } else {
    for (const Index node : plate.places().select(load.place, Wanted::points).nodes)
      points.push_back(plate.mesh().nodes[node]);
  }
  const double share = 1.0 / count_of(points);
  for (const Point p : points) {
    const auto [fx, fy, fz] = vector_at(load, p);
    const auto [mx, my, mz] = vector_at(load, p, 3);
    loading.at_points.push_back(
        {plate.places().spot(load.place.key + ".at", p),
         {{{share * fx, share * fy, share * mz}, {share * fz, share * mx, share * my}}}});
  }
}

void add_nodal_area_load(const Plate& plate, Field field, const AreaLoad& load, Out sum) {
  const std::vector<Cell>& cells = plate.mesh().cells;
  const auto share_of = [&](Index c) -> ElementVector {
    if (!load.zones[cells[c].zone]) return {};
    return area_load(element_of(field), plate.element_cell(c), [&](Point p) {
      const auto [x, y, z] = load.at(plate.section_of(c), p);
      return field == membrane ? Triple{x, y, 0} : Triple{z, 0, 0};
    });
  };
  if (!load.uniform) {
    for (Index c = 0; c < count_of(cells); ++c) scatter(cells[c], share_of(c), sum);
    return;
  }
  for_each_corner(plate, Sharing::among_twins, share_of,
                  [&](Index c, int k, const ElementVector& share) {
                    for (int i = 0; i < 3; ++i) sum[3 * cells[c].node[k] + i] += share[3 * k + i];
                  });
}

}  // namespace

Loading loading_of(const Plate& plate, const LoadCase& load_case) {
  Loading loading{load_case.name};
  for (const Load& load : load_case.loads) {
    const bool at_named_points = load.kind == Kind::force && !load.bearing &&
                                 plate.mesh().point_groups.contains(load.place.on.front()) &&
                                 plate.places().select(load.place, Wanted::anything).edges.empty();
    if (load.kind == Kind::point || at_named_points) {
      add_point_loads(loading, plate, load);
    } else if (load.kind == Kind::pressure || load.kind == Kind::gravity ||
               load.kind == Kind::temperature) {
      add_area_load(loading, plate, load);
    } else {
      add_edge_load(loading, plate, load, plate.places().select(load.place, Wanted::edges).edges);
    }
  }
  return loading;
}

std::vector<double> nodal_loads(const Plate& plate, Field field, const Loading& loading) {
  const Mesh& mesh = plate.mesh();
  const Element& element = element_of(field);
  std::vector<double> sum(3 * mesh.nodes.size());
  for (const AreaLoad& load : loading.on_areas) add_nodal_area_load(plate, field, load, sum);
  for (const EdgeLoad& load : loading.on_edges) {
    for (const Index e : load.edges) {
      const Edge& edge = mesh.edges[e];
      const Side side = edge.left;
      const Point along = unit(mesh.chord(edge));
      const auto intensity = [&](Point p) {
        const LineLoad line = load.at(edge, p, -left_of(along));
        return field == membrane
                   ? Triple{line.in_plane.x, line.in_plane.y, 0}
                   : Triple{line.transverse, line.moment * along.x, line.moment * along.y};
      };
      scatter(mesh.cells[side.cell],
              side_load(element, plate.element_cell(side.cell), side.number, intensity), sum);
    }
  }
  for (const PointLoad& load : loading.at_points) {
    const ElementCell cell = plate.element_cell(load.spot.cell);
    scatter(mesh.cells[load.spot.cell],
            load_at(element, cell, natural_of(cell, load.spot.point), load.on_unknowns[field]),
            sum);
  }
  for (Index c = 0; c < count_of(loading.free_strain[field]); ++c) {
    scatter(mesh.cells[c],
            element.free_strain(plate.element_cell(c), loading.free_strain[field][c]).load, sum);
  }
  return sum;
}

}  // namespace perfora
