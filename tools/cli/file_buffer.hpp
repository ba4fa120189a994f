#pragma once

#include <unistd.h>

#include <array>
#include <cerrno>
#include <streambuf>
#include <system_error>

namespace hexane::tools {

/// Writes to a file descriptor. A failure is a `WriteError`, which a stream passes on if it throws for
/// `badbit`.
class FileBuffer final : public std::streambuf {
 public:
  class WriteError : public std::system_error {
   public:
    explicit WriteError(int number)
        : std::system_error(number, std::generic_category(), "cannot write the output") {}
  };

  explicit FileBuffer(int descriptor) : descriptor_(descriptor) {
    setp(buffer_.data(), buffer_.data() + buffer_.size());
  }

 private:
  int_type overflow(int_type character) override {
    sync();
    return traits_type::eq_int_type(character, traits_type::eof())
               ? 0
               : sputc(traits_type::to_char_type(character));
  }

  int sync() override {
    const char* const end = pptr();
    setp(pbase(), epptr());
    for (const char* next = pbase(); next != end;) {
      const ssize_t written = write(descriptor_, next, static_cast<std::size_t>(end - next));
      if (written < 0 && errno != EINTR) {
        throw WriteError(errno);
      }
      next += std::max<ssize_t>(written, 0);
    }
    return 0;
  }

  int descriptor_;
  std::array<char, std::size_t{1} << 16U> buffer_{};
};

}  // namespace hexane::tools
