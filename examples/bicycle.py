"""A configurator that says why a choice is no longer possible. Run it as: python3 bicycle.py racing rack"""
import pathlib
import sys

from hexane import Control, Function, Symbol


def wish(option: Symbol) -> Symbol:
    return Function("wish", [option])


def wishes_against(control: Control, option: Symbol) -> list[Symbol]:
    """The earlier wishes that rule the option out, if any do."""
    explanation = control.explain_externals(why_not=[Function("has", [option])])
    return [atom.arguments[0] for reason in explanation.reasons for atom in reason.present]


def main(words: list[str]) -> None:
    control = Control()
    control.load(pathlib.Path(__file__).with_suffix(".lp"))
    control.ground()
    options = [atom.symbol.arguments[1] for atom in control.symbolic_atoms.by_signature("option", 2)]
    for option in map(Function, words):
        if option not in options:
            print(f"There is no option {option}.")
        elif wishes_against(control, option):
            print(f"You cannot have {option}:")
            for step in control.explain(domain="wish/1", why_not=f"has({option})").reasons[0].steps:
                print(" ", step.text)
        else:
            control.assign_external(wish(option), True)
    for option in sorted(options):
        if culprits := wishes_against(control, option):
            print(f"{option} is out, because you chose {' and '.join(map(str, culprits))}.")


if __name__ == "__main__":
    main(sys.argv[1:])
