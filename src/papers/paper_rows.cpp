#include "papers/paper_rows.hpp"

#include "io/json/summary/summary_parts.hpp"

namespace perfora {
namespace {

Json or_null(std::optional<double> number) { return number ? Json(*number) : Json(); }

Json row_of(const std::string& paper, const std::string& table, const PaperValue& value) {
  return {{"paper", paper},
          {"table", table},
          {"row", value.row},
          {"column", value.column},
          {"printed", or_null(value.printed.value())},
          {"computed", value.computed},
          {"verdict", value.verdict().empty() ? Json() : Json(value.verdict())},
          {"tolerance", or_null(value.printed.tolerance)}};
}

}  // namespace

std::string paper_rows_json(const std::vector<Reproduction>& papers) {
  Json rows = Json::array();
  for (const Reproduction& paper : papers) {
    for (const PaperTable& table : paper.tables) {
      for (const PaperValue& value : table.values)
        rows.push_back(row_of(paper.paper, table.name, value));
    }
    for (const Conclusion& conclusion : paper.conclusions) {
      Json row = row_of(paper.paper, "Conclusions",
                        {conclusion.claim, "holds", conclusion.holds() ? 1.0 : 0.0});
      // An infinite bound is written as null.
      row["criterion"] = {{"measure", conclusion.measure},
                          {"values", conclusion.values},
                          {"low", conclusion.low},
                          {"high", conclusion.high}};
      rows.push_back(row);
    }
  }
  return rows.dump(2) + '\n';
}

}  // namespace perfora
