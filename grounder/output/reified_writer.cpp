#include "grounder/output/reified_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "grounder/ground_program.hpp"
#include "solver/support/strong_components.hpp"

namespace hexane::grounder {
namespace {

class ReifiedWriter {
 public:
  ReifiedWriter(std::istream& aspif, ReifyOptions options, std::ostream& out)
      : in_(aspif), options_(options), out_(out) {}

  void run() {
    std::string header;
    std::getline(in_, header);
    if (header.ends_with("incremental")) {
      out_ << "tag(incremental).\n";
    }
    for (int type = 0; in_ >> type;) {
      statement(type);
    }
  }

 private:
  using Numbers = std::vector<std::int64_t>;

  std::int64_t number() {
    std::int64_t value = 0;
    in_ >> value;
    return value;
  }

  Numbers list(std::size_t width = 1) {
    Numbers numbers(static_cast<std::size_t>(number()) * width);
    std::ranges::generate(numbers, [&] { return number(); });
    return numbers;
  }

  std::string text() {
    std::string bytes(static_cast<std::size_t>(number()), ' ');
    in_.ignore().read(bytes.data(), std::ssize(bytes));
    return bytes;
  }

  template <typename... Arguments>
  void fact(std::string_view name, const Arguments&... arguments) {
    std::string line(name);
    char separator = '(';
    ((line += fmt::format("{}{}", std::exchange(separator, ','), arguments)), ...);
    out_ << line << (options_.numbers_steps ? fmt::format(",{}).\n", step_) : ").\n");
  }

  /// Each tuple is printed when it first occurs.
  template <typename PrintMember>
  std::size_t tuple(std::string_view name, const Numbers& key, std::size_t size, const PrintMember& print) {
    auto& known = tuples_[name];
    const auto [entry, is_new] = known.try_emplace(key, known.size());
    if (is_new) {
      fact(name, entry->second);
      for (std::size_t position = 0; position < size; ++position) {
        print(entry->second, position);
      }
    }
    return entry->second;
  }

  std::size_t set(std::string_view name, Numbers members) {
    std::ranges::sort(members);
    members.erase(std::ranges::unique(members).begin(), members.end());
    return tuple(name, members, members.size(),
                 [&](std::size_t id, std::size_t position) { fact(name, id, members[position]); });
  }

  std::size_t literals() { return set("literal_tuple", list()); }

  // Equal facts count once, so the weights of one literal are added up.
  std::size_t weighted(const Numbers& pairs) {
    std::map<std::int64_t, std::int64_t> weights;
    for (std::size_t position = 0; position < pairs.size(); position += 2) {
      weights[pairs[position]] += pairs[position + 1];
    }
    Numbers key;
    std::ranges::for_each(weights, [&](const auto& one) { key.insert(key.end(), {one.first, one.second}); });
    return tuple("weighted_literal_tuple", key, weights.size(), [&](std::size_t id, std::size_t position) {
      fact("weighted_literal_tuple", id, key[2 * position], key[2 * position + 1]);
    });
  }

  std::size_t terms() {
    const Numbers members = list();
    return tuple("theory_tuple", members, members.size(), [&](std::size_t id, std::size_t position) {
      fact("theory_tuple", id, position, members[position]);
    });
  }

  void statement(int type) {
    constexpr std::array kValues{"free", "true", "false", "release"};
    const auto each = [&](std::string_view name) {
      std::ranges::for_each(list(), [&](std::int64_t one) { fact(name, one); });
    };
    // The arguments of a call have no order, so each is read first.
    if (type == 0) {
      end_step();
    } else if (type == 1) {
      rule();
    } else if (type == 2) {
      const std::int64_t priority = number();
      Numbers& pairs = costs_[priority];
      std::ranges::copy(list(2), std::back_inserter(pairs));
    } else if (type == 3 || type == 6) {
      each(type == 3 ? "project" : "assume");
    } else if (type == 4) {
      const std::string symbol = text();
      fact("output", symbol, literals());
    } else if (type == 5) {
      const std::int64_t atom = number();
      fact("external", atom, kValues.at(static_cast<std::size_t>(number())));
    } else if (type == 7) {
      const Numbers parts{number(), number(), number(), number()};
      fact("heuristic", parts[1], Heuristic::kModifiers.at(static_cast<std::size_t>(parts[0])), parts[2],
           parts[3], literals());
    } else if (type == 8) {
      const Numbers ends{number(), number()};
      fact("edge", ends[0], ends[1], literals());
    } else {
      theory_statement();
    }
  }

