import pytest
from hypothesis import given
from hypothesis import strategies as st

from panel.link.frames import Decoder, Frame

awkward_bytes = st.lists(st.sampled_from([0xFF, 0x02, 0x03, 0x10, 0x41, 0x52, 0]), max_size=24).map(
    bytes
)
any_bytes = awkward_bytes | st.binary(max_size=256)
frames = st.builds(Frame, st.integers(0, 127), st.sampled_from("IPRT"), any_bytes)


def test_a_frame_is_laid_out_and_escaped_as_the_standard_says():
    assert Frame(0, "P").encoded().hex(" ") == "ff ff 02 41 50 03"
    assert (
        Frame(1, "T", bytes([2, 3, 0x10, 0xFF])).encoded().hex(" ")
        == "ff ff 02 42 54 10 02 10 03 10 10 ff 03"
    )


@pytest.mark.slow
@given(st.lists(frames, max_size=5), st.integers(1, 9))
def test_frames_come_through_however_the_bytes_are_split(sent, size):
    data, decoder = b"".join(frame.encoded() for frame in sent), Decoder()
    assert [f for n in range(0, len(data), size) for f in decoder.feed(data[n : n + size])] == sent


@pytest.mark.slow
@given(frames, st.integers(0, 600), frames)
def test_a_frame_that_is_cut_short_is_dropped_and_does_not_spoil_the_next(cut, length, whole):
    assert Decoder().feed(cut.encoded()[:-1][:length] + whole.encoded()) == [whole]


@given(any_bytes, frames)
def test_the_decoder_finds_its_feet_after_noise(noise, frame):
    assert Decoder().feed(noise + frame.encoded())[-1] == frame


def test_a_bare_02_from_arduinocmri_is_data():
    assert Decoder().feed(bytes.fromhex("ffff02415202000003")) == [Frame(0, "R", b"\x02\0\0")]


def test_arduinocmris_inputs_may_end_like_the_start_of_a_frame():
    assert Decoder().feed(bytes.fromhex("ffff024152ffff0203")) == [Frame(0, "R", b"\xff\xff\x02")]


def test_an_endless_frame_is_given_up():
    assert Decoder().feed(b"\xff\xff\x02AR" + bytes(257) + b"\x03") == []
