// Supports and masses.
#include "io/json/case/case_parts.hpp"

namespace perfora {
namespace {

const Names components(component_names.begin(), component_names.end());

void read_type(const Node& type, Support& support) {
  const std::size_t kind = type.choice({"clamped", "simply-supported", "symmetry", "pin"});
  if (kind == 3) {
    if (support.place.at) type.fail("a pin needs a round hole. Name it with \"on\".");
    support.pushes = un;
    support.fix[un] = 0;
    return;
  }
  support.clamped = kind == 0;
  support.symmetry = kind == 2;
  if (support.symmetry && support.place.at)
    type.fail("symmetry needs an edge. Use \"on\", or \"fix\".");
  if (!support.symmetry) support.fix[w] = 0;
  if (support.clamped && support.place.diameter) support.fix[rz] = 0;
  for (const Component c : {u, v, rx, ry}) {
    if (support.clamped) support.fix[c] = 0;
  }
}

void read_fix(const Node& fix, Support& support) {
  if (fix.is_object()) {
    support.fix = read_movements(fix);
  } else {
    for (const Node& item : fix.is_list() ? fix.items() : std::vector{fix})
      support.fix[item.choice(components)] = 0;
  }
  if (support.fix == ByComponent{}) fix.fail("it is empty. Name some of {}.", list_of(components));
}

// The extent (0 for a point, 1 for an edge, 2 for an area) that a stiffness's unit is for, given
// its dimension at a point. Nothing for a plain number.
std::optional<int> extent_of(const Node& stiffness, Dimension at_point) {
  if (!stiffness.is_text()) return std::nullopt;
  const Dimension given = stiffness.blaming([&] { return dimension_of(stiffness.text()); });
  for (const int extent : {0, 1, 2}) {
    if (given == at_point.per_length(extent)) return extent;
  }
  return std::nullopt;
}

// What a name stands for is not known yet, so the plate holds the springs' unit to it later.
void read_spring(const Node& spring, Support& support) {
  spring.allow(components);
  if (support.place.at || support.per_hole) support.spring_extent = 0;
  for (std::size_t c = 0; c < components.size(); ++c) {
    const std::optional<Node> value = spring.find(components[c]);
    if (!value) continue;
    const Dimension at_point = is_rotation(c) ? dimension::moment : dimension::line_force;
    if (!support.spring_extent) support.spring_extent = extent_of(*value, at_point);
    support.spring[c] = value->positive(at_point.per_length(support.spring_extent.value_or(1)));
  }
  if (support.spring == ByComponent{})
    spring.fail("it is empty. Name some of {}.", list_of(components));
}

void read_lift_off(const Node& key, Support& support) {
  if (support.clamped || support.pushes || !(support.fix[w] || support.spring[w])) {
    key.fail(
        "it is for a support of w that is not a clamp or a pin. Use \"simply-supported\", or give "
        "w "
        "in \"fix\" or \"spring\".");
  }
  if (support.place.diameter || support.per_hole) {
    key.fail(
        "it acts node by node, and so not with \"diameter\" or \"per\". Put the support on an edge "
        "or a region.");
  }
  support.pushes = w;
}

// What the keys of one support say must not clash.
void check_components(const Node& node, const Support& support) {
  for (int c = 0; c < count_of(components); ++c) {
    if (support.fix[c] && support.spring[c])
      node["spring"][components[c]].fail("the support fixes this too. Remove one of the two.");
    if (support.offset[c] && !support.spring[c]) {
      node["offset"][components[c]].fail(
          "the support has no such spring. To move a rigid support, give the value in \"fix\".");
    }
    if (support.place.at && needs_edge(c) && (support.fix[c] || support.spring[c]))
      node.fail("un, ut and rt need an edge. Use u, v, rx and ry here.");
  }
}

}  // namespace

ByComponent read_movements(const Node& node) {
  node.allow(components);
  ByComponent movements;
  for (int c = 0; c < count_of(components); ++c) {
    if (const auto value = node.find(components[c]))
      movements[c] = value->number(is_rotation(c) ? dimension::none : dimension::length);
  }
  return movements;
}

Place read_place(const Node& node) {
  Place place{node.path()};
  if (node.one_of({"on", "at"}) == "on") {
    place.on = node["on"].names();
  } else {
    place.at = node["at"].point();
  }
  if (const auto diameter = node.find("diameter")) {
    if (!place.at) diameter->fail("it is that of a disc round \"at\". Remove it, or give a point.");
    place.diameter = diameter->positive(dimension::length);
  }
  return place;
}

Support read_support(const Node& node, std::size_t number) {
  node.allow(
      {"name", "on", "at", "diameter", "type", "fix", "spring", "per", "offset", "lift_off"});
  Support support{node.has("name") ? node["name"].name() : fmt::format("support{}", number),
                  read_place(node)};
  if (node.has("type") && node.has("fix")) node.one_of({"type", "fix"});
  if (!node.has("type") && !node.has("fix")) node.one_of({"type", "fix", "spring"});
  if (const auto per = node.find("per")) {
    per->choice({"hole"});
    if (support.place.at || !node.has("spring"))
      per->fail("it shares a spring out round holes. Give \"spring\" and \"on\", or remove it.");
    support.per_hole = true;
  }
  if (const auto type = node.find("type")) read_type(*type, support);
  if (const auto fix = node.find("fix")) read_fix(*fix, support);
  if (const auto spring = node.find("spring")) read_spring(*spring, support);
  if (const auto offset = node.find("offset")) support.offset = read_movements(*offset);
  if (node.flag("lift_off")) read_lift_off(node["lift_off"], support);
  check_components(node, support);
  return support;
}

AddedMass read_mass(const Node& node) {
  node.allow({"on", "at", "diameter", "mass", "per_area"});
  const Dimension mass{1, -1, 2};
  if (node.one_of({"mass", "per_area"}) == "mass")
    return {read_place(node), node["mass"].positive(mass)};
  if (node.has("at")) node["per_area"].fail("a point has no area. Give \"mass\".");
  return {read_place(node), node["per_area"].positive(mass.per_length(2)), true};
}

}  // namespace perfora
