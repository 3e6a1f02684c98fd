// Supports and masses.
#include "io/json/case/case_parts.hpp"

namespace perfora {
namespace {

const Names components(component_names.begin(), component_names.end());

bool is_rotation(std::size_t component) {
  return component == rz || component == rx || component == ry;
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
        support.fix[c] = value->number(is_rotation(c) ? dimension::rotation : dimension::length);
    }
  } else {
    for (const Node& item : fix.is_list() ? fix.items() : std::vector{fix})
      support.fix[item.choice(components)] = 0;
  }
  if (support.fix == ByComponent{})
    fix.fail("it holds nothing. Name some of {}.", list_of(components));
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
  if (support.place.at) support.spring_extent = 0;
  for (std::size_t c = 0; c < components.size(); ++c) {
    const std::optional<Node> value = spring.find(components[c]);
    if (!value) continue;
    const Dimension at_point = is_rotation(c) ? dimension::moment : dimension::line_force;
    if (!support.spring_extent) support.spring_extent = extent_of(*value, at_point);
    support.spring[c] = value->positive(at_point.per_length(support.spring_extent.value_or(1)));
  }
  if (support.spring == ByComponent{})
    spring.fail("it holds nothing. Name some of {}.", list_of(components));
}

}  // namespace

Place read_place(const Node& node) {
  Place place{node.path()};
  if (node.one_of({"on", "at"}) == "on") {
    place.on = node["on"].names();
  } else {
    place.at = node["at"].point();
  }
  return place;
}

Support read_support(const Node& node, std::size_t number) {
  node.allow({"name", "on", "at", "type", "fix", "spring"});
  Support support{node.has("name") ? node["name"].name() : fmt::format("support{}", number),
                  read_place(node)};
  const std::string kind = node.one_of({"type", "fix", "spring"});
  if (kind == "type") read_type(node[kind], support);
  if (kind == "fix") read_fix(node[kind], support);
  if (kind == "spring") read_spring(node[kind], support);
  return support;
}

AddedMass read_mass(const Node& node) {
  node.allow({"on", "at", "mass", "per_area"});
  const Dimension mass{1, -1, 2};
  if (node.one_of({"mass", "per_area"}) == "mass")
    return {read_place(node), node["mass"].positive(mass)};
  if (node.has("at")) node["per_area"].fail("a point has no area. Give \"mass\".");
  return {read_place(node), node["per_area"].positive(mass.per_length(2)), true};
}

}  // namespace perfora
