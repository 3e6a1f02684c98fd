#include "io/report/load_case_tables.hpp"

#include <numeric>

namespace perfora {
namespace {

// The end of a heading.
std::string whose(const StaticResult& result, const UnitNames& unit) {
  if (const std::optional<double> frequency = result.von_mises.frequency)
    return ": amplitudes at " + quantity(*frequency, unit.frequency);
  return result.name.empty() ? "" : ": " + result.name;
}

// The tables of one load case.
class StaticTables {
 public:
  StaticTables(const Case& study, const Run& run, const StaticResult& result,
               const PlaceWords& places)
      : unit_(study),
        mesh_(run.mesh),
        solved_(run.results.solved),
        result_(result),
        places_(places),
        scales_(study.model, result, places.span()),
        thickness_(study.model.thickness) {}

  std::vector<Table> all() const {
    std::vector<Table> tables = without_empty({peaks(), stiffeners(), probes(), lines(),
                                               section_forces(), contacts(), steps(), forces()});
    for (Table& table : tables) table.heading += whose(result_, unit_);
    return tables;
  }

 private:
  std::string place_of(const Peak& peak, bool has_face) const {
    const bool faces_differ = has_face && solved_[membrane] && solved_[bending];
    const bool is_elsewhere = peak.frequency && peak.frequency != result_.von_mises.frequency;
    return "at " + places_(peak.at) + (faces_differ ? fmt::format(", {} face", peak.face()) : "") +
           (is_elsewhere ? ", reached at " + quantity(peak.frequency.value_or(0), unit_.frequency)
                         : "");
  }

  Table peaks() const {
    constexpr std::size_t n_listed = 8;
    Table table{"Peaks", "lrl", {}, false};
    const auto add = [&](const std::string& name, const Peak& peak,
                         std::optional<Field> moving = {}) {
      const double value =
          rounded_beside(peak.value, moving ? scales_.displacement[*moving] : scales_.stress);
      table.rows.push_back(
          {name, quantity(value, moving ? unit_.length : unit_.stress),
           value == 0 ? "" : place_of(peak, !moving) + (peak.singular ? ", singular" : "")});
    };
    add("von Mises stress", result_.von_mises);
    add("Tresca stress", result_.tresca);
    add("principal stress", result_.principal);
    if (solved_[bending]) add("deflection", result_.deflection, bending);
    if (solved_[membrane]) add("in-plane displacement", result_.in_plane_displacement, membrane);
    std::vector<Named<Peak>> holes = result_.holes;
    std::ranges::stable_sort(holes, std::greater(),
                             [](const Named<Peak>& hole) { return hole.value.value; });
    // A mesh file's hole may go by several names. It is listed once.
    const auto is_own = [&](const std::string& name) {
      return std::ranges::count(mesh_.parts.openings, name, &Opening::name) > 0;
    };
    holes.resize(std::min(holes.size(), 3 * n_listed));
    for (std::size_t k = holes.size(); k-- > 1;) {
      if (holes[k].value.at != holes[k - 1].value.at) continue;
      if (holes[k - 1].name == "holes" || is_own(holes[k].name)) holes[k - 1] = holes[k];
      holes.erase(holes.begin() + k);
    }
    for (std::size_t k = 0; k < std::min(holes.size(), n_listed); ++k) {
      const std::optional<Index> sole = sole_opening(mesh_.parts, holes[k].name);
      add("von Mises on " + (sole ? hole_words(mesh_.parts, *sole) : holes[k].name),
          holes[k].value);
    }
    if (result_.utilization)
      table.rows.push_back(
          {"utilization", beside(*result_.utilization, 1), "of the allowable stress"});
    return table;
  }

  Table stiffeners() const {
    Table table{"Stiffeners, at their most loaded",
                "lrlrr",
                {{"", with_unit("stress", unit_.stress), "at",
                  with_unit("axial force", unit_.force), with_unit("moment", unit_.moment)}}};
    const double reach = places_.span();
    for (const auto& [name, largest, at, frequency] : result_.stiffeners) {
      table.rows.push_back({name, beside(largest.stress, scales_.stress), places_(at),
                            beside(largest.force, scales_.force),
                            beside(largest.moment, scales_.force * reach)});
    }
    return table;
  }

