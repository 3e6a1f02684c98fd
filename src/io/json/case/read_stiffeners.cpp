// Lines, and the stiffeners that stand on them.
#include "io/json/case/case_parts.hpp"

namespace perfora {
namespace {

// Each copy of a region is a zone of its own, and zones are searched one by one.
constexpr std::size_t most_copies = 2000;

Shape read_polyline(const Node& node) {
  node.allow({"name", "points", "pattern"});
  const std::vector<Node> points = node["points"].items(2, 10'000);
  Shape line;
  for (std::size_t k = 1; k < points.size(); ++k) {
    line.curves.push_back({points[k - 1].point(), points[k].point()});
    if (line.curves.back().from == line.curves.back().to)
      points[k].fail("it is the same as the point before it. Remove one.");
  }
  line.center = line.box().center();
  return line;
}

Profile read_profile(const Node& node) {
  using dimension::length;
  node.allow({"shape", "height", "thickness", "width", "flange_width", "flange_thickness"});
  Profile p{static_cast<Profile::Shape>(node["shape"].choice({"flat", "tee", "box"})),
            node["height"].positive(length), node["thickness"].positive(length)};
  if (p.shape == Profile::Shape::flat) node.allow({"shape", "height", "thickness"});
  if (p.shape == Profile::Shape::tee) {
    node.allow({"shape", "height", "thickness", "flange_width", "flange_thickness"});
    p.width = node["flange_width"].positive(length);
    p.flange_thickness = node["flange_thickness"].positive(length);
    if (p.flange_thickness >= p.height)
      node["flange_thickness"].fail("it leaves no web. The height includes the flange: raise it.");
    if (p.width < p.thickness)
      node["flange_width"].fail("the flange is narrower than the web is thick. Widen it.");
  }
  if (p.shape == Profile::Shape::box) {
    node.allow({"shape", "height", "thickness", "width"});
    p.width = node["width"].positive(length);
    if (2 * p.thickness >= std::min(p.height, p.width))
      node["thickness"].fail(
          "the walls leave no hollow. Make them thinner, or use a flat section.");
  }
  return p;
}

}  // namespace

std::vector<NamedShape> read_named_copies(const Node& node, const Shape& shape, Case& study) {
  const std::string name = node["name"].name();
  const std::optional<Node> pattern = node.find("pattern");
  if (!pattern) return {{name, shape, "", node.path()}};
  std::vector<Lattice> untiled;
  std::vector<NamedShape> copies;
  for (const Shape& copy : read_pattern(*pattern, shape, study, untiled))
    copies.push_back({name, copy, fmt::format("{}.{}", name, copies.size() + 1), node.path()});
  if (copies.size() > most_copies) {
    pattern->fail("it makes {} copies, and the limit is {}. Model a part of the plate.",
                  with_commas(count_of(copies)), with_commas(most_copies));
  }
  return copies;
}

void read_line(const Node& node, Case& study) {
  if (study.mesh.file)
    node.fail("a mesh file has its own lines. Make this one a physical curve, and remove it here.");
  const bool is_polyline = node.has("points") && !node.has("shape");
  const Shape shape = is_polyline ? read_polyline(node) : read_shape(node, {"name", "pattern"});
  if (node.has("names")) node["names"].fail("a line has one name. Make each side a line.");
  if (node.has("pattern") && node["pattern"].has("kind"))
    node["pattern"]["kind"].choice({"grid", "ring"});
  std::ranges::move(read_named_copies(node, shape, study),
                    std::back_inserter(study.geometry.lines));
}

Stiffener read_stiffener(const Node& node, const Model& model) {
  node.allow({"name", "on", "section", "side", "material"});
  const std::string name = node.has("name")
                               ? node["name"].name()
                               : fmt::format("stiffener{}", model.stiffeners.size() + 1);
  if (std::ranges::count(model.stiffeners, name, &Stiffener::name) > 0)
    node.fail("the name \"{}\" is taken. Choose another.", name);
  // Apart, for GCC 12 destroys a member in braces twice if a later one throws.
  const Place place{node.path(), node["on"].names()};
  return {name, place, read_profile(node["section"]),
          static_cast<Stiffener::Face>(node["side"].choice({"top", "bottom", "middle"})),
          model.material};
}

}  // namespace perfora
