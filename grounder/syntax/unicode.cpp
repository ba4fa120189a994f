#include "grounder/syntax/unicode.hpp"

#include <boost/locale/utf.hpp>

#include <iterator>

namespace hexane::grounder {

namespace {

namespace utf = boost::locale::utf;

constexpr char kInvalidByte = '\xff';

bool is_character(utf::code_point point) {
  return point != utf::illegal && point != utf::incomplete;
}

std::string from_utf16(std::string_view bytes, bool is_big_endian) {
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto high = static_cast<unsigned char>(bytes[is_big_endian ? i : i + 1]);
    const auto low = static_cast<unsigned char>(bytes[is_big_endian ? i + 1 : i]);
    units.push_back(static_cast<char16_t>(high * 256 + low));
  }
  std::string text;
  for (auto next = units.cbegin(); next != units.cend();) {
    if (const utf::code_point point = utf::utf_traits<char16_t>::decode(next, units.cend());
        is_character(point)) {
      utf::utf_traits<char>::encode(point, std::back_inserter(text));
    } else {
      text += kInvalidByte;
    }
  }
  if (bytes.size() % 2 == 1) {
    text += kInvalidByte;
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  // For the bytes from 0x80 on. All others are their own code points.
  constexpr std::u16string_view kIrregular = u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  std::string text;
  for (const char byte : bytes) {
    const utf::code_point point = static_cast<unsigned char>(byte);
    utf::utf_traits<char>::encode(point - 0x80 < kIrregular.size() ? kIrregular[point - 0x80] : point,
                                  std::back_inserter(text));
  }
  return text;
}

/// One valid character beyond ASCII says so: it is unlikely to arise by chance.
bool looks_like_utf8(std::string_view text) {
  bool is_ascii = true;
  for (std::size_t position = 0; position < text.size(); ++position) {
    if (static_cast<unsigned char>(text[position]) >= 0x80) {
      is_ascii = false;
      if (utf8_length(text.substr(position)) > 0) {
        return true;
      }
    }
  }
  return is_ascii;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) {
    return;
  }
  for (std::size_t next = kept; next < text.size(); ++next) {
    if (text[next] != '\r') {
      text[kept++] = text[next];
    } else if (text[next + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

std::string decode(std::string bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) {
    bytes.erase(0, 3);
  } else if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    bytes = from_utf16(std::string_view(bytes).substr(2), bytes[0] == '\xFE');
  }
  unify_line_ends(bytes);
  return bytes;
}

std::string decode_table(std::string bytes) {
  if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
    bytes = from_utf16(bytes, bytes[0] == '\0');
  }
  std::string text = decode(std::move(bytes));
  return looks_like_utf8(text) ? std::move(text) : from_windows_1252(text);
}

std::size_t utf8_length(std::string_view text) {
  const char* next = text.data();
  const bool is_valid = is_character(utf::utf_traits<char>::decode(next, next + text.size()));
  return is_valid ? static_cast<std::size_t>(next - text.data()) : 0;
}

}  // namespace hexane::grounder
