#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "io/json/listing.hpp"
#include "plate/model/materials.hpp"
#include "solvers/direct/catalog.hpp"
#include "solvers/eigenvalues/catalog.hpp"
#include "solvers/linear/catalog.hpp"
#include "solvers/ordering/ordering.hpp"
#include "solvers/petsc/entry.hpp"

namespace perfora {
namespace {

template <class Entries>
Listing listing_of(std::string key, std::string heading, const Entries& entries) {
  Listing listing{std::move(key), std::move(heading)};
  for (const auto& entry : entries)
    listing.items.push_back({entry.name, entry.summary, entry.options});
  return listing;
}

Listing material_listing() {
  Listing listing{"materials", "Material presets (typical values, for a case that has units)"};
  for (const MaterialPreset& preset : material_presets())
    listing.items.push_back({preset.name, preset.summary()});
  return listing;
}

Names option_row(const OptionSpec& option) {
  const std::string choices = option.choices.empty() ? "" : " (" + list_of(option.choices) + ")";
  return {fmt::format("  {}={}", option.name, option.default_value), option.help + choices};
}

// Options that all the items have alike are shown once, at the end.
std::string text_of(const Listing& listing) {
  const auto shared = [&](const OptionSpec& option) {
    return listing.items.size() > 1 && std::ranges::all_of(listing.items, [&](const auto& item) {
             return std::ranges::count(item.options, option_row(option), option_row) > 0;
           });
  };
  std::vector<Names> rows;
  for (const Listing::Item& item : listing.items) {
    rows.push_back({item.name, item.summary});
    for (const OptionSpec& option : item.options) {
      if (!shared(option)) rows.push_back(option_row(option));
    }
  }
  const std::vector<OptionSpec>& options = listing.items.front().options;
  if (std::ranges::any_of(options, shared)) rows.push_back({"all of these take"});
  for (const OptionSpec& option : options) {
    if (shared(option)) rows.push_back(option_row(option));
  }
  return fmt::format("{}\n{}\n", listing.heading, format_table(rows, "ll"));
}

void list(const Arguments& arguments) {
  std::vector<Listing> listings = {
      listing_of("direct_solvers",
                 fmt::format("Direct solvers (auto, the default, is {})", choose_solver({}).name),
                 factorization_catalog()),
      listing_of("iterative_solvers", "Iterative solvers; cg+NAME is CG with that preconditioner",
                 iterative_catalog()),
      listing_of("orderings", "Orderings", ordering_catalog()),
      listing_of("eigensolvers", "Eigen solvers (auto, the default, chooses)",
                 eigensolver_catalog()),
      material_listing()};
  if (const FactorizationEntry petsc = petsc_entry(); !petsc.make)
    listings.front().items.push_back({petsc.name, petsc.summary});
  std::string text;
  for (const Listing& listing : listings) text += text_of(listing);
  text += "Write a solver as NAME[:option=value,...]. The values shown are the defaults.\n";
  Console(arguments).answer(text, listing_json(listings), {});
}

}  // namespace

Command list_command() {
  return {"list",
          "Show the solvers, their options and the material presets",
          {{"--json", "", "Print the list as JSON"}},
          list};
}

}  // namespace perfora
