#include "benchmarks/hunt/ordinary_plate.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <random>

#include "core/point.hpp"

namespace perfora {
namespace {

using nlohmann::json;

// Places are given as fractions of the outline's width and height, from its centre. Every outline
// has room for holes at these sites, and leaves the metal at `spare` whole.
constexpr std::array<Point, 3> sites = {{{-0.19, -0.16}, {0.17, -0.16}, {-0.18, 0.17}}};
constexpr Point spare{0.04, 0.07};
constexpr double width = 200;

class PlateMaker {
 public:
  PlateMaker(unsigned seed, double degrees) : random_(seed), degrees_(degrees) {}

  json make() {
    height_ = width * within(0.5, 1);
    thickness_ = height_ / std::exp(within(std::log(8), std::log(500)));
    plate_ = {
        {"material", {{"E", 2e5}, {"nu", within(0.2, 0.35)}, {"density", 8e-9}, {"alpha", 1e-5}}},
        {"thickness", thickness_},
        {"theory", chance(0.2) ? "kirchhoff" : "mindlin"}};
    draw_outline();
    draw_holes();
    if (chance(0.25)) draw_region();
    const double kind = within(0, 1);
    if (kind < 0.45) {
      bend();
    } else if (kind < 0.72) {
      stretch();
    } else if (kind < 0.78) {
      support("outline", "clamped");
      load({{"pressure", pressure()}});
      load({{"temperature", {{"mean", 0.5}}}});
    } else if (kind < 0.94) {
      vibrate();
    } else {
      buckle();
    }
    if (chance(0.5)) vary();
    return plate_;
  }

 private:
  // The distributions of <random> differ between libraries; its generators do not.
  double within(double low, double high) { return low + (high - low) * std::ldexp(random_(), -32); }
  bool chance(double share) { return within(0, 1) < share; }
  int one_of(int n) { return static_cast<int>(within(0, n)); }

  json vector(Point v) const {
    const Point result = turned(v, direction(degrees_ * degree));
    return {result.x, result.y};
  }
  json place(Point p) const { return vector({p.x * width, p.y * height_}); }
  json shape(const char* kind, Point centre, double angle, json keys) const {
    keys.update({{"shape", kind}, {"center", place(centre)}});
    if (!keys.contains("diameter")) keys["angle"] = angle + degrees_;
    return keys;
  }
  json polygon(const std::vector<Point>& corners) const {
    json points;
    for (const Point p : corners) points.push_back(place(p));
    return {{"shape", "polygon"}, {"points", points}};
  }

  void draw_outline() {
    json& outline = plate_["geometry"]["outline"];
    const int kind = one_of(8);
    has_sides_ = kind > 2;
    if (kind == 0) {
      height_ = width;
      outline = shape("circle", {}, 0, {{"diameter", width}});
    } else if (kind == 1) {
      outline = shape("ellipse", {}, 0, {{"size", {width, height_}}});
    } else if (kind == 2) {
      outline = shape("rectangle", {}, 0,
                      {{"size", {width, height_}}, {"corner_radius", height_ * within(0.05, 0.4)}});
    } else if (kind == 3) {
      outline =
          polygon({{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.2}, {0.2, 0.2}, {0.2, 0.5}, {-0.5, 0.5}});
      outline["names"] = {"bottom", "right", "step", "riser", "top", "left"};
      outline["radii"] = {0, 0, 0, chance(0.7) ? height_ * within(0.03, 0.15) : 0, 0, 0};
    } else if (kind == 4) {
      outline = polygon({{-0.5, -0.5}, {0.5, -0.5}, {within(0.2, 0.45), 0.5}, {-0.5, 0.5}});
      outline["names"] = {"bottom", "right", "top", "left"};
    } else {
      outline = shape("rectangle", {}, 0, {{"size", {width, height_}}});
    }
  }

  json hole_at(Point site, int kind) {
    const double size = height_ * within(0.08, 0.26);
    const double slimness = within(0.35, 0.8);
    const double angle = within(0, 180);
    if (kind == 0) return shape("ellipse", site, angle, {{"size", {size, slimness * size}}});
    if (kind == 1)
      return shape("slot", site, angle, {{"length", size}, {"width", slimness * size}});
    if (kind > 3) return shape("circle", site, 0, {{"diameter", size}});
    const double side = 0.75 * size;
    json window = shape("rectangle", site, angle, {{"size", {side, slimness * side}}});
    if (kind == 2 || chance(0.5)) window["corner_radius"] = slimness * side * within(0.15, 0.4);
    return window;
  }

