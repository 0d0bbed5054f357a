import pickle

import pytest

import exactapp as ea


@pytest.mark.parametrize("name", ea.election_names())
def test_an_election_names_its_authority_and_keeps_its_source(name):
    election = ea.load_election(name)
    assert election.authority
    shown = " ".join(election._shown_table().notes)
    assert election.authority in shown
    assert election.source in shown
    assert election.to_table().notes[-1] == f"Source: {election.source}"


def test_the_notice_comes_only_with_a_threshold_that_excludes_a_list():
    noticed = [name for name in ea.election_names() if ea.load_election(name)._threshold_notice]
    assert noticed == ["at-nationalrat-2019", "de-bundestag-2017", "dk-folketing-2015"]
    notice = ea.load_election("de-bundestag-2017")._threshold_notice
    assert "all 34 lists" in notice
    assert "excluded 27" in notice
    assert 'ea.qualified(election, "5%")' in notice


def test_an_election_holds_the_state_that_old_pickles_hold():
    election = ea.load_election("de-bundestag-2017")
    released = ["_votes", "notices", "published", "seats", "rules", "title", "source", "note"]
    old = object.__new__(type(election))
    old.__dict__.update({name: getattr(election, name) for name in released})
    old = pickle.loads(pickle.dumps(old))
    assert old.authority == "Federal Returning Officer, Germany"
    assert old._threshold_notice == election._threshold_notice
    assert repr(old) == repr(election)
