#include "plate/study/run.hpp"

#include "core/stopwatch.hpp"
#include "plate/analysis/eigen/buckling.hpp"
#include "plate/analysis/eigen/vibration.hpp"
#include "plate/analysis/harmonic/harmonic.hpp"
#include "plate/analysis/nonlinear/large_deflection.hpp"
#include "plate/analysis/static.hpp"
#include "plate/stress/beam_stress.hpp"
#include "plate/stress/cautions.hpp"
#include "plate/stress/readings.hpp"
#include "plate/study/accuracy.hpp"
#include "plate/study/cell.hpp"
#include "plate/study/patterns/condense.hpp"
#include "plate/study/patterns/show_patterns.hpp"
#include "plate/study/sizes/clamp_layers.hpp"
#include "plate/study/verdict/checks.hpp"
#include "plate/system/junctions/junctions.hpp"
#include "plate/system/system.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

// Each rank makes its own, and other versions of Gmsh, or other processors, could differ.
void require_one_mesh(const Mesh& mesh) {
  if (ranks::count() == 1) return;
  double checksum = 0;
  for (const Point p : mesh.nodes) checksum = 0.999 * checksum + p.x + 2 * p.y;
  for (const double figure : {checksum, 1.0 * count_of(mesh.nodes), 1.0 * count_of(mesh.cells)}) {
    const auto [least, most] = std::ranges::minmax(ranks::gather(figure));
    if (least == most) continue;
    throw MachineError(
        "the ranks made different meshes. Write one with perfora check, and give it as mesh.file.");
  }
}

// Where only some of the metal has an allowable stress, the utilization passes over the rest.
std::optional<Warning> missing_allowable(const Plate& plate) {
  const Mesh& mesh = plate.mesh();
  std::optional<std::string> lacking;
  bool has_any = plate.model().material.allowable.has_value();
  for (Index c = 0; c < count_of(mesh.cells); ++c) {
    if (plate.allowable(plate.section_number(c))) {
      has_any = true;
    } else if (!lacking) {
      lacking = "the material at " + PlaceWords(mesh)(center_of(mesh.nodes, mesh.cells[c]));
    }
  }
  for (const Stiffener& stiffener : plate.model().stiffeners) {
    if (stiffener.material.allowable) {
      has_any = true;
    } else if (!lacking) {
      lacking = fmt::format("the stiffener \"{}\"", stiffener.name);
    }
  }
  if (!lacking || !has_any) return std::nullopt;
  return Warning{"allowable-missing",
                 fmt::format("{} has no allowable stress, so the utilization leaves it "
                             "out. Give its material an \"allowable\".",
                             *lacking)};
}

std::optional<Warning> unused_loads(const Case& study) {
  const auto has_loads = [](const LoadCase& load_case) { return !load_case.loads.empty(); };
  const bool ignores_loads =
      study.kind().vibrates && !study.kind().responds && !study.modes.prestress;
  if (!ignores_loads || std::ranges::none_of(study.model.load_cases, has_loads))
    return std::nullopt;
  return Warning{"load-unused",
                 "the loads play no part in these frequencies. Those in the plane would, with "
                 "\"prestress\": true in the analysis."};
}

// Makes the mesh, and has `analyse` fill in the results.
Run with_plate(const Case& study, const Refinement& refinement,
               const std::function<Results(const Plate&)>& analyse) {
  Stopwatch watch;
  std::vector<Warning> warnings;
  Run run;
  run.mesh = mesh_case(study, warnings, refinement, &run.size_shares);
  require_one_mesh(run.mesh);
  const double mesh_seconds = watch.lap();
  const Plate plate(run.mesh, study.model);
  const double plate_seconds = watch.lap();

  run.results = analyse(plate);
  run.results.timings.add({.mesh = mesh_seconds, .assemble = plate_seconds});
  run.results.mass = total_mass(plate);
  run.results.stiffener_masses = stiffener_masses(plate);
  for (const Beam& beam : plate.beams().all)
    run.results.beams.push_back({beam.stiffener, beam.from, beam.to});
  if (study.fields()[bending])
    std::ranges::move(cautions_in_bending(plate), std::back_inserter(warnings));
  if (const auto warning = missing_allowable(plate); warning && study.kind().reports_stresses)
    warnings.push_back(*warning);
  if (const auto warning = unused_loads(study)) warnings.push_back(*warning);
  run.results.warnings.insert(run.results.warnings.begin(), warnings.begin(), warnings.end());
  watch.lap();
  if (!plate.junctions().empty()) run.mesh = show_patterns(study, plate, run);
  run.results.timings.recover += watch.lap();
  return run;
}

Results analyse_plate(const Plate& plate, const Case& study) {
  switch (study.analysis) {
    case AnalysisType::modal:
      if (study.large_deflection)
        return run_deflected_modal(plate, study.modes, *study.large_deflection, study.settings);
      return run_modal(plate, study.modes, study.settings);
    case AnalysisType::buckling:
      return run_buckling(plate, study.modes, study.settings);
    case AnalysisType::harmonic:
      return run_harmonic(plate, study.harmonic, study.modes, study.settings);
    case AnalysisType::statics:
    case AnalysisType::cell:
      break;
  }
  if (study.large_deflection)
    return run_large_deflection(plate, *study.large_deflection, study.settings);
  return run_static(plate, study.settings);
}

