#include "tools/explain/patch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/parser.hpp"

namespace hexane::tools {

using analysis::Rewrite;
using grounder::InputError;

namespace {

constexpr std::size_t kContextLines = 3;
constexpr std::string_view kBlanks = " \t";

/// Bytes of the text that are replaced.
struct Splice {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string text;
};

Splice splice_for(const Rewrite& rewrite, const grounder::SourceFiles& files) {
  const std::string_view text = files.text(rewrite.statement.file);
  const std::size_t begin = rewrite.statement.offset;
  const std::size_t end = begin + grounder::rule_text(files, rewrite.statement).size();
  const std::size_t line_begin = text.substr(0, begin).rfind('\n') + 1;
  const std::size_t next = std::min(text.find_first_not_of(kBlanks, end), text.size());
  const bool starts_line = text.find_first_not_of(kBlanks, line_begin) == begin;
  const bool has_own_line = starts_line && (next == text.size() || text[next] == '\n');
  const std::string separator =
      has_own_line ? "\n" + std::string(text.substr(line_begin, begin - line_begin)) : " ";
  switch (rewrite.kind) {
    case Rewrite::Kind::kPutAfter:
      return {end, end, separator + rewrite.text};
    case Rewrite::Kind::kPutBefore:
      return {begin, begin, rewrite.text + separator};
    case Rewrite::Kind::kExtendBody:
      return {end - 1, end - 1, rewrite.text};
    case Rewrite::Kind::kSetValue:
      return {rewrite.old_value.begin, rewrite.old_value.end, rewrite.text};
    case Rewrite::Kind::kReplace:
      break;
  }
  if (!rewrite.text.empty()) {
    return {begin, end, rewrite.text};
  }
  return has_own_line ? Splice{line_begin, std::min(next + 1, text.size())} : Splice{begin, next};
}

/// A file as it is on disk, with a byte-order mark and carriage returns that the parser never saw.
class RawFile {
 public:
  RawFile(std::uint32_t file, const grounder::SourceFiles& files) {
    const std::string& name = files.name(file);
    if (files.is_table(file)) {
      throw InputError(
          {},
          fmt::format("--diff cannot patch the table {}; the suggestion is printed without --diff", name));
    }
    if (std::error_code ignored; !std::filesystem::is_regular_file(name, ignored)) {
      throw InputError(
          {},
          fmt::format("--diff cannot patch {}, which is no file; the suggestion is printed without --diff",
                      name));
    }
    bytes_ = grounder::read_file(name);
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    start_ = bytes_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
    std::string text;
    for (std::size_t position = start_; position < bytes_.size(); ++position) {
      if (bytes_.compare(position, 2, "\r\n") == 0) {
        returns_.push_back(text.size());
      } else {
        text += bytes_[position];
      }
    }
    if (text != files.text(file)) {
      throw InputError(
          {}, fmt::format("--diff cannot patch {}; save it as UTF-8, with LF or CRLF at the ends of lines",
                          name));
    }
  }

  const std::string& bytes() const { return bytes_; }

  Splice translate(const Splice& splice) const {
    Splice raw{position_of(splice.begin), position_of(splice.end)};
    for (const char character : splice.text) {
      raw.text += character == '\n' && !returns_.empty() ? "\r\n" : std::string(1, character);
    }
    return raw;
  }

 private:
  std::size_t position_of(std::size_t offset) const {
    return start_ + offset +
           static_cast<std::size_t>(std::ranges::lower_bound(returns_, offset) - returns_.begin());
  }

