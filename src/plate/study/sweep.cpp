#include "plate/study/sweep.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace perfora {

const Finding* SweepRow::find(std::string_view name) const {
  const auto found = std::ranges::find(findings, name, &Finding::name);
  return found == findings.end() ? nullptr : &*found;
}

Sweep::Sweep(std::vector<Variation> variations) : variations_(std::move(variations)) {
  constexpr long long most_runs = 10'000;
  double n_runs = 1;
  for (const Variation& variation : variations_) {
    if (std::ranges::count(variations_, variation.path, &Variation::path) > 1)
      throw InputError("--vary {} is given twice. Put all its values in one list.", variation.path);
    n_runs *= static_cast<double>(variation.values.size());
  }
  if (n_runs > most_runs) {
    throw InputError("--vary: this grid has {:.0f} runs, and the limit is {}. Give fewer values.",
                     n_runs, with_commas(most_runs));
  }
  n_runs_ = static_cast<std::size_t>(n_runs);
}

std::size_t Sweep::choice(std::size_t run, std::size_t variation) const {
  for (std::size_t k = variation + 1; k < variations_.size(); ++k)
    run /= variations_[k].values.size();
  return run % variations_[variation].values.size();
}

Names Sweep::changes(std::size_t run) const {
  Names changes;
  for (std::size_t k = 0; k < variations_.size(); ++k)
    changes.push_back(variations_[k].path + '=' + value(run, k).json);
  // A whole is set before its parts, or it would overwrite them.
  std::ranges::stable_sort(changes, {}, [](std::string_view change) {
    return std::ranges::count(change.substr(0, change.find('=')), '.');
  });
  return changes;
}

bool Sweep::add(SweepRow row) {
  const std::size_t n_columns = columns_.size();
  for (const Finding& finding : row.findings) {
    if (std::ranges::count(columns_, finding.name, &Finding::name) == 0)
      columns_.push_back(finding);
  }
  rows_.push_back(std::move(row));
  return columns_.size() > n_columns;
}

}  // namespace perfora