  // The first hole, "bore", is always round.
  void draw_holes() {
    json& holes = plate_["geometry"]["holes"];
    holes.push_back(hole_at(sites[0], 4));
    holes[0]["name"] = "bore";
    if (chance(0.5)) holes.push_back(hole_at(sites[1], one_of(5)));
    const double extra = within(0, 1);
    if (extra < 0.08) {
      holes.push_back(shape("circle", sites[2] + Point{0, 0.08}, 0,
                            {{"diameter", height_ * within(0.04, 0.1)}}));
      holes.back()["pattern"] = {
          {"kind", "ring"}, {"count", 3 + one_of(2)}, {"center", place(sites[2])}};
    } else if (extra < 0.25) {
      holes.push_back(shape("circle", {0, -0.5}, 0, {{"diameter", height_ * within(0.1, 0.25)}}));
    }
  }

  void draw_region() {
    const std::array shapes = {
        shape("circle", spare, 0, {{"diameter", height_ * within(0.15, 0.5)}}),
        shape("rectangle", spare, within(0, 90), {{"size", {0.3 * height_, 0.2 * height_}}}),
        shape("rectangle", {within(-0.3, 0.3), 0}, 0, {{"size", {0.2 * width, 2 * height_}}})};
    json region = shapes.at(one_of(3));
    region["name"] = "pad";
    if (chance(0.7)) {
      region["thickness"] = thickness_ * within(0.7, 2);
    } else {
      region["material"] = {{"E", 7e4}, {"nu", 0.33}, {"density", 3e-9}, {"alpha", 2e-5}};
    }
    plate_["regions"].push_back(region);
  }

  void support(const json& on, const char* type) {
    plate_["supports"].push_back({{"on", on}, {"type", type}});
  }
  void load(const json& entry) { plate_["loads"].push_back(entry); }
  double pressure() const { return 10 * std::pow(thickness_ / height_, 2); }

  void support_on_points(const json& fixed) {
    for (const Point p : {Point{-0.42, 0}, {0.36, 0}, {-0.1, 0.42}, {0.02, -0.33}})
      plate_["supports"].push_back({{"at", place(p)}, {"fix", fixed}});
  }

  void support_in_bending() {
    is_bent_ = true;
    const double rigidity = 2e4 * std::pow(thickness_, 3);
    const double stiffness = rigidity * std::exp(within(3, 9));
    switch (one_of(has_sides_ ? 13 : 9)) {
      case 0:
      case 1:
        return support("outline", "clamped");
      case 2:
      case 3:
        return support("outline", "simply-supported");
      case 4:
        return support("bore", "clamped");
      case 5:
        support("bore", "simply-supported");
        return support("outline", "simply-supported");
      case 6:
        return plate_["supports"].push_back(
            {{"on", "outline"}, {"spring", {{"w", stiffness / std::pow(height_, 3)}}}});
      case 7:
        return plate_["supports"].push_back(
            {{"on", "plate"}, {"spring", {{"w", stiffness / std::pow(height_, 4)}}}});
      case 8:
        return support_on_points({"w"});
      case 9:
        return support("left", "clamped");
      case 10:
        return support({"left", "right"}, "simply-supported");
      case 11:
        support("left", "symmetry");
        return support({"bottom", "top"}, "simply-supported");
      default:
        support("left", "clamped");
        support({"bottom", "right"}, "simply-supported");
    }
  }

  // Runs from 0 to 2 across the plate's own width.
  std::string ramp() const {
    const Point along = direction(degrees_ * degree);
    return fmt::format("(1 + ({}*x + {}*y)/{})", along.x, along.y, width / 2);
  }

