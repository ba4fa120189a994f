#pragma once

#include <cstdio>
#include <filesystem>
#include <ostream>

#include "grounder/syntax/source_files.hpp"

namespace hexane::hex {

/// Such as a full disk.
class ProofWriteError : public grounder::InputError {
 public:
  explicit ProofWriteError(const std::string& message) : InputError({}, message) {}
};

/// A file that is removed again unless it is written to its end. It may be a pipe. Any failure is a
/// `ProofWriteError`.
class ProofFile final : private std::streambuf {
 public:
  /// Throws an `InputError` if the path is one of the `sources`.
  ProofFile(std::filesystem::path path, const grounder::SourceFiles& sources);
  ProofFile(const ProofFile&) = delete;
  ProofFile& operator=(const ProofFile&) = delete;
  ~ProofFile() override;

  /// It has no buffer, so write large pieces.
  std::ostream& stream() { return stream_; }
  void keep();

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override;
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::FILE* file_ = nullptr;
  std::ostream stream_{this};
  bool is_kept_ = false;
};

/// Removes an earlier proof, which might pass for one that is never written.
void clear_proof(const std::filesystem::path& path, const grounder::SourceFiles& sources);

}  // namespace hexane::hex