  Table probes() const {
    Table table{"Probes", "l", {{""}}};
    for (const Named<PointValues>& probe : result_.probes) table.rows.push_back({probe.name});
    const auto add = [&](std::string_view name, const std::string& unit, const auto& cell_of) {
      table.align += 'r';
      table.rows[0].push_back(with_unit(name, unit));
      for (std::size_t k = 0; k < result_.probes.size(); ++k)
        table.rows[k + 1].push_back(cell_of(result_.probes[k].value));
    };
    constexpr std::array names = {"sxx", "syy", "sxy", "mxx", "myy", "mxy"};
    for (const Field field : both_fields) {
      const double travel = scales_.displacement[field];
      const double scale = scales_.stress * (field == membrane ? 1 : thickness_ * thickness_ / 6);
      for (int c = 0; c < (field == membrane ? 2 : 1) && solved_[field]; ++c) {
        add(component_names[3 * field + c], unit_.length,
            [&](const PointValues& p) { return beside(p.displacement[field][c], travel); });
      }
      for (int c = 0; c < 3 && solved_[field]; ++c) {
        add(names[3 * field + c], field == membrane ? unit_.stress : unit_.line_moment,
            [&](const PointValues& p) { return beside(p.stress[field][c], scale); });
      }
    }
    add("von Mises", unit_.stress,
        [&](const PointValues& p) { return beside(p.von_mises, scales_.stress); });
    return table;
  }

  Table lines() const {
    Table table{
        "Linearized Tresca stress",
        "lrr",
        {{"", with_unit("membrane", unit_.stress), with_unit("membrane + bending", unit_.stress)}}};
    const auto add = [&](const std::string& name, const TrescaPair& pair) {
      table.rows.push_back({name, beside(pair.membrane, scales_.stress),
                            beside(pair.membrane_plus_bending, scales_.stress)});
    };
    for (const auto& [name, section] : result_.sections) add(name, section.linearized);
    if (result_.ligaments.empty()) return table;
    const auto add_ligament = [&](std::string_view which, std::size_t k) {
      const Ligament& ligament = mesh_.parts.ligaments[k];
      add(fmt::format("{}, {} to {}", which, ligament.from, ligament.to),
          result_.ligaments[k].linearized);
    };
    const WorstLine worst = worst_of(result_.ligaments, &LineStress::linearized);
    add_ligament("worst ligament", worst.line);
    // Another may have the highest membrane stress.
    const auto highest = std::ranges::max_element(
        result_.ligaments, {}, [](const LineStress& line) { return line.linearized.membrane; });
    if (beside(worst.values.membrane, scales_.stress) != table.rows.back()[1])
      add_ligament("worst ligament in membrane stress", highest - result_.ligaments.begin());
    return table;
  }

  Table section_forces() const {
    Table table{"Forces through sections", "l", {{""}}};
    for (const auto& section : result_.sections) table.rows.push_back({section.name});
    const double span = places_.span();
    const auto add = [&](const char* name, Field field, Triple LineStress::*vector, int c) {
      if (!solved_[field]) return;
      const bool is_force = vector == &LineStress::force;
      table.align += 'r';
      table.rows[0].push_back(with_unit(name, is_force ? unit_.force : unit_.moment));
      for (std::size_t k = 0; k < result_.sections.size(); ++k) {
        table.rows[k + 1].push_back(
            beside((result_.sections[k].value.*vector)[c], scales_.force * (is_force ? 1 : span)));
      }
    };
    add("normal", membrane, &LineStress::force, 0);
    add("shear", membrane, &LineStress::force, 1);
    add("transverse", bending, &LineStress::force, 2);
    add("bending", bending, &LineStress::moment, 0);
    add("twisting", bending, &LineStress::moment, 1);
    add("in-plane moment", membrane, &LineStress::moment, 2);
    return table.align.size() > 1 ? table : Table{};
  }

