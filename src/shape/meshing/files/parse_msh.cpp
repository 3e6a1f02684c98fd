#include "shape/meshing/files/parse_msh.hpp"

#include <algorithm>
#include <cmath>

#include "core/decode.hpp"
#include "shape/meshing/files/msh_cursor.hpp"
#include "shape/meshing/files/msh_groups.hpp"

namespace perfora {
namespace {

// Version 2 has no use for entities, since each element names its own group. So there each group
// stands for an entity.
enum class MshVersion { v2, v4_0, v4_1 };

// An empty block for one of Gmsh's types of element.
ElementBlock block_of_type(int type) {
  static const std::map<int, ElementBlock> known = {{15, {0, 1, 1}}, {1, {1, 2, 2}}, {8, {1, 2, 3}},
                                                    {2, {2, 3, 3}},  {9, {2, 3, 6}}, {3, {2, 4, 4}},
                                                    {16, {2, 4, 8}}, {10, {2, 4, 9}}};
  const auto found = known.find(type);
  if (found != known.end()) return found->second;
  throw InputError(
      "it has elements of Gmsh's type {}. A plate takes triangles and quadrilaterals "
      "of first or second order: mesh it in 2D, at order 1 or 2.",
      type);
}

class MshParser {
 public:
  MshParser(std::string_view bytes, Index most_nodes) : in_(bytes), most_nodes_(most_nodes) {}

  FileContents parse() {
    for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
      if (word.starts_with('$')) {
        read_section(word.substr(1));
      } else {  // a remark, unless it looks like a node or an element
        if (parse_number(word)) note_unused("numbers outside any section");
        in_.rest_of_line();
      }
    }
    if (!has_elements_)
      throw InputError("it has no $Elements, so it is cut off or holds no mesh. Save it again.");
    groups_.require_whole();
    if (old_partitions_.size() == 1) contents_.only_partition = *old_partitions_.begin();
    for (auto& [key, block] : blocks_) {
      block.groups = groups_.names_of(block.dimension, groups_of(std::get<DimensionAndTag>(key)));
      contents_.blocks.push_back(std::move(block));
    }
    contents_.unusable_groups = groups_.unusable(contents_.blocks);
    return std::move(contents_);
  }

 private:
  void read_section(std::string_view name) {
    const bool old = version_ == MshVersion::v2;
    if (name == "MeshFormat") {
      read_format();
    } else if (name == "PhysicalNames") {
      read_names();
    } else if (!old && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      old ? read_old_nodes(name != "Nodes") : read_blocks("nodes", &MshParser::read_node_block);
    } else if (name == "Elements") {
      old ? read_old_elements() : read_blocks("elements", &MshParser::read_element_block);
      has_elements_ = true;
    } else {
      if (name.ends_with("Data")) note_unused(fmt::format("${}", name));
      return in_.skip_past(fmt::format("$End{}", name));
    }
    if (!version_) in_.fail("${} comes before $MeshFormat. Save it again from Gmsh.", name);
    in_.end_section(name);
  }

  void read_format() {
    const double number = in_.real();
    if (std::floor(number) != 2 && number != 4 && number != 4.1)
      in_.fail("version {:g} of the format cannot be read. Save it from Gmsh as 2.2 or 4.1.",
               number);
    version_ = MshVersion::v2;
    if (number >= 4) version_ = number == 4 ? MshVersion::v4_0 : MshVersion::v4_1;
    binary_ = in_.integer() != 0;
    size_bytes_ = in_.integer();
    start_numbers();
    if (binary_ && ((size_bytes_ != 4 && size_bytes_ != 8) || in_.integer() != 1))
      in_.fail("its binary numbers are damaged, or from another kind of machine. Save it as text.");
  }

  void note_unused(const std::string& what) {
    Names& unused = contents_.unused_data;
    if (std::ranges::count(unused, what) == 0) unused.push_back(what);
  }
  void start_numbers() {
    if (binary_) in_.start_binary(size_bytes_);
  }
  std::size_t count(std::string_view items) { return in_.promised(in_.size(), items); }
  Tag tag() {
    const bool is_int = binary_ && version_ != MshVersion::v4_1;
    return is_int ? static_cast<unsigned>(in_.integer()) : in_.size();
  }
  int dimension() {
    const int number = in_.integer();
    if (number < 0 || number > 3) in_.fail("a dimension must be from 0 to 3, but is {}.", number);
    return number;
  }
  void skip_reals(int n) {
    for (int k = 0; k < n; ++k) in_.real();
  }
  // The sign of a group or an entity gives only a direction, which a plate has no use for.
  int unsigned_tag() { return std::abs(in_.integer()); }
  std::vector<int> unsigned_tags(std::size_t n) {
    std::vector<int> list(in_.promised(n, "tags"));
    for (int& item : list) item = unsigned_tag();
    return list;
  }

