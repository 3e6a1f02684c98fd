// What recomputing a paper gives: its tables and figures, and its conclusions put to the test.
#pragma once

#include <optional>

#include "core/types.hpp"
#include "io/report/html/plot_data.hpp"

namespace perfora {

// A number in a paper. Nothing is ever computed from one but its verdict.
struct Printed {
  std::string text;  // with the paper's digits; empty where it prints none
  // The fraction by which a close value may miss. None where the paper's model or machine is lost.
  std::optional<double> tolerance;

  std::optional<double> value() const { return parse_number(text); }
};

struct PaperValue {
  std::string row;
  std::string column;
  double computed = 0;
  Printed printed;

  // exact, close, differs or stand-in; empty where no number is printed.
  std::string_view verdict() const;
};

struct PaperFigure {
  std::string caption;
  Plot plot;
};

struct PaperTable {
  std::string name;  // "Table 1"
  std::string note;  // what was run, and how any stand-in was chosen
  std::vector<PaperValue> values;
  std::vector<PaperFigure> figures;

  void add(std::string row, std::string column, double computed, Printed printed = {}) {
    values.push_back({std::move(row), std::move(column), computed, std::move(printed)});
  }
};

// A claim holds if every measured value lies between `low` and `high`, both included.
struct Conclusion {
  std::string claim;
  std::string measure;  // what the values are
  std::vector<double> values;
  double low = 0;
  double high = 0;

  bool holds() const;
};

struct Reproduction {
  std::string paper;  // as the command takes it: "ge-yang"
  std::string authors;
  std::string citation;
  std::vector<PaperTable> tables;
  std::vector<Conclusion> conclusions;
  Names misprints;
};

}  // namespace perfora
