#include "papers/yoshida/yoshida.hpp"

#include <algorithm>

#include "core/stopwatch.hpp"
#include "papers/catalog.hpp"
#include "papers/yoshida/yoshida_products.hpp"

namespace perfora {
namespace {

void solvers_product(const BlockMatrix& a, const double* x, double* y) {
  multiply(a, In(x, a.n_unknowns()), Out(y, a.n_unknowns()));
}

// The fastest of many products. Throws unless the result is that of multiply().
double seconds_of_product(Product* product, const BlockMatrix& a) {
  const std::vector<double> x = noise(a.n_unknowns());
  std::vector<double> y(x.size());
  double fastest = HUGE_VAL;
  for (int run = 0; run < 300; ++run) {
    std::ranges::fill(y, 0.0);
    const Stopwatch watch;
    product(a, x.data(), y.data());
    fastest = std::min(fastest, watch.seconds());
  }
  if (!(true_residual(a, y, x).backward_error < rounding_floor)) {
    throw NumericalError("a timed product differs from the solvers' own.");
  }
  return fastest;
}

void add_products(Reproduction& paper, const YoshidaPlate& model_2, const YoshidaPlate& unfitted) {
  PaperTable table{
      "Tables 3 and 4",
      "Seconds for one product with model 2 in plane stress. This machine stands in for the ETA "
      "10-E: the same two kernels are compiled with and without vector instructions. The paper's "
      "third machine, a HITAC M-660K, took 0.1182 and 0.0605. The last row is the product and the "
      "SCG that users get, beside the ETA's vector run."};
  const TestSystem& system = model_2.systems[membrane];
  const auto add_row = [&](const char* row, Products products, Printed loop, Printed unrolled) {
    table.add(row, "loop", seconds_of_product(products.loop, system.k), std::move(loop));
    table.add(row, "unrolled", seconds_of_product(products.unrolled, system.k),
              std::move(unrolled));
  };
  add_row("vectorised", vectorised_products(), {"0.0854"}, {"0.0604"});
  add_row("scalar", scalar_products(), {"0.0544"}, {"0.0375"});
  const SolveRecord scg = system.timed_solve(model_2.spec("cg+diagonal"));
  table.add("Perfora", "unrolled", seconds_of_product(solvers_product, system.k));
  table.add("Perfora", "iterations", scg.report.iterations, {"449"});
  table.add("Perfora", "one iteration", scg.solve_seconds / scg.report.iterations, {"0.0859"});
  table.add("Perfora", "all iterations", scg.solve_seconds, {"38.570"});
  paper.tables.push_back(table);

  for (const YoshidaPlate* plate : {&model_2, &unfitted}) {
    const BlockMatrix& k = plate->systems[membrane].k;
    std::vector<double> gains;
    for (const Products products : {vectorised_products(), scalar_products()}) {
      gains.push_back(seconds_of_product(products.loop, k) /
                      seconds_of_product(products.unrolled, k));
    }
    paper.conclusions.push_back({"Unrolling speeds up the product, on " + plate->name,
                                 "time of the loop over that unrolled, vectorised and scalar",
                                 gains, 1.1, HUGE_VAL});
  }
}

}  // namespace

YoshidaPlate::YoshidaPlate(const TestPlate& plate, std::string numbering)
    : name(plate.name), ordering(std::move(numbering)) {
  for (const Field field : both_fields) {
    const Stopwatch watch;
    systems[field] = plate.system(field);
    assembly_seconds[field] = watch.seconds();
  }
}

std::string YoshidaPlate::spec(std::string_view solver) const {
  return fmt::format("{}:ordering={}{}", solver, ordering,
                     solver == "skyline" ? "" : ",tolerance=1e-6,max_iterations=1000000");
}

Reproduction reproduce_yoshida(const Progress& progress) {
  Reproduction paper{
      .authors = "Yoshida, Nakagawa and Tanaka",
      .citation =
          "Y. Yoshida, M. Nakagawa and T. Tanaka, \"On refinement of the methods of conjugate "
          "gradients for the solution of large sparse finite element systems\" (in Japanese, "
          "received 1990).",
      .misprints = {
          "In the tables of the product, the rest of an iteration on the vector ETA reads "
          "0.0605. Its row adds up only with 0.0005.",
          "One iteration on the scalar ETA reads 0.0656. Its row adds up to 0.0636."}};
  progress("Yoshida: the plates");
  const YoshidaPlate model_1(yoshida_model_1(), "natural");
  const YoshidaPlate model_2(yoshida_model_2(), "natural");
  const YoshidaPlate unfitted(perforated_plate(8), "rcm");
  progress("Yoshida: scaling");
  add_yoshida_scaling(paper, model_1, unfitted);
  progress("Yoshida: incomplete factorizations");
  add_yoshida_methods(paper, model_2, unfitted);
  progress("Yoshida: the product");
  add_products(paper, model_2, unfitted);
  return paper;
}

}  // namespace perfora