  void read_names() {
    for (std::size_t n = count("names"); n > 0; --n) {
      const DimensionAndTag group{dimension(), unsigned_tag()};
      std::string_view name = in_.rest_of_line();
      if (name.size() > 1 && name.starts_with('"') && name.ends_with('"'))
        name = trim(name.substr(1, name.size() - 2));
      if (name.empty()) continue;
      const auto entry = groups_.names.emplace(group, decode_text(name)).first;
      if (entry->second != decode_text(name))
        in_.fail("the group {} has two names. Keep one.", group.second);
    }
  }

  void read_entities(bool partitioned) {
    start_numbers();
    if (partitioned) {
      groups_.n_partitions = in_.size();
      const std::vector<int> ghosts = unsigned_tags(2 * count("ghost entities"));
      for (std::size_t k = 0; k < ghosts.size(); k += 2) groups_.of_entity[{2, ghosts[k]}];
    }
    std::array<std::size_t, 4> counts{};
    for (std::size_t& n : counts) n = count("entities");
    for (int d = 0; d < 4; ++d) {
      for (std::size_t n = counts[d]; n > 0; --n) read_entity(d, partitioned);
    }
    lists_entities_ = !groups_.of_entity.empty();
  }

  void read_entity(int d, bool partitioned) {
    std::vector<int>& groups = groups_.of_entity[{d, unsigned_tag()}];
    int parent_dimension = d;
    if (partitioned) {
      parent_dimension = in_.integer();
      in_.integer();  // the parent
      const std::vector<int> partitions = unsigned_tags(in_.size());
      groups_.partitions_met.insert(partitions.begin(), partitions.end());
      if (d == 2) groups_.partitions_held.insert(partitions.begin(), partitions.end());
    }
    skip_reals(d == 0 && version_ == MshVersion::v4_1 ? 3 : 6);  // its place, or its box
    const std::vector<int> listed = unsigned_tags(in_.size());
    // A line between two partitions lists the groups of the surface that it cuts.
    if (parent_dimension <= d) groups.insert(groups.end(), listed.begin(), listed.end());
    if (d > 0) unsigned_tags(in_.size());  // its boundary
  }

  std::vector<int> groups_of(DimensionAndTag entity) const {
    const auto found = groups_.of_entity.find(entity);
    if (found != groups_.of_entity.end()) return found->second;
    if (!lists_entities_) return {};
    throw InputError(
        "it has elements in the entity {} of dimension {}, which is not in $Entities, so their "
        "groups are unknown. Save it again from Gmsh.",
        entity.second, entity.first);
  }

  void expect_nodes(std::size_t n) {
    n += contents_.nodes.size();
    if (n > static_cast<std::size_t>(most_nodes_)) {
      in_.fail("it has {} nodes, and the limit is {}. Make it coarser, or raise --max-nodes.",
               with_commas(static_cast<long long>(n)), with_commas(most_nodes_));
    }
  }

  void read_node(Tag node) {
    const std::array place{in_.real(), in_.real(), in_.real()};
    if (!contents_.nodes.emplace(node, place).second)
      in_.fail("the node {} is given twice. Number the nodes anew.", node);
  }

  // A node on a curve or a surface may also have its coordinates in that.
  void skip_parameters(int of_dimension) { skip_reals(of_dimension < 3 ? of_dimension : 0); }

  void read_old_nodes(bool parametric) {
    const std::size_t n = count("nodes");
    expect_nodes(n);
    start_numbers();
    for (std::size_t k = 0; k < n; ++k) {
      read_node(tag());
      if (parametric) skip_parameters(unsigned_tags(2)[0]);
      in_.end_record();
    }
  }

  void read_node_block(DimensionAndTag entity, int parametric, std::size_t n) {
    groups_.of_entity.try_emplace(entity);  // in Gmsh too, its nodes declare an entity
    const bool tags_first = version_ == MshVersion::v4_1;
    std::vector<Tag> tags(tags_first ? n : 0);
    for (Tag& node : tags) node = tag();
    for (std::size_t k = 0; k < n; ++k) {
      read_node(tags_first ? tags[k] : tag());
      if (parametric != 0) skip_parameters(entity.first);
      in_.end_record();
    }
  }

