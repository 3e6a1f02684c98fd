#include "io/json/case/read_case.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "core/decode.hpp"
#include "io/json/case/case_parts.hpp"
#include "plate/model/materials.hpp"
#include "shape/drawing/drawing.hpp"
#include "shape/geometry/lattices/find_lattices.hpp"
#include "solvers/linear/catalog.hpp"

namespace perfora {
namespace {

using dimension::length;

constexpr std::size_t most_case_bytes = std::size_t{16} << 20U;

Material read_preset(const Node& node) {
  const MaterialPreset& preset = material_presets()[node.choice(names_of(material_presets()))];
  if (node.units() != nullptr) return preset.in(*node.units());
  node.fail("a preset needs to know the case's units. Add \"units\": one of {}.",
            list_of(names_of(unit_systems())));
}

// What it leaves out comes from its preset; or, if it has no E either, from `inherited`.
Material read_material(const Node& node, const std::optional<Material>& inherited = {}) {
  if (node.is_text()) return read_preset(node);
  node.allow({"preset", "E", "nu", "density", "alpha", "allowable"});
  std::optional<Material> base = node.has("E") ? std::nullopt : inherited;
  if (node.has("preset")) base = read_preset(node["preset"]);
  Material material = base.value_or(Material{});
  if (!base || node.has("E")) material.young = node["E"].positive(dimension::stress);
  if (!base || node.has("nu")) material.poisson = node["nu"].number();
  if (material.poisson <= -1 || material.poisson > 0.5)
    node["nu"].fail("it must be above -1 and at most 0.5, but is {}.", material.poisson);
  if (const auto density = node.find("density"))
    material.density = density->not_negative(dimension::density);
  if (material.density == 0.0) material.density.reset();
  if (const auto alpha = node.find("alpha"))
    material.expansion = alpha->number(dimension::expansion);
  if (const auto allowable = node.find("allowable"))
    material.allowable = allowable->positive(dimension::stress);
  return material;
}

// Of a region or a stiffener. The same modulus is taken for the same metal as the plate's.
Material read_other_material(const Node& node, const Material& plate) {
  constexpr double rounding = 1e-9;  // of a conversion of units
  Material material = read_material(node, plate);
  if (!material.allowable && std::abs(material.young / plate.young - 1) < rounding)
    material.allowable = plate.allowable;
  return material;
}

void read_region(const Node& node, std::set<std::string>& taken, Case& study) {
  const Names keys = {"name", "on", "thickness", "material"};
  Region region{node.path()};
  if (study.mesh.file) {
    node.allow(keys);
    region.on = node["on"].names();
    region.name = node.has("name") ? node["name"].name() : region.on.front();
  } else {
    const Shape shape = read_shape(node, {"name", "thickness", "material", "pattern"});
    region.name = node["name"].name();
    const Shape& outline = study.geometry.outline;
    if (!node.has("pattern") && !outline.contains(shape.curves[0].from) &&
        !shape.contains(outline.curves[0].from) &&
        edge_link(shape, outline, tolerance_in(outline.box()))) {
      node.fail("the region lies outside the outline. Move it or remove it.");
    }
    region.shapes = read_named_copies(node, shape, study);
    std::ranges::copy(region.shapes, std::back_inserter(study.geometry.regions));
  }
  if (!taken.insert(region.name).second)
    node.fail("the name \"{}\" is taken. Choose another.", region.name);
  if (const auto thickness = node.find("thickness")) region.thickness = thickness->positive(length);
  if (const auto material = node.find("material"))
    region.material = read_other_material(*material, study.model.material);
  study.model.regions.push_back(region);
}

void read_lines_and_stiffeners(const Node& root, std::set<std::string> taken, Case& study) {
  taken.merge(reserved_names(study.geometry));
  for (const Node& line : root.items_of("lines")) {
    read_line(line, study);
    if (!taken.insert(line["name"].name()).second)
      line.fail("the name \"{}\" is taken. Choose another.", line["name"].name());
  }
  Model& model = study.model;
  for (const Node& node : root.items_of("stiffeners")) {
    model.stiffeners.push_back(read_stiffener(node, model));
    if (const auto material = node.find("material"))
      model.stiffeners.back().material = read_other_material(*material, model.material);
  }
  if (couples_fields(model) && study.kind().vibrates && !study.modes.fields[bending]) {
    root["analysis"]["field"].fail(
        "a stiffener off the mid-plane couples the two fields, so every mode has both. Remove this "
        "key.");
  }
}

void read_mesh_options(const Node& node, Case& study) {
  node.allow({"size", "hole_size", "elements", "divisions", "accuracy", "file", "condense"});
  MeshOptions& mesh = study.mesh;
  for (const char* key : {"size", "hole_size", "elements", "divisions", "accuracy"}) {
    if (node.has("file") && node.has(key))
      node[key].fail("a mesh file is used as it is. Remove this key, or \"file\".");
  }
  if (const auto file = node.find("file")) mesh.file = read_path(*file, study);
  if (const auto size = node.find("size")) mesh.size = size->positive(length);
  if (const auto size = node.find("hole_size")) mesh.hole_size = size->positive(length);
  mesh.triangles = node.has("elements") && node["elements"].choice({"quad", "triangle"}) == 1;
  // Whoever sets these wants just that mesh.
  if (node.has("hole_size") || node.has("elements")) mesh.condense = false;
  if (const auto condense = node.find("condense")) {
    const std::size_t choice = condense->is_text()     ? condense->choice({"false", "true", "auto"})
                               : node.flag("condense") ? 1
                                                       : 0;
    if (choice < 2) mesh.condense = choice == 1;
  }
  if (const auto divisions = node.find("divisions")) {
    node.one_of({"divisions", "size", "hole_size"});
    mesh.divisions = {divisions->items(2, 2)[0].count(), divisions->items(2, 2)[1].count()};
  }
  if (const auto accuracy = node.find("accuracy")) {
    mesh.accuracy = accuracy->positive(dimension::none);
    if (*mesh.accuracy >= 1)
      accuracy->fail("it is a fraction, so it must be below 1: write 0.01 for 1%.");
  }
}

Spec read_spec(const Node& node, void (*check)(const Spec&)) {
  const std::string text = node.is_object() ? node["name"].text() : node.text();
  Spec spec = node.blaming([&] { return parse_spec(text); });
  for (const auto& [name, value] : node.is_object() ? node.members() : std::vector<Named<Node>>{}) {
    if (name == "name") continue;
    if (!spec.options.emplace(lowercase(name), value.text()).second)
      value.fail("this option is given twice. Remove one.");
  }
  node.blaming([&] { check(spec); });
  return spec;
}

void read_model(const Node& root, Case& study) {
  Model& model = study.model;
  model.material = read_material(root["material"]);
  model.thickness = root["thickness"].positive(length);
  model.mindlin = !root.has("theory") || root["theory"].choice({"mindlin", "kirchhoff"}) == 0;
  std::set<std::string> taken;
  for (const Hole& hole : study.geometry.holes) taken.insert(hole.group);
  for (const Node& region : root.items_of("regions")) read_region(region, taken, study);
  read_lines_and_stiffeners(root, taken, study);
  for (const Node& support : root.items_of("supports")) {
    model.supports.push_back(read_support(support, model.supports.size() + 1));
    if (model.supports.back().pushes && study.kind().finds_modes) {
      support.fail(
          "a support that only pushes is not linear, so the plate has no modes on it. Use a "
          "support that acts both ways where the plate touches.");
    }
  }
  check_settlements(model);
  for (const Node& mass : root.items_of("masses")) model.masses.push_back(read_mass(mass));
  if (const auto probes = root.find("probes")) {
    for (const auto& [name, point] : probes->members())
      model.probes.push_back({name, point.point()});
  }
  if (const auto sections = root.find("sections")) {
    for (const auto& [name, line] : sections->members()) {
      model.sections.push_back({name, line.items(2, 2)[0].point(), line.items(2, 2)[1].point()});
      if (model.sections.back().from == model.sections.back().to)
        line.fail("its two ends are the same. Move one.");
    }
  }
}

// Every material must have what the loads and the analysis need of it.
void require_properties(const Case& study) {
  const auto require = [&](std::optional<double> Material::*property, std::string_view name,
                           std::string_view user) {
    std::string lacking = study.model.material.*property ? "" : "material";
    for (const Region& region : study.model.regions) {
      if (region.material && !((*region.material).*property)) lacking = region.key + ".material";
    }
    for (const Stiffener& stiffener : study.model.stiffeners) {
      if (lacking.empty() && !(stiffener.material.*property))
        lacking = stiffener.place.key + ".material";
    }
    if (!lacking.empty()) throw InputError("{}: {} needs \"{}\". Add it.", lacking, user, name);
  };
  if (study.kind().vibrates)
    require(&Material::density, "density", "a " + study.kind().name + " analysis");
  if (!study.model.masses.empty()) require(&Material::density, "density", "a plate with masses");
  for (const LoadCase& load_case : study.model.load_cases) {
    for (const Load& load : load_case.loads) {
      if (load.is<Gravity>()) require(&Material::density, "density", load.place.key);
      if (load.is<Temperature>()) require(&Material::expansion, "alpha", load.place.key);
    }
  }
}

void read_document(const Json& document, Case& study) {
  const Node bare(document, "", nullptr);
  bare.allow({"$schema",    "version",      "title",     "units",  "geometry",
              "mesh",       "material",     "thickness", "theory", "regions",
              "lines",      "stiffeners",   "supports",  "masses", "loads",
              "load_cases", "combinations", "analysis",  "solver", "eigensolver",
              "probes",     "sections",     "limits",    "design", "notes"});
  if (bare.has("version") && bare["version"].number() != 1) {
    bare["version"].fail(
        "this Perfora reads version 1 of the format. For a later one, install a later Perfora.");
  }
  study.title =
      bare.has("title") ? bare["title"].text() : decode_text(study.files[0].stem().string());
  if (bare.has("units"))
    study.units = unit_systems()[bare["units"].choice(names_of(unit_systems()))];

  const Node root(document, "", study.units ? &*study.units : nullptr);
  study.model.load_cases = read_load_cases(root);
  if (const auto analysis = root.find("analysis")) read_analysis(*analysis, study);
  if (const auto mesh = root.find("mesh")) read_mesh_options(*mesh, study);
  if (study.kind().makes_own_model) {
    for (const char* key : {"geometry", "regions", "lines", "stiffeners", "supports", "masses",
                            "loads", "load_cases", "probes", "sections"}) {
      if (root.has(key)) root[key].fail("a cell analysis makes its own model. Remove this key.");
    }
    if (root.has("mesh")) root["mesh"].allow({"size", "hole_size", "elements"});
  } else if (!study.mesh.file) {
    read_geometry(root["geometry"], study);
  } else if (root.has("geometry")) {
    root["geometry"].fail("mesh.file gives the plate its shape. Remove one of the two.");
  }
  read_model(root, study);
  find_lattices(study.geometry);
  if (study.kind().responds) choose_responding_fields(root, study);
  require_properties(study);
  read_limits_and_notes(root, study);
  for (const char* key : {"probes", "sections"}) {
    if (root.has(key) && !root[key].members().empty() && !study.kind().reports_stresses)
      warn_unused(root[key], "this analysis reports only its modes", study);
  }
  if (const auto solver = root.find("solver"))
    study.settings.solver = read_spec(*solver, check_solver_spec);
  if (const auto solver = root.find("eigensolver"))
    study.settings.eigensolver = read_spec(*solver, check_eigensolver_spec);
}

}  // namespace

Path read_path(const Node& node, Case& study) {
  std::string name = node.text();
  const Path folder = study.files[0].parent_path();
  std::error_code unreadable;
  if (!exists(folder / name, unreadable))
    std::ranges::replace(name, '\\', '/');  // as typed on Windows
  if (!is_regular_file(folder / name, unreadable)) {
    node.fail("there is no file {}. Paths start from the case file's folder.",
              (folder / name).string());
  }
  return study.files.emplace_back(folder / name);
}

void blaming_case(const Path& path, const std::function<void()>& work) {
  try {
    work();
  } catch (const DrawingError& error) {
    throw error.in(path.string());
  } catch (const InputError& error) {
    throw InputError("{}: {}", path.string(), error.what());
  }
}

Case parse_case(const std::string& text, const Path& path, const Names& changes,
                const Names& varied) {
  Case study{.files = {path}};
  blaming_case(path, [&] {
    Json document = parse_json(decode_text(text));
    for (const std::string& change : changes) apply_change(document, change, "--set");
    for (const std::string& change : varied) apply_change(document, change, "--vary");
    read_document(document, study);
    study.drawn = describe_shapes(document);
    study.text = changes.empty() && varied.empty()
                     ? decode_text(text)
                     : document.dump(2, ' ', false, Json::error_handler_t::replace);
  });
  return study;
}

Case read_case(const Path& path, const Names& changes, const Names& varied) {
  if (is_drawing(path)) {
    throw InputError(
        "{0}: this is a drawing, and no case. Make a case for it with\n  perfora new {0} > "
        "case.json\n"
        "which needs the drawing as DXF, and give that file its material, supports and loads.",
        path.string());
  }
  return parse_case(read_file(path, most_case_bytes), path, changes, varied);
}

}  // namespace perfora
