// Expected values are the papers' own or those of an independent prototype. No time is asserted.
#include <nlohmann/json.hpp>
#include <set>

#include "io/json/case/read_case.hpp"
#include "papers/plates.hpp"
#include "plate/study/case_matrices.hpp"
#include "support/program.hpp"
#include "support/systems.hpp"

namespace perfora::testing {
namespace {

using Json = nlohmann::json;

// All five papers, run once for all the tests, in an empty folder.
struct WholeRun {
  ScratchFolder folder;
  Outcome outcome = run_program(folder, {"reproduce"});

  std::string file(const Path& name) const { return read_file(folder / "output/reproduce" / name); }
};

const WholeRun& whole_run() {
  static const WholeRun run;
  REQUIRE_MESSAGE(run.outcome.status == 0, run.outcome.err);
  return run;
}

const Json& rows() {
  static const Json all = Json::parse(whole_run().file("reproduce.json"));
  return all;
}

const Json& find_row(const std::string& paper, const std::string& table, const std::string& row,
                     const std::string& column) {
  for (const Json& one : rows()) {
    if (one["paper"] == paper && one["table"] == table && one["row"] == row &&
        one["column"] == column)
      return one;
  }
  throw InputError("there is no row {}, {}, {}, {}", paper, table, row, column);
}

// The computed values of one table, by row and column.
auto table_of(const std::string& paper, const std::string& table) {
  return [=](const std::string& row, const std::string& column) {
    return find_row(paper, table, row, column)["computed"].get<double>();
  };
}

TEST_CASE("each row of reproduce.json is distinct, and its verdict suits its numbers") {
  std::set<Names> keys;
  std::set<std::string> papers;
  for (const Json& row : rows()) {
    INFO(row.dump());
    CHECK(keys.insert(Names{row["paper"], row["table"], row["row"], row["column"]}).second);
    papers.insert(row["paper"].get<std::string>());
    REQUIRE(row.at("computed").is_number());
    CHECK(row.at("printed").is_null() == row.at("verdict").is_null());
    if (row["verdict"].is_null()) continue;
    CHECK((row["verdict"] == "stand-in") == row.at("tolerance").is_null());
    if (row["verdict"] == "stand-in") continue;
    const double miss = std::abs(row["computed"].get<double>() / row["printed"].get<double>() - 1);
    CHECK((row["verdict"] == "differs") == (miss > row["tolerance"].get<double>()));
  }
  CHECK(papers == std::set<std::string>{"yoshida", "ge-yang", "nogi", "taniguchi", "ito"});
}

TEST_CASE("Yoshida's counts come within 30%, and are all called stand-ins") {
  int n_counts = 0;
  for (const Json& row : rows()) {
    if (row["paper"] != "yoshida" || row["printed"].is_null()) continue;
    INFO(row.dump());
    CHECK(row["verdict"] == "stand-in");
    if (row["column"] != "iterations") continue;
    CHECK(std::abs(row["computed"].get<double>() / row["printed"].get<double>() - 1) < 0.3);
    ++n_counts;
  }
  CHECK(n_counts == 6 + 8 + 1);
  const auto table_1 = table_of("yoshida", "Table 1");
  CHECK(table_1("plane stress, no scaling", "κ") == near(3.559e6, 1e-3));
  CHECK(table_1("plane stress, block", "κ") == near(4509, 1e-3));
  CHECK(table_1("bending, diagonal", "κ") == near(8.853e5, 1e-3));
}

TEST_CASE("a system of Ge and Yang's size is solved within their memory") {
  const auto example = table_of("ge-yang", "Example");
  CHECK(example("skyline entries", "value") == near(1246536, 0.03));
  CHECK(example("largest half-bandwidth", "value") == 1746);
  CHECK(example("buffers, KB", "value") <= 685);
  CHECK(example("error", "value") < 1e-12);
  const double n_blocks = example("blocks", "value");
  CHECK(n_blocks >= 8 * 1246536 / (685 * 512));
  CHECK(example("blocks written", "value") >= n_blocks);
  CHECK(example("blocks written", "value") <= n_blocks * (n_blocks + 1) / 2);
  const auto sweep = table_of("ge-yang", "Cost against memory");
  CHECK(sweep("128 KB", "MB moved") > 10 * sweep("4,096 KB", "MB moved"));
}

TEST_CASE("Nogi's counts and condition numbers are the known ones") {
  const auto curves = table_of("nogi", "Figures 1 and 2");
  CHECK(std::abs(curves("SPUPCG", "N = 49, 1e-6") - 21) <= 1);
  CHECK(std::abs(curves("ICCG(1,2)", "N = 49, 1e-9") - 38) <= 1);
  CHECK(std::abs(curves("SIP", "N = 16, 1e-3") - 10) <= 1);
  CHECK(std::abs(curves("ADI", "N = 49, 1e-6") - 495) <= 1);
  const auto five = table_of("nogi", "Condition formula, 5 points");
  const auto nine = table_of("nogi", "Condition formula, 9 points");
  CHECK(five("KY = 0.1, N = 200", "κ") == near(37.603, 1e-4));
  CHECK(nine("KY = 0.1, N = 1000", "κ") == near(319.942, 1e-5));
  CHECK(nine("KY = 1, N = 16", "λmax") == near(1.223, 1e-3));
  CHECK(nine("KY = 0.1, N = 49", "solver's estimate of κ") == near(18.410, 0.02));
  CHECK(find_row("nogi", "Condition formula, 9 points", "KY = 0.1, N = 49", "κ")["printed"] ==
        15.852);
}

TEST_CASE("Taniguchi's recovered models give his Table 1") {
  int n_values = 0;
  for (const Json& row : rows()) {
    if (row["paper"] != "taniguchi" || row["table"] != "Table 1") continue;
    INFO(row.dump());
    const std::string label = row["row"];
    CHECK(row["verdict"] != "differs");
    CHECK((row["verdict"] == "stand-in") == label.starts_with("plate"));
    if (label.starts_with("truss")) CHECK(row["verdict"] == "exact");
    ++n_values;
  }
  CHECK(n_values == 5 * 9);
  const auto table_1 = table_of("taniguchi", "Table 1");
  CHECK(table_1("constant strain, ω = 1.2", "κ(ω)") == near(2.2205, 1e-4));
  CHECK(table_1("frame, ω = 1.3", "κ(ω)") == near(1.9956, 1e-4));
  CHECK(table_1("numeric, ω = 1.4", "κ(ω)") == near(1.8149, 1e-4));
  CHECK(table_of("taniguchi", "The three preconditioners")("truss, factorization", "κ") ==
        near(2.187, 1e-3));
}

TEST_CASE("Ito's solver finds the frame's modes, and his rules cost little over the best") {
  const auto solved = table_of("ito", "Table 1, by the solver");
  const std::map<std::string, double> known = {{"NV = 3, NI = 2", 42.5},
                                               {"NV = 6, NI = 1", 24},
                                               {"NV = 10, NI = 1", 16},
                                               {"NV = 15, NI = 1", 11}};
  for (const auto& [row, iterations] : known) {
    CHECK(solved(row, "iterations") == near(iterations, 0.25));  // they vary with the random start
    CHECK(solved(row, "error") < 1e-4);
  }
  const auto rules = table_of("ito", "The two rules, λ = k");
  CHECK(rules("NB = 20", "best NV") == 3);
  CHECK(rules("NB = 600", "best NV") == 40);
  CHECK(rules("NB = 30", "rule's cost over the best") == near(1.11, 0.01));
}

TEST_CASE("the terminal and both pages give every conclusion, holding or not") {
  const std::string html = whole_run().file("reproduce.html");
  const std::string markdown = whole_run().file("reproduce.md");
  std::set<bool> outcomes;
  for (const Json& row : rows()) {
    if (row["table"] != "Conclusions") continue;
    const bool holds = row["computed"] == 1;
    const std::string mark = holds ? "HOLDS" : "DOES NOT HOLD";
    const std::string claim = row["row"];
    outcomes.insert(holds);
    check_contains(markdown, fmt::format("\n- {}: {}.", mark, claim));
    check_contains(html, fmt::format("<b>{}</b>: {}.", mark, escape_markup(claim)));
    check_contains(whole_run().outcome.out, fmt::format("- {}: {}", mark, claim.substr(0, 30)));
  }
  CHECK(outcomes.size() == 2);
  check_contains(whole_run().outcome.out, "13.710  (13.710)");
  check_contains(markdown, "| 13.710 | (13.710) |");
  check_contains(html, "<svg");
  for (const char* absent : {"src=", "<link", "href=\"http", "nan,", "inf,"}) {
    CHECK_MESSAGE(html.find(absent) == std::string::npos, absent);
  }
}

TEST_CASE("one paper can be chosen, and an unknown one is refused") {
  const ScratchFolder folder;
  const Json printed = run_program(folder, {"reproduce", "ito", "--json", "-o", "out"}).json();
  CHECK(printed == Json::parse(read_file(folder / "out/reproduce.json")));
  CHECK(printed.front()["paper"] == "ito");
  CHECK(printed.back()["paper"] == "ito");
  const Outcome unknown = run_program(folder, {"reproduce", "yosida"});
  CHECK(unknown.status == 2);
  check_contains(unknown.err, "yoshida");
  CHECK(run_program(folder, {"reproduce", "--max-memory", "1MB"}).status == 4);
  CHECK_FALSE(std::filesystem::exists(folder / "output"));
}

TEST_CASE("Yoshida's case files give the matrices of the models in the code") {
  for (const int number : {1, 2}) {
    TestPlate plate = number == 1 ? yoshida_model_1() : yoshida_model_2();
    plate.drops_held_nodes = false;
    const Case study = read_case(project_file(fmt::format("cases/yoshida-{}.json", number)));
    for (const Field field : both_fields) {
      INFO("model ", number, ", ", field_names[field]);
      const TestSystem built = plate.system(field);
      const CaseSystem read(study, field);
      REQUIRE(read.stiffness().column == built.k.column);
      CHECK(relative_difference(read.stiffness().value, built.k.value) < 1e-12);
      CHECK(relative_difference(read.rhs(), built.load) < 1e-12);
    }
  }
}

}  // namespace
}  // namespace perfora::testing
