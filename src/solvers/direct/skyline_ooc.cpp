// Ge and Yang's double column block method. The skyline is cut into blocks of whole columns, which
// live on disk; memory holds two. Each block in turn is the main one: it is finished, and then
// reduces every later block that reaches up into its columns, brought one by one into the other
// buffer. Two transfers of the paper are spared: a block is assembled when it is first needed, and
// the related blocks come last to first, so that the next main block is already in memory.
#include <algorithm>
#include <cstdlib>

#include "core/machine.hpp"
#include "solvers/direct/profile.hpp"
#include "solvers/direct/scratch_file.hpp"

namespace perfora {
namespace {

constexpr Offset bytes_a_pair = 2 * sizeof(double);  // of one number in each buffer

Offset buffer_limit(const Options& options) {
  return static_cast<Offset>(options.bytes("memory").value()) / bytes_a_pair;
}

// /tmp is often kept in memory, which would defeat the method.
Path scratch_folder(const Options& options) {
  if (options.text("scratch") != "auto") return options.text("scratch");
  const char* const chosen = std::getenv("TMPDIR");
  if (chosen != nullptr && *chosen != '\0') return chosen;
  return std::filesystem::is_directory("/var/tmp") ? "/var/tmp" : "/tmp";
}

std::vector<ColumnBlock> cut_into_blocks(const Profile& profile, Offset most_numbers) {
  if (profile.tallest_column() > most_numbers) {
    throw InputError(
        "the memory of skyline-ooc must hold two columns of {} numbers. The least that works is "
        "memory={} (bytes); more is faster.",
        with_commas(profile.tallest_column()), bytes_a_pair * profile.tallest_column());
  }
  std::vector<ColumnBlock> blocks;
  for (Index p = 0; p < count_of(profile.panels()); ++p) {
    if (p == 0 || profile.n_numbers({blocks.back().first, p + 1}) > most_numbers) {
      blocks.push_back({p});
    }
    blocks.back().end = p + 1;
  }
  return blocks;
}

class SkylineOnDisk final : public Factorization {
 public:
  SkylineOnDisk(const BlockMatrix& a, const Hints& hints, const Options& options)
      : profile_(a, hints, options.text("ordering"), Profile::Shape::skyline,
                 buffer_limit(options)),
        blocks_(cut_into_blocks(profile_, buffer_limit(options))),
        file_(scratch_folder(options), n_on_disk()) {
    Offset largest = 0;
    for (const ColumnBlock& block : blocks_) largest = std::max(largest, profile_.n_numbers(block));
    require_memory("skyline-ooc, with its option memory,", bytes_a_pair * largest + a.bytes(),
                   hints.memory_limit);
    main_.numbers.resize(largest);
    if (blocks_.size() > 1) related_.numbers.resize(largest);
    refactor(a);
  }

  void refactor(const BlockMatrix& same_pattern) override {
    const BlockMatrix columns = profile_.by_columns(same_pattern);
    std::vector<bool> assembled(blocks_.size());
    const auto bring = [&](Index k, Buffer& buffer) {
      if (assembled[k]) return read(k, buffer);
      assembled[k] = true;
      buffer.block = k;
      profile_.assemble(columns, held_in(buffer));
      return held_in(buffer);
    };
    main_.block = related_.block = -1;
    for (Index p = 0; p < count_of(blocks_); ++p) {
      if (related_.block == p) std::swap(main_, related_);
      const ColumnBlock main = bring(p, main_);
      profile_.factor(main, [&](Offset start, In panel) { file_.write(start, panel); });
      moved(main_, writes_);
      file_.check();
      for (const Index q : related_blocks(p)) {
        profile_.reduce(bring(q, related_), main);
        if (q != p + 1) file_.write(start_of(q), moved(related_, writes_));
      }
    }
  }

  SolveReport solve(In b, Out x, int n_rhs) override {
    profile_.solve(b, x, n_rhs, count_of(blocks_), [&](Index k) { return read(k, main_); });
    return {};
  }

  Costs costs() const override {
    const auto bytes = [](Offset n_numbers) { return n_numbers * Offset{sizeof(double)}; };
    const Offset buffers = bytes(std::ssize(main_.numbers) + std::ssize(related_.numbers));
    Costs costs = profile_.costs();
    costs.memory_bytes += buffers;
    costs.figures.insert(costs.figures.end(), {{"buffer_bytes", buffers},
                                               {"disk_bytes", bytes(n_on_disk())},
                                               {"blocks", std::ssize(blocks_)},
                                               {"block_reads", reads_.n_blocks},
                                               {"block_writes", writes_.n_blocks},
                                               {"bytes_read", bytes(reads_.n_numbers)},
                                               {"bytes_written", bytes(writes_.n_numbers)}});
    return costs;
  }

  std::optional<Index> n_negative_pivots() const override { return profile_.n_negative_pivots(); }

 private:
  struct Buffer {
    AlignedNumbers numbers;
    Index block = -1;
  };
  struct Traffic {
    Offset n_blocks = 0;
    Offset n_numbers = 0;
  };

  Offset n_on_disk() const { return profile_.n_numbers({0, blocks_.back().end}); }

  ColumnBlock held_in(Buffer& buffer) const {
    return {blocks_[buffer.block].first, blocks_[buffer.block].end, buffer.numbers.data()};
  }

  // The later blocks that reach up into the columns of block p, last to first.
  std::vector<Index> related_blocks(Index p) const {
    const std::vector<Panel>& panels = profile_.panels();
    const Panel& last = panels[blocks_[p].end - 1];
    std::vector<Index> related;
    for (Index q = p + 1; q < count_of(blocks_) && blocks_[q].first <= last.last_user; ++q) {
      if (std::any_of(panels.begin() + blocks_[q].first, panels.begin() + blocks_[q].end,
                      [&](const Panel& panel) { return panel.top < last.end; })) {
        related.push_back(q);
      }
    }
    std::ranges::reverse(related);
    return related;
  }

  // The buffer's numbers in use, counted as moved.
  Out moved(Buffer& buffer, Traffic& traffic) const {
    const Offset count = profile_.n_numbers(blocks_[buffer.block]);
    ++traffic.n_blocks;
    traffic.n_numbers += count;
    return Out(buffer.numbers.data(), count);
  }

  Offset start_of(Index k) const { return profile_.panels()[blocks_[k].first].start; }

  ColumnBlock read(Index k, Buffer& buffer) {
    if (std::exchange(buffer.block, k) != k) file_.read(start_of(k), moved(buffer, reads_));
    return held_in(buffer);
  }

  Profile profile_;
  std::vector<ColumnBlock> blocks_;
  ScratchFile file_;
  Buffer main_;
  Buffer related_;
  Traffic reads_;
  Traffic writes_;
};

}  // namespace

FactorizationEntry skyline_ooc_entry() {
  using Kind = OptionSpec::Kind;
  return {"skyline-ooc",
          "the skyline on disk, by Ge and Yang's double column blocks",
          {{"memory", Kind::bytes, "64MB", "the most that the factor's two buffers take together"},
           {"scratch", Kind::text, "auto", "the folder for the factor; auto: $TMPDIR or /var/tmp"},
           ordering_option("rcm")},
          [](const BlockMatrix& a, const Hints& hints, const Options& options) {
            return std::make_unique<SkylineOnDisk>(a, hints, options);
          }};
}

}  // namespace perfora
