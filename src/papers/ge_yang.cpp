#include <algorithm>
#include <numeric>

#include "core/stopwatch.hpp"
#include "papers/catalog.hpp"
#include "papers/plates.hpp"
#include "plate/analysis/static.hpp"

namespace perfora {
namespace {

constexpr double kilobyte = 1024;
constexpr double megabyte = 1024 * kilobyte;
constexpr int papers_memory = 685;  // KB

// A space truss in layers of 12 × 13 nodes, the lowest on springs. The last 64 nodes are also tied
// to far earlier ones, as the two faces of a joint element are.
BlockMatrix jointed_lattice() {
  constexpr Index n_nodes = 831;
  constexpr Index row = 12;
  constexpr Index layer = 13 * row;
  constexpr Index n_tied = 64;
  constexpr Index tie_reach = 581;
  using Step = std::array<Index, 3>;
  std::vector<MatrixEntry> entries;
  const auto add_spring = [&](Index from, Index to, Step along) {  // the ground is negative
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        const double stiffness = along[i] * along[j];
        if (i <= j) entries.push_back({3 * to + i, 3 * to + j, stiffness});
        if (from < 0) continue;
        if (i <= j) entries.push_back({3 * from + i, 3 * from + j, stiffness});
        entries.push_back({3 * from + i, 3 * to + j, -stiffness});
      }
    }
  };
  for (Index node = 0; node < n_nodes; ++node) {
    for (const Step step : {Step{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}) {
      if (node % row < step[0] || node % layer / row < step[1]) continue;
      add_spring(node - step[0] - row * step[1] - layer * step[2], node, step);
    }
    for (const Step axis : {Step{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}) {
      if (node < layer) add_spring(-1, node, axis);
      if (node >= n_nodes - n_tied) add_spring(node - tie_reach, node, axis);
    }
  }
  return from_upper_entries(3 * n_nodes, 3, entries);
}

// Of factoring the skyline: each entry takes a dot product over the rows that two columns share.
double n_multiplications(const BlockMatrix& k) {
  std::vector<Index> top(k.n_unknowns());
  std::iota(top.begin(), top.end(), 0);
  for_each_upper_entry(k, [&](Index i, Index j, double) { top[j] = std::min(top[j], i); });
  double count = 0;
  for (Index j = 0; j < count_of(top); ++j) {
    for (Index i = top[j]; i <= j; ++i) count += i - std::max(top[i], top[j]);
  }
  return count;
}

struct SkylineRun {
  SolveRecord record;
  double error = 0;  // the largest, in a solution of size 1

  double operator[](std::string_view figure) const { return number_in(record.costs, figure); }
  double megabytes_moved() const {
    return ((*this)["bytes_read"] + (*this)["bytes_written"]) / megabyte;
  }
};

// With the rigid motions marked as known, the check makes no second solve to add to the traffic.
SkylineRun run(const BlockMatrix& k, const std::string& spec) {
  const std::vector<double> truth = noise(k.n_unknowns());
  std::vector<double> b(truth.size());
  std::vector<double> x(truth.size());
  std::vector<double> translation(truth.size());
  for (std::size_t row = 0; row < x.size(); row += 3) translation[row] = 1;
  multiply(k, truth, b);
  SkylineRun result{checked_solve(parse_spec(spec), k, {.rigid_modes = translation}, b, x)};
  for (std::size_t i = 0; i < x.size(); ++i) {
    result.error = std::max(result.error, std::abs(x[i] - truth[i]));
  }
  return result;
}

SkylineRun run_on_disk(const BlockMatrix& k, int kilobytes) {
  return run(k, fmt::format("skyline-ooc:ordering=natural,memory={}KB", kilobytes));
}

PaperTable example_table(const BlockMatrix& k, const SkylineRun& on_disk) {
  PaperTable table{
      "Example",
      "The paper's mesh of 124 solid and 8 joint elements is lost. The stand-in is a space truss "
      "with as many nodes, whose layers and long ties were chosen to give about the printed "
      "skyline. Its numbers take 8 bytes where the paper's took 4, so the same buffers hold half "
      "as many. The error is against a known solution of size 1."};
  const auto add = [&](const char* row, double computed, const char* printed = "") {
    table.add(row, "value", computed, {printed});
  };
  add("nodes", k.n_nodes(), "831");
  add("unknowns", k.n_unknowns());
  add("largest half-bandwidth", on_disk["half_bandwidth"] + 1, "1746");
  add("skyline entries", on_disk["factor_entries"], "1246536");
  add("skyline, MB", on_disk["disk_bytes"] / megabyte, "5");
  add("buffers, KB", on_disk["buffer_bytes"] / kilobyte, "685");
  add("blocks", on_disk["blocks"]);
  add("blocks read", on_disk["block_reads"]);
  add("blocks written", on_disk["block_writes"]);
  add("error", on_disk.error);
  return table;
}

void add_memory_sweep(Reproduction& paper, const BlockMatrix& k) {
  PaperTable table{"Cost against memory",
                   "The same system, factored and solved once. Transfers are requests to the "
                   "operating system, which may serve them from its cache. Perfora spares two of "
                   "the paper's transfers: a block is assembled when first needed, and the next "
                   "main block stays in memory."};
  Series seconds{.name = "on disk", .style = Series::Style::line_and_points};
  Series traffic{.style = Series::Style::line_and_points};
  Conclusion any_size{"The method solves the system whatever the size of its buffers",
                      "the error at each size",
                      {},
                      -HUGE_VAL,
                      1e-10};
  for (const int kilobytes : {128, 256, papers_memory, 1536, 4096, 10240, 24576}) {
    const SkylineRun on_disk = run_on_disk(k, kilobytes);
    const std::string row = fmt::format("{} KB", with_commas(kilobytes));
    table.add(row, "blocks", on_disk["blocks"]);
    table.add(row, "read", on_disk["block_reads"]);
    table.add(row, "written", on_disk["block_writes"]);
    table.add(row, "MB moved", traffic.y.emplace_back(on_disk.megabytes_moved()));
    table.add(row, "seconds", seconds.y.emplace_back(seconds_of(on_disk.record)));
    table.add(row, "error", any_size.values.emplace_back(on_disk.error));
    seconds.x.push_back(traffic.x.emplace_back(kilobytes));
  }
  const SkylineRun in_memory = run(k, "skyline:ordering=natural");
  const double least = seconds_of(in_memory.record);
  table.add("all in memory", "seconds", least);
  table.add("all in memory", "error", in_memory.error);
  const Axis memory{"buffers, KB", true};
  const Series level{"in memory", {seconds.x.front(), seconds.x.back()}, {least, least}};
  table.figures = {{"Time against memory.", {memory, {"seconds", true}, {seconds, level}}},
                   {"Disk traffic against memory.", {memory, {"MB moved", true}, {traffic}}}};
  paper.tables.push_back(table);
  paper.conclusions.push_back(any_size);
}

// Of assembling, solving and finding the stresses.
double share_of_solving() {
  const TestPlate test = perforated_plate(6);
  const Stopwatch watch;
  const Plate plate(test.mesh, test.model);
  const Results results =
      run_static(plate, {parse_spec(fmt::format("skyline-ooc:memory={}KB", papers_memory))});
  double solving = 0;
  for (const SolveRecord& record : results.solves) solving += seconds_of(record);
  return solving / watch.seconds();
}

}  // namespace

Reproduction reproduce_ge_yang(const Progress& progress) {
  Reproduction paper{
      .authors = "Ge and Yang",
      .citation =
          "Ge Xiurun and Yang Jialing, \"The double column block method, an effective "
          "solution for large sparse symmetric system of linear equations\" (in Chinese, "
          "undated, 1983 or later).",
      .misprints = {
          "The text has the back substitution end in the last block. It ends in the first.",
          "The rows of a related column are given as all those of the main block. They "
          "must stop at the top of that column."}};
  progress("Ge and Yang: the skyline on disk");
  const BlockMatrix k = jointed_lattice();
  const SkylineRun on_disk = run_on_disk(k, papers_memory);
  paper.tables.push_back(example_table(k, on_disk));
  paper.conclusions.push_back({"A skyline of this size can be solved in 685 KB",
                               "the KB of both buffers",
                               {on_disk["buffer_bytes"] / kilobyte},
                               -HUGE_VAL,
                               papers_memory});
  add_memory_sweep(paper, k);
  const double mean_height = on_disk["factor_entries"] / k.n_unknowns();
  paper.conclusions.push_back(
      {"The work is about n m² / 2, for the mean half-bandwidth m",
       "the multiplications that the skyline needs, over that figure",
       {n_multiplications(k) / (k.n_unknowns() * mean_height * mean_height / 2)},
       0.67,
       1.5});
  progress("Ge and Yang: a whole analysis");
  paper.conclusions.push_back(
      {"Solving takes over 80% of a large analysis",
       "its share of assembly, solution and stresses, for a perforated plate in 685 KB",
       {share_of_solving()},
       0.8,
       HUGE_VAL});
  return paper;
}

}  // namespace perfora