  ElementBlock& block_for(int entity, int type) {
    const ElementBlock empty = block_of_type(type);
    const BlockKey key{{empty.dimension, entity}, empty.n_corners, type};
    return blocks_.try_emplace(key, empty).first->second;
  }

  void read_element(Tag element, ElementBlock& block) {
    block.tags.push_back(element);
    for (int k = 0; k < block.n_nodes; ++k) {
      const Tag node = block.nodes.emplace_back(tag());
      if (!contents_.nodes.contains(node))
        in_.fail("the element {} has the node {}, which is not in $Nodes.", element, node);
    }
    in_.end_record();
  }

  // Its tags are its group, its entity, the number of its partitions and then those.
  void read_old_element(Tag element, int type, std::size_t n_tags) {
    const std::vector<int> tags = unsigned_tags(n_tags);
    const int group = tags.empty() ? 0 : tags[0];
    ElementBlock& block = block_for(group, type);
    if (block.tags.empty()) groups_.of_entity[{block.dimension, group}] = {group};
    if (block.dimension == 2) old_partitions_.insert(n_tags > 3 && tags[2] > 0 ? tags[3] : 0);
    read_element(element, block);
  }

  void read_old_elements() {
    std::size_t n_left = count("elements");
    start_numbers();
    while (n_left > 0) {
      if (binary_) {  // one header serves a run of elements
        const int type = in_.integer();
        const std::size_t n = unsigned_tag();
        const std::size_t n_tags = unsigned_tag();
        if (n > n_left) in_.fail("the section holds more elements than it promises.");
        for (std::size_t k = 0; k < n; ++k) read_old_element(tag(), type, n_tags);
        n_left -= n;
      } else {
        const Tag element = tag();
        const int type = in_.integer();
        read_old_element(element, type, unsigned_tag());
        --n_left;
      }
    }
  }

  void read_element_block(DimensionAndTag entity, int type, std::size_t n) {
    if (n == 0) return;
    ElementBlock& block = block_for(entity.second, type);
    if (block.dimension != entity.first)
      in_.fail("elements of type {} cannot have the dimension {}.", type, entity.first);
    for (; n > 0; --n) read_element(tag(), block);
  }

  // Version 4 lists nodes and elements alike, in blocks that each belong to one entity.
  void read_blocks(std::string_view items,
                   void (MshParser::*read_block)(DimensionAndTag, int, std::size_t)) {
    start_numbers();
    const std::size_t n_blocks = count("blocks");
    const std::size_t n_promised = count(items);
    if (items == "nodes") expect_nodes(n_promised);
    if (version_ == MshVersion::v4_1) {  // the range of the tags
      in_.size();
      in_.size();
    }
    std::size_t n_found = 0;
    for (std::size_t k = 0; k < n_blocks; ++k) {
      DimensionAndTag entity;
      if (version_ == MshVersion::v4_0) entity.second = unsigned_tag();
      entity.first = dimension();
      if (version_ != MshVersion::v4_0) entity.second = unsigned_tag();
      const int kind = in_.integer();
      const std::size_t n = count(items);
      n_found += n;
      if (n_found > n_promised) break;
      (this->*read_block)(entity, kind, n);
    }
    if (n_found != n_promised) {
      in_.fail("the section promises {} {}, but its blocks so far have {}. Correct the counts.",
               n_promised, items, n_found);
    }
  }

  // The entity, the number of corners and the type. Holes are numbered in this order.
  using BlockKey = std::tuple<DimensionAndTag, int, int>;

  MshCursor in_;
  Index most_nodes_;
  std::optional<MshVersion> version_;
  bool binary_ = false;
  int size_bytes_ = 0;
  bool lists_entities_ = false;
  bool has_elements_ = false;
  std::set<int> old_partitions_;  // of the surface elements of version 2; 0 for none
  MshGroups groups_;
  std::map<BlockKey, ElementBlock> blocks_;
  FileContents contents_;
};

}  // namespace

FileContents parse_msh(std::string_view bytes, Index most_nodes) {
  const auto is_mesh = [](std::string_view text) {
    return text.find("$MeshFormat") != std::string_view::npos;
  };
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (is_mesh(bytes)) return MshParser(bytes, most_nodes).parse();
  const std::string text = decode_text(bytes);  // for UTF-16 only: it would spoil a binary file
  if (is_mesh(text)) return MshParser(text, most_nodes).parse();
  throw InputError(
      "it has no $MeshFormat, so it is no Gmsh mesh. Save it from Gmsh as .msh, version 2.2 or "
      "4.1.");
}

}  // namespace perfora
