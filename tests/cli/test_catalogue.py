from importlib.metadata import version

from pvt_xl.correlations import catalogue


def test_list_names_every_function(cli):
    result = cli("list")
    assert result.status == 0
    assert [x.name for x in catalogue() if f" {x.name}(" not in result.out] == []


def test_list_takes_a_property_in_any_case_and_marks_cautions(cli):
    lines = cli("list", "Pb").out.splitlines()
    assert [line for line in lines if "RS_" in line] == []
    assert "caution" in next(line for line in lines if "PB_BURGAN" in line)


def test_show_gives_units_range_source_and_equation(cli):
    text = " ".join(cli("show", "pb_standing").out.split())
    for part in ("psia", "100 to 258 degF", "Standing 1947", "California", "corroborated", "18.2*((RS/GG)^0.83"):
        assert part in text


def test_a_wrong_name_gets_one_message_with_the_remedy(cli):
    for command, remedy in ((("show", "PB_STANDNG"), "PB_STANDING"), (("list", "viscosity"), "muod")):
        result = cli(*command)
        assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
        assert remedy in result.err


def test_version_is_the_installed_one(cli):
    assert cli("--version").out == f"pvt-xl {version('pvt-xl')}\n"
