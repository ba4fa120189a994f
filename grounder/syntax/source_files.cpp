#include "grounder/syntax/source_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>

#include "grounder/syntax/unicode.hpp"

namespace hexane::grounder {

namespace {

/// How many characters of a long line are shown on each side of the marker.
constexpr std::size_t kContext = 80;

/// One entry per character; what a terminal should not be sent is replaced.
std::vector<std::string_view> printable_characters(std::string_view text) {
  std::vector<std::string_view> characters;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    if (length == 0 || static_cast<unsigned char>(text[0]) < ' ' || text[0] == '\x7f' ||
        (length == 2 && text[0] == '\xC2' && static_cast<unsigned char>(text[1]) < 0xA0)) {
      characters.emplace_back(text[0] == '\t' ? " " : "?");
    } else {
      characters.push_back(text.substr(0, length));
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return characters;
}

void refuse_packed(const std::string& name, std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kMarks{{{"\x1F\x8B", "gzip"},
                                                                                 {"1AY&SY", "bzip2"},
                                                                                 {"\xFD\x37zXZ\0"sv, "xz"},
                                                                                 {"\x28\xB5\x2F\xFD", "zstd"},
                                                                                 {"PK\x03\x04", "zip"}}};
  // The first four bytes of bzip2 alone could start a program.
  bytes.remove_prefix(bytes.starts_with("BZh") && bytes.size() > 4 ? 4 : 0);
  for (const auto& [mark, tool] : kMarks) {
    if (bytes.starts_with(mark)) {
      throw InputError({}, fmt::format("'{}' is compressed with {}; unpack it first", name, tool));
    }
  }
}

/// Whether the start of a text has so many control characters that a line of it would be noise.
bool looks_binary(std::string_view text) {
  constexpr std::size_t kSample = 1024;
  constexpr std::ptrdiff_t kMaxStray = 3;
  return std::ranges::count_if(text.substr(0, kSample), [](char byte) {
           return static_cast<unsigned char>(byte) < ' ' && (byte < '\t' || byte > '\r');
         }) > kMaxStray;
}

}  // namespace

std::uint32_t SourceFiles::add(std::string name, std::string bytes) {
  refuse_packed(name, bytes);
  return store(std::move(name), decode(std::move(bytes)), false);
}

std::uint32_t SourceFiles::store(std::string name, std::string text, bool is_table) {
  if (text.size() >= std::numeric_limits<std::uint32_t>::max()) {
    throw InputError({}, fmt::format("'{}' is larger than 4 GB; split it into several files", name));
  }
  for (const std::filesystem::path& path : withheld_) {
    if (std::error_code ignored; std::filesystem::equivalent(path, name, ignored)) {
      throw InputError({}, fmt::format("'{}' is the hidden reference, so the program may not read it", name));
    }
  }
  const std::scoped_lock lock(growth_);
  files_.push_back({.name = std::move(name), .text = std::move(text), .is_table = is_table});
  return static_cast<std::uint32_t>(files_.size() - 1);
}

void SourceFiles::remove_last() {
  const std::scoped_lock lock(growth_);
  files_.pop_back();
}

void SourceFiles::conceal(std::uint32_t file) {
  const std::scoped_lock lock(growth_);
  files_[file].is_concealed = true;
}

std::uint32_t SourceFiles::add_table(std::string name, std::string bytes) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({}, fmt::format("'{}' is a workbook or an archive; save the sheet as CSV", name));
  }
  refuse_packed(name, bytes);
  return store(std::move(name), decode_table(std::move(bytes)), true);
}

SourceFiles::Origin SourceFiles::origin_of(std::uint32_t file, std::uint32_t line_index) const {
  const std::scoped_lock lock(growth_);
  const std::vector<Origin>& origins = files_[file].origins;
  return origins.empty() ? Origin{line_index + 1}
                         : origins[std::min<std::size_t>(line_index, origins.size() - 1)];
}

