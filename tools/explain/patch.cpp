#include "tools/explain/patch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <span>

#include "grounder/syntax/lexer.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/unicode.hpp"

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
  if (rewrite.kind == Rewrite::Kind::kSetValue) {
    return {rewrite.old_value.begin, rewrite.old_value.end, rewrite.text};
  }
  const std::size_t end = rewrite.old_value.end > 0
                              ? rewrite.old_value.end
                              : begin + grounder::rule_text(files, rewrite.statement).size();
  const std::size_t line_begin = text.substr(0, begin).rfind('\n') + 1;
  const std::size_t next = std::min(text.find_first_not_of(kBlanks, end), text.size());
  const bool starts_line = text.find_first_not_of(kBlanks, line_begin) == begin;
  const bool has_own_line = starts_line && (next == text.size() || text[next] == '\n');
  const bool ends_with_comment =
      starts_line && text.substr(next).starts_with('%') && !text.substr(next).starts_with("%*");
  const std::string new_line = "\n" + std::string(text.substr(line_begin, begin - line_begin));
  const std::string separator = has_own_line ? new_line : " ";
  const std::size_t line_end = std::min(text.find('\n', end), text.size());
  switch (rewrite.kind) {
    case Rewrite::Kind::kPutAfter:
      return ends_with_comment ? Splice{line_end, line_end, new_line + rewrite.text}
                               : Splice{end, end, separator + rewrite.text};
    case Rewrite::Kind::kPutBefore:
      return {begin, begin, rewrite.text + separator};
    case Rewrite::Kind::kExtendBody:
      return {end - 1, end - 1, rewrite.text};
    case Rewrite::Kind::kSetValue:
    case Rewrite::Kind::kReplace:
      break;
  }
  if (!rewrite.text.empty()) {
    return {begin, end, rewrite.text};
  }
  return has_own_line ? Splice{line_begin, std::min(next + 1, text.size())} : Splice{begin, next};
}

/// What a patch is for.
enum class Target : std::uint8_t { kFiles, kAnyText, kReader };

