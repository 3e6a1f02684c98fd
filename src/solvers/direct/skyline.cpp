// The band and skyline solvers that keep the whole factor in memory.
#include "core/machine.hpp"
#include "solvers/direct/profile.hpp"

namespace perfora {
namespace {

class Skyline final : public Factorization {
 public:
  Skyline(const BlockMatrix& a, const Hints& hints, const Options& options, Profile::Shape shape)
      : profile_(a, hints, options.text("ordering"), shape), all_{0, count_of(profile_.panels())} {
    require_memory(shape == Profile::Shape::band ? "the band" : "the skyline",
                   costs().memory_bytes + a.bytes(), hints.memory_limit);
    numbers_.resize(profile_.n_numbers(all_));
    all_.numbers = numbers_.data();
    refactor(a);
  }

  void refactor(const BlockMatrix& same_pattern) override {
    profile_.assemble(profile_.by_columns(same_pattern), all_);
    profile_.factor(all_);
  }

  SolveReport solve(In b, Out x, int n_rhs) override {
    profile_.solve(b, x, n_rhs, 1, [&](Index) { return all_; });
    return {};
  }

  Costs costs() const override {
    Costs costs = profile_.costs();
    costs.memory_bytes += sizeof(double) * profile_.n_numbers(all_);
    return costs;
  }

  std::optional<Index> n_negative_pivots() const override { return profile_.n_negative_pivots(); }

 private:
  Profile profile_;
  ColumnBlock all_;
  AlignedNumbers numbers_;
};

FactorizationEntry entry_for(Profile::Shape shape, std::string name, std::string summary) {
  return {std::move(name),
          std::move(summary),
          {ordering_option("rcm")},
          [shape](const BlockMatrix& a, const Hints& hints, const Options& options) {
            return std::make_unique<Skyline>(a, hints, options, shape);
          }};
}

}  // namespace

FactorizationEntry band_entry() {
  return entry_for(Profile::Shape::band, "band", "LDLT factorization of a band of constant width");
}

FactorizationEntry skyline_entry() {
  return entry_for(Profile::Shape::skyline, "skyline", "LDLT factorization of the skyline");
}

}  // namespace perfora
