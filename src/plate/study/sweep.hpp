// A grid of changes to a case, and what became of each run.
#pragma once

#include <optional>

#include "core/text.hpp"
#include "core/types.hpp"

namespace perfora {

struct SweepValue {
  std::string json;  // as --set would take it
  std::string text;  // the same, without a string's quotes
  std::optional<double> number;
};

struct Variation {
  std::string path;
  std::vector<SweepValue> values;
};

// One number from a run.
struct Finding {
  std::string name;
  std::string unit;
  double value = 0;
  bool is_main = false;  // worth a plot
};

struct SweepRow {
  std::optional<std::string> failure;
  std::string load_case;  // that with the highest stress
  std::vector<Warning> warnings;
  std::vector<Finding> findings;

  const Finding* find(std::string_view name) const;
};

// Runs are numbered from 0, with the last variation changing fastest.
class Sweep {
 public:
  // Throws InputError if a path is given twice or the runs are too many.
  explicit Sweep(std::vector<Variation> variations);

  const std::vector<Variation>& variations() const { return variations_; }
  std::size_t n_runs() const { return n_runs_; }
  std::size_t choice(std::size_t run, std::size_t variation) const;
  const SweepValue& value(std::size_t run, std::size_t variation) const {
    return variations_[variation].values[choice(run, variation)];
  }
  Names changes(std::size_t run) const;  // as PATH=JSON

  // Records the next run, and says whether it brought a new column.
  bool add(SweepRow row);
  const std::vector<SweepRow>& rows() const { return rows_; }
  const std::vector<Finding>& columns() const { return columns_; }  // each as first seen

 private:
  std::vector<Variation> variations_;
  std::size_t n_runs_ = 1;
  std::vector<SweepRow> rows_;
  std::vector<Finding> columns_;
};

}  // namespace perfora
