#include "analysis/words/phrasebook.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "analysis/explanation_steps/telling/folding.hpp"
#include "analysis/words/rows.hpp"
#include "grounder/integers/kind.hpp"
#include "grounder/output/syntax_writer.hpp"
#include "grounder/syntax/comments.hpp"
#include "grounder/syntax/parser.hpp"
#include "grounder/syntax/visit.hpp"
#include "grounder/theory/lowering.hpp"
#include "hex/units/rule_atoms.hpp"

namespace hexane::analysis {
namespace {

using grounder::Location;
using grounder::Symbol;

/// Empty for a line of ornament, and for a rule that is commented out.
std::string_view prose_of(std::string_view comment) {
  comment.remove_prefix(std::min(comment.find_first_not_of("% \t"), comment.size()));
  comment = comment.substr(0, comment.find_last_not_of("% \t") + 1);
  const bool has_letter = std::ranges::any_of(
      comment, [](unsigned char byte) { return byte >= 0x80 || std::isalpha(byte) != 0; });
  const bool is_code =
      comment.find(":-") != std::string_view::npos || comment.starts_with(":~") || comment.starts_with('#');
  return has_letter && !is_code ? comment : "";
}

std::string with_full_stop(std::string text) {
  return text.empty() || std::string_view(".!?").find(text.back()) != std::string_view::npos ? std::move(text)
                                                                                             : text + ".";
}

std::string without_full_stop(std::string text) {
  text.resize(text.size() - (text.ends_with('.') ? 1 : 0));
  return text;
}

/// `night (North, 17)`
std::string spelled_out(const AtomText& atom) {
  return atom.arguments.empty()
             ? std::string(atom.name)
             : fmt::format("{} ({})", atom.name, grounder::joined(atom.arguments, ", ", spelled_term));
}

/// They can have sentences as atoms do. Any term of a theory atom may be one.
void add_integer_variables(const grounder::ast::Program& program, const grounder::SymbolTable& symbols,
                           std::set<grounder::Signature>& names) {
  const std::function<void(Symbol)> add = [&](Symbol value) {
    if (value.is_atomic()) {
      names.insert(symbols.signature(value));
      std::ranges::for_each(symbols.arguments(value), add);
    }
  };
  for (const grounder::ast::Statement& statement : program.statements) {
    if (grounder::is_integer_constraint(statement, symbols)) {
      grounder::for_each_subterm(statement, [&](const grounder::ast::Term& term) {
        add(term.value);
        names.insert({term.name, static_cast<std::uint32_t>(term.arguments.size())});
      });
    }
  }
}

}  // namespace

Phrasebook::Phrasebook(grounder::Context& context,
                       const std::function<std::set<grounder::Signature>()>& predicates)
    : context_(context) {
  for (std::uint32_t file = 0; file < context.files.count(); ++file) {
    if (!context.files.is_table(file) && context.files.text(file).find("%!") != std::string_view::npos) {
      if (read_files_.empty()) {
        predicates_ = predicates();
      }
      read(file);
    }
  }
}

void Phrasebook::read(std::uint32_t file) {
  if (!read_files_.insert(file).second) {
    return;
  }
  // A comment at the end of a line is nearer to its rule than a heading above it.
  std::set<Location> with_comment_beside;
  for (const auto& [location, text, statement, is_above] : grounder::comments_of(file, context_.files)) {
    if (text.starts_with('!')) {
      const std::string_view rest = trimmed(text.substr(1));
      add_sentence(rest, {file, location.offset + 1 + static_cast<std::uint32_t>(rest.data() - text.data())},
                   statement);
    } else if (statement.is_known() && !prose_of(text).empty()) {
      std::string& comment = rules_[statement].comment;
      comment = !is_above && with_comment_beside.insert(statement).second ? "" : comment;
      comment += fmt::format("{}{}", comment.empty() ? "" : " ", prose_of(text));
    }
  }
}

void Phrasebook::add_sentence(std::string_view text, Location location, Location statement) {
  const std::size_t colon = find_outermost(text, ":");
  const std::optional<AtomText> pattern =
      colon < text.size() ? AtomText::of(trimmed(text.substr(0, colon))) : std::nullopt;
  if (pattern && (!pattern->arguments.empty() || is_predicate(*pattern))) {
    const std::string_view rest = trimmed(text.substr(colon + 1));
    atoms_.push_back(
        {*pattern,
         {rest, {location.file, location.offset + static_cast<std::uint32_t>(rest.data() - text.data())}},
         location});
  } else if (!statement.is_known() || rules_[statement].sentence) {
    strays_.push_back(location);
  } else {
    rules_[statement].sentence.emplace(text, location);
  }
}

bool Phrasebook::is_predicate(const AtomText& pattern) const {
  const bool is_negated = pattern.name.starts_with('-');
  return predicates_.contains({context_.symbols.intern(pattern.name.substr(is_negated ? 1 : 0)),
                               static_cast<std::uint32_t>(pattern.arguments.size()), is_negated});
}

void Phrasebook::warn_about(const AtomSentence& one) {
  Spellings variables;
  matches(one.pattern, one.pattern, variables);
  if (!is_predicate(one.pattern)) {
    context_.warn(one.location, fmt::format("this sentence is for {}/{}, which the program never mentions",
                                            one.pattern.name, one.pattern.arguments.size()));
  } else if (const auto mistake = one.sentence.mistake(
                 [&](std::string_view name) { return variables.contains(name); }, "its atom")) {
    context_.warn(mistake->location(), mistake->what());
  }
}

void Phrasebook::warn_about_bad_sentences() {
  std::ranges::for_each(atoms_, [&](const AtomSentence& one) { warn_about(one); });
  for (const auto& [rule, words] : rules_) {
    if (!words.sentence) {
      continue;
    }
    const std::vector<grounder::ast::Statement> typed = grounder::statements_as_typed(rule, context_);
    const auto is_known = [&](std::string_view name) {
      return grounder::has_term(typed, [&](const grounder::ast::Term& term) {
        return term.kind == grounder::ast::Term::Kind::kVariable && context_.symbols.text(term.name) == name;
      });
    };
    if (const auto mistake = words.sentence->mistake(is_known, "its rule")) {
      context_.warn(mistake->location(), mistake->what());
    }
  }
  for (const Location stray : strays_) {
    context_.warn(stray,
                  "this sentence is not used: a rule has one, directly above it, and that of an atom starts "
                  "as in 'p(X):'");
  }
}

std::optional<std::string> Phrasebook::sentence_for(const AtomText& atom) const {
  for (const AtomSentence& one : atoms_) {
    if (Spellings values; matches(one.pattern, atom, values)) {
      return without_full_stop(one.sentence.with(values));
    }
  }
  return std::nullopt;
}

std::optional<std::string> Phrasebook::sentence_for(Symbol atom) const {
  const std::string text = atoms_.empty() ? "" : context_.symbols.to_string(atom);
  const std::optional<AtomText> parts = AtomText::of(text);
  return parts ? sentence_for(*parts) : std::nullopt;
}

std::string Phrasebook::add_words_of_rule(Step& step) {
  step.instance = rule_with_rows(step.instance, context_);
  if (step.instance.empty() || !step.rule.is_known()) {
    return "";
  }
  read(step.rule.file);
  const RuleWords& words = rules_[step.rule];
  Spellings values;
  for (const auto& [variable, value] : step.values) {
    values.emplace(context_.symbols.text(variable), spelled(value, context_.symbols));
  }
  step.comment = words.comment;
  step.sentence = words.sentence ? words.sentence->with(values) : "";
  return with_full_stop(step.sentence.empty() ? step.comment : step.sentence);
}

std::string Phrasebook::reworded(std::string_view text, const Step& step, bool avoids_atoms) const {
  return replace_atoms(text, [&](const AtomText& atom) -> std::optional<std::string> {
    // Any English word could be an atom without arguments.
    const auto is_this = [&](Step::Conclusion one) {
      return context_.symbols.to_string(one.atom) == atom.name;
    };
    if (atom.arguments.empty() ? std::ranges::none_of(step.conclusions, is_this)
                               : table_named(atom.name, context_) != nullptr) {
      return std::nullopt;
    }
    if (const std::optional<std::string> sentence = sentence_for(atom)) {
      return "“" + *sentence + "”";
    }
    return avoids_atoms ? std::optional(spelled_out(atom)) : std::nullopt;
  });
}

std::string Phrasebook::plain_conclusion(Step::Conclusion conclusion) const {
  if (conclusion.holds &&
      context_.symbols.text(context_.symbols.name(conclusion.atom)) == grounder::TheoryAtom::kFunction) {
    return fmt::format(
        "So {}.", reworded(grounder::integer_kind()->describe(conclusion.atom, context_.symbols), {}, false));
  }
  if (const std::optional<std::string> sentence = sentence_for(conclusion.atom)) {
    return fmt::format("So {}{}.", conclusion.holds ? "" : "it cannot be that ", *sentence);
  }
  const std::string text = context_.symbols.to_string(conclusion.atom);
  return fmt::format("So {} {}.", spelled_out(AtomText::of(text).value_or(AtomText{text})),
                     conclusion.holds ? "holds" : "is ruled out");
}

std::string Phrasebook::plain_text(const Step& step, const std::string& words) const {
  using enum Step::Kind;
  if (step.kind == kSearch && !step.is_contradiction && step.conclusions.size() == 1) {
    if (const std::optional<std::string> sentence = sentence_for(step.conclusions[0].atom)) {
      return fmt::format("Suppose {}that {}.", step.conclusions[0].holds ? "" : "it is false ", *sentence);
    }
  }
  if (words.empty() || !step.plain.empty()) {
    return std::string(
        trimmed(words + " " + (step.plain.empty() ? reworded(step.text, step, false) : step.plain)));
  }
  const std::string conclusion =
      step.conclusions.size() == 1 ? " " + plain_conclusion(step.conclusions[0]) : "";
  const std::string likewise = reworded(step.likewise, step, true);
  if (step.is_contradiction) {
    return "This cannot be met: " + words +
           (step.kind == kViolated ? conclusion + likewise : " " + reworded(step.text, step, true));
  }
  const bool is_simple = !conclusion.empty() && (step.kind == kDerived || step.kind == kRuledOut);
  return is_simple ? words + conclusion + likewise : words + " " + reworded(step.text, step, true);
}

void Phrasebook::put_words_into(Step& step) {
  const std::string words = add_words_of_rule(step);
  const bool copies_rows = step.kind == Step::Kind::kDerived && step.uses.empty() && !step.facts.empty() &&
                           std::ranges::all_of(step.facts, [&](const grounder::ast::Fact& fact) {
                             return context_.tables.contains(context_.symbols.name(fact.atom));
                           });
  step.plain = copies_rows ? "The table says:" : sentence_with_rows(plain_text(step, words), context_);
  step.is_plain_enough = copies_rows || !words.empty();
  step.text = sentence_with_rows(step.text, context_);
}

void Phrasebook::put_words_into(Argument& argument) {
  std::ranges::for_each(argument.steps, [&](Step& step) { put_words_into(step); });
}

// A comment is the same for all instances, so the values tell them apart.
void Phrasebook::put_words_into_citation(Step& step) {
  step.plain = add_words_of_rule(step);
  step.is_plain_enough = !step.plain.empty();
  if (step.is_plain_enough && step.sentence.empty() && !step.values.empty()) {
    step.plain = fmt::format("{} ({}).", without_full_stop(step.plain),
                             grounder::joined(step.values, ", ", [&](const auto& one) {
                               return spelled(one.second, context_.symbols);
                             }));
  }
}

Phrasebook phrasebook_for(const grounder::ast::Program& program, Environment& environment) {
  return {environment.context, [&] {
            std::set<grounder::Signature> names =
                hex::RuleIndex(program, {}, environment.sources).predicates();
            add_integer_variables(program, environment.context.symbols, names);
            return names;
          }};
}

void add_sentence(Symbol atom, const Phrasebook& phrasebook, std::map<Symbol, std::string>& sentences) {
  if (std::optional<std::string> sentence = phrasebook.sentence_for(atom)) {
    sentences[atom] = std::move(*sentence);
  }
}

}  // namespace hexane::analysis
