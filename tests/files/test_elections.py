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


@pytest.mark.parametrize("name", ea.election_names(districts=True))
@pytest.mark.parametrize("short", [False, True])
def test_a_district_election_gives_its_published_seats(name, short):
    election = ea.load_election(name)
    election = election.abbreviated() if short else election
    result = getattr(ea, election.call)(election, election.seats, **election.rules)
    totals = result.totals
    if election.levelling:
        totals = ea.apportion(election.totals, won=totals, **election.levelling).seats
    assert totals.to_dict() == election.published_totals
    for district, seats in (election.published or {}).items():
        assert {party: result.seats[district][party] for party in seats} == seats
    assert election.authority in repr(election)
    assert pickle.loads(pickle.dumps(election)) == election
    assert name not in ea.election_names()


def test_known_totals():
    spain, poland = map(ea.load_election, ["es-congreso-2019-11", "pl-sejm-2015"])
    assert (len(spain), sum(spain.seats.values()), spain.published_totals["PSOE"]) == (52, 350, 120)
    assert (len(poland), sum(poland.published_totals.values())) == (41, 460)
    assert poland.abbreviated().rules["national_threshold"] == {
        "ZL": "8%",
        "Mniejszość Niemiecka": 0,
        ...: "5%",
    }


def test_changing_a_loaded_election_does_not_change_the_next():
    spain = ea.load_election("es-congreso-2019-11")
    spain.rules["other_votes"].clear()
    spain.seats.clear()
    spain.published["Soria"].clear()
    again = ea.load_election("es-congreso-2019-11")
    assert len(again.rules["other_votes"]) == len(again.seats) == 52
    assert again.published["Soria"]["PP"] == 1


def test_a_district_election_without_its_threshold_gives_a_notice(recwarn):
    spain = ea.load_election("es-congreso-2019-11")
    ea.apportion_districts(spain, spain.seats, "dhondt", threshold=0)
    assert not recwarn
    for call in (ea.apportion_districts, ea.apportion_biproportional):
        with pytest.warns(UserWarning, match="threshold excluded some"):
            call(spain, spain.seats, "dhondt")


def test_a_wrong_name_gets_the_nearest():
    with pytest.raises(ea.InputError, match="Did you mean 'pl-sejm-2015'"):
        ea.load_election("pl-sejm")
    with pytest.raises(ea.InputError, match="Did you mean 'Madrid'"):
        ea.load_election("es-congreso-2019-11")["Madird"]


@pytest.mark.parametrize("name", ea.election_names() + ea.election_names(districts=True))
def test_an_election_knows_that_it_omits_lists_if_its_note_says_so(name, tmp_path):
    ea.load_election(name).save(tmp_path / "saved.json")
    election = ea.load(tmp_path / "saved.json")
    omits = "are omitted" in election.note or "are other votes" in election.note
    assert election._omits_lists == getattr(election, "totals", election)._omits_lists == omits
