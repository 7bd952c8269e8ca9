from dataclasses import replace

from speller.profiles.profile import create_profile
from tests.speller.kills import Losses, losses_after


def test_kills_while_recording_and_saving_lose_nothing():
    losses = losses_after(create_profile("Bed 4"), kills=20)
    assert losses.most_signal_s <= 1
    assert replace(losses, most_signal_s=0.0) == Losses()
