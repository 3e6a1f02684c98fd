#include "shape/meshing/files/msh_check.hpp"

#include <unordered_set>

#include "core/decode.hpp"
#include "shape/meshing/files/file_contents.hpp"
#include "shape/meshing/files/msh_cursor.hpp"

namespace perfora {
namespace {

class MshChecker {
 public:
  MshChecker(std::string_view bytes, Index most_nodes) : in_(bytes), most_nodes_(most_nodes) {}

  CheckedMsh check() {
    read_format();
    keep(trim(in_.take_passed()));
    for (std::string_view word; !(word = in_.word()).empty();) {
      in_.take_passed();
      if (!word.starts_with('$')) {
        in_.rest_of_line();  // a remark between sections
      } else if (read_section(word.substr(1))) {
        keep(std::string(word).append(in_.take_passed()));
      }
    }
    if (!has_elements_) {
      throw InputError("it has no $Elements, so it is cut off or holds no mesh. Save it again.");
    }
    checked_.version = version_;
    return std::move(checked_);
  }

 private:
  // Gmsh passes over a section whose first and last lines end differently.
  void keep(std::string_view section) {
    for (std::size_t start = 0, end = 0; start < section.size(); start = end + 1) {
      end =
          binary_ ? section.size() : std::min(section.find_first_of("\r\n", start), section.size());
      const std::string_view line = trim(section.substr(start, end - start));
      if (!line.empty()) checked_.bytes.append(line).push_back('\n');
    }
  }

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

  // Returns whether the mesh needs it.
  bool read_section(std::string_view name) {
    const bool old = version_ < 4;
    if (name == "PhysicalNames") {
      read_names();
    } else if (!old && (name == "Entities" || name == "PartitionedEntities")) {
      read_entities(name != "Entities");
    } else if (name == "Nodes" || name == "ParametricNodes") {
      old ? read_old_nodes(name != "Nodes") : read_blocks("nodes", &MshChecker::read_node_block);
    } else if (name == "Elements") {
      old ? read_old_elements() : read_blocks("elements", &MshChecker::read_element_block);
      has_elements_ = true;
    } else {
      in_.skip_past(fmt::format("$End{}", name));
      return false;
    }
    in_.end_section(name);
    return true;
  }

  void start_numbers() {
    if (binary_) in_.start_binary(size_bytes_);
  }
  std::size_t count(std::string_view items) { return in_.promised(in_.size(), items); }
  Tag tag() {
    return binary_ && version_ != 4.1 ? static_cast<unsigned>(in_.integer()) : in_.size();
  }
  int dimension() {
    const int number = in_.integer();
    if (number < 0 || number > 3) in_.fail("a dimension must be from 0 to 3, but is {}.", number);
    return number;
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
      dimension();
      in_.integer();
      std::string_view name = in_.rest_of_line();
      if (name.size() > 1 && name.starts_with('"') && name.ends_with('"'))
        name = name.substr(1, name.size() - 2);
      if (!name.empty()) checked_.group_names.push_back(decode_text(name));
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
    for (int d = 0; d < 4; ++d) {
      for (std::size_t n = counts[d]; n > 0; --n) {
        integers(partitioned ? 3 : 1);
        if (partitioned) integers(in_.size());
        skip_reals(d == 0 && version_ == 4.1 ? 3 : 6);
        integers(in_.size());
        if (d > 0) integers(in_.size());
      }
    }
  }

  void expect_nodes(std::size_t n) {
    n += nodes_.size();
    if (n > static_cast<std::size_t>(most_nodes_)) {
      in_.fail("it has {} nodes, and the limit is {}. Make it coarser, or raise --max-nodes.",
               with_commas(static_cast<long long>(n)), with_commas(most_nodes_));
    }
  }

  void read_node(Tag node) {
    skip_reals(3);
    if (!nodes_.insert(node).second)
      in_.fail("the node {} is given twice. Number the nodes anew.", node);
  }

  // A node on a curve or a surface may also have its coordinates in that.
  void skip_parameters(int of_entity) { skip_reals(of_entity < 3 ? of_entity : 0); }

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

  void read_node_block(int of_entity, int parametric, std::size_t n) {
    std::vector<Tag> tags;
    while (version_ == 4.1 && tags.size() < n) tags.push_back(tag());
    for (std::size_t k = 0; k < n; ++k) {
      read_node(tags.empty() ? tag() : tags[k]);
      if (parametric != 0) skip_parameters(of_entity);
      in_.end_record();
    }
  }

  void read_element(Tag element, int n_nodes) {
    for (int k = 0; k < n_nodes; ++k) {
      if (const Tag node = tag(); !nodes_.contains(node))
        in_.fail("the element {} has the node {}, which is not in $Nodes.", element, node);
    }
    in_.end_record();
  }

  // In a binary file, one header gives the type and the number of tags of a run of elements.
  void read_old_elements() {
    std::size_t n_left = count("elements");
    start_numbers();
    for (std::vector<int> header{0, 0, 0}; n_left > 0; --n_left, --header[1]) {
      if (binary_ && header[1] <= 0) header = integers(3);
      const Tag element = tag();
      if (!binary_) header = {in_.integer(), 1, std::abs(in_.integer())};
      integers(header[2]);
      read_element(element, block_of_type(header[0]).n_nodes);
    }
  }

  void read_element_block(int of_entity, int type, std::size_t n) {
    if (n == 0) return;
    const ElementBlock block = block_of_type(type);
    if (block.dimension != of_entity)
      in_.fail("elements of type {} cannot have the dimension {}.", type, of_entity);
    for (; n > 0; --n) read_element(tag(), block.n_nodes);
  }

  // Version 4 lists nodes and elements alike, in blocks that each belong to one entity.
  void read_blocks(std::string_view items, void (MshChecker::*read_block)(int, int, std::size_t)) {
    start_numbers();
    const std::size_t n_blocks = count("blocks");
    const std::size_t n_promised = count(items);
    if (items == "nodes") expect_nodes(n_promised);
    for (int k = 0; k < 2 && version_ == 4.1; ++k) in_.size();  // the range of the tags
    std::size_t n_found = 0;
    for (std::size_t k = 0; k < n_blocks && n_found <= n_promised; ++k) {
      if (version_ == 4) in_.integer();  // the entity's number comes first, or second
      const int of_entity = dimension();
      if (version_ != 4) in_.integer();
      const int kind = in_.integer();
      const std::size_t n = count(items);
      n_found += n;
      if (n_found <= n_promised) (this->*read_block)(of_entity, kind, n);
    }
    if (n_found != n_promised) {
      in_.fail("the section promises {} {}, but its blocks so far have {}. Correct the counts.",
               n_promised, items, n_found);
    }
  }

  MshCursor in_;
  Index most_nodes_;
  double version_ = 0;
  bool binary_ = false;
  int size_bytes_ = 0;
  bool has_elements_ = false;
  std::unordered_set<Tag> nodes_;
  CheckedMsh checked_;
};

}  // namespace

CheckedMsh check_msh(std::string_view bytes, Index most_nodes) {
  // Only UTF-16 and a byte-order mark need the copy, which would spoil a binary file.
  const bool plain = trim(bytes).starts_with("$M");
  return MshChecker(plain ? bytes : decode_text(bytes), most_nodes).check();
}

}  // namespace perfora
