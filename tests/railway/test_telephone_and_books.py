"""The telephone, the books and the clock, in the cases that no lesson comes to."""

from panel.railway.journal import day_of
from support.scripted_station import Desk

HOUR = 3_600_000


def test_answering_one_person_leaves_an_earlier_caller_waiting():
    desk = Desk("narvik").do("ring driver held 1; ring skifteleder held 2; answer skifteleder")
    assert [call.ring.person for call in desk.world.telephone.waiting] == ["driver"]


def test_an_entry_is_struck_through_only_once():
    desk = Desk("narvik").do("write note; wait 1; strike 1; wait 1; strike 1")
    assert [entry.struck_at for entry in desk.world.books.entries] == [1000]


def test_a_job_keeps_its_entry_until_every_copy_is_struck_through():
    desk = Desk("narvik", lesson="narvik-exit").do("write exit_route 93 2; write exit_route 93 2")
    (task,) = desk.do("strike 1").world.tasks
    assert task.facts["book.exit_route"] == "yes"
    desk.do("strike 2")
    assert task.facts["book.exit_route"] == "no"


def test_the_second_day_begins_at_midnight():
    assert [day_of(time) for time in (0, 18 * HOUR - 1, 18 * HOUR)] == [1, 1, 2]