/// A file as it is on disk, with a byte-order mark and carriage returns that the parser never saw.
class RawFile {
 public:
  RawFile(std::uint32_t file, const grounder::SourceFiles& files, Target target) {
    const std::string& name = files.name(file);
    std::error_code ignored;
    const bool is_on_disk = std::filesystem::is_regular_file(name, ignored);
    if (target == Target::kReader || (target == Target::kAnyText && !is_on_disk)) {
      bytes_ = files.text(file);
      return;
    }
    if (!is_on_disk) {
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

/// Lines that are replaced by others.
struct Block {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string after;
};

/// GNU patch takes a hunk with more context on one side for the start or the end of the file.
void trim(Block& block, std::string_view bytes) {
  const std::vector<std::string_view> before = lines_of(bytes.substr(block.begin, block.end - block.begin));
  const std::vector<std::string_view> after = lines_of(block.after);
  const auto [old_first, new_first] = std::ranges::mismatch(before, after);
  const auto [old_last, new_last] = std::mismatch(before.rbegin(), std::reverse_iterator(old_first),
                                                  after.rbegin(), std::reverse_iterator(new_first));
  std::for_each(before.begin(), old_first, [&](std::string_view line) { block.begin += line.size(); });
  std::for_each(before.rbegin(), old_last, [&](std::string_view line) { block.end -= line.size(); });
  block.after = fmt::format("{}", fmt::join(new_first, new_last.base(), ""));
}

/// Splices that share a line, or run into the next one's, are in one block.
std::vector<Block> blocks_of(std::string_view bytes, const std::vector<Splice>& splices) {
  const auto line_start = [&](std::size_t position) { return bytes.substr(0, position).rfind('\n') + 1; };
  const auto line_end = [&](std::size_t position) {
    return std::min(bytes.find('\n', position), bytes.size() - 1) + 1;
  };
  std::vector<Block> blocks;
  for (auto splice = splices.begin(); splice != splices.end();) {
    Block& block = blocks.emplace_back(Block{line_start(splice->begin)});
    std::size_t done = block.begin;
    do {
      block.after += bytes.substr(done, std::max(splice->begin, done) - done);
      block.after += splice->text;
      done = std::max(done, splice->end);
      ++splice;
    } while (splice != splices.end() && line_start(splice->begin) <= done);
    block.end = line_end(done);
    block.after += bytes.substr(done, block.end - done);
    trim(block, bytes);
  }
  return blocks;
}

/// The body of a hunk, and how many lines it has before and after.
struct Hunk {
  void add(char mark, std::span<const std::string_view> lines) {
    for (const std::string_view line : lines) {
      text +=
          fmt::format("{}{}{}", mark, line, line.ends_with('\n') ? "" : "\n\\ No newline at end of file\n");
    }
    old_size += mark == '+' ? 0 : std::ssize(lines);
    new_size += mark == '-' ? 0 : std::ssize(lines);
  }

  /// Lines that are in both stay as context.
  void add_change(std::span<const std::string_view> before, std::span<const std::string_view> after) {
    while (!before.empty() || !after.empty()) {
      const auto kept = std::ranges::find_first_of(before, after);
      const auto removed = static_cast<std::size_t>(kept - before.begin());
      const auto added = static_cast<std::size_t>(
          (kept == before.end() ? after.end() : std::ranges::find(after, *kept)) - after.begin());
      const std::size_t same = kept == before.end() ? 0 : 1;
      add('-', before.first(removed));
      add('+', after.first(added));
      add(' ', before.subspan(removed, same));
      before = before.subspan(removed + same);
      after = after.subspan(added + same);
    }
  }

  std::string text;
  std::ptrdiff_t old_size = 0;
  std::ptrdiff_t new_size = 0;
};

std::string hunks(std::string_view bytes, const std::vector<Splice>& splices) {
  const auto context_start = [&](std::size_t position) {
    position = bytes.substr(0, position).rfind('\n') + 1;
    for (std::size_t line = 0; line < kContextLines && position > 0; ++line) {
      position = bytes.substr(0, position - 1).rfind('\n') + 1;
    }
    return position;
  };
  const auto context_end = [&](std::size_t position) {
    for (std::size_t line = 0; line < kContextLines && position < bytes.size(); ++line) {
      position = std::min(bytes.find('\n', position), bytes.size() - 1) + 1;
    }
    return position;
  };
  const std::vector<Block> blocks = blocks_of(bytes, splices);
  std::string text;
  std::ptrdiff_t growth = 0;
  for (auto block = blocks.begin(); block != blocks.end();) {
    std::size_t done = context_start(block->begin);
    const std::ptrdiff_t first = std::ranges::count(bytes.substr(0, done), '\n');
    Hunk hunk;
    do {
      hunk.add(' ', lines_of(bytes.substr(done, block->begin - done)));
      hunk.add_change(lines_of(bytes.substr(block->begin, block->end - block->begin)),
                      lines_of(block->after));
      done = block->end;
      ++block;
    } while (block != blocks.end() && context_start(block->begin) <= context_end(done));
    hunk.add(' ', lines_of(bytes.substr(done, context_end(done) - done)));
    text += fmt::format("@@ -{},{} +{},{} @@\n{}", first + 1, hunk.old_size,
                        first + growth + (hunk.new_size == 0 ? 0 : 1), hunk.new_size, hunk.text);
    growth += hunk.new_size - hunk.old_size;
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

std::string patch_for(Target target, const std::vector<Rewrite>& rewrites,
                      const grounder::SourceFiles& files) {
  std::map<std::uint32_t, std::vector<Splice>> by_file;
  for (const Rewrite& rewrite : rewrites) {
    if (files.is_table(rewrite.statement.file) && rewrite.kind != Rewrite::Kind::kSetValue) {
      throw InputError(
          {}, fmt::format("--diff cannot patch the table {}; the suggestion is printed without --diff",
                          files.name(rewrite.statement.file)));
    }
    if (files.is_printed_tree(rewrite.statement.file) && target != Target::kReader) {
      throw InputError({}, "a statement that was added as a tree has no text to patch");
    }
    by_file[rewrite.statement.file];
  }
  std::string patch;
  for (auto& [file, splices] : by_file) {
    const RawFile raw(file, files, target);
    for (const Rewrite& rewrite : rewrites) {
      if (rewrite.statement.file == file) {
        splices.push_back(raw.translate(splice_for(rewrite, files)));
      }
    }
    std::ranges::stable_sort(splices, {},
                             [](const Splice& splice) { return std::pair(splice.begin, splice.end); });
    if (target != Target::kReader) {
      patch += fmt::format("--- {}\n+++ {}\n", patch_path("a", files.name(file)),
                           patch_path("b", files.name(file)));
    }
    patch += hunks(raw.bytes(), splices);
  }
  return patch;
}

bool is_utf8(std::string_view text) {
  while (!text.empty() && grounder::utf8_length(text) > 0) {
    text.remove_prefix(grounder::utf8_length(text));
  }
  return text.empty();
}

/// Cuts all lines alike, so that the first difference between the first and the last stays in sight.
void shorten(std::vector<std::string>& lines, std::size_t width) {
  const auto longest = std::ranges::max_element(lines, {}, &std::string::size);
  if (longest == lines.end() || longest->size() <= width) {
    return;
  }
  const std::string_view first = std::string_view(lines.front()).substr(2);
  const auto same = static_cast<std::size_t>(
      std::ranges::mismatch(first, std::string_view(lines.back()).substr(2)).in1 - first.begin());
  const std::size_t start = lines.size() == 2 ? same - std::min(same, width / 2) : 0;
  for (std::string& line : lines) {
    const std::size_t from = std::min(start + 2, line.size());
    line = fmt::format("{} {}{}{}", line[0], start > 0 ? "..." : "", line.substr(from, width),
                       line.size() > from + width ? "..." : "");
  }
}

}  // namespace

std::string make_patch(const std::vector<Rewrite>& rewrites, const grounder::SourceFiles& files) {
  return patch_for(Target::kFiles, rewrites, files);
}

std::string patch_as_text(const std::vector<Rewrite>& rewrites, const grounder::SourceFiles& files) {
  try {
    const bool is_option = files.name(rewrites.at(0).statement.file) == "<command line>";
    const std::string patch = is_option ? "" : patch_for(Target::kAnyText, rewrites, files);
    return is_utf8(patch) ? patch : "";
  } catch (const InputError&) {
    return "";
  }
}

std::vector<std::string> changed_lines(const std::vector<Rewrite>& rewrites,
                                       const grounder::SourceFiles& files, std::size_t width) {
  std::vector<std::string> lines;
  try {
    const std::string patch = patch_for(Target::kReader, rewrites, files);
    for (const std::string_view line : lines_of(patch)) {
      if (line[0] == '-' || line[0] == '+') {
        lines.push_back(fmt::format("{} {}", line[0], line.substr(1, line.size() - 2)));
      }
    }
  } catch (const InputError&) {
    return {};
  }
  shorten(lines, width);
  return lines;
}

}  // namespace hexane::tools