std::uint32_t SourceFiles::line(Location location) const {
  return origin_of(location.file, line_index(location)).line;
}

std::uint32_t SourceFiles::line_index(Location location) const {
  const std::scoped_lock lock(growth_);
  const File& file = files_[location.file];
  if (file.line_starts.empty()) {
    file.line_starts.push_back(0);
    for (std::uint32_t offset = 0; offset < file.text.size(); ++offset) {
      if (file.text[offset] == '\n') {
        file.line_starts.push_back(offset + 1);
      }
    }
  }
  const auto next_line = std::ranges::upper_bound(file.line_starts, location.offset);
  return static_cast<std::uint32_t>(next_line - file.line_starts.begin() - 1);
}

std::string SourceFiles::format(Location location, std::string_view severity,
                                std::string_view message) const {
  if (!location.is_known() || is_concealed(location)) {
    return fmt::format("hexane: {}: {}\n", severity, location.is_known() ? kConcealedMistake : message);
  }
  const std::uint32_t index = line_index(location);
  const auto [number, column] = origin_of(location.file, index);
  const std::string_view all = text(location.file);
  const std::size_t start = files_[location.file].line_starts[index];
  const std::size_t end = std::min({all.find('\n', start), all.size(), location.offset + 8 * kContext});
  const auto before = printable_characters(all.substr(start, location.offset - start));
  if (looks_binary(all)) {
    return fmt::format("{}:{}:{}: {}: {}\n", name(location.file), number, before.size() + column, severity,
                       message);
  }
  const auto after = printable_characters(all.substr(location.offset, end - location.offset));

  const auto shown_before = static_cast<std::ptrdiff_t>(std::min(before.size(), kContext));
  const auto shown_after = static_cast<std::ptrdiff_t>(std::min(after.size(), kContext));
  const std::string_view cut = before.size() > kContext ? "..." : "";
  const std::size_t headline = std::min(message.find('\n'), message.size());
  return fmt::format(
      "{}:{}:{}: {}: {}\n  {}{}{}{}\n  {:>{}}{}\n", name(location.file), number, before.size() + column,
      severity, message.substr(0, headline), cut, fmt::join(before.end() - shown_before, before.end(), ""),
      fmt::join(after.begin(), after.begin() + shown_after, ""), after.size() > kContext ? "..." : "", '^',
      std::ssize(cut) + shown_before + 1, message.substr(headline));
}

std::string SourceFiles::format(const InputError& error) const {
  std::string text = format(error.location(), "error", error.what());
  for (const auto& [location, message] : error.others()) {
    text += format(location, "error", message);
  }
  return text;
}

std::pair<std::string, std::string> SourceFiles::peek(Location location) const {
  const std::scoped_lock lock(growth_);
  if (is_concealed(location)) {
    return {"the reference", ""};
  }
  const std::string_view all = text(location.file);
  const std::string_view rest = all.substr(location.offset, kContext);
  return {
      fmt::format("{}:{}", name(location.file), std::ranges::count(all.substr(0, location.offset), '\n') + 1),
      std::string(rest.substr(0, rest.find('\n')))};
}

void ErrorList::add(const InputError& error) {
  constexpr std::size_t kMaxErrors = 20;
  std::vector<std::pair<Location, std::string>> all{{error.location(), error.what()}};
  std::ranges::copy(error.others(), std::back_inserter(all));
  for (auto& one : all) {
    if (errors_.size() < kMaxErrors && std::ranges::count(errors_, one) == 0) {
      errors_.push_back(std::move(one));
    }
  }
  if (errors_.size() == kMaxErrors) {
    throw_if_any();
  }
}

void ErrorList::throw_if_any() const {
  if (!errors_.empty()) {
    InputError error(errors_[0].first, errors_[0].second);
    error.others_.assign(errors_.begin() + 1, errors_.end());
    throw InputError(std::move(error));
  }
}

}  // namespace hexane::grounder
