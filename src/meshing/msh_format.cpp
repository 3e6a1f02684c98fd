// Gmsh's format, versions 2, 4.0 and 4.1, as text or binary. Gmsh's own reader trusts every count:
// a wrong one corrupts its memory or silently drops elements. It also runs scripts that it finds.
#include <map>

#include "core/decode.hpp"
#include "meshing/file_contents.hpp"
#include "meshing/msh_cursor.hpp"

namespace perfora {
namespace {

class MshParser {
 public:
  MshParser(std::string_view bytes, Index most_nodes) : in_(bytes), most_nodes_(most_nodes) {}

  FileContents parse() {
    read_format();
    for (std::string_view word; !(word = in_.word()).empty();) {
      if (word.starts_with('$')) {
        read_section(word.substr(1));
      } else {
        in_.rest_of_line();  // a remark between sections
      }
    }
    if (!has_elements_) {
      throw InputError("it has no $Elements, so it is cut off or holds no mesh. Save it again.");
    }
    name_groups();
    return std::move(contents_);
  }

 private:
  using Key = std::pair<int, int>;  // a dimension, and the number of an entity or a group

  void read_format() {
    if (in_.word() != "$MeshFormat") {
      throw InputError(
          "it does not start with $MeshFormat, so it is no Gmsh mesh. Save it from Gmsh as .msh, "
          "version 2.2 or 4.1.");
    }
    version_ = in_.real();
    if (std::floor(version_) != 2 && version_ != 4 && version_ != 4.1) {
      in_.fail("version {:g} of the format cannot be read. Save it from Gmsh as 2.2 or 4.1.",
               version_);
    }
    binary_ = in_.integer() != 0;
    size_bytes_ = in_.integer();
    start_numbers();
    if (binary_ && ((size_bytes_ != 4 && size_bytes_ != 8) || in_.integer() != 1))
      in_.fail("its binary numbers are damaged, or from another kind of machine. Save it as text.");
    in_.end_section("MeshFormat");
  }

  void read_section(std::string_view name) {
    const bool old = version_ < 4;
    if (name == "PhysicalNames") {
      read_names();
    } else if (!old && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      old ? read_old_nodes(name != "Nodes") : read_blocks("nodes", &MshParser::read_node_block);
    } else if (name == "Elements") {
      old ? read_old_elements() : read_blocks("elements", &MshParser::read_element_block);
      has_elements_ = true;
    } else {
      return in_.skip_past(fmt::format("$End{}", name));
    }
    in_.end_section(name);
  }

  void start_numbers() {
    if (binary_) in_.start_binary(size_bytes_);
  }
  std::size_t count(std::string_view items) { return in_.promised(in_.size(), items); }
  Tag tag() {
    return binary_ && version_ != 4.1 ? static_cast<unsigned>(in_.integer()) : in_.size();
  }
  void skip_reals(int n) {
    for (int k = 0; k < n; ++k) in_.real();
  }
  std::vector<int> integers(std::size_t n) {
    std::vector<int> list;
    for (in_.promised(n, "tags"); n > 0; --n) list.push_back(std::abs(in_.integer()));
    return list;
  }

  void read_names() {
    for (std::size_t n = count("names"); n > 0; --n) {
      const Key group{in_.integer(), std::abs(in_.integer())};
      std::string_view name = in_.rest_of_line();
      if (name.size() > 1 && name.starts_with('"') && name.ends_with('"'))
        name = name.substr(1, name.size() - 2);
      if (!name.empty()) names_[group] = decode_text(name);
    }
  }

  void read_entities(bool partitioned) {
    start_numbers();
    if (partitioned) {
      in_.size();
      integers(2 * count("ghost entities"));
    }
    std::array<std::size_t, 4> counts{};
    for (std::size_t& n : counts) n = count("entities");
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (std::size_t n = counts[dimension]; n > 0; --n) {
        const Key entity{dimension, in_.integer()};
        // A line between two partitions lists the groups of the surface that it cuts.
        const bool is_cut = partitioned && integers(2)[0] != dimension;
        if (partitioned) integers(in_.size());
        skip_reals(dimension == 0 && version_ == 4.1 ? 3 : 6);
        const std::vector<int> groups = integers(in_.size());
        if (!is_cut) groups_of_[entity] = groups;
        if (dimension > 0) integers(in_.size());
      }
    }
  }

  void expect_nodes(std::size_t n) {
    n += contents_.nodes.size();
    if (n > static_cast<std::size_t>(most_nodes_)) {
      in_.fail("it has {} nodes, and the limit is {}. Make it coarser, or raise --max-nodes.",
               with_commas(static_cast<long long>(n)), with_commas(most_nodes_));
    }
    if (contents_.nodes.empty()) contents_.nodes.reserve(n);
  }

  void read_node(Tag node) {
    const std::array place{in_.real(), in_.real(), in_.real()};
    const auto [entry, is_new] = contents_.nodes.try_emplace(node, place);
    if (!is_new && entry->second != place)
      in_.fail("the node {} is given twice, at different places. Number the nodes anew.", node);
  }

