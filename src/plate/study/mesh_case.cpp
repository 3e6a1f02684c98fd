#include "plate/study/mesh_case.hpp"

#include "core/machine.hpp"
#include "plate/study/mesh_rules.hpp"
#include "plate/study/patterns/condense.hpp"
#include "plate/study/sizes/formula_sizes.hpp"
#include "plate/study/sizes/line_rules.hpp"
#include "plate/study/sizes/thin_regions.hpp"
#include "plate/system/junctions/junctions.hpp"
#include "shape/geometry/domain/make_domain.hpp"
#include "shape/mesh/place_words.hpp"
#include "shape/meshing/files/read_mesh.hpp"
#include "shape/meshing/generate.hpp"
#include "shape/meshing/patterns/pattern_border.hpp"
#include "shape/meshing/structured.hpp"
#include "solvers/eigenvalues/catalog.hpp"

namespace perfora {
namespace {

constexpr double most_default_nodes = 1e6;
constexpr double fewest_chords = 24;

// What every run holds for a node, whatever its solver: mesh, matrix and results.
constexpr double bytes_a_node = 900;

// And what each further load case adds: its results at the node or, before those, its vectors.
double bytes_for_load_cases(const Case& study) {
  if (!study.kind().reports_stresses) return 0;
  constexpr double bytes_a_load_case = 140;
  return bytes_a_load_case * std::max(0, count_of(study.model.load_cases) - 1);
}

void require_within_limits(const Case& study, double n_nodes) {
  if (!(n_nodes <= study.mesh.max_nodes)) {
    throw TooManyNodes(
        "mesh: it would have {:.2g} nodes or more, and the limit is {}. Make it coarser, model a "
        "part of the plate, or raise --max-nodes.",
        n_nodes, with_commas(study.mesh.max_nodes));
  }
  // The count may be an estimate, so only a third of the unknowns are held against the solver.
  if (study.kind().finds_modes)
    require_eigensolver_fits(study.settings.eigensolver.name, static_cast<Index>(n_nodes));
  const double shapes = study.kind().vibrates && !study.modes.range ? 24.0 * study.modes.count : 0;
  const double cases = bytes_for_load_cases(study);
  // Each solver checks its own need. But where the load cases outweigh it, nothing later would.
  if (cases > bytes_a_node) {
    require_memory(
        fmt::format("this mesh with {} load cases and combinations", study.model.load_cases.size()),
        estimate_memory(study, n_nodes), study.settings.memory_limit);
  }
  require_memory("a mesh of this size",
                 static_cast<std::size_t>((bytes_a_node + shapes + cases) * n_nodes),
                 study.settings.memory_limit);
}

void require_few_meshed_holes(Index n_holes) {
  if (n_holes <= most_meshed_holes) return;
  throw TooManyNodes(
      "the plate has {} holes, and the limit is {} where they cannot be condensed into junction "
      "elements. Model a part of the plate.",
      with_commas(n_holes), with_commas(most_meshed_holes));
}

// No mesh has fewer. It counts round the holes that surely keep their edges.
double fewest_nodes(const Case& study) {
  const Geometry& geometry = study.geometry;
  const std::optional<double> size = study.mesh.hole_size;
  const auto box_of = [](const Hole& hole) { return hole.shape.box(); };
  const BoxTree merging = geometry.merge_holes ? box_tree_of(geometry.holes, box_of) : BoxTree();
  double n_nodes = 0;
  for (const Hole& hole : geometry.holes) {
    const Box box = box_of(hole);
    if (geometry.clip && !(geometry.clip->contains(box.low) && geometry.clip->contains(box.high)))
      continue;
    if (geometry.merge_holes && merging.meeting(box).size() > 1) continue;
    double girth = 2 * pi * hole.shape.radius;
    if (girth == 0) girth = box.diagonal();  // under half of it: such holes may lie side by side
    n_nodes += 3.5 * (size ? std::max(16.0, girth / *size) : fewest_chords);
  }
  return n_nodes;
}

MeshRules coarsened(const MeshRules& rules, double factor) {
  MeshRules coarse = refined(rules, 1 / factor);
  coarse.far_size = rules.far_size;
  coarse.outline_chords = rules.outline_chords;
  // Each quarter of a hole gets an even number.
  coarse.hole_chords = std::max(8 * std::round(coarse.hole_chords / 8), fewest_chords);
  coarse.growth = std::min(coarse.growth, 0.6);
  coarse.across_ligament = std::max(coarse.across_ligament, 1.0);
  coarse.across_narrow = std::max(coarse.across_narrow / factor, 1.0);
  coarse.corner_fraction *= factor * factor;
  return coarse;
}

// The default rules, made coarser if they would give too many nodes.
MeshRules affordable(const MeshRules& rules, const Domain& domain, Index n_holes,
                     std::vector<Warning>& warnings) {
  constexpr double coarsest = 6;
  // Each hole has six layers of nodes at the least, which saves the costliest tries.
  const double least_nodes = 6 * rules.hole_chords * n_holes;
  double factor = std::clamp(std::sqrt(least_nodes / most_default_nodes), 1.0, coarsest);
  for (double excess = 0; factor < coarsest;
       factor = std::min(coarsest, factor * std::sqrt(1.1 * excess))) {
    excess =
        estimate_nodes(domain, SizeField(domain, coarsened(rules, factor))) / most_default_nodes;
    if (excess <= 1 || coarsened(rules, factor).hole_chords == fewest_chords) break;
  }
  if (factor == 1) return rules;
  MeshRules coarse = coarsened(rules, factor);
  warnings.push_back(
      {"coarse-mesh",
       fmt::format("the default mesh would pass a million nodes, so it has {:.0f} elements round a "
                   "hole in place of {:.0f}, and peaks may be a few percent off. Set "
                   "mesh.hole_size for a finer one.",
                   coarse.hole_chords, rules.hole_chords)});
  return coarse;
}

void warn_of_coarse_curves(const Mesh& mesh, std::vector<Warning>& warnings) {
  const auto turn_of = [](const Edge& edge) {
    return std::abs(angle_between(edge.tangent[0], edge.tangent[1]));
  };
  const Edge worst = std::ranges::max(mesh.edges, {}, turn_of);
  if (turn_of(worst) <= 1.1 * 2 * pi / fewest_chords) return;
  warnings.push_back(
      {"coarse-mesh",
       fmt::format("the curve at {} has only {:.0f} elements to a full turn, so the stress "
                   "on it may be 5% off or more. Make the mesh finer there.",
                   PlaceWords(mesh)(mesh.nodes[worst.from]), 2 * pi / turn_of(worst))});
}

// Chords make the holes too small, which changes more than the stress on them.
void warn_of_chords(const Mesh& mesh, std::vector<Warning>& warnings) {
  constexpr double worth_saying = 0.002;  // beside a warning that is there already
  constexpr double worth_a_warning = 0.015;
  const double share = stiffening_by_chords(mesh, std::vector(mesh.parts.openings.size(), true));
  const std::string effect = fmt::format(
      "chords make the holes too small, so the plate is up to {:.2g}% too stiff: deflections come "
      "out low by that much, buckling factors high, and frequencies high by half of it.",
      100 * share);
  const auto known = std::ranges::find(warnings, "coarse-mesh", &Warning::code);
  if (known != warnings.end() && share > worth_saying) {
    known->message += " The " + effect;
  } else if (share > worth_a_warning) {
    warnings.push_back({"coarse-mesh", "the " + effect + " Make the mesh finer on the holes."});
  }
}

// A pattern's one tile is cheap, so its hole gets finer cells than usual; and so do those beside
// it.
MeshRules rules_with_patterns(const Case& study, const Domain& domain) {
  constexpr double least_chords = 96;
  MeshRules rules = mesh_rules(study, domain);
  if (!study.mesh.hole_size) rules.hole_chords = std::max(rules.hole_chords, least_chords);
  return rules;
}

MeshRules with_refinement(MeshRules rules, const Case& study, const Refinement& refinement,
                          const std::vector<LocalSize>& local_sizes) {
  if (!study.mesh.size && study.fields()[bending]) {
    for (const LocalSize& local : sizes_in_thin_regions(study.model, rules.far_size))
      rules.fine_points.push_back({local.at, local.size / rules.far_size});
  }
  rules = refined(rules, refinement.everywhere);
  rules.opening_refinement = refinement.by_opening;
  for (const LocalSize& local : local_sizes)
    rules.fine_points.push_back({local.at, local.size / rules.far_size});
  return rules;
}

CondensedDomain domain_of(const Case& study, const Refinement& refinement,
                          const std::vector<LocalSize>& local_sizes) {
  if (refinement.more_shapes) {
    const auto rules_for = [&](const Domain& domain) {
      return with_refinement(rules_with_patterns(study, domain), study, refinement, local_sizes);
    };
    if (auto condensed = condense(study, *refinement.more_shapes, rules_for))
      return std::move(*condensed);
  }
  // To count them properly would take seconds.
  if (study.geometry.holes.size() > 1000) require_within_limits(study, fewest_nodes(study));
  require_few_meshed_holes(count_of(study.geometry.holes));
  return {make_domain(study.geometry, marked_points(study.model))};
}

// The tiles' fixed sides make the rest harder to mesh, so a failure may be their doing.
Mesh mesh_round_patterns(CondensedDomain whole, const SizeField& sizes, bool triangles,
                         const std::vector<Lattice>& lattices) {
  if (whole.patterns.empty())
    return generate_mesh(std::move(whole.domain), sizes, triangles, lattices);
  try {
    return generate_mesh(std::move(whole.domain), sizes, triangles, lattices,
                         std::move(whole.patterns));
  } catch (const MachineError&) {
    throw;
  } catch (const Error&) {
    throw JunctionsFallShort("the plate round them could not be meshed", false);
  }
}

Mesh unstructured_mesh(const Case& study, std::vector<Warning>& warnings,
                       const Refinement& refinement, const std::vector<LocalSize>& local_sizes,
                       std::vector<SizeShare>* shares) {
  CondensedDomain whole = domain_of(study, refinement, local_sizes);
  Domain& domain = whole.domain;
  std::ranges::move(domain.warnings, std::back_inserter(warnings));

  MeshRules rules =
      whole.patterns.empty() ? mesh_rules(study, domain) : rules_with_patterns(study, domain);
  Index n_holes = count_of(domain.parts.openings);
  for (const PatternMesh& pattern : whole.patterns) n_holes -= pattern.n_tiles();
  if (!study.mesh.size && !study.mesh.hole_size)
    rules = affordable(rules, domain, n_holes, warnings);
  rules = with_refinement(rules, study, refinement, local_sizes);
  for (const PatternMesh& pattern : whole.patterns)
    std::ranges::copy(sizes_on_border(pattern), std::back_inserter(rules.pattern_sides));
  const SizeField sizes(domain, rules);
  const double n_nodes = estimate_nodes(domain, sizes);
  // Near the limit the estimate cannot tell, and the mesh itself is counted.
  require_within_limits(study, n_nodes > 1.5 * study.mesh.max_nodes ? n_nodes : n_nodes / 1.5);
  keep_bridged_crossings(domain, study.model);
  Mesh mesh =
      mesh_round_patterns(std::move(whole), sizes, rules.triangles, study.geometry.lattices);
  if (shares != nullptr) *shares = size_shares(mesh, rules, sizes);
  return mesh;
}

// Meshes again where the first mesh shows that a formula needs a finer one.
Mesh mesh_for_formulas(const Case& study, std::vector<Warning>& warnings,
                       const Refinement& refinement, std::vector<SizeShare>* shares) {
  constexpr int most_meshes = 3;  // the second may show a detail that the first could not
  std::vector<LocalSize> local_sizes = refinement.local;
  for (int count = 1;; ++count) {
    std::vector<Warning> own = warnings;
    Mesh mesh = unstructured_mesh(study, own, refinement, local_sizes, shares);
    const FormulaNeeds needs = needs_of_formulas(study, mesh, refinement.everywhere);
    const bool will_do = count == 1 ? needs.sizes.empty() : !needs.is_too_coarse;
    if (will_do || count == most_meshes) {
      own.insert(own.end(), needs.warnings.begin(), needs.warnings.end());
      warnings = std::move(own);
      return mesh;
    }
    local_sizes.insert(local_sizes.end(), needs.sizes.begin(), needs.sizes.end());
  }
}

}  // namespace

Mesh mesh_case(const Case& study, std::vector<Warning>& warnings, const Refinement& refinement,
               std::vector<SizeShare>* shares) {
  study.settings.progress("Meshing");
  std::ranges::copy(study.warnings, std::back_inserter(warnings));
  Mesh mesh;
  if (study.mesh.file) {
    mesh = read_mesh(*study.mesh.file,
                     {study.mesh.run_script, study.mesh.max_nodes, study.settings.memory_limit},
                     &warnings);
  } else if (study.mesh.divisions) {
    const auto [nx, ny] = *study.mesh.divisions;
    const auto times = static_cast<Index>(std::lround(refinement.everywhere));
    require_within_limits(study, (1.0 * nx * times + 1) * (1.0 * ny * times + 1));
    mesh = structured_mesh(study.geometry, nx * times, ny * times, study.mesh.triangles);
  } else {
    mesh = mesh_for_formulas(study, warnings, refinement, shares);
  }
  require_within_limits(study, count_of(mesh.nodes));
  if (study.mesh.file || study.mesh.divisions)
    std::ranges::move(needs_of_formulas(study, mesh).warnings, std::back_inserter(warnings));
  if (std::ranges::count(warnings, "coarse-mesh", &Warning::code) == 0)
    warn_of_coarse_curves(mesh, warnings);
  warn_of_chords(mesh, warnings);
  return mesh;
}

double stiffening_by_chords(const Mesh& mesh, const std::vector<bool>& openings) {
  double excess = mesh.condensed.slivers;
  for (const Edge& edge : mesh.edges) {
    const Index opening = mesh.parts.labels[edge.label].opening;
    if (opening >= 0 && openings[opening]) excess -= sliver_area(mesh, edge);
  }
  return 3 * std::abs(excess) / area_of(mesh);
}

std::size_t estimate_memory(const Case& study, double n_nodes) {
  constexpr double libraries = 60e6;
  const double factor = 125 * std::log2(n_nodes + 2);  // nested dissection fills as n log n
  const double vectors = study.kind().reports_stresses ? bytes_for_load_cases(study)
                                                       : 24 * (4 * study.modes.count + 40);
  const int n_fields = couples_fields(study.model) || study.large_deflection ? 2 : 1;  // at once
  const double for_slopes = study.large_deflection ? 5000 : 0;  // each cell's matrices
  return static_cast<std::size_t>(
      libraries + n_nodes * (n_fields * (bytes_a_node + factor + vectors) + for_slopes));
}

}  // namespace perfora
