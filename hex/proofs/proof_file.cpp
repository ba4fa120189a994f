#include "hex/proofs/proof_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <utility>

namespace hexane::hex {

namespace {

// A device, a pipe or a link stays.
void remove_if_regular(const std::filesystem::path& path) {
  if (std::error_code ignored; is_regular_file(symlink_status(path, ignored))) {
    std::filesystem::remove(path, ignored);
  }
}

void refuse_source(const std::filesystem::path& path, const grounder::SourceFiles& sources) {
  for (std::uint32_t file = 0; file < sources.count(); ++file) {
    if (std::error_code ignored; equivalent(path, sources.name(file), ignored)) {
      throw grounder::InputError(
          {}, fmt::format("'{}' is part of the program, so no proof is written into it", path.string()));
    }
  }
}

}  // namespace

void clear_proof(const std::filesystem::path& path, const grounder::SourceFiles& sources) {
  refuse_source(path, sources);
  remove_if_regular(path);
}

ProofFile::ProofFile(std::filesystem::path path, const grounder::SourceFiles& sources)
    : path_(std::move(path)) {
  refuse_source(path_, sources);
  file_ = std::fopen(path_.c_str(), "wbe");
  if (file_ == nullptr) {
    fail();
  }
  stream_.exceptions(std::ios::badbit);
}

ProofFile::~ProofFile() {
  if (file_ != nullptr) {
    std::ignore = std::fclose(file_);
  }
  if (!is_kept_) {
    remove_if_regular(path_);
  }
}

void ProofFile::keep() {
  if (std::fclose(std::exchange(file_, nullptr)) != 0) {
    fail();
  }
  is_kept_ = true;
}

std::streamsize ProofFile::xsputn(const char* text, std::streamsize size) {
  if (std::cmp_not_equal(std::fwrite(text, 1, static_cast<std::size_t>(size), file_), size)) {
    fail();
  }
  return size;
}

void ProofFile::fail() const {
  throw ProofWriteError(
      fmt::format("cannot write '{}': {}", path_.string(), std::generic_category().message(errno)));
}

}  // namespace hexane::hex
