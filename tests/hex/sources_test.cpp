#include <gtest/gtest.h>

#include "tests/support/solve.hpp"

namespace hexane::tests::sources_test {

TEST(BuiltInSources, ReadPredicates) {
  expect_answers({
      {"p(1). p(2,3). -p(4). q(X) :- &id[p](X). #show q/1.", "{q(1)}"},
      {"{p(1)}. a :- &neg[p]().", "{a} {p(1)}"},
      {"{p(1..2)}. :- not &even[p].", "{} {p(1) p(2)}"},
      {"p. {p(1)}. n(N) :- &count[p](N). #show n/1.", "{n(1)} {n(2)}"},
      {"p(1..2). {q(2)}. r(X) :- &diff[p,q](X). #show r/1.", "{r(1)} {r(1) r(2)}"},
      {"e(1,2;2,3;4,1). r(X) :- &reach[e,1](X). #show r/1.", "{r(2) r(3)}"},
      {"e(1,2). {e(2,1)}. r(X) :- &reach[e,1](X). #show r/1.", "{r(1) r(2)} {r(2)}"},
  });
}

TEST(BuiltInSources, WorkOnText) {
  expect_answers({
      {"p(X) :- &concat[ab,c,1](X).", "{p(abc1)}"},
      {"p(X+1) :- &concat[1,2](X).", "{p(13)}"},
      {"p(X) :- &concat[a,\"b\"](X).", "{p(\"ab\")}"},
      {"p(X) :- &concat[1,a](X).", "{p(\"1a\")}"},
      {"p(N) :- &length[\"größe\"](N).", "{p(5)}"},
      {"p(X) :- &substring[\"größe\",2,2](X).", "{p(\"öß\")}"},
      {"p(X) :- &substring[hexane,3,99](X).", "{p(ane)}"},
      {"p(X) :- &substring[hexane,-1,2](X).", "{}"},
      {"a :- &length[abc](3). b :- not &length[abc](3).", "{a}"},
  });
}

TEST(ExternalAtoms, InventValuesUpToAFixpoint) {
  expect_answers({{"w(a). w(Y) :- w(X), &length[X](N), N < 3, &concat[X,b](Y).", "{w(a) w(ab) w(abb)}"}});
}

TEST(ExternalAtoms, TakePredicateNamesFromVariablesButNotFromConstants) {
  expect_answers({
      {"p(1). name(p;q). n(P,N) :- name(P), &count[P](N). #show n/2.", "{n(p,1) n(q,0)}"},
      {"#const p = q. p(1). r(X) :- &id[p](X).", "{p(1) r(1)}"},
  });
}

TEST(ExternalAtoms, GiveNoCircularSupport) {
  expect_answers({
      {"a :- &id[b](). b :- a.", "{}"},
      {"{c}. a :- c. a :- not &neg[a]().", "{} {a c}"},
      {"a :- &neg[a]().", "none"},
      {"a :- &neg[b](). b :- &neg[a]().", "{a} {b}"},
      {"a | b. a :- &id[b](). b :- 1 {a}.", "{a b}"},
      {"p(1) :- &even[p](). p(2) :- p(1). p(1) :- p(2).", "{p(1) p(2)}"},
  });
}

TEST(PropertyTags, ThatAreTrueKeepTheAnswerSets) {
  expect_answers({
      {"{p}. a :- &id[p]()<monotonic>.", "{} {a p}"},
      {"p(1). {q(1)}. r(X) :- &diff[p,q](X)<monotonic p, antimonotonic 1, tuplelevellinear>.",
       "{p(1) q(1)} {p(1) r(1)}"},
      {"{p}. n(N) :- &count[p](N)<functional, providespartialanswer, finitedomain 0>.", "{n(0)} {n(1) p}"},
  });
}

TEST(ExternalAtoms, ThatAreMisusedGetAMessage) {
  expect_errors({
      {"a :- &missing[p]().", "1:6", "unknown source '&missing'"},
      {"a :- &diff[p](1).", "1:6", "takes 2 inputs, but has 1"},
      {"a :- &count[p](1,2).", "1:6", "takes 1 output, but has 2"},
      {"a :- &id[p]()<quick>.", "1:15", "unknown property 'quick'"},
      {"a :- &id[p]()<monotonic q>.", "1:15", "'q' is not a predicate input"},
      {"a :- not &id[p](X).", "1:17", "unsafe variable 'X'"},
      {"a :- &length[X](1).", "1:14", "unsafe variable 'X'"},
  });
}

}  // namespace hexane::tests::sources_test
