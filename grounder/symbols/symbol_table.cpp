#include "grounder/symbols/symbol_table.hpp"

#include <boost/container/small_vector.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <tuple>

#include "grounder/symbols/theory_atom.hpp"

namespace hexane::grounder {

namespace {

void print_quoted(std::string& out, std::string_view text) {
  out += '"';
  for (const char character : text) {
    const std::size_t special = std::string_view("\"\\\n\r").find(character);
    if (special == std::string_view::npos) {
      out += character;
    } else {
      out += {'\\', std::string_view("\"\\nr")[special]};
    }
  }
  out += '"';
}

}  // namespace

Name SymbolTable::intern(std::string_view text) {
  const std::hash<std::string_view> hash;
  const std::uint32_t number = text_table_.find_or_add(
      hash(text), [&](std::uint32_t other) { return texts_[other] == text; },
      [&](std::uint32_t other) { return hash(texts_[other]); });
  if (number == texts_.size()) {
    texts_.emplace_back(text);
  }
  return Name{number};
}

Name SymbolTable::invent(const std::string& stem) {
  const std::size_t known = texts_.size();
  Name name = intern(stem);
  for (std::size_t number = invented_.size() + 1; texts_.size() == known; ++number) {
    name = intern(stem + std::to_string(number));
  }
  return invented_.emplace_back(name);
}

Symbol SymbolTable::large_integer(std::int64_t value) {
  const auto hash = [](std::int64_t key) { return solver::hash_combine(0, static_cast<std::uint64_t>(key)); };
  const std::uint32_t number = large_table_.find_or_add(
      hash(value), [&](std::uint32_t other) { return large_values_[other] == value; },
      [&](std::uint32_t other) { return hash(large_values_[other]); });
  if (number == large_values_.size()) {
    large_values_.push_back(value);
  }
  return {Symbol::Tag::kOther, Symbol::kFirstLargePayload + number};
}

Symbol SymbolTable::function(Name name, Tuple arguments) {
  if (arguments.empty()) {
    return Symbol::constant(name);
  }
  const Symbol header((std::uint64_t{static_cast<std::uint32_t>(name)} << 32U) | arguments.size());
  const std::uint32_t number = function_table_.find_or_add(
      hash_tuple(arguments, header.word()),
      [&](std::uint32_t other) {
        const std::size_t start = function_starts_[other];
        return cells_[start] == header && same_tuple(arguments, arguments_at(start));
      },
      [&](std::uint32_t other) {
        const std::size_t start = function_starts_[other];
        return hash_tuple(arguments_at(start), cells_[start].word());
      });
  if (number == function_starts_.size()) {
    function_starts_.push_back(cells_.size());
    cells_.push_back(header);
    cells_.insert(cells_.end(), arguments.begin(), arguments.end());
  }
  return {Symbol::Tag::kFunction, function_starts_[number]};
}

std::strong_ordering SymbolTable::compare_terms(Symbol a, Symbol b) const {
  while (a != b) {
    if (a.kind() != b.kind()) {
      return a.kind() <=> b.kind();
    }
    if (a.is_integer()) {
      return value(a) <=> value(b);
    }
    const auto key = [&](Symbol symbol) {
      return std::tuple(symbol.is_negated(), arguments(symbol).size(), text(name(symbol)));
    };
    if (const auto order = key(a) <=> key(b); std::is_neq(order)) {
      return order;
    }
    const auto [in_a, in_b] = std::ranges::mismatch(arguments(a), arguments(b));
    a = *in_a;
    b = *in_b;
  }
  return std::strong_ordering::equal;
}

void SymbolTable::print_leaf(std::string& out, Symbol symbol) const {
  switch (symbol.kind()) {
    case Symbol::Kind::kInteger: {
      const fmt::format_int digits(value(symbol));
      out.append(digits.data(), digits.size());
      break;
    }
    case Symbol::Kind::kString:
      print_quoted(out, text(name(symbol)));
      break;
    case Symbol::Kind::kConstant:
      out += symbol.is_negated() ? "-" : "";
      out += name(symbol) == kEmptyName ? "()" : text(name(symbol));
      break;
    default:
      out += symbol == Symbol::infimum() ? "#inf" : "#sup";
  }
}

void SymbolTable::print(std::string& out, Symbol symbol) const {
  if (symbol.is_function()) {
    print_atom(out, signature(symbol), arguments(symbol));
  } else {
    print_leaf(out, symbol);
  }
}

void SymbolTable::print_atom(std::string& out, Signature signature, Tuple arguments) const {
  struct Open {
    Tuple arguments;
    std::size_t printed;
    bool is_tuple;
  };
  boost::container::small_vector<Open, 8> open;
  const auto begin = [&](Signature function, Tuple its_arguments) {
    if (function.is_negated) {
      out += '-';
    }
    out += text(function.name);
    if (!its_arguments.empty()) {
      open.push_back({its_arguments, 0, function.name == kEmptyName});
    }
  };
  begin(signature, arguments);
  while (!open.empty()) {
    Open& innermost = open.back();
    if (innermost.printed == innermost.arguments.size()) {
      if (innermost.is_tuple && innermost.printed == 1) {
        out += ',';
      }
      out += ')';
      open.pop_back();
      continue;
    }
    out += innermost.printed == 0 ? '(' : ',';
    const Symbol next = innermost.arguments[innermost.printed++];
    if (next.is_function()) {
      begin(this->signature(next), this->arguments(next));
    } else {
      print_leaf(out, next);
    }
  }
}

std::string SymbolTable::to_string(Symbol symbol) const {
  if (auto atom =
          symbol.is_function() ? theory_atom_text(name(symbol), arguments(symbol), *this) : std::nullopt) {
    return std::move(*atom);
  }
  std::string out;
  print(out, symbol);
  return out;
}

std::string SymbolTable::to_string(Signature signature) const {
  return fmt::format("{}{}/{}", signature.is_negated ? "-" : "", text(signature.name), signature.arity);
}

}  // namespace hexane::grounder
