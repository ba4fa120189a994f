#include "tools/printers/json_writer.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <utility>

namespace hexane::tools {

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  out_ << ": ";
  follows_key_ = true;
  return *this;
}

void JsonWriter::begin(char opener, char closer, Layout layout) {
  raw({&opener, 1});
  open_.push_back({closer, layout});
}

void JsonWriter::end() {
  const Open closed = open_.back();
  open_.pop_back();
  if (closed.layout == Layout::kLines && !closed.is_empty) {
    break_line();
  }
  out_ << closed.closer << (open_.empty() ? "\n" : "");
}

void JsonWriter::string(std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) {
    raw("\"");
    out_ << text << '"';
  } else {
    // A file name need not be UTF-8.
    raw(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  }
}

void JsonWriter::strings(const std::vector<std::string>& texts) {
  begin_array(Layout::kInline);
  std::ranges::for_each(texts, [&](const std::string& text) { string(text); });
  end();
}

void JsonWriter::integer(std::int64_t value) {
  raw(fmt::to_string(value));
}
void JsonWriter::count(std::uint64_t value) {
  raw(fmt::to_string(value));
}
void JsonWriter::seconds(double value) {
  raw(fmt::format("{:.3f}", value));
}

void JsonWriter::raw(std::string_view text) {
  if (!std::exchange(follows_key_, false) && !open_.empty()) {
    separate();
  }
  out_ << text;
}

void JsonWriter::separate() {
  const bool is_first = std::exchange(open_.back().is_empty, false);
  if (open_.back().layout == Layout::kInline) {
    out_ << (is_first ? "" : ", ");
  } else {
    out_ << (is_first ? "" : ",");
    break_line();
  }
}

void JsonWriter::break_line() {
  out_ << '\n' << std::string(2 * open_.size(), ' ');
}

}  // namespace hexane::tools