  Table contacts() const {
    Table table{"Supports that only push",
                "lrr",
                {{"", "touching", with_unit("largest gap", unit_.length)}}};
    for (const auto& [name, contact] : result_.contacts)
      table.rows.push_back({name, fmt::format("{:.3g}%", 100 * contact.share()),
                            beside(contact.lift, std::ranges::max(scales_.displacement))});
    return table;
  }

  Table steps() const {
    Table table{"Load steps",
                "rrrr",
                {{"load", with_unit("deflection", unit_.length),
                  with_unit("von Mises", unit_.stress), "iterations"}}};
    for (const LoadStep& step : result_.steps) {
      table.rows.push_back({fmt::format("{:.4g}%", 100 * step.load_factor),
                            quantity(step.deflection), quantity(step.von_mises),
                            std::to_string(step.iterations)});
    }
    if (!result_.steps.empty()) {
      table.rows.push_back({"linear theory", quantity(result_.linear.deflection),
                            quantity(result_.linear.von_mises), ""});
    }
    return table;
  }

  Table forces() const {
    std::vector<Named<Resultant>> sums = {{"applied", result_.applied},
                                          {"reactions", result_.reactions}};
    for (const Named<Resultant>& support : result_.supports) {
      if (result_.supports.size() > 1) sums.push_back({"  " + support.name, support.value});
    }
    return resultants_table("Loads and reactions", sums, solved_, scales_.force, mesh_, unit_);
  }

  UnitNames unit_;
  const Mesh& mesh_;
  PerField<bool> solved_;
  const StaticResult& result_;
  const PlaceWords& places_;
  Scales scales_;
  double thickness_;
};

}  // namespace

Table resultants_table(const std::string& heading, const std::vector<Named<Resultant>>& sums,
                       Fields fields, double scale, const Mesh& mesh, const UnitNames& unit) {
  const Box box = box_around(mesh.nodes);
  const double reach = norm(box.center()) + box.diagonal();
  Table table{heading + ", with moments about the origin", "l", {{""}}};
  for (const Named<Resultant>& sum : sums) table.rows.push_back({sum.name});
  constexpr std::array names = {"Fx", "Fy", "Fz", "Mx", "My", "Mz"};
  for (int c = 0; c < 6; ++c) {
    if (!fields[c >= 2 && c <= 4 ? bending : membrane]) continue;
    table.align += 'r';
    table.rows[0].push_back(with_unit(names[c], c < 3 ? unit.force : unit.moment));
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const Resultant& sum = sums[k].value;
      table.rows[k + 1].push_back(c < 3 ? beside(sum.force[c], scale)
                                        : beside(sum.moment[c - 3], scale * reach));
    }
  }
  return table.align.size() > 1 ? table : Table{};
}

std::vector<Table> load_case_tables(const Case& study, const Run& run, const StaticResult& result,
                                    const PlaceWords& places) {
  return StaticTables(study, run, result, places).all();
}

Table worst_holes_table(const Case& study, const Run& run, const StaticResult& result,
                        const PlaceWords& places) {
  constexpr Index n_listed = 10;
  const UnitNames unit(study);
  const double scale = Scales(study.model, result, places.span()).stress;
  std::vector<Index> order(result.openings.size());
  std::iota(order.begin(), order.end(), 0);
  const auto last = order.begin() + std::min(count_of(order), n_listed);
  std::ranges::partial_sort(order, last, {},
                            [&](Index k) { return std::pair(-result.openings[k].value, k); });
  order.erase(last, order.end());
  Table table{"The most stressed holes" + whose(result, unit),
              "llrrl",
              {{"hole", "centre", with_unit("von Mises", unit.stress),
                with_unit("principal", unit.stress), "peak at"}}};
  for (const Index k : order) {
    const Opening& hole = run.mesh.parts.openings[k];
    const Peak& peak = result.openings[k];
    table.rows.push_back({hole_words(run.mesh.parts, k), places(hole.center),
                          beside(peak.value, scale), beside(result.opening_principals[k], scale),
                          places(peak.at) + (peak.singular ? ", singular" : "")});
  }
  return table;
}

}  // namespace perfora
