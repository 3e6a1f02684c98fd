// Loads, load cases and combinations.
#include "io/json/case/case_parts.hpp"

namespace perfora {
namespace {

// A vector in the plane may leave out its z.
Magnitudes read_vector(const Node& node, Dimension of, std::size_t fewest = 2) {
  Magnitudes vector;
  const std::vector<Node> items = node.items(fewest, 3);
  for (std::size_t k = 0; k < items.size(); ++k) vector[k] = items[k].magnitude(of);
  return vector;
}

Load::Action read_temperature(const Node& load) {
  const Node node = load["temperature"];
  node.allow({"mean", "difference"});
  Temperature temperature;
  if (node.has("mean")) temperature.mean = node["mean"].magnitude(dimension::temperature);
  if (node.has("difference"))
    temperature.difference = node["difference"].magnitude(dimension::temperature);
  return temperature;
}

Load::Action read_total_force(const Node& load) {
  TotalForce total{read_vector(load["force"], dimension::force)};
  total.bearing = load.has("distribution") && load["distribution"].choice({"even", "bearing"}) == 1;
  if (load.has("through")) total.through = load["through"].point();
  if (total.through && has_formula({total}))
    load["force"].fail("a force through a point takes numbers, not formulas.");
  if (total.bearing && (total.force[0].formula || total.force[1].formula))
    load["force"].fail("a bearing force takes numbers, not formulas.");
  return total;
}

// A load that acts `on` something, by the key that gives its value.
struct LoadForm {
  std::string name;
  Names other_keys;
  std::function<Load::Action(const Node& load)> read;
};

const std::vector<LoadForm>& load_forms() {
  using namespace dimension;
  static const std::vector<LoadForm> forms = {
      {"pressure",
       {"plugged"},
       [](const Node& n) {
         return Pressure{n["pressure"].magnitude(stress), n.flag("plugged")};
       }},
      {"traction", {}, [](const Node& n) { return Traction{read_vector(n["traction"], stress)}; }},
      {"normal_traction",
       {},
       [](const Node& n) { return NormalTraction{n["normal_traction"].magnitude(stress)}; }},
      {"line_force",
       {},
       [](const Node& n) { return LineForce{read_vector(n["line_force"], line_force)}; }},
      {"force", {"distribution", "through"}, read_total_force},
      {"bending_moment",
       {},
       [](const Node& n) { return EdgeMoment{n["bending_moment"].magnitude(force)}; }},
      {"gravity",
       {},
       [](const Node& n) { return Gravity{read_vector(n["gravity"], acceleration)}; }},
      {"temperature", {}, read_temperature},
      {"settlement", {}, [](const Node& n) {
         return Settlement{n["on"].names(), read_movements(n["settlement"])};
       }}};
  return forms;
}

Load read_point_load(const Node& node) {
  node.allow({"at", "diameter", "force", "moment"});
  if (!node.has("force") && !node.has("moment"))
    node.fail("a load at a point needs \"force\" or \"moment\".");
  PointForce point;
  if (node.has("force")) point.force = read_vector(node["force"], dimension::force);
  if (node.has("moment")) point.moment = read_vector(node["moment"], dimension::moment, 3);
  return {point, read_place(node)};
}

Load read_load(const Node& node) {
  Names keys = {"on", "at", "diameter", "moment"};
  for (const LoadForm& form : load_forms()) {
    keys.push_back(form.name);
    keys.insert(keys.end(), form.other_keys.begin(), form.other_keys.end());
  }
  node.allow(keys);
  if (node.has("moment") && !node.has("at")) {
    node["moment"].fail(
        "a moment acts at a point, and needs \"at\". Along an edge, give \"bending_moment\" for a "
        "unit length.");
  }
  if (node.has("at")) return read_point_load(node);

  const LoadForm& form = find_named(load_forms(), node.one_of(names_of(load_forms())), "load");
  keys = form.other_keys;
  keys.insert(keys.end(), {"on", form.name});
  node.allow(keys);
  Load load{form.read(node), {node.path()}};
  if (load.is<Settlement>()) return load;
  if (!load.is_on_area() || node.has("on")) load.place.on = node["on"].names();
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
    sum.factors.emplace_back(name, factor.number());
    for (Load load : std::ranges::find(basic, name, &LoadCase::name)->loads) {
      load.factor = factor.number();
      sum.loads.push_back(load);
    }
  }
  return sum;
}

void check_settlement(const std::string& key, const std::string& name, const ByComponent& by,
                      const std::vector<Support>& supports) {
  if (std::ranges::count(supports, name, &Support::name) == 0) {
    throw InputError("{}.on: a settlement needs the name of a support, and none is \"{}\". {}", key,
                     name, suggest(name, names_of(supports)));
  }
  for (int c = 0; c < count_of(by); ++c) {
    const auto holds = [&](const Support& support) {
      return support.name == name && (support.fix[c] || support.spring[c]);
    };
    if (!by[c] || std::ranges::any_of(supports, holds)) continue;
    throw InputError("{}.settlement.{}: the support \"{}\" does not fix that. Remove it.", key,
                     component_names[c], name);
  }
}

}  // namespace

void check_settlements(const Model& model) {
  for (const LoadCase& load_case : model.load_cases) {
    for (const Load& load : load_case.loads) {
      if (const auto* const settlement = std::get_if<Settlement>(&load.action)) {
        for (const std::string& name : settlement->supports)
          check_settlement(load.place.key, name, settlement->by, model.supports);
      }
    }
  }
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
