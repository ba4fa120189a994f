// Solves and explains ../committee.lp, with its source in C++. Usage: committee PATH_OF_THAT_FILE

#include <hexane/hexane.hpp>

#include <iostream>
#include <map>

namespace {

std::vector<hexane::Terms> competences(const std::vector<hexane::Input>& inputs) {
  const std::map<std::string, std::string> skills{
      {"joe", "technical"}, {"sue", "technical"}, {"alyson", "financial"}};
  std::vector<hexane::Terms> outputs;
  for (const hexane::Terms& member : inputs[0].extension) {
    if (const auto skill = skills.find(member[0]); skill != skills.end()) {
      outputs.push_back({skill->second});
    }
  }
  return outputs;
}

void print(const std::string& title, const hexane::Terms& terms) {
  std::cout << title;
  for (const std::string& term : terms) {
    std::cout << ' ' << term;
  }
  std::cout << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
  hexane::Program program;
  program.load(argc > 1 ? argv[1] : "committee.lp");
  program.add_source("competences", {hexane::InputKind::kPredicate}, 1, competences);
  program.solve([](const hexane::AnswerSet& answer_set) {
    print("committee:", answer_set.symbols);
    return true;
  });

  program.add("clash(alyson,sue).");
  if (const std::optional<hexane::Reason> reason = program.explain({"clash/2"})) {
    print("impossible with:", reason->present);
  }
} catch (const hexane::Error& error) {
  std::cerr << error.what();
  return 1;
}
