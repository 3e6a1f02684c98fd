// Perfora against its peers, side by side. Every answer is checked; a wrong one ends the run with
// status 1, and a missed target only says so.
//
//   scripts/benchmark peers [ROW...]
#include <omp.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "calculix.hpp"
#include "io/json/case/read_case.hpp"
#include "libraries.hpp"
#include "modes/spectra_peer.hpp"
#include "plate/study/case_matrices.hpp"
#include "process.hpp"
#include "timed_solve.hpp"

namespace perfora {
namespace {

using Json = nlohmann::json;

const char* const large_plate = "tests/benchmarks/large-plate.json";
const char* const small_plate = "tests/benchmarks/small-plate.json";
const char* const thin_plate = "tests/benchmarks/thin-plate.json";

enum class Bound { at_least, at_most };

void judge(std::string_view what, double figure, Bound bound, double target) {
  const bool met = bound == Bound::at_least ? figure >= target : figure <= target;
  fmt::print("  {:<44}{:>8.3g}   target: at {} {:g}, {}\n", what, figure,
             bound == Bound::at_least ? "least" : "most", target, met ? "met" : "MISSED");
}

void show(std::string_view who, double seconds, double bytes = 0, std::string_view note = "") {
  fmt::print("  {:<44}{:>8.3f} s{:>10}  {}\n", who, seconds,
             bytes > 0 ? fmt::format("{:.0f} MB", bytes / 1e6) : "", note);
}

void require_agreement(double ours, double theirs, double tolerance) {
  if (std::abs(ours - theirs) <= tolerance * std::abs(theirs)) return;
  throw NumericalError("the answers differ: {} against {}", ours, theirs);
}

StoredSystem bending_of(const Case& study) {
  const CaseSystem system(study, Field::bending);
  return {system.stiffness(), system.rhs(), system.hints()};
}

// Returns the peer's run.
TimedSolve race(const StoredSystem& system, const std::string& peer, std::optional<double> target) {
  const TimedSolve ours = system.best_time("auto");
  const TimedSolve theirs = system.best_time(peer);
  require_agreement(ours.deflection, theirs.deflection, 1e-5);
  show(fmt::format("multifrontal, {} unknowns", with_commas(system.n_unknowns())), ours.seconds,
       ours.bytes);
  show(peer, theirs.seconds, theirs.bytes);
  judge("times as fast", theirs.seconds / ours.seconds, Bound::at_least, target.value_or(1));
  judge("share of its memory", ours.bytes / theirs.bytes, Bound::at_most, 1);
  return theirs;
}

struct WholeRun {
  double seconds = HUGE_VAL;
  Json summary = Json::object();

