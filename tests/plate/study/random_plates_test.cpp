// Any valid plate ends in an answer in equilibrium, or in a refusal of what is truly wrong with it.
// PERFORA_RANDOM_PLATES=FIRST,COUNT runs other seeds.
#include <fmt/ranges.h>

#include <cstdlib>
#include <random>

#include "plate/study/solving.hpp"

namespace perfora::testing {
namespace {

class RandomPlate {
 public:
  explicit RandomPlate(unsigned seed) : random_(seed), scale_(std::pow(10, uniform(-6, 3))) {
    if (chance(0.3)) origin_ = std::pow(10, uniform(0, 4)) * scale_ * direction(uniform(0, 7));
  }

  Names changes() {
    Names all = {"geometry.outline=" + shape({}, 1),
                 fmt::format("thickness={}", scale_ * std::pow(10, uniform(-4, -1))),
                 fmt::format("theory={}", pick({"mindlin", "kirchhoff"})),
                 fmt::format("mesh.elements={}", pick({"quad", "quad", "triangle"})),
                 fmt::format("material.nu={}", uniform(-0.2, 0.5)),
                 fmt::format("geometry.merge_holes={}", chance(0.7))};
    for (int k = 0, n = static_cast<int>(uniform(0, 4)); k < n; ++k)
      all.push_back(fmt::format("geometry.holes.{}={}", k, hole()));
    if (chance(0.7))
      all = all + Names{fmt::format("mesh.size={}", scale_ * uniform(0.03, 0.3)),
                        fmt::format("mesh.hole_size={}", scale_ * uniform(0.01, 0.1))};
    all.push_back(fmt::format(R"(supports.0={{"on": "outline", "type": "{}"}})",
                              pick({"clamped", "simply-supported"})));
    all.emplace_back(R"(supports.1={"on": "outline", "fix": ["u", "v"]})");
    if (chance(0.3)) {
      all.push_back(fmt::format(R"(geometry.clip={{"corner": {}, "size": {}}})",
                                place(chance(0.5) ? Point{} : somewhere(0.1)), lengths(2, 2)));
      all.emplace_back(R"(supports.2={"on": "cuts", "type": "symmetry"})");
    }
    if (chance(0.25))
      all = all + Names{"regions.0=" + shape(somewhere(0.2), 0.4), "regions.0.name=r",
                        fmt::format("regions.0.thickness={}", scale_ * 0.01)};
    all.push_back(fmt::format(
        "loads.0={}", pick({R"({"pressure": 1, "plugged": true})", R"({"gravity": [1, 2, 3]})",
                            R"({"temperature": {"mean": 1, "difference": 1}})"})));
    if (chance(0.25))
      all.push_back(fmt::format(R"(loads.1={{"at": {}, "force": [0, 0, {}]}})",
                                place(somewhere(0.15)), scale_ * scale_));
    if (chance(0.15)) all.emplace_back(R"(analysis={"type": "modal", "modes": 3})");
    return all;
  }

 private:
  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }
  bool chance(double share) { return uniform(0, 1) < share; }
  std::string pick(const Names& choices) { return choices[random_() % choices.size()]; }
  // Round numbers half the time, so that edges meet exactly, as they do in real drawings.
  double often_round(double value) { return chance(0.5) ? value : std::ceil(20 * value) / 20; }
  Point somewhere(double reach) {
    return {often_round(uniform(-reach, reach)), often_round(uniform(-reach, reach))};
  }
  std::string lengths(double x, double y) const {
    return fmt::format("[{}, {}]", scale_ * x, scale_ * y);
  }
  std::string place(Point p) const {
    return fmt::format("[{}, {}]", origin_.x + scale_ * p.x, origin_.y + scale_ * p.y);
  }

