// Supports and loads.
#include "io/json/case/case_parts.hpp"

namespace perfora {
namespace {

using Kind = Load::Kind;

const Names components(component_names.begin(), component_names.end());

bool is_rotation(std::size_t component) {
  return component == rz || component == rx || component == ry;
}

Place read_place(const Node& node) {
  Place place{node.path()};
  if (node.one_of({"on", "at"}) == "on") {
    place.on = node["on"].names();
  } else {
    place.at = node["at"].point();
  }
  return place;
}

void read_type(const Node& type, Support& support) {
  const std::size_t kind = type.choice({"clamped", "simply-supported", "symmetry"});
  support.clamped = kind == 0;
  support.symmetry = kind == 2;
  if (support.symmetry && support.place.at)
    type.fail("symmetry needs an edge. Use \"on\", or \"fix\".");
  if (!support.symmetry) support.fix[w] = 0;
  for (const Component c : {u, v, rx, ry}) {
    if (support.clamped) support.fix[c] = 0;
  }
}

void read_fix(const Node& fix, Support& support) {
  if (fix.is_object()) {
    fix.allow(components);
    for (std::size_t c = 0; c < components.size(); ++c) {
      if (const auto value = fix.find(components[c]))
        support.fix[c] = value->number(is_rotation(c) ? dimension::none : dimension::length);
    }
  } else {
    for (const Node& item : fix.is_list() ? fix.items() : std::vector{fix})
      support.fix[item.choice(components)] = 0;
  }
  if (support.fix == ByComponent{})
    fix.fail("it holds nothing. Name some of {}.", list_of(components));
}

// `extent` is 0 at a point, 1 on an edge and 2 on an area.
void read_spring(const Node& spring, int extent, Support& support) {
  spring.allow(components);
  for (std::size_t c = 0; c < components.size(); ++c) {
    const Dimension of =
        (is_rotation(c) ? dimension::moment : dimension::line_force).per_length(extent);
    if (const auto value = spring.find(components[c])) support.spring[c] = value->positive(of);
  }
  if (support.spring == ByComponent{})
    spring.fail("it holds nothing. Name some of {}.", list_of(components));
}

struct LoadForm {
  std::string name;
  Kind kind;
  Dimension of;
  bool is_vector;
  Names other_keys;
};

const std::vector<LoadForm>& load_forms() {
  using namespace dimension;
  static const std::vector<LoadForm> forms = {
      {"pressure", Kind::pressure, stress, false, {"on", "plugged"}},
      {"traction", Kind::traction, stress, true, {"on"}},
      {"normal_traction", Kind::normal_traction, stress, false, {"on"}},
      {"line_force", Kind::line_force, line_force, true, {"on"}},
      {"force", Kind::force, force, true, {"on", "distribution"}},
      {"bending_moment", Kind::bending_moment, force, false, {"on"}},
      {"gravity", Kind::gravity, acceleration, true, {"on"}},
      {"temperature", Kind::temperature, temperature, false, {"on"}}};
  return forms;
}

void read_vector(const Node& node, Dimension of, std::size_t fewest, Magnitude* components_read) {
  for (const Node& item : node.items(fewest, 3)) *components_read++ = item.magnitude(of);
}

Load read_point_load(const Node& node) {
  node.allow({"at", "force", "moment"});
  Load load{Kind::point, {node.path(), {}, node["at"].point()}};
  if (!node.has("force") && !node.has("moment"))
    node.fail("a load at a point needs \"force\" or \"moment\".");
  if (node.has("force")) read_vector(node["force"], dimension::force, 2, load.value.data());
  if (node.has("moment")) read_vector(node["moment"], dimension::moment, 3, &load.value[3]);
  return load;
}

Load read_load(const Node& node) {
  Names keys = names_of(load_forms());
  keys.insert(keys.end(), {"on", "at", "moment", "plugged", "distribution"});
  node.allow(keys);
  if (node.has("at") || node.has("moment")) return read_point_load(node);

  const LoadForm& form = find_named(load_forms(), node.one_of(names_of(load_forms())), "load");
  keys = form.other_keys;
  keys.push_back(form.name);
  node.allow(keys);
  const Node value = node[form.name];
  Load load{form.kind, {node.path()}};
  const bool on_area =
      form.kind == Kind::pressure || form.kind == Kind::gravity || form.kind == Kind::temperature;
  if (!on_area || node.has("on")) load.place.on = node["on"].names();
  if (form.kind == Kind::temperature) {
    value.allow({"mean", "difference"});
    if (value.has("mean")) load.value[0] = value["mean"].magnitude(form.of);
    if (value.has("difference")) load.value[1] = value["difference"].magnitude(form.of);
  } else if (form.is_vector) {
    read_vector(value, form.of, 2, load.value.data());
  } else {
    load.value[0] = value.magnitude(form.of);
  }
  load.plugged = node.flag("plugged");
  load.bearing = node.has("distribution") && node["distribution"].choice({"even", "bearing"}) == 1;
  if (load.bearing && (load.value[0].formula || load.value[1].formula))
    value.fail("a bearing force takes numbers, not formulas.");
  return load;
}

LoadCase read_loads(const std::string& name, const std::vector<Node>& loads) {
  LoadCase load_case{name};
  for (const Node& load : loads) load_case.loads.push_back(read_load(load));
  return load_case;
}

LoadCase read_combination(const Named<Node>& combination, const std::vector<LoadCase>& basic) {
  if (std::ranges::count(basic, combination.name, &LoadCase::name) > 0) {
    combination.value.fail("a load case has this name too. Choose another.");
  }
  combination.value.allow(names_of(basic));
  LoadCase sum{combination.name};
  for (const auto& [name, factor] : combination.value.members()) {
    for (Load load : std::ranges::find(basic, name, &LoadCase::name)->loads) {
      load.factor = factor.number();
      sum.loads.push_back(load);
    }
  }
  return sum;
}

}  // namespace

Support read_support(const Node& node, std::size_t number, const std::vector<Region>& regions) {
  node.allow({"name", "on", "at", "type", "fix", "spring"});
  Support support{node.has("name") ? node["name"].name() : fmt::format("support{}", number),
                  read_place(node)};
  const std::string kind = node.one_of({"type", "fix", "spring"});
  if (kind == "type") read_type(node[kind], support);
  if (kind == "fix") read_fix(node[kind], support);
  if (kind == "spring") {
    const bool on_area = std::ranges::any_of(support.place.on, [&](const std::string& name) {
      return name == "plate" || std::ranges::count(regions, name, &Region::name) > 0;
    });
    read_spring(node[kind], support.place.at ? 0 : on_area ? 2 : 1, support);
  }
  return support;
}

std::vector<LoadCase> read_load_cases(const Node& root) {
  if (!root.has("load_cases")) {
    if (root.has("combinations")) root["combinations"].fail("they need \"load_cases\" to combine.");
    return {read_loads("", root.items_of("loads"))};
  }
  root.one_of({"loads", "load_cases"});
  std::vector<LoadCase> basic;
  for (const auto& [name, loads] : root["load_cases"].members())
    basic.push_back(read_loads(name, loads.items()));
  if (basic.empty()) root["load_cases"].fail("it has no load case. Add one, or remove the key.");
  std::vector<LoadCase> all = basic;
  if (const std::optional<Node> combinations = root.find("combinations")) {
    for (const Named<Node>& combination : combinations->members())
      all.push_back(read_combination(combination, basic));
  }
  return all;
}

}  // namespace perfora