  double operator[](const char* pointer) const { return summary.at(Json::json_pointer(pointer)); }
  void print(std::string_view what) const {
    show(what, seconds, (*this)["/peak_memory_bytes"],
         fmt::format("{} nodes", with_commas(summary.at("mesh").at("nodes").get<Index>())));
  }
};

// The program, from its start to its exit; the best of so many runs.
WholeRun run_perfora(const Path& study, const Names& changes, int n_runs,
                     Names command = {std::filesystem::absolute("build/perfora")}) {
  const ScratchFolder folder;
  command.insert(command.end(), {"run", std::filesystem::absolute(study), "--json"});
  for (const std::string& change : changes) command.insert(command.end(), {"--set", change});
  WholeRun best;
  for (int k = 0; k < n_runs; ++k) {
    const Finished run = run_process(command, folder.path(), omp_get_max_threads());
    if (run.seconds < best.seconds) best = {run.seconds, Json::parse(run.out)};
  }
  if (best.summary.contains("sturm")) {
    require_agreement(best["/sturm/found"], best["/sturm/expected"], 0);
  } else {
    require_agreement(-best["/reactions/force/2"], best["/applied/force/2"], 1e-5);
  }
  return best;
}

// The same pitch and holes, count × count of them.
Names with_holes(int count) {
  return {fmt::format("geometry.outline.size=[{0},{0}]", 100 * count),
          fmt::format("geometry.holes.0.pattern.count=[{0},{0}]", count)};
}

void against_cholmod() {
  const TimedSolve theirs = race(bending_of(read_case(large_plate)), "CHOLMOD", 4);
  const WholeRun ours = run_perfora(large_plate, {}, 4);
  require_agreement(ours["/max/deflection/value"], theirs.deflection, 1e-3);
  ours.print("perfora run, from JSON to VTK");
  judge("times as fast as CHOLMOD's solve alone", theirs.seconds / ours.seconds, Bound::at_least,
        1.5);
}

void against_mumps() { race(bending_of(read_case(large_plate)), "MUMPS", 3); }

void against_pardiso() {
  if (!mkl_library()) return fmt::print("  skipped: no MKL in $MKLROOT or build/conda-peers\n");
  race(bending_of(read_case(large_plate)), "PARDISO", std::nullopt);
}

void factorization_alone() {
  const StoredSystem system = bending_of(read_case(large_plate));
  const TimedSolve ours = system.best_time("refactor");
  const TimedSolve theirs = system.best_time("CHOLMOD-refactor");
  const double peak = dgemm_rate();
  const auto rate = [&](double seconds) {
    return fmt::format("{:.0f} Gflop/s, {:.0f}% of dgemm's {:.0f}", ours.flops / seconds / 1e9,
                       100 * ours.flops / seconds / peak, peak / 1e9);
  };
  show("multifrontal", ours.seconds, 0, rate(ours.seconds));
  show("CHOLMOD", theirs.seconds, 0, rate(theirs.seconds));
  judge("times as fast", theirs.seconds / ours.seconds, Bound::at_least, 2);
}

void against_calculix() {
  const WholeRun ours = run_perfora(small_plate, {}, 2);
  const ShellRun theirs = run_gmsh_and_calculix(small_plate);
  require_agreement(ours["/max/deflection/value"], theirs.deflection, 0.03);  // other elements
  ours.print("perfora run");
  show("Gmsh", theirs.meshing_seconds);
  show("CalculiX", theirs.solving_seconds, 0,
       fmt::format("deflection {:.5f}; ours {:.5f}", theirs.deflection,
                   ours["/max/deflection/value"]));
  judge("times as fast", (theirs.meshing_seconds + theirs.solving_seconds) / ours.seconds,
        Bound::at_least, 20);
}

void against_spectra() {
  const Case study = read_case(small_plate);
  const CaseSystem system(study, Field::bending);
  const BlockMatrix mass = system.system().mass(false);
  const ModalProblem problem{system.stiffness(), mass, system.hints(), 20};
  const TimedModes theirs = time_spectra(problem);
  const TimedModes ours = time_eigensolver("auto", problem, theirs, 4);
  show("lanczos, with its Sturm check", ours.seconds);
  show("Spectra with CHOLMOD, without one", theirs.seconds);
  judge("times as fast", theirs.seconds / ours.seconds, Bound::at_least, 2);
}

// The small plate, or a larger one, with holes of random size, each pushed off its place.
std::string irregular_plate(int count, double size) {
  Json plate = Json::parse(read_file(small_plate));
  plate["mesh"] = {{"size", size}, {"hole_size", size}};
  plate["geometry"]["outline"]["size"] = {100 * count, 100 * count};
  Json& holes = plate["geometry"]["holes"] = Json::array();
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 0x1p32;
  };
  for (int x = 0; x < 100 * count; x += 100) {
    for (int y = 0; y < 100 * count; y += 100) {
      const double diameter = between(20, 70);
      const double margin = diameter / 2 + 5;
      const Json centre = {x + between(margin, 100 - margin), y + between(margin, 100 - margin)};
      holes.push_back({{"shape", "circle"}, {"center", centre}, {"diameter", diameter}});
    }
  }
  return plate.dump();
}

void irregular_holes() {
  const Case study = parse_case(irregular_plate(10, 3));
  const CaseSystem system(study, Field::bending);
  race({system.stiffness(), system.rhs(), system.hints()}, "CHOLMOD", 2);
}

void judge_growth(const WholeRun& few, const WholeRun& many) {
  few.print("100 holes");
  many.print("1,024 holes");
  const double growth = many["/mesh/nodes"] / few["/mesh/nodes"];
  // By the program's own clock, since loading its libraries would flatter the larger plate.
  judge("growth of the time a node", many["/timings/total"] / few["/timings/total"] / growth,
        Bound::at_most, 1.6);
  judge("growth of the memory a node",
        many["/peak_memory_bytes"] / few["/peak_memory_bytes"] / growth, Bound::at_most, 1.3);
  judge("meshing's share of the larger run", many["/timings/mesh"] / many["/timings/total"],
        Bound::at_most, 0.3);
}

void ten_times_the_holes() {
  judge_growth(run_perfora(small_plate, with_holes(10), 4),
               run_perfora(small_plate, with_holes(32), 4));
  fmt::print("  and with irregular holes:\n");
  const ScratchFolder folder;
  write_file(folder / "few.json", irregular_plate(10, 5));
  write_file(folder / "many.json", irregular_plate(32, 5));
  judge_growth(run_perfora(folder / "few.json", {}, 4), run_perfora(folder / "many.json", {}, 2));
}

void multigrid() {
  double most_iterations = 0;
  double memory_share = 0;
  for (const double size : {6.0, 3.0, 1.5, 0.7}) {
    const StoredSystem system = bending_of(read_case(
        thin_plate, {fmt::format("mesh.size={}", size), fmt::format("mesh.hole_size={}", size)}));
    const TimedSolve iterated = system.best_time("cg+amg");
    const TimedSolve direct = system.best_time("multifrontal");
    require_agreement(iterated.deflection, direct.deflection, 1e-5);
    show(fmt::format("cg+amg, {} unknowns", with_commas(system.n_unknowns())), iterated.seconds,
         iterated.bytes, fmt::format("{} iterations", iterated.iterations));
    show("multifrontal", direct.seconds, direct.bytes);
    most_iterations = std::max(most_iterations, iterated.iterations);
    memory_share = iterated.bytes / direct.bytes;
  }
  judge("most iterations", most_iterations, Bound::at_most, 35);
  judge("share of multifrontal's memory, at the last", memory_share, Bound::at_most, 0.5);
}

void ten_thousand_holes() {
  for (const char* analysis : {R"({"type": "static"})", R"({"type": "modal", "modes": 10})"}) {
    Names changes = with_holes(100);
    changes.insert(changes.end(),
                   {R"(mesh={"condense": false})", fmt::format("analysis={}", analysis)});
    const WholeRun run = run_perfora(small_plate, changes, 1);
    run.print(analysis);
    judge("GB of memory", run["/peak_memory_bytes"] / 1e9, Bound::at_most, 16);
  }
}

void memory_of_ranks() {
  const ScratchFolder folder;
  run_process({std::filesystem::absolute("scripts/build-petsc")}, folder.path(), 1);
  const WholeRun alone = run_perfora(large_plate, {}, 1);
  alone.print("one process, multifrontal");
  for (const int n_ranks : {1, 2, 4}) {
    const WholeRun run =
        run_perfora(large_plate, {"solver=petsc"}, 1,
                    {"mpirun", "-n", std::to_string(n_ranks), "--oversubscribe",
                     "--allow-run-as-root", "--mca", "btl", "self,vader", "--mca",
                     "oob_tcp_if_include", "lo", std::filesystem::absolute("build-petsc/perfora")});
    require_agreement(run["/max/deflection/value"], alone["/max/deflection/value"], 1e-6);
    Names each;
    for (const double bytes :
         run.summary.value("rank_memory_bytes", Json::array({run["/peak_memory_bytes"]})))
      each.push_back(fmt::format("{:.0f}", bytes / 1e6));
    show(fmt::format("petsc, -n {}", n_ranks), run.seconds, run["/solves/0/memory_bytes"],
         fmt::format("in MUMPS on the fullest rank; in all, each rank has {} MB", list_of(each)));
  }
}

const std::vector<Entry<void()>> table_rows = {
    {"cholmod", "the large plate: order, factor and solve; the whole process", {}, against_cholmod},
    {"mumps", "the large plate: order, factor and solve", {}, against_mumps},
    {"pardiso", "the large plate: order, factor and solve", {}, against_pardiso},
    {"factor", "the large plate's numeric factorization, in one order", {}, factorization_alone},
    {"calculix", "the small plate: the whole process", {}, against_calculix},
    {"spectra", "20 modes of the small plate", {}, against_spectra},
    {"irregular", "a plate with irregular holes: order, factor and solve", {}, irregular_holes},
    {"scaling", "ten times the holes: the whole process", {}, ten_times_the_holes},
    {"amg", "the thin plate, ever finer", {}, multigrid},
    {"holes", "10,000 holes on the default mesh: the whole process", {}, ten_thousand_holes},
    {"ranks", "the large plate under mpirun: the whole process", {}, memory_of_ranks},
};

void run_rows(const Names& names) {
  for (const std::string& name : names.empty() ? names_of(table_rows) : names) {
    const auto& row = find_named(table_rows, name, "row");
    fmt::print("{}: {}\n", row.name, row.summary);
    row.make();
    std::fflush(stdout);
  }
}

}  // namespace
}  // namespace perfora

int main(int argc, char** argv) {
  return perfora::run_benchmark({argv + 1, argv + argc}, perfora::run_rows);
}
