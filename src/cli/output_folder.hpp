#pragma once

#include <map>
#include <vector>

#include "core/files.hpp"
#include "core/ranks/ranks.hpp"
#include "core/text.hpp"

namespace perfora {

// A folder whose files are replaced all together or not at all. New files are written in a hidden
// folder inside it and renamed by commit(). It is locked against other runs while the object lives.
class OutputFolder {
 public:
  // `inputs` are never replaced or removed. A commit replaces or removes only what the last commit
  // of the same `kind` wrote, and only if that is unchanged. Any other file in its way is renamed.
  OutputFolder(Path folder, std::vector<Path> inputs, std::string_view kind = "results");
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  // Where to write the file that will be called `name`. Files are renamed in the order staged, so
  // stage summary.json last.
  Path stage(const std::string& name);
  void commit();  // may be called again, once every staged file has been written again

  // Adds to the end of a committed file: all of the text, or none.
  void append(const std::string& name, std::string_view text) const;

  // Tells of each file that has been renamed, or will be for those staged so far.
  std::vector<Warning> warnings() const;

  // "Wrote a, b in folder", as a line of text.
  std::string describe() const;

 private:
  bool is_input(const Path& file) const;
  bool is_own(const std::string& name) const;
  std::map<std::string, std::string> in_the_way() const;  // each with its new name
  [[noreturn]] void fail(const std::string& cause) const;

  Path folder_;
  Path staging_;
  std::string manifest_;  // a hidden file that lists what the last commit wrote
  std::vector<Path> inputs_;
  Names staged_;
  std::map<std::string, std::string> earlier_;  // the last commit's files, with their fingerprints
  std::map<std::string, std::string> renamed_;
  bool made_folder_ = false;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_{nullptr, std::fclose};
};

// Null on the other ranks, which write nothing.
inline std::unique_ptr<OutputFolder> folder_on_first_rank(Path folder, std::vector<Path> inputs,
                                                          std::string_view kind = "results") {
  if (ranks::own() != 0) return nullptr;
  return std::make_unique<OutputFolder>(std::move(folder), std::move(inputs), kind);
}

}  // namespace perfora