// Throws InputError where the supports clash, and warns where they leave a loaded plate free.
std::vector<Warning> try_supports(const Plate& plate, const Case& study) {
  std::vector<Warning> warnings;
  for (const Fields fields : systems_for(plate.model(), {true, true})) {
    const Terms terms(plate, fields);
    const Restraint restraint(plate, terms.numbering(),
                              {terms.supports()[membrane].holds, terms.supports()[bending].holds});
    if (!study.kind().reports_stresses || study.kind().responds ||
        !study.fields()[terms.numbering().fields().front()])
      continue;
    const FreeMotions free(terms);
    if (free.all().empty()) continue;
    warnings.push_back(
        {"free-motion", free.describe(free.all()) + ". A run will fail unless the loads balance."});
  }
  return warnings;
}

// Only a solve shows how narrow the layer at a clamp is, so the plate may be meshed a second time.
Run run_with_layers(const Case& study, const Refinement& refinement) {
  LayerNeeds needs;
  const auto analyse = [&](const Plate& plate) {
    Results results = analyse_plate(plate, study);
    if (study.large_deflection) needs = needs_of_clamps(plate, results, refinement.everywhere);
    return results;
  };
  Run run = with_plate(study, refinement, analyse);
  if (!needs.sizes.empty() && !study.mesh.file && !study.mesh.divisions) {
    Refinement finer = refinement;
    finer.local = std::move(needs.sizes);
    const Timings first = std::exchange(run, {}).results.timings;
    run = with_plate(study, finer, analyse);
    run.results.timings.add(first);
  }
  if (needs.warning) run.results.warnings.push_back(*needs.warning);
  return run;
}

void warn_if_junctions_were_wanted(const Case& study, const std::string& reason, Run& run) {
  if (!study.mesh.condense.value_or(false)) return;
  run.results.warnings.push_back(
      {"not-condensed",
       fmt::format("the ordinary mesh was used in place of junction elements: {}.", reason)});
}

Run check_on_mesh(const Case& study, const Refinement& refinement) {
  const std::optional<Case> cell =
      study.kind().makes_own_model ? std::optional(cell_case(study)) : std::nullopt;
  Inventory inventory;
  Run run = with_plate(cell ? *cell : study, refinement, [&](const Plate& plate) {
    const Sites sites(plate);
    const Readings readings(plate, sites);
    if (!cell) inventory = inventory_of(plate);
    return Results{.warnings = try_supports(plate, study)};
  });
  inventory.condensed_holes = run.mesh.condensed.holes;
  inventory.solved_nodes = run.mesh.n_built_nodes();
  run.inventory = std::move(inventory);
  return run;
}

std::optional<Run> check_with_junctions(const Case& study) {
  if (!may_condense(study)) return std::nullopt;
  try {
    return check_on_mesh(study, {.more_shapes = 0});
  } catch (const JunctionsFallShort&) {
    return std::nullopt;
  }
}

}  // namespace

// Junctions that fail their own check get more shapes, and in the end the ordinary mesh.
Run run_once(const Case& study, const Refinement& refinement) {
  constexpr int most_more_shapes = 2;
  const Stopwatch watch;
  std::string reason = "no pattern has enough holes that stand clear of all else";
  Refinement tried = refinement;
  for (int more = 0; may_condense(study) && more <= most_more_shapes; ++more) {
    tried.more_shapes = more;
    try {
      Run run = run_with_layers(study, tried);
      if (run.mesh.condensed.holes == 0) warn_if_junctions_were_wanted(study, reason, run);
      return run;
    } catch (const JunctionsFallShort& shortfall) {
      reason = shortfall.what();
      if (!shortfall.more_shapes_help) break;
    }
  }
  const double lost_seconds = watch.seconds();
  Run run;
  try {
    run = run_with_layers(study, refinement);
  } catch (const TooManyNodes& error) {
    if (!tried.more_shapes) throw;
    throw TooManyNodes("{} Junction elements could not be used: {}.", error.what(), reason);
  }
  run.results.timings.solve += lost_seconds;
  warn_if_junctions_were_wanted(study, reason, run);
  return run;
}

Run run_case(const Case& study) {
  if (study.kind().makes_own_model) return run_cell(study);
  Run run = study.mesh.accuracy ? run_to_accuracy(study) : run_once(study);
  std::ranges::move(warnings_of(checks_of(study, run)), std::back_inserter(run.results.warnings));
  return run;
}

// A user can take the ordinary mesh away, so that one is returned as long as it is within the
// limit.
Run check_case(const Case& study) {
  std::optional<Run> with_junctions = check_with_junctions(study);
  if (!with_junctions) return check_on_mesh(study, {});
  if (with_junctions->mesh.condensed.holes == 0) return std::move(*with_junctions);
  Run ordinary;
  try {
    ordinary = check_on_mesh(study, {});
  } catch (const TooManyNodes&) {
    return std::move(*with_junctions);
  }
  ordinary.inventory.condensed_holes = with_junctions->inventory.condensed_holes;
  ordinary.inventory.solved_nodes = with_junctions->inventory.solved_nodes;
  ordinary.results.warnings = std::move(with_junctions->results.warnings);
  return ordinary;
}

}  // namespace perfora
