"""Any mix of rules: plans against brute force, and the search against common sense."""

import random

import attrs
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.constraints import brute
from tests.constraints.mixes import mixed_rules
from tests.strategies.exact.brute import rank, rank_of, valid_plans

from cubeout import Container, Load, Placement, Plan, pack, validate

SEEDS = st.integers(0, 2**32)
ON_BOXES = "max_load", "floor_only", "containers", "max_layers", "stack_class", "max_pressure"
IN_CONSTRAINTS = "heavy_below", "apart", "caps", "max_cog_offset"
ON_CONTAINERS = "max_weight", "axles"
#: What the reason for each rule says.
WORDS = {
    **{rule: rule for rule in (*ON_BOXES, *IN_CONSTRAINTS)},
    "containers": "its containers",
    "max_weight": "weigh",
    "axles": "axles",
    "stop": "stop",
}


def without(problem, rule):
    """Return a problem with one rule lifted."""
    if rule in ON_CONTAINERS:
        lifted = [attrs.evolve(each, **{rule: None}) for each in problem.containers]
        return attrs.evolve(problem, containers=lifted)
    if rule in (*IN_CONSTRAINTS, "min_support"):
        rest = {name: each for name, each in problem.constraints.items() if name != rule}
        return attrs.evolve(problem, constraints={"min_support": 0, **rest})
    free = {rule: False if rule == "floor_only" else None}
    return attrs.evolve(problem, boxes=[attrs.evolve(box, **free) for box in problem.boxes])


@settings(max_examples=120)
@given(SEEDS)
def test_no_optimal_plan_is_beaten_by_exhaustive_search(seed):
    problem = mixed_rules(seed)
    plan = pack(problem, threads=1)
    assert not brute.faults(plan)
    if plan.status == "optimal":
        found = valid_plans(problem, brute.holder(problem))
        assert rank_of(plan) >= max(rank(problem, *each) for each in found)


@settings(max_examples=60)
@given(SEEDS, st.sampled_from([None, "beam"]))
def test_larger_plans_pass_the_brute_force_check(seed, strategy):
    problem = mixed_rules(seed, boxes=24, side=5, room=10)
    assert not brute.faults(pack(problem, strategy, time_limit=0.05, threads=1))


@settings(max_examples=200)
@given(SEEDS)
def test_the_validator_agrees_with_brute_force_on_random_piles(seed):
    problem, chance = mixed_rules(seed, boxes=5, side=3, room=4), random.Random(seed)
    container = attrs.evolve(problem.containers[0], height=20)
    problem = attrs.evolve(problem, containers=[container, *problem.containers[1:]])
    pile = []
    for box in problem.boxes:
        for _ in range(box.quantity):
            way = chance.choice(box.orientations)
            x = chance.randint(0, int(container.length - way.dx))
            y = chance.randint(0, int(container.width - way.dy))
            tops = [
                one.z + one.dz
                for one in pile
                if one.x - way.dx < x < one.x + one.dx and one.y - way.dy < y < one.y + one.dy
            ]
            pile.append(Placement(box.id, x, y, max(tops, default=0), *way))
    plan = Plan(problem, [Load(container.id, pile)])
    assert {each.rule for each in validate(plan)} == brute.faults(plan)


@settings(max_examples=120)
@given(SEEDS, st.sampled_from(["type", "stock", "min_support", "group", *WORDS]))
def test_more_freedom_never_gives_a_worse_plan_than_a_proven_one(seed, change):
    problem = mixed_rules(seed, boxes=6, side=3, room=5)
    first = pack(problem, threads=1)
    if change == "type":
        extra = Container("extra", *random.Random(seed).choices(range(1, 7), k=3), cost=seed % 4)
        freer = attrs.evolve(problem, containers=[*problem.containers, extra])
    elif change == "stock":
        more = [attrs.evolve(c, quantity=c.quantity and c.quantity + 1) for c in problem.containers]
        freer = attrs.evolve(problem, containers=more)
    else:
        freer = without(problem, change)
    if first.status == "optimal":
        assert rank_of(pack(freer, threads=1)) >= rank_of(first)


@settings(max_examples=60)
@given(SEEDS, st.sampled_from([1e-6, 0.002, 0.05]), st.sampled_from([8, 60]))
def test_with_containers_without_end_every_box_that_fits_alone_is_packed(seed, seconds, boxes):
    problem = without(mixed_rules(seed, boxes, side=3, room=5, stock=[None]), "group")
    holds = brute.holder(problem)
    for left in pack(problem, time_limit=seconds, threads=1).unpacked:
        assert not any(holds(problem, each, [problem.box(left.box)]) for each in problem.containers)


@settings(max_examples=150)
@given(SEEDS)
def test_lifting_the_rule_that_a_reason_names_lets_the_box_in(seed):
    problem = without(mixed_rules(seed, stock=[1]), "group")
    plan = pack(problem, threads=1)
    for left in plan.unpacked:
        if left.reason.startswith("weighs"):
            # Too heavy even for an empty container, whatever else may be in its way.
            box, freer = problem.box(left.box), without(problem, "max_weight")
            assert not any(each.orientations(box) for each in problem.containers)
            assert any(each.orientations(box) for each in freer.containers)
            continue
        named = [rule for rule, words in WORDS.items() if words in left.reason]
        if "caps" in named:
            named = ["caps"]
        for rule in named:
            freer = without(problem, rule)
            holds = brute.holder(freer)
            held = {
                load.container: [freer.box(one.box) for one in load.placements]
                for load in plan.loads
            }
            # Whole-number places may miss a balance that the plan reached between them.
            balanced = "max_cog_offset" in freer.constraints or any(
                each.axles for each in freer.containers
            )
            assert balanced or any(
                holds(freer, each, [*held.get(each.id, ()), freer.box(left.box)])
                for each in freer.containers
            ), left.reason
