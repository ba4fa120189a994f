"""The options that may change from one search to the next, under clingo's keys."""
from typing import Any, Iterator, Optional, Sequence

from ._native import Engine, Error

__all__ = ["Configuration"]

# Each key has its default. A group is an array if it ends in `solver`.
_SOLVER = """opt_strategy=auto opt_usc_shrink=no opt_heuristic=no restart_on_model=0 lookahead=no
    heuristic=auto init_moms=1 score_res=auto score_other=auto sign_def=asp sign_fix=0 berk_huang=0
    vsids_acids=0
    vsids_progress=no nant=0 dom_mod=no save_progress=0 init_watches=least update_mode=propagate acyc_prop=1
    seed=0 no_lookback=false forget_on_step=no strengthen=no otfs=0 update_lbd=no update_act=0 reverse_arcs=0
    contraction=no loops=common partial_check=no sign_def_disj=asp rand_freq=0 rand_prob=no restarts=no
    reset_restarts=no local_restarts=0 counter_restarts=no block_restarts=no shuffle=no deletion=no
    del_grow=no del_cfl=no del_init=0 del_estimate=0 del_max=umax del_glue=0 del_on_restart=0"""
_CONTEXT = "configuration=auto share=auto learn_explicit=0 sat_prepro=no"
_GROUPS = {group: {key: default for key, _, default in (word.partition("=") for word in words.split())}
           for group, words in {
    "": f"tester solve asp solver {_CONTEXT} stats=0 parse_ext=false parse_maxsat=false",
    "tester": f"solver {_CONTEXT}",
    "tester.solver": _SOLVER,
    "solve": "solve_limit=umax,umax parallel_mode=1 global_restarts=no distribute=no integrate=no "
             "enum_mode=auto project=no models=-1 opt_mode=opt opt_stop=no",
    "asp": "trans_ext=no eq=0 backprop=0 supp_models=0 no_ufs_check=0 no_gamma=0 eq_dfs=0 dlp_old_map=0",
    "solver": _SOLVER}.items()}

_IN_EFFECT = {
    "solve.models": "Stop after so many answer sets; 0 means all, and -1 the default",
    "solve.opt_mode": "opt, optN (all optimal), enum or ignore, perhaps with bounds on the costs",
    "solve.enum_mode": "brave or cautious consequences, domRec, or auto for answer sets",
    "solve.project": "show, project or auto: one answer set for each projection",
    "solve.parallel_mode": "The number of threads, perhaps with compete or split",
    "solve.solve_limit": "Stop the search after so many conflicts, and restarts",
    "solver.heuristic": "With Domain, follow #heuristic",
    "solver.dom_mod": "With the heuristic Domain, advise on whole sets of atoms",
    "solver.opt_strategy": "bb (branch and bound), usc (cores) or auto (several in turns)",
    "solver.sign_def": "The first sign of each variable: asp, pos, neg or rnd",
    "solver.rand_freq": "Make this share of the decisions at random",
    "solver.seed": "Shuffles the decisions, if it is set before the first search",
    "stats": "Unless it is 0, the statistics have the sums over all searches",
}
# Ignoring these would change the results.
_REFUSED = ("asp.supp_models", "asp.no_ufs_check", "parse_ext", "parse_maxsat", "solve.opt_stop")


class Configuration:
    """As in `configuration.solve.models = 0`. Each value reads as the text of its option."""

    _engine: Engine
    _texts: dict[str, str]
    _group: str
    _is_member: bool

    def __init__(self, engine: Engine, texts: dict[str, str], group: str = "",
                 is_member: bool = False) -> None:
        vars(self).update(_engine=engine, _texts=texts, _group=group, _is_member=is_member)

    @staticmethod
    def _of(engine: Engine, arguments: Sequence[str]) -> "Configuration":
        given = dict(word[2:].replace("-", "_").split("=", 1)
                     for word in arguments if word[:2] == "--" and "=" in word)
        return Configuration(engine, {
            f"{group}.{key}".lstrip("."): given[key] for group in ("", "solve", "asp", "solver")
            for key in _GROUPS[group] if key in given})

    @property
    def keys(self) -> list[str]:
        return list(_GROUPS[self._group])

    @property
    def is_array(self) -> bool:
        """`solver` has a member for each thread, and they share their options."""
        return self._group.endswith("solver") and not self._is_member

    def __len__(self) -> int:
        return int(self._engine.options()["parallel_mode"].partition(",")[0]) if self.is_array else 0

    def __getitem__(self, index: int) -> "Configuration":
        return list(self)[index]

    def __iter__(self) -> Iterator["Configuration"]:
        return iter([Configuration(self._engine, self._texts, self._group, True)] * len(self))

    def description(self, name: str) -> str:
        if name not in self.keys:
            raise Error(f"there is no option '{name}' here")
        path = self._path(name)
        other = "A group of options" if path in _GROUPS else "Only tunes clasp, so it is kept and ignored"
        return "hexane does not have this option" if path in _REFUSED else _IN_EFFECT.get(path, other)

    def __getattr__(self, name: str) -> Any:
        path = self._path(name)
        if path in _GROUPS:
            return Configuration(self._engine, self._texts, path)
        own: Optional[str] = self._engine.options().get(name) if path in _IN_EFFECT else None
        if self._group == "solve" and own is not None:
            return own
        return self._texts.get(path, own or _GROUPS[self._group][name])

    def __setattr__(self, name: str, value: object) -> None:
        path, text = self._path(name), str(value)
        if path in _GROUPS:
            raise AttributeError(f"'{name}' is a group of options, and cannot be set")
        if path in _REFUSED and text.lower() not in ("0", "no", "false", "off"):
            raise Error(f"hexane does not have clingo's {name}, and ignoring it would change the output")
        if path in _IN_EFFECT:
            self._engine.set_option("--" + name.replace("_", "-"), text)
        self._texts[path] = text

    def _path(self, name: str) -> str:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self.keys:
            raise AttributeError(f"no option '{name}' can be changed here; there are {', '.join(self.keys)}")
        return f"{self._group}.{name}".lstrip(".")
