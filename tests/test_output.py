import pytest

from pvt_xl.core.errors import InputError
from pvt_xl.output import check_output, free_name, written_whole


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), written_whole(path, force=True) as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.csv", "old")]


def test_a_file_that_appears_during_the_write_is_kept(tmp_path):
    path = tmp_path / "out.csv"
    with pytest.raises(InputError, match="force=True"), written_whole(path):
        path.write_text("theirs")
    assert path.read_text() == "theirs"


def test_an_input_is_never_replaced_even_by_force(tmp_path):
    (tmp_path / "lab.csv").write_text("data")
    (tmp_path / "sub").mkdir()
    with pytest.raises(InputError, match="is an input"):
        check_output(tmp_path / "sub" / ".." / "lab.csv", force=True, inputs=[tmp_path / "lab.csv"])


@pytest.mark.parametrize(("name", "reason"), [(".", "is a folder"), ("absent/out.csv", "does not exist")])
def test_an_unusable_path_is_refused(tmp_path, name, reason):
    with pytest.raises(InputError, match=reason):
        check_output(tmp_path / name)


def test_a_default_name_gets_a_number(tmp_path):
    for name in ("a.xlsx", "a-2.xlsx"):
        (tmp_path / name).touch()
    assert free_name(tmp_path / "a.xlsx").name == "a-3.xlsx"
