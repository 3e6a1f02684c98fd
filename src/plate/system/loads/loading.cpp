#include "plate/system/loads/loading.hpp"

#include "plate/elements/parent.hpp"
#include "plate/system/junctions/tile_loads.hpp"
#include "plate/system/loads/hole_loads.hpp"
#include "plate/system/loads/through.hpp"
#include "plate/system/spread.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

Triple scaled(double factor, const Triple& vector) {
  return {factor * vector[0], factor * vector[1], factor * vector[2]};
}

LineLoad line_force_of(const Triple& force) { return {{force[0], force[1]}, force[2]}; }

// Adds one load to a loading. What it adds refers to the load and the plate, never to this.
class LoadAdder {
 public:
  LoadAdder(const Plate& plate, const Load& load, Loading& loading)
      : plate_(plate), mesh_(plate.mesh()), load_(load), factor_(load.factor), loading_(loading) {}

  void operator()(const Pressure& pressure) const {
    const auto at = [&pressure, factor = factor_](const Section&, Point p) {
      return Triple{0, 0, -factor * pressure.stress(p)};
    };
    loading_.on_areas.push_back({zones(), at, !has_formula(load_)});
    if (pressure.plugged) loading_.on_edges.push_back(plug_load(plate_, load_, zones()));
  }

  void operator()(const Gravity& gravity) const {
    const auto acceleration = [&gravity, factor = factor_](Point p) {
      return scaled(factor, values_at(gravity.acceleration, p));
    };
    const auto weight = [acceleration](const Section& section, Point p) {
      return scaled(section.density * section.thickness, acceleration(p));
    };
    loading_.on_areas.push_back({zones(), weight, !has_formula(load_)});
    loading_.accelerations.push_back({zones(), acceleration});
  }

  void operator()(const Temperature& temperature) const {
    if (acts_on(load_, membrane)) add_heat(membrane, temperature.mean);
    if (acts_on(load_, bending)) add_heat(bending, temperature.difference);
    heat_beams(temperature);
  }

  void operator()(const Traction& traction) const {
    const auto at = [&traction, &plate = plate_, factor = factor_](const Edge& edge, Point p,
                                                                   Point) {
      const double thickness = plate.section_of(edge.left.cell).thickness;
      return line_force_of(scaled(factor * thickness, values_at(traction.stress, p)));
    };
    loading_.on_edges.push_back({faces(), at, !has_formula(load_)});
  }

  void operator()(const NormalTraction& traction) const {
    const auto at = [&traction, &plate = plate_, factor = factor_](const Edge& edge, Point p,
                                                                   Point outward) {
      const double thickness = plate.section_of(edge.left.cell).thickness;
      return LineLoad{factor * thickness * traction.stress(p) * outward};
    };
    loading_.on_edges.push_back({faces(), at, !has_formula(load_)});
  }

  void operator()(const LineForce& force) const {
    add_line_force(edges(), force.per_length, factor_);
  }

  void operator()(const EdgeMoment& moment) const {
    const auto at = [&moment, factor = factor_](const Edge&, Point p, Point) {
      return LineLoad{.moment = factor * moment.per_length(p)};
    };
    loading_.on_edges.push_back({faces(), at, !has_formula(load_)});
  }

  void operator()(const TotalForce& total) const {
    const Selection place = plate_.places().select(load_.place, wanted_by(load_));
    if (total.through) {
      std::ranges::move(loads_through(plate_, load_, edges()),
                        std::back_inserter(loading_.on_edges));
      return;
    }
    if (place.edges.empty() && !place.nodes.empty()) {
      for (const Index node : place.nodes)
        add_point_load(mesh_.nodes[node], {total.force}, factor_ / count_of(place.nodes));
      return;
    }
    if (!place.zones.empty()) return add_force_on_area(total.force);
    const std::vector<Index> loaded = edges();
    Magnitudes even = total.force;
    if (total.bearing) {
      loading_.on_edges.push_back(bearing_load(plate_, load_, place));
      even[0] = even[1] = {};
    }
    add_line_force(loaded, even, factor_ / length_of(mesh_, place));
  }

  void operator()(const PointForce& point) const {
    if (load_.place.diameter) return add_disc_load(point);
    add_point_load(*load_.place.at, point, factor_);
  }

  void operator()(const Settlement& settlement) const {
    const std::vector<Support>& supports = plate_.model().supports;
    loading_.settlements.resize(supports.size());
    for (std::size_t s = 0; s < supports.size(); ++s) {
      if (std::ranges::count(settlement.supports, supports[s].name) == 0) continue;
      for (int c = 0; c < count_of(settlement.by); ++c) {
        std::optional<double>& sum = loading_.settlements[s][c];
        sum = sum.value_or(0) + factor_ * settlement.by[c].value_or(0);
      }
    }
  }

 private:
  std::vector<bool> zones() const {
    if (load_.place.on.empty()) return std::vector(mesh_.parts.zones.size(), true);
    return plate_.places().select(load_.place, Wanted::areas).zones;
  }

  std::vector<Index> edges() const {
    return plate_.places().select(load_.place, Wanted::edges).edges;
  }