  // A node on a curve or a surface may also have its coordinates in that.
  void skip_parameters(int dimension) { skip_reals(dimension < 3 ? dimension : 0); }

  void read_old_nodes(bool parametric) {
    const std::size_t n = count("nodes");
    expect_nodes(n);
    start_numbers();
    for (std::size_t k = 0; k < n; ++k) {
      read_node(tag());
      if (parametric) skip_parameters(integers(2)[0]);
      in_.end_record();
    }
  }

  void read_node_block(Key entity, int parametric, std::size_t n) {
    std::vector<Tag> tags;
    while (version_ == 4.1 && tags.size() < n) tags.push_back(tag());
    for (std::size_t k = 0; k < n; ++k) {
      read_node(tags.empty() ? tag() : tags[k]);
      if (parametric != 0) skip_parameters(entity.first);
      in_.end_record();
    }
  }

  void read_element(Tag element, ElementBlock& block) {
    block.tags.push_back(element);
    for (int k = 0; k < block.n_nodes; ++k) block.nodes.push_back(tag());
    in_.end_record();
  }

  // `owner` is an entity or, in version 2, a group.
  ElementBlock& block_for(int type, int owner) {
    const auto found = blocks_.find({owner, type});
    return found != blocks_.end() ? found->second : blocks_[{owner, type}] = block_of_type(type);
  }

  // In a binary file, one header gives the type and the number of tags of a run of elements.
  void read_old_elements() {
    std::size_t n_left = count("elements");
    start_numbers();
    for (std::vector<int> header{0, 0, 0}; n_left > 0; --n_left, --header[1]) {
      if (binary_ && header[1] <= 0) header = integers(3);
      const Tag element = tag();
      if (!binary_) header = {in_.integer(), 1, std::abs(in_.integer())};
      const std::vector<int> owners = integers(header[2]);
      read_element(element, block_for(header[0], owners.empty() ? 0 : owners[0]));
    }
  }

  void read_element_block(Key entity, int type, std::size_t n) {
    if (n == 0) return;
    ElementBlock& block = block_for(type, entity.second);
    if (block.dimension != entity.first)
      in_.fail("elements of type {} cannot have the dimension {}.", type, entity.first);
    for (; n > 0; --n) read_element(tag(), block);
  }

  // Version 4 lists nodes and elements alike, in blocks that each belong to one entity.
  void read_blocks(std::string_view items, void (MshParser::*read_block)(Key, int, std::size_t)) {
    start_numbers();
    const std::size_t n_blocks = count("blocks");
    const std::size_t n_promised = count(items);
    if (items == "nodes") expect_nodes(n_promised);
    for (int k = 0; k < 2 && version_ == 4.1; ++k) in_.size();  // the range of the tags
    std::size_t n_found = 0;
    for (std::size_t k = 0; k < n_blocks && n_found <= n_promised; ++k) {
      Key entity{in_.integer(), in_.integer()};
      if (version_ == 4) std::swap(entity.first, entity.second);
      const int kind = in_.integer();
      const std::size_t n = count(items);
      n_found += n;
      if (n_found <= n_promised) (this->*read_block)(entity, kind, n);
    }
    if (n_found != n_promised) {
      in_.fail("the section promises {} {}, but its blocks so far have {}. Correct the counts.",
               n_promised, items, n_found);
    }
  }

  void name_groups() {
    std::map<Key, std::string> unused = names_;
    for (auto& [key, block] : blocks_) {
      const int owner = key.first;
      for (const int group :
           version_ < 4 ? std::vector{owner} : groups_of_[{block.dimension, owner}]) {
        const auto name = names_.find({block.dimension, group});
        if (name != names_.end()) block.groups.push_back(name->second);
        if (group != 0) block.groups.push_back(std::to_string(group));
        unused.erase({block.dimension, group});
      }
      contents_.blocks.push_back(std::move(block));
    }
    // One name may stand for groups of several dimensions.
    for (const auto& [group, name] : unused) contents_.empty_groups.insert(name);
    for (const auto& [group, name] : names_) {
      if (!unused.contains(group)) contents_.empty_groups.erase(name);
    }
  }

  MshCursor in_;
  Index most_nodes_;
  double version_ = 0;
  bool binary_ = false;
  int size_bytes_ = 0;
  bool has_elements_ = false;
  std::map<Key, std::string> names_;
  std::map<Key, std::vector<int>> groups_of_;
  std::map<std::pair<int, int>, ElementBlock> blocks_;  // by owner and type
  FileContents contents_;
};

}  // namespace

FileContents parse_msh(std::string_view bytes, Index most_nodes) {
  // Only UTF-16 and a byte-order mark need the copy, which would spoil a binary file.
  const bool plain = trim(bytes).starts_with("$M");
  return MshParser(plain ? bytes : decode_text(bytes), most_nodes).parse();
}

}  // namespace perfora
