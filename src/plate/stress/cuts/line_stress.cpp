#include "plate/stress/cuts/line_stress.hpp"

#include "plate/elements/parent.hpp"

namespace perfora {
namespace {

// The largest difference of principal stresses, where there is also a shear xz.
double tresca_with_shear(const Triple& stress, double xz) {
  if (xz == 0) return tresca(stress);
  const auto [xx, yy, xy] = stress;
  const double mean = (xx + yy) / 3;
  const double j2 = (xx * xx - xx * yy + yy * yy) / 3 + xy * xy + xz * xz;
  const double j3 = (yy - mean) * (-mean * (xx - mean) - xz * xz) + mean * xy * xy;
  if (j2 == 0) return 0;
  const double lode_angle = std::asin(std::clamp(j3 / 2 * std::pow(3 / j2, 1.5), -1.0, 1.0)) / 3;
  return 2 * std::sqrt(j2) * std::cos(lode_angle);
}

// Means along a cut of the stress at mid-plane, and of what bending adds on the top face.
struct Means {
  Triple middle{};
  Triple face{};
};

PerField<Triple> stress_in(const SolvedPlate& solved, Index c, Point p) {
  const Cell& cell = solved.plate.mesh().cells[c];
  const CornerValues shape =
      shape_functions(cell.size(), natural_of(solved.plate.element_cell(c), p));
  PerField<Triple> stress{};
  for (int k = 0; k < cell.size(); ++k) {
    const Index site = solved.sites.at(cell.node[k], solved.plate.section_number(c));
    for (const Field field : both_fields)
      add_scaled(stress[field], shape[k], solved.state.stress[field][site]);
  }
  return stress;
}

// The face that a cut lays bare.
struct CutFace {
  double centroid = 0;  // as a distance from the cut's start
  double in_plane_inertia = 0;
  double bending_inertia = 0;
  Means by_length;
  Means by_area;

  CutFace(const SolvedPlate& solved, const Cut& cut) {
    for (const CutCell& part : cut.cells) {
      const double t = solved.plate.section_of(part.cell).thickness;
      const double length = part.end - part.start;
      const double middle = (part.start + part.end) / 2;
      if (length == 0) continue;
      centroid += middle * length * t / cut.area;
      in_plane_inertia += length * t * (middle * middle + length * length / 12);
      bending_inertia += length * t * t * t / 12;
      const PerField<Triple> stress = stress_in(solved, part.cell, cut.at(middle));
      const auto add = [&](Means& means, double weight) {
        add_scaled(means.middle, weight, stress[membrane]);
        add_scaled(means.face, weight * 6 / (t * t), stress[bending]);
      };
      add(by_length, length / cut.length);
      add(by_area, length * t / cut.area);
    }
    in_plane_inertia -= cut.area * centroid * centroid;
  }
};

// The stresses of beam theory on the cut's face. Those that do not act on it stay means by area.
TrescaPair linearized(const Plate& plate, const Cut& cut, const CutFace& face,
                      const LineStress& line, bool bends_in_plane) {
  const Point normal = -left_of(cut.along);
  const Triple middle = {line.force[0] / cut.area, to_axes(face.by_area.middle, normal)[1],
                         line.force[1] / cut.area};
  const double shear = line.force[2] / cut.area;
  Triple bent = to_axes(face.by_area.face, normal);
  TrescaPair result{tresca_with_shear(middle, shear)};
  for (const CutCell& part : cut.cells) {
    if (part.end == part.start) continue;
    bent[0] = line.moment[0] * plate.section_of(part.cell).thickness / 2 / face.bending_inertia;
    for (const double place : {part.start, part.end}) {
      for (const double top : {1, -1}) {
        Triple stress = middle;
        add_scaled(stress, top, bent);
        if (bends_in_plane)
          stress[0] += line.moment[2] * (place - face.centroid) / face.in_plane_inertia;
        result.membrane_plus_bending =
            std::max(result.membrane_plus_bending, tresca_with_shear(stress, shear));
      }
    }
  }
  return result;
}

// A section may bend in its plane, and its forces include the stiffeners'; not so a ligament.
LineStress line_stress(const SolvedPlate& solved, const CutForces& forces, const Cut& cut,
                       bool is_section, StiffnessCache& cache) {
  if (cut.length == 0) return {};
  const CutFace face(solved, cut);
  LineStress line;
  line.mean.membrane = tresca(face.by_length.middle);
  for (const double top : {1, -1}) {
    Triple stress = face.by_length.middle;
    add_scaled(stress, top, face.by_length.face);
    line.mean.membrane_plus_bending = std::max(line.mean.membrane_plus_bending, tresca(stress));
  }
  const Point normal = -left_of(cut.along);
  const auto set_forces = [&](Carried carried) {
    const auto [fx, fy, mz] = forces.through(cut, membrane, cut.at(face.centroid), carried, cache);
    const auto [fz, mx, my] = forces.through(cut, bending, cut.at(face.centroid), carried, cache);
    line.force = {dot({fx, fy}, normal), dot({fx, fy}, cut.along), fz};
    line.moment = {dot({mx, my}, cut.along), -dot({mx, my}, normal), -mz};
  };
  set_forces(Carried::by_plate);
  line.shear = std::abs(line.force[2]) / cut.area;
  line.linearized = linearized(solved.plate, cut, face, line, is_section);
  if (is_section && !solved.plate.beams().all.empty()) set_forces(Carried::by_all);
  return line;
}

}  // namespace

void read_lines(const SolvedPlate& solved, StaticResult& result) {
  const Plate& plate = solved.plate;
  const std::vector<Ligament>& ligaments = plate.mesh().parts.ligaments;
  if (ligaments.empty() && plate.model().sections.empty()) return;
  const CutForces forces(solved, result.by_support);
  StiffnessCache cache;
  for (const SectionLine& line : plate.model().sections) {
    const Cut cut = cut_between(plate, line.from, line.to);
    result.sections.push_back({line.name, line_stress(solved, forces, cut, true, cache)});
  }
  result.ligaments.resize(ligaments.size());
  const auto read_ligament = [&](Index k, StiffnessCache& own_cache) {
    const Cut cut = cut_between(plate, ligaments[k].line.from, ligaments[k].line.to);
    result.ligaments[k] = line_stress(solved, forces, cut, false, own_cache);
  };
  if (!forces.is_thread_safe()) {
    for (Index k = 0; k < count_of(ligaments); ++k) read_ligament(k, cache);
    return;
  }
#pragma omp parallel for schedule(dynamic, 64) firstprivate(cache)
  for (Index k = 0; k < count_of(ligaments); ++k) read_ligament(k, cache);
}

}  // namespace perfora