  // On a bed alone an even load would leave no stress to compare, so a force comes with it.
  void bend() {
    support_in_bending();
    const bool on_bed = plate_["supports"][0].value("on", json()) == "plate";
    const bool bore_is_held = plate_["supports"][0].value("on", json()) == "bore";
    const double force = pressure() * width * height_;
    const int kind = one_of(8);
    if (kind == 0) {
      load({{"at", place(spare)}, {"force", {0, 0, force}}});
    } else if (kind == 1 && !bore_is_held) {
      load({{"on", "bore"}, {"bending_moment", force}});
    } else if (on_bed || (kind == 2 && !bore_is_held)) {
      load({{"on", "bore"}, {"force", {0, 0, force}}});
    } else if (kind == 3) {
      load({{"pressure", {{"expr", fmt::format("{}*{}", pressure(), ramp())}}}});
    } else if (kind == 4) {
      load({{"gravity", {0, 0, -pressure() / (8e-9 * thickness_)}}});
      load({{"temperature", {{"difference", 1}}}});
    } else {
      load({{"pressure", pressure()}, {"plugged", kind == 5}});
    }
  }

  void stretch() {
    const json slanted = vector(100 * direction(within(0, 2 * pi)));
    switch (one_of(has_sides_ ? 10 : 6)) {
      case 0:
        return load({{"on", "bore"}, {"normal_traction", -10}});
      case 1:
        support("outline", "clamped");
        return load({{"on", "bore"}, {"force", slanted}, {"distribution", "bearing"}});
      case 2:
        support("bore", "clamped");
        return load({{"gravity", slanted}});
      case 3:
        plate_["supports"].push_back({{"on", "outline"}, {"fix", {"un"}}});
        return load({{"temperature", {{"mean", {{"expr", ramp()}}}}}});
      case 4:
        support("outline", "clamped");
        return load({{"at", place(spare)}, {"force", slanted}});
      case 5:
        support_on_points({"u", "v"});
        return load({{"on", "bore"}, {"force", slanted}});
      case 6:
      case 7:
        support("left", "clamped");
        return load({{"on", "right"}, {"traction", slanted}});
      default:
        support({"left", "top"}, "symmetry");
        load({{"on", "right"}, {"normal_traction", 10}});
    }
  }

  void vibrate() {
    const bool in_plane = chance(0.15);
    const bool is_free = chance(0.1);
    plate_["analysis"] = {{"type", "modal"},
                          {"modes", is_free ? 6 : 3},
                          {"field", in_plane ? "membrane" : "bending"}};
    if (is_free) return;
    if (in_plane) return support(has_sides_ ? "left" : "outline", "clamped");
    support_in_bending();
  }

  void buckle() {
    plate_["analysis"] = {{"type", "buckling"}, {"modes", 1}};
    plate_["supports"].push_back(
        {{"on", "outline"}, {"fix", chance(0.6) ? json{"w"} : json{"w", "rx", "ry"}}});
    if (!has_sides_) {
      plate_["supports"].push_back({{"on", "outline"}, {"fix", {"u", "v"}}});
      return load({{"temperature", {{"mean", 1}}}});
    }
    plate_["supports"].push_back({{"on", "left"}, {"fix", {"u", "v"}}});
    if (chance(0.8)) return load({{"on", "right"}, {"normal_traction", -1}});
    load({{"at", place({-0.1, 0.5})}, {"force", vector({0, -100})}});
  }

  bool is_static() const { return !plate_.contains("analysis"); }

  // A line across the plate, one that ends inside it, or a ring. Any of them may cross holes.
  void draw_line() {
    const Point from{within(-0.3, 0.3), -0.6};
    const Point to{within(-0.3, 0.15), 0.6};
    const std::array<json, 3> lines = {
        json{{"points", {place(from), place(to)}}},
        json{{"points", {place(spare), place({within(-0.1, 0.15), 0.35})}}},
        shape("circle", spare, 0, {{"diameter", height_ * within(0.1, 0.5)}})};
    plate_["lines"].push_back(lines.at(one_of(3)));
    plate_["lines"][0]["name"] = "bar";
  }