  // The same, where each must be an edge of the metal.
  std::vector<Index> faces() const {
    std::vector<Index> all = edges();
    for (const Index e : all) {
      if (mesh_.edges[e].is_outer()) continue;
      throw InputError(
          "{}: this load needs an edge with a face, and the line at {} is inside the plate. "
          "Use line_force.",
          load_.place.key, PlaceWords(mesh_)(mesh_.nodes[mesh_.edges[e].from]));
    }
    return all;
  }

  void add_line_force(const std::vector<Index>& on, const Magnitudes& force, double factor) const {
    const auto at = [force, factor](const Edge&, Point p, Point) {
      return line_force_of(scaled(factor, values_at(force, p)));
    };
    loading_.on_edges.push_back({on, at, !has_formula(load_)});
  }

  void add_force_on_area(const Magnitudes& force) const {
    const double per_area = factor_ / Spread(plate_, load_.place, Wanted::anything).extent();
    const auto at = [&force, per_area](const Section&, Point p) {
      return scaled(per_area, values_at(force, p));
    };
    loading_.on_areas.push_back({zones(), at, !has_formula(load_)});
  }

  // A moment becomes forces that vary linearly over the disc.
  void add_disc_load(const PointForce& point) const {
    const Triple force = scaled(factor_, values_at(point.force, *load_.place.at));
    const Triple moment = scaled(factor_, values_at(point.moment, *load_.place.at));
    const Spread disc(plate_, load_.place, Wanted::anything);
    const EvenShare share(disc.weighted_points());
    disc.for_each_cell([&](Index c, std::span<const CellSample> samples) {
      const ElementCell cell = plate_.element_cell(c);
      for (const CellSample& sample : samples) {
        const Triple own = share.at(shape_at(cell, sample.at).point, force, moment);
        loading_.on_discs.push_back({c, sample.at, scaled(sample.weight, own)});
      }
    });
  }

  // A stiffener has the temperature of the face that it stands on, or else the mean.
  void heat_beams(const Temperature& temperature) const {
    const std::vector<bool> heated = zones();
    const std::vector<Beam>& beams = plate_.beams().all;
    loading_.beam_strain.resize(beams.size());
    for (std::size_t b = 0; b < beams.size(); ++b) {
      const Stiffener& stiffener = plate_.model().stiffeners[beams[b].stiffener];
      const Point middle = mesh_.nodes[beams[b].from] + beams[b].element.chord / 2;
      for (const Index cell : beams[b].cells) {
        if (!heated[mesh_.cells[cell].zone]) continue;
        double degrees = temperature.mean(middle);
        if (stiffener.side == Stiffener::Face::top) degrees += temperature.difference(middle) / 2;
        if (stiffener.side == Stiffener::Face::bottom)
          degrees -= temperature.difference(middle) / 2;
        loading_.beam_strain[b] += factor_ * stiffener.material.expansion.value_or(0) * degrees / 2;
      }
    }
  }

  void add_point_load(Point p, const PointForce& point, double factor) const {
    const Triple force = scaled(factor, values_at(point.force, p));
    const Triple moment = scaled(factor, values_at(point.moment, p));
    loading_.at_points.push_back(
        {plate_.places().spot(load_.place.key + ".at", p),
         {on_unknowns(membrane, force, moment), on_unknowns(bending, force, moment)}});
  }

  // A difference of temperature between the faces gives a free curvature.
  void add_heat(Field field, const Magnitude& degrees) const {
    const std::vector<bool> heated = zones();
    std::vector<CornerValues>& strains = loading_.free_strain[field];
    strains.resize(mesh_.cells.size());
    for (Index c = 0; c < count_of(mesh_.cells); ++c) {
      const Cell& cell = mesh_.cells[c];
      if (!heated[cell.zone]) continue;
      const Section& section = plate_.section_of(c);
      const double per_degree =
          factor_ * section.expansion / (field == bending ? section.thickness : 1);
      for (int k = 0; k < cell.size(); ++k)
        strains[c][k] += per_degree * degrees(mesh_.nodes[cell.node[k]]);
    }
  }

  const Plate& plate_;
  const Mesh& mesh_;
  const Load& load_;
  double factor_;
  Loading& loading_;
};

}  // namespace

Triple EdgeLoad::intensity(const Mesh& mesh, Index edge, Field field, Point p) const {
  const Point along = unit(mesh.chord(mesh.edges[edge]));
  const LineLoad line = at(mesh.edges[edge], p, -left_of(along));
  return on_unknowns(field, {line.in_plane.x, line.in_plane.y, line.transverse},
                     {line.moment * along.x, line.moment * along.y, 0});
}

Loading loading_of(const Plate& plate, const LoadCase& load_case) {
  Loading loading{load_case.name};
  for (const Load& load : load_case.loads) std::visit(LoadAdder(plate, load, loading), load.action);
  for (const auto& junctions : plate.junctions())
    loading.on_tiles.push_back(std::make_shared<const TileLoads>(plate, junctions, load_case));
  return loading;
}

std::vector<Loading> loadings_of(const Plate& plate) {
  std::vector<Loading> loadings;
  loadings.reserve(plate.model().load_cases.size());
  for (const LoadCase& load_case : plate.model().load_cases)
    loadings.push_back(loading_of(plate, load_case));
  return loadings;
}

}  // namespace perfora
