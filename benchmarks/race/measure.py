"""Measures one problem: setpart, the settings that it is compared under, and the peers."""

from dataclasses import replace

import numpy as np

from benchmarks import peers
from benchmarks.common import ours
from benchmarks.common.folder import Entry
from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.timing import Answer
from benchmarks.race.judge import judge
from benchmarks.race.record import Measurement, Settings

# Added to a later peer's cap: its first run is cold, and the time to beat is a best of several.
_COLD_START_SECONDS = 0.2


def measure(entry: Entry, settings: Settings) -> Measurement:
    instance = entry.load()
    if settings.reorder is not None:
        instance = instance.reordered(settings.reorder)

    if entry.family == "open":
        answers = {"setpart": ours.run(instance, settings.open_cap)}
    elif entry.family == "stubborn":
        answers = {"setpart": ours.run(instance, settings.stubborn_cap)}
    else:
        answers = {"setpart": ours.run(instance, settings.cap)}
        answers |= _comparisons(instance, answers["setpart"][0], settings)

    peer, peer_seconds = entry.peer, settings.cap
    if settings.peers == "none":
        peer_seconds = min(entry.peer_seconds, settings.cap)
    for name in peers_to_run(entry, settings):
        if name == "cpsat" and isinstance(instance, Linear) and not instance.is_whole:
            continue
        # Only the fastest counts, so a peer that is already behind need not finish.
        cap = min(settings.cap, peer_seconds + _COLD_START_SECONDS)
        answers[name] = peers.run(name, instance, cap)
        seconds = judge(entry, instance, answers, settings.cap)[name].seconds
        if seconds < peer_seconds:
            peer, peer_seconds = name, seconds

    return Measurement(
        name=entry.name,
        family=entry.family,
        items=instance.num_items,
        sets=instance.num_sets,
        maximize=instance.maximize,
        listed_best=entry.best,
        peer=peer,
        peer_seconds=peer_seconds,
        plain_pass_seconds=ours.plain_pass_seconds(instance),
        outcomes=judge(entry, instance, answers, settings.cap),
    )


def peers_to_run(entry: Entry, settings: Settings) -> list[str]:
    if settings.peers == "none" or entry.family == "stubborn":
        return []
    if settings.peers == "listed" or entry.family == "open":
        return [entry.peer]
    return [entry.peer, *(peer for peer in peers.PEERS if peer != entry.peer)]


def _comparisons(
    instance: Instance | Linear, plain: Answer, settings: Settings
) -> dict[str, list[Answer]]:
    answers = {}
    if settings.kernels:
        for name in ours.supported_kernels():
            with ours.forced_kernels(name):
                answers[name] = ours.run(instance, settings.cap)
    if settings.threads is not None:
        answers["threads"] = ours.run(instance, settings.cap, settings.threads)
    if settings.max_sets and plain.finished and (limited := _with_max_sets(instance, plain)):
        answers["max_sets"] = ours.run(limited, settings.cap)
    return answers


def _with_max_sets(instance: Instance | Linear, plain: Answer) -> Instance | Linear | None:
    """With a limit on the number of sets that `plain` just meets, if it can have one."""
    if isinstance(instance, Linear):
        if plain.values is None or not instance.is_whole:
            return None
        most = np.array([sum(plain.values)])
        return instance.with_rows(np.ones((1, instance.num_sets)), np.array([-np.inf]), most)
    if instance.max_sets is not None or not plain.selected:
        return None
    return replace(instance, max_sets=len(plain.selected))
