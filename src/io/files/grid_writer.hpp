#pragma once

#include <vtkAbstractArray.h>
#include <vtkBase64Utilities.h>
#include <vtkOutputStream.h>
#include <vtkSmartPointer.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include <functional>
#include <map>
#include <ostream>
#include <vector>

namespace perfora {

// VTK's own encoder hands the file four bytes at a time, which takes most of the time of writing.
class BlockEncoder final : public vtkOutputStream {
 public:
  int StartWriting() override {
    waiting_.clear();
    return 1;
  }
  int Write(const void* data, std::size_t length) override {
    const auto* const bytes = static_cast<const unsigned char*>(data);
    waiting_.insert(waiting_.end(), bytes, bytes + length);
    return encode(waiting_.size() / 3 * 3);
  }
  int EndWriting() override { return encode(waiting_.size()); }

 private:
  int encode(std::size_t n_bytes) {
    letters_.resize(n_bytes / 3 * 4 + 4);
    const auto n_letters = vtkBase64Utilities::Encode(waiting_.data(), n_bytes, letters_.data());
    waiting_.erase(waiting_.begin(), waiting_.begin() + n_bytes);
    return Stream->write(reinterpret_cast<const char*>(letters_.data()), n_letters).good() ? 1 : 0;
  }

  std::vector<unsigned char> waiting_;
  std::vector<unsigned char> letters_;
};

// Arrays that hold their values only while they are written, each with the function that fills it.
// So the memory for writing does not grow with the load cases.
using Fillers = std::map<vtkAbstractArray*, std::function<void()>>;

class GridWriter final : public vtkXMLUnstructuredGridWriter {
 public:
  static vtkSmartPointer<GridWriter> make(std::ostream& out, Fillers fillers) {
    const auto encoder = vtkSmartPointer<BlockEncoder>::Take(new BlockEncoder);
    encoder->InitializeObjectBase();
    auto writer = vtkSmartPointer<GridWriter>::Take(new GridWriter);
    writer->InitializeObjectBase();
    writer->SetDataStream(encoder);
    writer->Stream = &out;
    writer->fillers_ = std::move(fillers);
    return writer;
  }

 private:
  void WriteArrayInline(vtkAbstractArray* array, vtkIndent indent, const char* other_name,
                        int with_count) override {
    const auto filler = fillers_.find(array);
    if (filler != fillers_.end()) filler->second();
    vtkXMLUnstructuredGridWriter::WriteArrayInline(array, indent, other_name, with_count);
    if (filler != fillers_.end()) array->Initialize();
  }

  Fillers fillers_;
};

}  // namespace perfora
