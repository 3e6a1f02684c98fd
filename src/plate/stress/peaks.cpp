#include "plate/stress/readings.hpp"

namespace perfora {
namespace {

void raise(Peak& peak, const Peak& other) {
  if (other.value > peak.value) peak = other;
}

// The top of the parabola through a node's value and those on either side of it.
Peak summit(const Peak& before, Peak top, const Peak& after) {
  const bool is_smooth = std::min(before.value, after.value) > 0.8 * top.value;
  if (!is_smooth || before.value > top.value || after.value > top.value) return top;
  const double back = distance(before.at, top.at);
  const double ahead = distance(after.at, top.at);
  const double rise = (top.value - before.value) / back;
  const double bend = (rise + (top.value - after.value) / ahead) / (back + ahead);
  if (bend <= 0) return top;
  const double slope = rise - bend * back;
  const double shift = slope / (2 * bend);
  top.value += slope * shift / 2;
  top.at = shift > 0 ? between(top.at, after.at, shift / ahead)
                     : between(top.at, before.at, -shift / back);
  return top;
}

// The peak on the edges of each label. Only on a curve is it sought between the nodes.
template <class ValueAt>
std::vector<Peak> peaks_by_label(const Plate& plate, const Sites& sites, const ValueAt& value_at) {
  const Mesh& mesh = plate.mesh();
  const Boundary& boundary = plate.boundary();
  std::vector<Peak> peaks(mesh.parts.labels.size(), Peak{-1});
  for (Index e = 0; e < count_of(mesh.edges); ++e) {
    if (boundary.next(e) < 0) continue;
    const Edge& edge = mesh.edges[e];
    const Edge& onward = mesh.edges[boundary.next(e)];
    const Index section = plate.section_number(edge.left.cell);
    const Peak start = value_at(sites.at(edge.from, section));
    Peak end = value_at(sites.at(edge.to, section));
    const bool on_curve =
        std::abs(cross(edge.tangent[0], onward.tangent[1])) > 1e-6 && boundary.is_smooth(e);
    if (on_curve && !sites.are_apart(plate.section_number(onward.left.cell), section)) {
      end = summit(start, end, value_at(sites.at(onward.to, section)));
    }
    raise(peaks[edge.label], start);
    raise(peaks[edge.label], end);
  }
  return peaks;
}

void collect_hole_peaks(const Parts& parts, const std::vector<Peak>& by_label,
                        StaticResult& result) {
  result.openings.assign(parts.openings.size(), Peak{-1});
  std::map<std::string_view, std::size_t> place_of;
  for (const std::string& name : parts.hole_names) {
    place_of[name] = result.holes.size();
    result.holes.push_back({name, {-1}});
  }
  for (std::size_t k = 0; k < parts.labels.size(); ++k) {
    if (parts.labels[k].opening < 0) continue;
    raise(result.openings[parts.labels[k].opening], by_label[k]);
    for (const std::string& name : parts.labels[k].names) {
      if (place_of.contains(name)) raise(result.holes[place_of[name]].value, by_label[k]);
    }
  }
}

}  // namespace

void find_peaks(const Plate& plate, const Sites& sites, const PlateState& state,
                StaticResult& result) {
  const Mesh& mesh = plate.mesh();
  const auto value_by = [&](Criterion criterion) {
    return [&, criterion](Index site) {
      const FaceStress face =
          worse_face(criterion, state.stress[membrane][site], state.stress[bending][site],
                     plate.sections()[sites.section(site)].thickness);
      return Peak{face.value, mesh.nodes[sites.node(site)], face.on_top};
    };
  };
  result.von_mises = result.tresca = result.deflection =
      result.in_plane_displacement = {0, mesh.nodes[0]};
  const auto count_against_allowable = [&](double stress, Index section) {
    if (const std::optional<double> allowed = plate.allowable(section)) {
      result.utilization = std::max(result.utilization.value_or(0), stress / *allowed);
    }
  };

  result.at_nodes.resize(mesh.nodes.size());
  for (Index site = 0; site < sites.count(); ++site) {
    const Index node = sites.node(site);
    const Peak equivalent = value_by(von_mises)(site);
    const Peak widest = value_by(tresca)(site);
    const double* const in_plane = &state.displacement[membrane][3 * node];
    const double* const out_of_plane = &state.displacement[bending][3 * node];
    if (equivalent.value >= result.at_nodes[node].von_mises) {
      result.at_nodes[node] = {{{{in_plane[0], in_plane[1], in_plane[2]},
                                 {out_of_plane[0], out_of_plane[1], out_of_plane[2]}}},
                               {state.stress[membrane][site], state.stress[bending][site]},
                               state.shear[site],
                               equivalent.value,
                               widest.value};
    }
    raise(result.von_mises, equivalent);
    raise(result.tresca, widest);
    raise(result.deflection, {std::abs(out_of_plane[0]), mesh.nodes[node]});
    raise(result.in_plane_displacement, {norm({in_plane[0], in_plane[1]}), mesh.nodes[node]});
    for (const Index c : plate.cells_at().of(node)) {
      if (sites.at(node, plate.section_number(c)) == site)
        count_against_allowable(equivalent.value, plate.section_number(c));
    }
  }

  const std::vector<Peak> on_edges = peaks_by_label(plate, sites, value_by(von_mises));
  const double at_node = result.von_mises.value;
  for (const Peak& peak : on_edges) raise(result.von_mises, peak);
  for (const Peak& peak : peaks_by_label(plate, sites, value_by(tresca)))
    raise(result.tresca, peak);
  if (result.von_mises.value > at_node) {
    count_against_allowable(
        result.von_mises.value,
        plate.section_number(plate.places().spot("", result.von_mises.at).cell));
  }
  collect_hole_peaks(mesh.parts, on_edges, result);
}

}  // namespace perfora
