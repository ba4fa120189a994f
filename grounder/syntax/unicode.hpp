#pragma once

#include <string>
#include <string_view>

namespace hexane::grounder {

/// Turns a file as people save it into UTF-8 with "\n" line ends: a byte-order mark selects UTF-8 or UTF-16.
/// Invalid bytes are kept, for the lexer to locate.
std::string decode(std::string bytes);

/// The same for what spreadsheets write too: UTF-16 without the mark, and Windows-1252.
std::string decode_table(std::string bytes);

/// The number of bytes of the UTF-8 character that starts the non-empty `text`, or 0 if none does.
std::size_t utf8_length(std::string_view text);

}  // namespace hexane::grounder
