#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/explanation_steps/step.hpp"
#include "analysis/input/environment.hpp"
#include "analysis/words/sentence.hpp"
#include "grounder/context.hpp"

namespace hexane::analysis {

/// The user's own words for rules and atoms, from the comments of a program:
///
///     % Nobody works while on leave          is quoted with the rule below it
///     %! {P} is away on {D}.                 is that rule's sentence
///     %! duty(P,D): {P} is on duty on {D}    is the sentence for the atoms that match
class Phrasebook {
 public:
  /// `predicates` tell `%! rain: it rains` from a rule's sentence that has a colon. It is called only if a
  /// file has a sentence.
  Phrasebook(grounder::Context& context, const std::function<std::set<grounder::Signature>()>& predicates);

  void warn_about_bad_sentences();

  /// Gives a step its comment, its sentence and its plain text, and takes the hidden predicates out of it.
  void put_words_into(Step& step);
  void put_words_into(Argument& argument);
  /// The same for a step that only cites an instance, and has no text.
  void put_words_into_citation(Step& step);
  std::optional<std::string> sentence_for(grounder::Symbol atom) const;

 private:
  struct AtomSentence {
    AtomText pattern;
    Sentence sentence;
    grounder::Location location;
  };
  struct RuleWords {
    std::string comment;
    std::optional<Sentence> sentence;
  };

  void read(std::uint32_t file);
  void add_sentence(std::string_view text, grounder::Location location, grounder::Location statement);
  bool is_predicate(const AtomText& pattern) const;
  void warn_about(const AtomSentence& one);
  std::optional<std::string> sentence_for(const AtomText& atom) const;
  /// Returns the sentence, or else the comment.
  std::string add_words_of_rule(Step& step);
  std::string plain_text(const Step& step, const std::string& words) const;
  std::string plain_conclusion(Step::Conclusion conclusion) const;
  /// With `avoids_atoms`, an atom without a sentence is spelled out too.
  std::string reworded(std::string_view text, const Step& step, bool avoids_atoms) const;

  grounder::Context& context_;
  std::set<grounder::Signature> predicates_;
  std::set<std::uint32_t> read_files_;
  std::vector<AtomSentence> atoms_;
  std::map<grounder::Location, RuleWords> rules_;
  /// The sentences that belong to nothing.
  std::vector<grounder::Location> strays_;
};

Phrasebook phrasebook_for(const grounder::ast::Program& program, Environment& environment);
/// If the atom has one.
void add_sentence(grounder::Symbol atom, const Phrasebook& phrasebook,
                  std::map<grounder::Symbol, std::string>& sentences);

}  // namespace hexane::analysis
