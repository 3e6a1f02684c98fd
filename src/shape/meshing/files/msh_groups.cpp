#include "shape/meshing/files/msh_groups.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace perfora {
namespace {

std::string in_words(std::size_t count) {
  constexpr std::array words = {"no",   "one", "two",   "three", "four",
                                "five", "six", "seven", "eight"};
  return count < words.size() ? words.at(count) : std::to_string(count);
}

}  // namespace

Names MshGroups::names_of(int dimension, const std::vector<int>& numbers) const {
  Names all;
  for (const int number : numbers) {
    if (number == 0) continue;  // stands for no group
    const auto named = names.find({dimension, number});
    if (named != names.end()) all.push_back(named->second);
    const std::string digits = std::to_string(number);
    const bool names_another = std::ranges::any_of(names, [&](const auto& group) {
      return group.first.first == dimension && group.second == digits;
    });
    if (!names_another) all.push_back(digits);
  }
  return all;
}

std::map<std::string, std::string> MshGroups::unusable(
    const std::vector<ElementBlock>& blocks) const {
  std::set<std::string> filled;
  for (const ElementBlock& block : blocks) filled.insert(block.groups.begin(), block.groups.end());
  std::set<std::pair<int, std::string>> numbers;
  for (const auto& [entity, groups] : of_entity) {
    for (const int group : groups) numbers.emplace(entity.first, std::to_string(group));
  }
  std::map<std::string, std::string> reasons;
  for (const auto& [group, name] : names) {
    if (filled.empty()) {
      reasons[name] =
          "has no elements. In version 2.2 of the format, Mesh.SaveAll empties every group: save "
          "it without, or as version 4.1";
    } else if (!filled.contains(name)) {
      reasons[name] = "has no elements. Check what the group holds, and that it is meshed";
    } else if (name != std::to_string(group.second) && numbers.contains({group.first, name})) {
      reasons[name] = "is ambiguous: it is one group's name and another's number. Rename it";
    }
  }
  return reasons;
}

void MshGroups::require_whole() const {
  // A whole mesh may have an empty partition, but nothing borders on that.
  const bool is_alone = partitions_held.size() == 1 && n_partitions > 1;
  if (!is_alone && partitions_held == partitions_met) return;
  throw InputError(
      "it holds only {} partition{} of {}. Save the whole mesh in one file, with "
      "Mesh.PartitionSplitMeshFiles = 0.",
      in_words(partitions_held.size()), partitions_held.size() == 1 ? "" : "s",
      in_words(n_partitions));
}

}  // namespace perfora
