#include "tools/cli/clingo_words.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <map>
#include <string_view>
#include <utility>

namespace hexane::tools {
namespace {

enum class Treatment : std::uint8_t { kOurFlag, kOurValue, kIgnoredFlag, kIgnoredValue, kRefused };

// Those of `clingo --help=3` that we lack. A flag may have a value after '='.
constexpr std::array<std::pair<Treatment, std::string_view>, 3> kForeignOptions{{
    {Treatment::kIgnoredValue,
     "--configuration,--tester,--share,--trans-ext,--eq,--global-restarts,--distribute,--integrate,"
     "--opt-usc-shrink,--opt-heuristic,--score-res,--score-other,--vsids-progress,--init-watches,"
     "--update-mode,--sign-def-disj,--rand-prob,--forget-on-step,--strengthen,--update-lbd,--contraction,"
     "--loops,--restarts,-r,--reset-restarts,--counter-restarts,--block-restarts,--shuffle,--deletion,-d,"
     "--del-grow,--del-cfl,--del-init,--del-max,--del-glue,--del-on-restart,--output-debug,--lemma-out-lbd,"
     "--lemma-out-max,--lemma-out-dom,--preserve-facts"},
    {Treatment::kIgnoredFlag,
     "--learn-explicit,--sat-prepro,--backprop,--no-backprop,--no-gamma,--eq-dfs,--restart-on-model,"
     "--no-restart-on-model,--lookahead,--init-moms,--no-init-moms,--sign-fix,--no-sign-fix,--berk-huang,"
     "--no-berk-huang,--vsids-acids,--no-vsids-acids,--nant,--no-nant,--save-progress,--acyc-prop,"
     "--partial-check,--no-lookback,--otfs,--update-act,--reverse-arcs,--local-restarts,--no-local-restarts,"
     "--del-estimate,--keep-facts,--fast-exit,--single-shot,--lemma-out-txt,"
     "--no-parse-ext,--no-parse-maxsat"},
    {Treatment::kRefused,
     "--supp-models,--no-ufs-check,--parse-ext,--parse-maxsat,--pre,--lemma-in,--lemma-out,--hcc-out,"
     "--compute,--print-portfolio,--out-hide-aux,--opt-stop,"
     "--rewrite-minimize,--show-preds"},
}};

// Those of dlvhex's that only select its internals, or switch on syntax that we always read.
constexpr std::array<std::pair<Treatment, std::string_view>, 2> kDlvhexOptions{{
    {Treatment::kIgnoredValue,
     "--solver,--heuristics,--flpcheck,--aggregate-mode,--modelbuilder,--claspconfig,--eaevalheuristics,"
     "--ufscheckheuristics"},
    {Treatment::kIgnoredFlag,
     "--liberalsafety,--silent,--extlearn,--ufslearn,--aggregate-enable,--aggregate-allowrecagg,"
     "--choice-enable,--conditional-enable,--higherorder-enable,--query-enable,--strongnegation-enable,"
     "--weak-enable,--manualevalheuristics-enable"},
}};

// Those that clingo-dl and clingcon add.
constexpr std::array<std::pair<Treatment, std::string_view>, 3> kIntegerOptions{{
    {Treatment::kIgnoredValue,
     "--propagate,--propagate-root,--propagate-budget,--add-mutexes,--sort-edges,--dl-heuristic,--minimize-"
     "factor,"
     "--translate-clauses,--translate-clauses-total,--translate-pb,--translate-distinct,--translate-opt,"
     "--order-heuristic,--sign-value"},
    {Treatment::kIgnoredFlag,
     "--shift-constraints,--compute-components,--sort-constraints,--literals-only,--add-order-clauses,"
     "--refine-reasons,--refine-introduce,--propagate-chain,--split-all,--check-solution,--check-state"},
    {Treatment::kRefused, "--rdl,--min-int,--max-int"},
}};

template <typename Options>
bool has_option(const Options& options, const std::string& name) {
  return std::ranges::any_of(options, [&](const auto& foreign) {
    return std::ranges::count(split(std::string(foreign.second)), name) > 0;
  });
}

bool is_newest(const std::string& name) {
  return name == "--minimize-variable" || has_option(kIntegerOptions, name);
}

bool is_newer(const std::string& name) {
  constexpr std::array<std::string_view, 10> kNewerOptions{
      "--full",     "--interactive", "--learn", "--tikz",        "--allow-scripts",
      "--csvinput", "--csvoutput",   "--part",  "--query-brave", "--query-cautious"};
  return std::ranges::count(kNewerOptions, name) > 0 || has_option(kDlvhexOptions, name);
}

using Treatments = std::map<std::string, Treatment>;

Treatments all_treatments(const OptionTable& options) {
  Treatments treatments{{"--help", Treatment::kOurFlag}, {"--version", Treatment::kOurFlag}};
  // A command that lacks one of these must not take it for the prefix of an option that is ignored.
  treatments["--output"] = treatments["--part"] = Treatment::kOurValue;
  for (const OptionTable::Option& option : options.options) {
    for (const std::string& name : split(option.names)) {
      treatments[name] = option.value_name.empty() ? Treatment::kOurFlag : Treatment::kOurValue;
    }
  }
  const auto add = [&](const auto& foreign) {
    for (const std::string& name : split(std::string(foreign.second))) {
      treatments.try_emplace(name, foreign.first);
    }
  };
  std::ranges::for_each(kForeignOptions, add);
  std::ranges::for_each(kDlvhexOptions, add);
  std::ranges::for_each(kIntegerOptions, add);
  return treatments;
}

/// The name itself if no option starts with it.
std::string completed(const std::string& name, const Treatments& treatments) {
  std::vector<std::string> longer;
  for (auto entry = treatments.lower_bound(name); entry != treatments.end() && entry->first.starts_with(name);
       ++entry) {
    longer.push_back(entry->first);
  }
  // A prefix that has meant one option keeps that meaning when another joins it.
  for (const auto has_joined : {is_newest, is_newer}) {
    if (!longer.empty() && longer[0] != name && !std::ranges::all_of(longer, has_joined)) {
      std::erase_if(longer, has_joined);
    }
  }
  if (longer.size() > 1 && longer[0] != name) {
    throw grounder::InputError({}, fmt::format("'{}' could be {}", name, fmt::join(longer, " or ")));
  }
  return longer.empty() ? name : longer[0];
}

void respell_short_option(std::string& word) {
  if (word.size() > 2 && word.starts_with("-q") && std::isdigit(static_cast<unsigned char>(word[2])) != 0) {
    word = "--quiet=" + word.substr(2);
  } else if (word.size() > 3 && word[0] == '-' && word[1] != '-' && word[2] == '=') {
    word.erase(2, 1);
  }
}

/// For an option that needs a value here, and none in clingo.
std::string implicit_value_of(const std::string& name) {
  if (name == "--verbose") {
    return "=1";
  }
  return name == "-V" ? "1" : "";
}

[[noreturn]] void refuse_option(const std::string& option, std::string_view advice = "") {
  throw grounder::InputError(
      {}, fmt::format("hexane does not have {}'s {}, and ignoring it would change the output{}",
                      owner_of_option(option.substr(0, option.find('='))), option, advice));
}

/// Some options only tune with most of their values, but not with all.
void refuse_if_value_matters(const std::string& name, const std::string& value) {
  const auto is_among = [&](const std::string& values) {
    return std::ranges::any_of(split(values),
                               [&](const std::string& one) { return boost::iequals(one, value); });
  };
  const std::string option = name + "=" + value;
  if (name == "--output-debug" && !is_among("none")) {
    refuse_option(option, "; --text prints the ground rules");
  }
  if (name == "--configuration" && !is_among("auto,frumpy,jumpy,tweety,handy,crafty,trendy,many")) {
    refuse_option(option, "; if this is a file, give its options on the command line");
  }
  if (name == "--flpcheck" && is_among("none")) {
    refuse_option(option);
  }
}

struct WrittenOption {
  std::string name;
  /// The rest of its word.
  std::string attached;
  Treatment treatment = Treatment::kOurFlag;
};

WrittenOption read_option(const std::string& word, const std::string& next_word,
                          const Treatments& treatments) {
  const bool is_long = word.starts_with("--");
  const std::string written = word.substr(0, is_long ? word.find('=') : 2);
  WrittenOption option{is_long ? completed(written, treatments) : written, word.substr(written.size())};
  // An option whose value may be left out takes the next word only if that is a number.
  if (option.attached.empty() && !is_digits(next_word)) {
    option.attached = implicit_value_of(option.name);
  }
  if (const auto found = treatments.find(option.name); found != treatments.end()) {
    option.treatment = found->second;
  }
  return option;
}

}  // namespace

void refuse_what_changes_the_ground_program(const std::vector<std::string>& ignored) {
  for (const std::string& name : ignored) {
    if (name == "--keep-facts" || name == "--preserve-facts") {
      refuse_option(name);
    }
  }
}

std::string_view owner_of_option(const std::string& name) {
  if (has_option(kIntegerOptions, name)) {
    return "clingo-dl or clingcon";
  }
  return has_option(kDlvhexOptions, name) ? "dlvhex" : "clingo";
}

std::vector<std::string> translate_words(std::vector<std::string>& words, const OptionTable& options) {
  const Treatments treatments = all_treatments(options);
  std::vector<std::string> given = std::exchange(words, {});
  std::vector<std::string> ignored;
  auto word = given.begin();
  for (; word != given.end() && *word != "--"; ++word) {
    respell_short_option(*word);
    const bool has_next = word + 1 != given.end();
    const auto [name, attached, treatment] = read_option(*word, has_next ? word[1] : "", treatments);
    if (treatment == Treatment::kRefused) {
      refuse_option(name);
    }
    const bool takes_next = attached.empty() && has_next &&
                            (treatment == Treatment::kOurValue || treatment == Treatment::kIgnoredValue);
    if (treatment == Treatment::kIgnoredFlag || treatment == Treatment::kIgnoredValue) {
      refuse_if_value_matters(name, takes_next ? word[1] : attached.substr(attached.empty() ? 0 : 1));
      ignored.push_back(name);
    } else {
      words.push_back(name == "--help" ? name : name + attached);
      words.insert(words.end(), word + 1, word + (takes_next ? 2 : 1));
    }
    word += takes_next ? 1 : 0;
  }
  words.insert(words.end(), word, given.end());
  return ignored;
}

}  // namespace hexane::tools