  std::string shape(Point center, double size) {
    const double width = often_round(size * uniform(0.3, 1));
    const std::string placing = fmt::format(R"("center": {}, "angle": {})", place(center),
                                            chance(0.6) ? 0 : uniform(0, 180));
    switch (random_() % 5) {
      case 0:
        return circle(scale_ * size, origin_ + scale_ * center);
      case 1:
        return fmt::format(R"({{"shape": "ellipse", {}, "size": {}}})", placing,
                           lengths(size, width));
      case 2:
        return fmt::format(R"({{"shape": "slot", {}, "length": {}, "width": {}}})", placing,
                           scale_ * size, scale_ * std::min(size, width));
      case 3:
        return fmt::format(R"({{"shape": "rectangle", {}, "size": {}, "corner_radius": {}}})",
                           placing, lengths(size, width), chance(0.5) ? 0 : scale_ * size / 8);
      default:
        break;
    }
    Names points;
    for (int k = 0, n = static_cast<int>(uniform(4, 9)); k < n; ++k) {
      points.push_back(place(center + size * uniform(0.25, 0.5) *
                                          direction(2 * pi * (k + uniform(0, 0.6)) / n)));
    }
    return fmt::format(R"({{"shape": "polygon", "points": [{}]}})", fmt::join(points, ", "));
  }

  std::string hole() {
    const double size = often_round(uniform(0.04, 0.2));
    const double pitch = size * (1 + std::pow(10, uniform(-2.5, 0.3)));
    std::string text = shape(somewhere(0.25), size);
    const std::string pattern = pick(
        {"", "",
         fmt::format(R"({{"kind": "grid", "count": [4, 3], "pitch": {}}})", lengths(pitch, pitch)),
         fmt::format(R"({{"kind": "ring", "count": 5, "center": {}}})", place({})),
         fmt::format(R"({{"kind": "fill", "layout": "{}", "pitch": {}, "margin": {}}})",
                     pick({"square", "triangular"}), scale_ * pitch,
                     scale_ * often_round(uniform(-0.02, 0.1) + 0.02))});
    if (!pattern.empty()) text.insert(text.size() - 1, ", \"pattern\": " + pattern);
    return text;
  }

  std::mt19937 random_;
  double scale_;
  Point origin_;
};

bool is_fair_refusal(std::string_view message) {
  return std::ranges::any_of(
      Names{"touch or overlap", "pinches", "outside the outline", "no hole at all",
            "no metal is left", "not on the metal", "is free to", "has no edge", "--max-nodes",
            "sliver"},
      [&](const std::string& cause) { return message.find(cause) != std::string_view::npos; });
}

}  // namespace

TEST_CASE("random plates") {
  const char* const chosen = std::getenv("PERFORA_RANDOM_PLATES");
  const std::vector<std::string_view> range = split(chosen != nullptr ? chosen : "0,60", ',');
  const auto first = static_cast<unsigned>(parse_number(range.at(0)).value());
  const auto count = static_cast<unsigned>(parse_number(range.at(1)).value());
  unsigned n_solved = 0;
  for (unsigned seed = first; seed < first + count; ++seed) {
    const Names changes = RandomPlate(seed).changes();
    INFO("seed ", seed, ": ", fmt::format("--set '{}'", fmt::join(changes, "' --set '")));
    try {
      Case study = make_case(changes);
      study.mesh.max_nodes = 40'000;
      const Run run = run_case(study);
      for (const StaticResult& result : run.results.load_cases) {
        CHECK(result.imbalance < 1e-6);
        CHECK(std::ranges::all_of(result.at_nodes, [](const PointValues& at) {
          return std::isfinite(at.von_mises + norm(at.shear));
        }));
      }
      CHECK(run.results.sturm.expected == run.results.sturm.found);
      ++n_solved;
    } catch (const std::exception& error) {
      CHECK_MESSAGE(is_fair_refusal(error.what()), std::string(error.what()));
    }
  }
  MESSAGE(n_solved, " of ", count, " were solved");
  CHECK(n_solved >= count / 2);
}

}  // namespace perfora::testing
