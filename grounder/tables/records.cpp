#include "grounder/tables/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace hexane::grounder {
namespace {

std::string_view without_spaces(std::string_view text) {
  // The last two are the no-break space and the zero-width space.
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    for (const std::string_view space : {" ", "\t", "\xC2\xA0", "\xE2\x80\x8B"}) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    }
  }
  return text;
}

/// How many of the first records have the commonest number of cells, if that is more than one.
std::size_t regularity_of(Records records) {
  constexpr std::size_t kSample = 200;
  std::map<std::size_t, std::size_t> by_width;
  std::size_t best = 0;
  try {
    for (std::size_t count = 0; count < kSample && records.next(); ++count) {
      best = std::max(best, records.cells().size() > 1 ? ++by_width[records.cells().size()] : 0);
    }
  } catch (const InputError&) {
    return best;  // if this is the separator, reading will give the error again
  }
  return best;
}

}  // namespace

Records Records::of(const SourceFiles& files, std::uint32_t file) {
  const std::string_view text = files.text(file);
  std::string first(text.substr(0, std::min<std::size_t>(text.find('\n'), 100)));
  const auto after_first = static_cast<std::uint32_t>(first.size());
  std::erase(first, '"');
  if ((first.starts_with("sep=") || first.starts_with("SEP=")) && first.size() > 4 &&
      first.find_first_not_of(first[4], 4) == std::string::npos) {
    return {files, {file, after_first}, first[4]};
  }
  const auto with = [&](char separator) { return Records(files, {file, 0}, separator); };
  const std::size_t commas = regularity_of(with(','));
  const std::size_t semicolons = regularity_of(with(';'));
  if (regularity_of(with('\t')) >= std::max<std::size_t>({commas, semicolons, 1})) {
    return with('\t');
  }
  if (commas == semicolons && commas > 0) {
    throw InputError({file, 0},
                     "both ',' and ';' could separate the cells; say which in a first line such as 'sep=;'");
  }
  return with(semicolons > commas ? ';' : ',');
}

bool Records::next() {
  while (position_ < text_.size()) {
    start_ = position_;
    cells_.clear();
    extents_.clear();
    unescaped_.clear();
    for (bool has_next = true; has_next; ++position_) {
      const auto begin = static_cast<std::uint32_t>(position_);
      cells_.push_back(cell());
      extents_.push_back({begin, static_cast<std::uint32_t>(position_)});
      has_next = position_ < text_.size() && text_[position_] == separator_;
    }
    if (!std::ranges::all_of(cells_, &std::string_view::empty)) {
      return true;
    }
  }
  return false;
}

bool Records::at_end_of_cell() const {
  return position_ == text_.size() || text_[position_] == separator_ || text_[position_] == '\n';
}

void Records::skip_spaces() {
  while (!at_end_of_cell() && text_[position_] == ' ') {
    ++position_;
  }
}

std::string_view Records::cell() {
  skip_spaces();
  if (!at_end_of_cell() && text_[position_] == '"') {
    return without_spaces(quoted_cell());
  }
  const std::size_t begin = position_;
  while (!at_end_of_cell()) {
    ++position_;
  }
  return without_spaces(text_.substr(begin, position_ - begin));
}

std::string_view Records::quoted_cell() {
  const Location opening{file_, static_cast<std::uint32_t>(position_)};
  std::string& content = unescaped_.emplace_back();
  while (true) {
    const std::size_t closing = text_.find('"', ++position_);
    if (closing == std::string_view::npos) {
      throw InputError(opening, "this quote is never closed");
    }
    content += text_.substr(position_, closing - position_);
    position_ = closing + 1;
    if (!text_.substr(position_).starts_with('"')) {
      break;
    }
    content += '"';
  }
  skip_spaces();
  if (!at_end_of_cell()) {
    throw InputError(opening,
                     "this cell goes on after its closing quote; a quote inside quotes is written twice");
  }
  return content;
}

}  // namespace hexane::grounder
