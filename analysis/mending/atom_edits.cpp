// A wrong predicate, swapped or lost arguments, and `-` for `not`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/mending/mutations.hpp"

namespace hexane::analysis::mending {
namespace {

Splices swapping(const Subject& subject, const ast::Term& one, const ast::Term& other) {
  return {{one.extent, subject.text_of(other.extent)}, {other.extent, subject.text_of(one.extent)}};
}

void swap_arguments(const Subject& subject, const ast::Term& function) {
  const std::vector<ast::Term>& arguments = function.arguments;
  for (std::size_t second = 1; second < arguments.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      subject.offer(swapping(subject, arguments[first], arguments[second]), first + 1 == second ? 2 : 2.8,
                    fmt::format("Swap {} and {} in {}", subject.text_of(arguments[first].extent),
                                subject.text_of(arguments[second].extent), subject.text_of(function.extent)));
    }
  }
}

/// Offers `name` with one argument more or less than the function has.
void change_arity(const Subject& subject, const ast::Term& function, const std::string& name,
                  std::size_t arity, std::size_t scope, double rarity) {
  std::vector<std::string> arguments;
  std::ranges::for_each(function.arguments,
                        [&](const ast::Term& one) { arguments.push_back(subject.text_of(one.extent)); });
  const auto offer = [&](const std::vector<std::string>& changed, double more) {
    const std::string text =
        changed.empty() ? name : fmt::format("{}({})", name, fmt::join(changed, subject.comma()));
    subject.offer({{function.extent, text}}, rarity + more,
                  fmt::format("Change {} to {}", subject.text_of(function.extent), text));
  };
  std::vector<std::string> fillers{"_"};
  std::ranges::for_each(subject.sites.scopes[scope].variables,
                        [&](Name one) { fillers.push_back(subject.mutator.name(one)); });
  for (std::size_t position = arguments.size() + 1; position-- > 0;) {
    const double more = position + 1 >= std::max(arity, arguments.size()) ? 0 : 0.3;
    std::vector<std::string> changed = arguments;
    if (arity + 1 == arguments.size() && position < arguments.size()) {
      changed.erase(changed.begin() + static_cast<std::ptrdiff_t>(position));
      offer(changed, more);
    } else if (arity == arguments.size() + 1) {
      const auto gap = changed.emplace(changed.begin() + static_cast<std::ptrdiff_t>(position));
      for (const std::string& filler : fillers) {
        *gap = filler;
        offer(changed, more);
      }
    }
  }
}

void change_predicate(const Subject& subject, const Sites::Atom& atom) {
  const Mutator& mutator = subject.mutator;
  const Peers& peers = subject.peers;
  boost::container::flat_set<Signature> others = peers.defined;
  if (is_head(atom.role)) {
    others = peers.read;
    others.insert(mutator.material.wanted.begin(), mutator.material.wanted.end());
  } else {
    for (const Sites::Atom& own : subject.sites.atoms) {
      is_head(own.role) ? void(others.insert(own.predicate)) : void();
    }
  }
  const bool is_unknown = !others.contains(atom.predicate);
  const std::string written = mutator.name(atom.predicate);
  const std::uint32_t start = atom.literal->terms[0].extent.begin;
  const Extent name{start, static_cast<std::uint32_t>(
                               atom.term->location.offset + mutator.name(atom.predicate.name).size() +
                               (atom.term->value.is_atomic() && atom.term->value.is_negated() ? 1 : 0))};
  for (const Signature other : others) {
    const double rarity = is_unknown ? 0.8 + 1.2 * distance_of_names(written, mutator.name(other)) : 4;
    if (other.arity == atom.predicate.arity && other != atom.predicate && name.begin < name.end) {
      subject.offer({{name, mutator.name(other)}}, rarity,
                    fmt::format("Change {} to {}", written, mutator.name(other)));
    } else if (other != atom.predicate && !atom.is_in_pool && !atom.predicate.is_negated &&
               (other.name == atom.predicate.name || std::max(other.arity, atom.predicate.arity) == 2)) {
      change_arity(subject, *atom.term, mutator.name(other), other.arity, atom.scope, rarity + 0.6);
    }
  }
}

/// `p(1;9)` where `p(1..9)` was meant, and a pool where one of its atoms was.
void change_pool(const Subject& subject, const ast::Term& pool) {
  const std::string written = subject.text_of(pool.extent);
  if (std::string interval = written; pool.arguments.size() == 2 && std::ranges::count(written, ';') == 1) {
    const std::size_t at = written.find(';');
    interval.replace(at, written.find_first_not_of(' ', at + 1) - at, "..");
    subject.offer({{pool.extent, interval}}, 2.5, fmt::format("Change {} to {}", written, interval));
  }
  for (const ast::Term& part : pool.arguments) {
    if (part.kind == ast::Term::Kind::kFunction) {
      const std::string text = fmt::format(
          "{}({})", subject.mutator.name(part.name),
          subject.text_of({part.arguments.front().extent.begin, part.arguments.back().extent.end}));
      subject.offer({{pool.extent, text}}, 3.4, fmt::format("Change {} to {}", written, text));
    }
  }
}

/// The rule, or the element of a choice, for the other direction of a binary predicate.
void add_mirror_image(const Subject& subject, const Sites::Atom& atom) {
  if (atom.role != Role::kPositive || atom.predicate.arity != 2 || atom.is_in_pool ||
      subject.peers.clash({atom.predicate, 0}, {atom.predicate, 1})) {
    return;
  }
  const Splices swap = swapping(subject, atom.term->arguments[0], atom.term->arguments[1]);
  const std::string mirrored = spliced(subject.text, swap);
  const std::string what = fmt::format("for the other direction of {}", subject.text_of(atom.term->extent));
  if (mirrored.find('%') == std::string::npos) {
    subject.mutator.add(subject.slot, {mirrored},
                        subject.mutator.material.given.contains(atom.predicate) ? 2.8 : 4.5,
                        "Add a copy of the rule " + what);
  }
  if (const Sites::Scope& scope = subject.sites.scopes[atom.scope]; scope.aggregate != nullptr) {
    const Extent element = scope.element->extent;
    subject.offer({{{element.end, element.end}, fmt::format("; {}", slice(mirrored, element))}}, 2.4,
                  "Add an element " + what);
  }
}

}  // namespace

void edit_atoms(const Subject& subject) {
  for (const Sites::Atom& atom : subject.sites.atoms) {
    swap_arguments(subject, *atom.term);
    change_predicate(subject, atom);
    add_mirror_image(subject, atom);
    const ast::Term& whole = atom.literal->terms[0];
    if (whole.kind == ast::Term::Kind::kPool && atom.term == whole.arguments.data()) {
      change_pool(subject, whole);
    }
    if (atom.predicate.is_negated && atom.role == Role::kPositive &&
        subject.text[whole.extent.begin] == '-') {
      subject.offer({{{whole.extent.begin, whole.extent.begin + 1}, "not "}}, 0.6,
                    fmt::format("Write 'not' in place of the minus in {}", subject.text_of(whole.extent)));
    }
  }
  for (const Sites::Term& site : subject.sites.terms) {
    const ast::Term& term = *site.term;
    if (term.kind != ast::Term::Kind::kFunction || term.extent == Extent()) {
      continue;
    }
    swap_arguments(subject, term);
    for (const Signature other : subject.peers.functions) {
      if (other.name == term.name) {
        change_arity(subject, term, subject.mutator.name(term.name), other.arity, site.scope, 1.4);
      }
    }
  }
}

}  // namespace hexane::analysis::mending