  void rule() {
    const bool is_choice = number() == 1;
    const Numbers head = list();
    const std::string head_text =
        fmt::format("{}({})", is_choice ? "choice" : "disjunction", set("atom_tuple", head));
    const bool is_sum = number() == 1;
    const std::int64_t bound = is_sum ? number() : 0;
    const Numbers body = list(is_sum ? 2 : 1);
    fact("rule", head_text,
         is_sum ? fmt::format("sum({},{})", weighted(body), bound)
                : fmt::format("normal({})", set("literal_tuple", body)));
    for (std::size_t position = 0; options_.lists_loops && position < body.size();
         position += is_sum ? 2 : 1) {
      for (const std::int64_t atom : std::span(head).first(body[position] > 0 ? head.size() : 0)) {
        dependencies_.emplace_back(static_cast<std::uint32_t>(atom),
                                   static_cast<std::uint32_t>(body[position]));
      }
    }
  }

  void theory_statement() {
    const std::int64_t kind = number();
    const std::int64_t id = number();
    if (kind == 0) {
      fact("theory_number", id, number());
    } else if (kind == 1) {
      SymbolTable symbols;
      fact("theory_string", id, symbols.to_string(Symbol::string(symbols.intern(text()))));
    } else if (kind == 2) {
      const std::int64_t name = number();
      name < 0 ? fact("theory_sequence", id,
                      std::array{"tuple", "set", "list"}.at(static_cast<std::size_t>(-name - 1)), terms())
               : fact("theory_function", id, name, terms());
    } else if (kind == 4) {
      const std::size_t tuple = terms();
      fact("theory_element", id, tuple, literals());
    } else {
      const std::int64_t name = number();
      const std::size_t elements = set("theory_element_tuple", list());
      const Numbers guard = kind == 6 ? Numbers{number(), number()} : Numbers();
      guard.empty() ? fact("theory_atom", id, name, elements)
                    : fact("theory_atom", id, name, elements, guard[0], guard[1]);
    }
  }

  void end_step() {
    for (const auto& [priority, pairs] : std::exchange(costs_, {})) {
      fact("minimize", priority, weighted(pairs));
    }
    std::uint32_t atoms = 0;
    std::ranges::for_each(
        dependencies_, [&](const auto& edge) { atoms = std::max({atoms, edge.first + 1, edge.second + 1}); });
    const solver::StrongComponents components = solver::strong_components(atoms, dependencies_);
    std::map<std::uint32_t, std::set<std::uint32_t>> loops;
    for (const auto& [from, to] : std::exchange(dependencies_, {})) {
      if (components.of_node[from] == components.of_node[to]) {
        loops[components.of_node[from]].insert(from);
      }
    }
    for (const auto& [component, members] : loops) {
      std::ranges::for_each(members, [&](std::uint32_t atom) { fact("scc", loop_count_, atom); });
      ++loop_count_;
    }
    if (options_.numbers_steps) {
      tuples_.clear();
      loop_count_ = 0;
      ++step_;
    }
  }

  std::istream& in_;
  ReifyOptions options_;
  std::ostream& out_;
  std::size_t step_ = 0;
  std::map<std::string_view, std::map<Numbers, std::size_t>> tuples_;
  std::map<std::int64_t, Numbers> costs_;
  solver::Edges dependencies_;
  std::uint64_t loop_count_ = 0;
};

}  // namespace

void write_reified(std::istream& aspif, ReifyOptions options, std::ostream& out) {
  ReifiedWriter(aspif, options, out).run();
}

}  // namespace hexane::grounder
