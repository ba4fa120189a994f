#include "grounder/tables/table.hpp"

#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "grounder/symbols/numerals.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/spelling.hpp"
#include "grounder/syntax/unicode.hpp"
#include "grounder/tables/odd_cells.hpp"
#include "grounder/tables/records.hpp"

namespace hexane::grounder {
namespace {

/// Without spaces and underscores, and with the letters of Latin-1 in lower case.
std::string column_key(std::string_view name) {
  std::string key;
  for (const char character : name) {
    const auto byte = static_cast<unsigned char>(character);
    const bool is_capital =
        (byte >= 'A' && byte <= 'Z') || (key.ends_with('\xC3') && byte >= 0x80 && byte <= 0x9E);
    if (byte == 0xA0 && key.ends_with('\xC2')) {
      key.pop_back();
    } else if (byte > ' ' && byte != '_') {
      key += static_cast<char>(is_capital ? byte + 0x20 : byte);
    }
  }
  return key;
}

std::size_t filled_cells(const Records& records) {
  return records.cells().size() - static_cast<std::size_t>(std::ranges::count(records.cells(), ""));
}

std::size_t numbers_in(const Records& records) {
  return static_cast<std::size_t>(std::ranges::count_if(records.cells(), spells_a_number));
}

/// Whether a row with one filled cell is a header with unnamed columns, and no title above the header `next`.
bool names_a_column_of(const Records& row, const Records& next) {
  const std::vector<std::string_view>& cells = row.cells();
  if (cells.size() != next.cells().size()) {
    return false;
  }
  const auto named =
      static_cast<std::size_t>(std::ranges::find_if_not(cells, &std::string_view::empty) - cells.begin());
  // pandas and R leave the column of row labels unnamed, while a title starts where the table does.
  const bool skips_labels =
      named > 0 && !next.cells()[0].empty() && (cells.size() == 2 || numbers_in(next) > 0);
  return skips_labels || spells_a_number(next.cells()[named]) || numbers_in(next) == filled_cells(next);
}

/// Whether the rows have their numbers in the same columns, as two rows of data would.
bool are_alike(const Records& one, const Records& other) {
  return std::ranges::equal(one.cells(), other.cells(), {}, spells_a_number, spells_a_number);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

class TableReader {
 public:
  TableReader(const std::filesystem::path& path, Location mentioned_at, Context& context)
      : context_(context),
        mentioned_at_(mentioned_at),
        file_(context.files.add_table(path.string(), read_file(path, mentioned_at))),
        records_(Records::of(context.files, file_)) {
    refuse_broken_text();
  }

  Table all_rows() && {
    for (bool is_first = true; records_.next(); is_first = false) {
      if (is_first) {
        take_width(records_.cells().size(), "first row");
        select_all();
      }
      add_row();
    }
    warn_about_odd_cells(table_, context_);
    return std::move(table_);
  }

  Table rows_below_header(const std::vector<std::string>& names, std::size_t output_count) && {
    find_header(names);
    // Spreadsheets save columns that were once used, but are empty.
    while (header_.size() > std::max<std::size_t>(output_count, 1) && header_.back().empty()) {
      header_.pop_back();
    }
    take_width(header_.size(), "header");
    if (names.empty()) {
      select_all();
    }
    std::ranges::for_each(names, [&](const std::string& name) { columns_.push_back(column_named(name)); });
    if (columns_.size() != output_count) {
      throw InputError(mentioned_at_,
                       fmt::format("'&csv' has {} here, but reads {}\n{}", counted(output_count, "output"),
                                   counted(columns_.size(), "column"), describe_header()));
    }
    table_.name_ = {.file = file_,
                    .positions = columns_,
                    .header = records_.location().offset,
                    .separator = records_.separator()};
    std::ranges::for_each(columns_,
                          [&](std::size_t column) { table_.name_.columns.push_back(header_[column]); });
    while (records_.next()) {
      add_row();
    }
    warn_about_odd_cells(table_, context_);
    return std::move(table_);
  }

 private:
  void refuse_broken_text() const {
    const std::string_view text = context_.files.text(file_);
    for (std::uint32_t position = 0; position < text.size(); ++position) {
      const auto byte = static_cast<unsigned char>(text[position]);
      const std::size_t length = byte < 0x80 ? 1 : utf8_length(text.substr(position));
      if (length == 0 || (byte < ' ' && (byte < '\t' || byte > '\r'))) {
        throw InputError({file_, position},
                         "this byte is no text, or the file mixes encodings; save it as CSV in UTF-8");
      }
      position += static_cast<std::uint32_t>(length - 1);
    }
  }

  /// The header is the first row that has all the names. Without such a row, it is the first that is no
  /// title.
  void find_header(const std::vector<std::string>& names) {
    constexpr std::size_t kMaxTitleRows = 10;
    std::vector<Records> first_rows;
    for (Records ahead = records_; first_rows.size() <= kMaxTitleRows;) {
      const Records before = ahead;
      if (!ahead.next()) {
        break;
      }
      first_rows.push_back(before);
    }
    if (first_rows.empty()) {
      throw InputError(mentioned_at_,
                       fmt::format("'{}' is empty; a table needs a header", context_.files.name(file_)));
    }
    auto header = std::ranges::find_if(first_rows, [&](Records row) {
      return !names.empty() && row.next() && std::ranges::all_of(names, [&](const std::string& name) {
        return std::ranges::count(row.cells(), column_key(name), column_key) > 0;
      });
    });
    if (header == first_rows.end()) {
      header = first_rows.begin() + static_cast<std::ptrdiff_t>(count_title_rows(first_rows));
    }
    records_ = *header;
    records_.next();
    header_.assign(records_.cells().begin(), records_.cells().end());
  }

  /// Each of `rows` stands before its row. Warns if the header may as well be the first row of data.
  std::size_t count_title_rows(std::vector<Records> rows) const {
    std::ranges::for_each(rows, &Records::next);
    const auto wide = std::ranges::find_if(rows, [](const Records& row) { return filled_cells(row) > 1; });
    const std::size_t titles = wide == rows.end() ? 0 : static_cast<std::size_t>(wide - rows.begin());
    const Records& header = rows[titles];
    if (titles > 0 && names_a_column_of(rows[titles - 1], header)) {
      return titles - 1;
    }
    const bool may_be_data =
        numbers_in(header) > 0 || titles + 1 == rows.size() || are_alike(header, rows[titles + 1]);
    if (titles > 0 && rows[titles - 1].cells().size() == header.cells().size() && may_be_data) {
      context_.warn(header.location(),
                    "this row is taken for the header, and the one above for a title; if that is the header, "
                    "give each of its columns a name");
    } else if (numbers_in(header) == filled_cells(header)) {
      context_.warn(
          header.location(),
          "this row of numbers is taken for the header; if it has data, put a row of names above it");
    }
    return titles;
  }

  void take_width(std::size_t width, std::string_view model) {
    width_ = width;
    model_ = fmt::format("the {} in line {} has {}", model, context_.files.line(records_.location()), width);
  }

  void select_all() {
    columns_.resize(width_);
    std::iota(columns_.begin(), columns_.end(), 0);
  }

  std::string describe_header() const {
    return fmt::format("The header at {} has the columns \"{}\".", context_.files.place(records_.location()),
                       fmt::join(header_, "\", \""));
  }

  std::size_t column_named(const std::string& name) const {
    const auto matches = std::ranges::count(header_, column_key(name), column_key);
    if (matches != 1) {
      throw InputError(
          mentioned_at_,
          fmt::format("{} is called \"{}\"{}\n{}", matches == 0 ? "no column" : "more than one column", name,
                      matches == 0 ? suggestion(name, header_) : "", describe_header()));
    }
    return static_cast<std::size_t>(std::ranges::find(header_, column_key(name), column_key) -
                                    header_.begin());
  }

  void add_row() {
    context_.spend(1);
    const std::vector<std::string_view>& cells = records_.cells();
    if (cells.size() < width_ ||
        !std::ranges::all_of(std::span(cells).subspan(width_), &std::string_view::empty)) {
      throw InputError(
          records_.location(),
          fmt::format("this row has {}, but {}{}", counted(cells.size(), "cell"), model_,
                      cells.size() < width_ ? "" : "; a cell with the separator in it needs quotes"));
    }
    if (!header_.empty() && std::ranges::equal(std::span(cells).first(width_), header_) && width_ > 1) {
      throw InputError(records_.location(), "this row repeats the header; remove it");
    }
    std::ranges::for_each(columns_,
                          [&](std::size_t column) { table_.cells_.push_back(term_of(cells[column])); });
    table_.places_.push_back(records_.location());
    table_.width_ = columns_.size();
  }

  Symbol term_of(std::string_view cell) const {
    const std::string_view digits = cell.substr(cell.starts_with('-') ? 1 : 0);
    const bool is_integer =
        !digits.empty() && (digits[0] != '0' || cell == "0") &&
        std::ranges::all_of(digits, [](char digit) { return digit >= '0' && digit <= '9'; });
    std::int64_t value = 0;
    if (!is_integer || std::from_chars(cell.data(), cell.data() + cell.size(), value).ec != std::errc()) {
      return Symbol::string(context_.symbols.intern(cell));
    }
    return context_.symbols.integer(value);
  }

  Context& context_;
  Location mentioned_at_;
  std::uint32_t file_;
  Records records_;
  std::vector<std::string> header_;
  std::size_t width_ = 0;
  /// Where the width comes from.
  std::string model_;
  std::vector<std::size_t> columns_;
  Table table_;
};

Table Table::without_header(const std::filesystem::path& path, Context& context) {
  return TableReader(path, {}, context).all_rows();
}

Table Table::for_source(Tuple inputs, std::size_t output_count, Location mentioned_at, Context& context) {
  const SymbolTable& symbols = context.symbols;
  std::vector<std::string> names;
  for (const Symbol name : inputs.subspan(1)) {
    names.push_back(name.kind() == Symbol::Kind::kString ? std::string(symbols.text(symbols.name(name)))
                                                         : symbols.to_string(name));
  }
  return TableReader(path_beside(mentioned_at, inputs[0], context), mentioned_at, context)
      .rows_below_header(names, output_count);
}

std::filesystem::path path_beside(Location rule, Symbol name, const Context& context) {
  if (name.kind() != Symbol::Kind::kString) {
    throw InputError(rule, fmt::format("the first input must be a file name in double quotes, but it is {}",
                                       context.symbols.to_string(name)));
  }
  return std::filesystem::path(context.files.name(rule.file)).parent_path() /
         context.symbols.text(context.symbols.name(name));
}

}  // namespace hexane::grounder