  std::string bytes_;
  std::size_t start_ = 0;
  /// The offsets in the text of the line ends that have a carriage return.
  std::vector<std::size_t> returns_;
};

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

/// `before` starts at line `first`, counted from 0, and earlier hunks have added `growth` lines.
std::string hunk(std::string_view before, std::string_view after, std::ptrdiff_t first,
                 std::ptrdiff_t& growth) {
  const std::vector<std::string_view> old_lines = lines_of(before);
  const std::vector<std::string_view> new_lines = lines_of(after);
  const auto [old_change, new_change] = std::ranges::mismatch(old_lines, new_lines);
  const auto [old_rest, new_rest] = std::mismatch(old_lines.rbegin(), std::make_reverse_iterator(old_change),
                                                  new_lines.rbegin(), std::make_reverse_iterator(new_change));
  std::string text = fmt::format("@@ -{},{} +{},{} @@\n", first + 1, old_lines.size(),
                                 first + growth + (new_lines.empty() ? 0 : 1), new_lines.size());
  const auto add = [&](char mark, auto begin, auto end) {
    std::for_each(begin, end, [&](std::string_view line) {
      text +=
          fmt::format("{}{}{}", mark, line, line.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
    });
  };
  add(' ', old_lines.begin(), old_change);
  add('-', old_change, old_rest.base());
  add('+', new_change, new_rest.base());
  add(' ', old_rest.base(), old_lines.end());
  growth += std::ssize(new_lines) - std::ssize(old_lines);
  return text;
}

std::string hunks(std::string_view bytes, const std::vector<Splice>& splices) {
  const auto context_start = [&](std::size_t position) {
    position = bytes.substr(0, position).rfind('\n') + 1;
    for (std::size_t line = 0; line < kContextLines && position > 0; ++line) {
      position = bytes.substr(0, position - 1).rfind('\n') + 1;
    }
    return position;
  };
  const auto context_end = [&](std::size_t position) {
    for (std::size_t line = 0; line <= kContextLines && position < bytes.size(); ++line) {
      position = std::min(bytes.find('\n', position), bytes.size() - 1) + 1;
    }
    return position;
  };
  std::string text;
  std::ptrdiff_t growth = 0;
  for (auto splice = splices.begin(); splice != splices.end();) {
    const std::size_t start = context_start(splice->begin);
    std::size_t done = start;
    std::string after;
    do {
      after += bytes.substr(done, std::max(splice->begin, done) - done);
      after += splice->text;
      done = std::max(done, splice->end);
      ++splice;
    } while (splice != splices.end() && context_start(splice->begin) <= context_end(done));
    const std::size_t end = context_end(done);
    after += bytes.substr(done, end - done);
    text += hunk(bytes.substr(start, end - start), after, std::ranges::count(bytes.substr(0, start), '\n'),
                 growth);
  }
  return text;
}

/// As git quotes a path.
std::string patch_path(std::string_view side, const std::string& name) {
  const std::string path = fmt::format("{}/{}", side, std::filesystem::proximate(name).string());
  std::string escaped;
  for (const char character : path) {
    const bool is_special =
        static_cast<unsigned char>(character) < ' ' || character == '"' || character == '\\';
    escaped += is_special ? fmt::format("\\{:03o}", character) : std::string(1, character);
  }
  return escaped == path && path.find(' ') == std::string::npos ? path : '"' + escaped + '"';
}

}  // namespace

std::string make_patch(const std::vector<Rewrite>& rewrites, const grounder::SourceFiles& files) {
  std::map<std::uint32_t, std::vector<Splice>> by_file;
  for (const Rewrite& rewrite : rewrites) {
    by_file[rewrite.statement.file];
  }
  std::string patch;
  for (auto& [file, splices] : by_file) {
    const RawFile raw(file, files);
    for (const Rewrite& rewrite : rewrites) {
      if (rewrite.statement.file == file) {
        splices.push_back(raw.translate(splice_for(rewrite, files)));
      }
    }
    std::ranges::stable_sort(splices, {},
                             [](const Splice& splice) { return std::pair(splice.begin, splice.end); });
    patch += fmt::format("--- {}\n+++ {}\n{}", patch_path("a", files.name(file)),
                         patch_path("b", files.name(file)), hunks(raw.bytes(), splices));
  }
  return patch;
}

}  // namespace hexane::tools