  void stiffen() {
    const double depth = std::min(thickness_ * within(3, 8), height_ / 5);
    const double wall = depth / 8;
    const std::array<json, 3> sections = {
        json{{"shape", "flat"}, {"height", depth}, {"thickness", wall}},
        json{{"shape", "box"}, {"height", depth}, {"width", depth / 2}, {"thickness", wall}},
        json{{"shape", "tee"},
             {"height", depth},
             {"thickness", wall},
             {"flange_width", depth / 2},
             {"flange_thickness", wall}}};
    const int where = one_of(4);
    if (where > 1) draw_line();
    const char* const on = std::array{"bore", "outline", "bar", "bar"}.at(where);
    const char* const side = is_static() && chance(0.5) ? "top" : "middle";
    plate_["stiffeners"].push_back(
        {{"name", "rib"}, {"on", on}, {"side", side}, {"section", sections.at(one_of(3))}});
    // A tee couples the two fields, so its modes belong to neither.
    if (!is_static() && plate_["stiffeners"][0]["section"]["shape"] == "tee")
      plate_["analysis"].erase("field");
  }

  // Gives every load and support at a point its diameter.
  void spread_points() {
    for (const char* list : {"loads", "supports"}) {
      if (!plate_.contains(list)) continue;
      for (json& item : plate_[list]) {
        if (item.contains("at")) item["diameter"] = height_ * within(0.03, 0.1);
      }
    }
  }

  static bool holds_deflection(const json& support) {
    return support.value("type", "") != "symmetry";
  }

  // A support or a load that `bend` does not have.
  void add_in_bending() {
    const double force = pressure() * width * height_;
    const double spring = 2e4 * std::pow(thickness_, 3) * std::exp(within(3, 6)) / width / height_;
    switch (one_of(is_static() ? 8 : 4)) {
      case 0:
        draw_line();
        return support("bar", "simply-supported");
      case 1:
        return plate_["supports"].push_back({{"at", place(spare)}, {"fix", {"w"}}});
      case 2:
        return plate_["supports"].push_back(
            {{"on", "holes"}, {"per", "hole"}, {"spring", {{"w", spring}}}});
      case 3:
        plate_["masses"].push_back({{"at", place(spare)},
                                    {"mass", 2e-9 * thickness_ * width * height_},
                                    {"diameter", height_ / 10}});
        return;
      case 4:
        draw_line();
        return load({{"on", "bar"}, {"line_force", {0, 0, force / width}}});
      case 5:
        return load({{"at", place(spare)}, {"force", {0, 0, force}}});
      case 6: {
        const json moment = vector({force * height_ / 10, 0});
        return load({{"at", place(spare)}, {"moment", {moment[0], moment[1], 0}}});
      }
      default:
        plate_["supports"][0]["name"] = "first";
        if (plate_["supports"].size() == 1 || !holds_deflection(plate_["supports"][0])) return;
        load({{"on", "first"}, {"settlement", {{"w", thickness_ / 20}}}});
    }
  }

  // A load that `stretch` does not have, on a plate that is held.
  void add_in_plane() {
    const Point pull = 100 * direction(within(0, 2 * pi));
    const int kind = one_of(3);
    if (kind == 0) return load({{"at", place(spare)}, {"force", vector(pull)}});
    if (kind == 1)
      return load({{"on", "holes"}, {"force", vector(pull)}, {"through", place({0.5, 0})}});
    draw_line();
    const json along = vector(pull / width);
    load({{"on", "bar"}, {"line_force", {along[0], along[1], 0}}});
  }

  // A disc on rollers cannot take a force off its centre.
  bool can_spin() const {
    return plate_["geometry"]["outline"]["shape"] == "circle" &&
           plate_["supports"][0].value("fix", json()) == json{"un"};
  }

  // Lines, stiffeners, discs, and the rarer supports and loads.
  void vary() {
    if (chance(0.35)) {
      stiffen();
    } else if (is_bent_) {
      add_in_bending();
    } else if (is_static() && plate_.contains("supports") && !can_spin()) {
      add_in_plane();
    }
    spread_points();
  }

  std::mt19937 random_;
  double degrees_;
  double height_ = 0;
  double thickness_ = 0;
  bool has_sides_ = false;  // named left, right, bottom and top
  bool is_bent_ = false;    // and supported for that
  json plate_;
};

}  // namespace

std::string ordinary_plate(unsigned seed, double degrees) {
  return PlateMaker(seed, degrees).make().dump();
}

}  // namespace perfora
