import json
import math
from pathlib import Path

import numpy as np
import pytest

import pvt_xl
from pvt_xl.core.correlation import Evidence
from pvt_xl.core.errors import InputError
from pvt_xl.core.fitted_range import outside_range

VERSION_1 = Path(__file__).with_name("version_1")
SMALLEST = {"format_version": 1, "property": "pb", "equation": "PB = 18*(RS/GG)^0.83"}
NEURON = {"activation": "tanh", "weights": [[0.1]], "biases": [0]}
OUTPUT = {"activation": "linear", "weights": [[2]], "biases": [1]}


@pytest.fixture
def load(tmp_path):
    def write_and_load(content, encoding="utf-8"):
        text = content if isinstance(content, str) else json.dumps(SMALLEST | content, ensure_ascii=False)
        (tmp_path / "model.json").write_text(text, encoding=encoding)
        return pvt_xl.load_model(tmp_path / "model.json")

    return write_and_load


# The files of version_1 must open for good. Never change them: add others.
def test_a_version_1_scaled_model_opens():
    model = pvt_xl.load_model(VERSION_1 / "scaled.json")
    expected = 0.93516 * pvt_xl.pb_standing(200, 35, 0.8, 600) + 19.0005
    assert model(200, 35, 0.8, 600) == pytest.approx(expected, rel=1e-12)
    assert model.interval(200, 35, 0.8, 600) == pytest.approx((0.8389 * expected, 1.192 * expected))
    assert (model.held_out.aapre, model.held_out.best_published) == (12.171, "PB_ARABLOO")
    assert (model.evidence, model.fitted_on["api"]) == (Evidence.FITTED, (9.5, 49.4))


def test_a_version_1_network_means_what_the_manual_says():
    total = 0
    for layers in json.loads((VERSION_1 / "network.json").read_text())["networks"].values():
        signal = [math.log(x) for x in (200 + 460, 35, 0.8, 2000)]
        for layer in layers:
            sums = [np.dot(row, signal) + bias for row, bias in zip(layer["weights"], layer["biases"], strict=True)]
            signal = [math.tanh(x) for x in sums] if layer["activation"] == "tanh" else sums
        total += signal[0]
    model = pvt_xl.load_model(VERSION_1 / "network.json")
    assert model(200, 35, 0.8, 2000) == pytest.approx(math.exp(total), rel=1e-12)
    assert model(200, 35, 0.8, 3500, pb=2000) == model(200, 35, 0.8, 2000)


def test_a_version_1_model_by_hand_is_in_its_own_units():
    model = pvt_xl.load_model(VERSION_1 / "by_hand.json")
    light = 5.5 * (100 / 0.8) ** 0.83 * 10 ** (0.001638 * 90 - 0.0125 * 35)
    assert model.name == "PB_COMPANY"
    assert model(90, 35, 0.8, 100, units="metric") == pytest.approx(light)
    assert model(194, 35, 0.8, 561.4583) == pytest.approx(light * 14.503774)
    assert model(90, 20, 0.8, 100, units="metric") == pytest.approx(0.95 * light * 10 ** (0.0125 * 15))
    assert outside_range(model, {"t": [100, 110, 250]}).tolist() == [True, False, True]
    with pytest.raises(InputError, match="not measured"):
        model.interval(194, 35, 0.8, 560)


@pytest.mark.parametrize("path", sorted(VERSION_1.iterdir()), ids=lambda x: x.stem)
def test_saving_again_changes_nothing(path, tmp_path):
    model = pvt_xl.load_model(path)
    model.save(tmp_path / "again.json")
    again = pvt_xl.load_model(tmp_path / "again.json")
    assert again.to_dict() == model.to_dict()
    assert again(200, 35, 0.8, 600) == model(200, 35, 0.8, 600)
    with pytest.raises(InputError, match="already exists"):
        model.save(tmp_path / "again.json")


@pytest.mark.parametrize(
    ("quantity", "equation", "like"),
    [
        ("pb", "T*GG", pvt_xl.pb_sade_ann),
        ("pb", "RS*BO", pvt_xl.pb_omar_todd),
        ("rs", "P/5", pvt_xl.rs_standing),
        ("rs", "RSB*P/PB", pvt_xl.rs_velarde),
        ("muod", "PB/RS", pvt_xl.muod_dindoruk_christman),
    ],
)
def test_arguments_are_those_of_a_published_function_with_the_same_inputs(load, quantity, equation, like):
    model = load({"property": quantity, "equation": equation})
    assert (model.required, model.parameters) == (like.required, like.parameters)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_from_notepad_open(load, encoding):
    assert load({"description": "Campo Añil"}, encoding).description == "Campo Añil"


def test_text_cannot_command_the_terminal(load):
    assert load({"description": "a\x1b[2J\nb"}).description == "a [2J b"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,api\n1,2", "not JSON at line 1"),
        ("[]", "holds no model"),
        ("[" * 100_000, "nested too deeply|not JSON"),
        (" " * 1_000_001, "larger than"),
        ('{"format_version": 1, "units": "field", "Units": "metric"}', "given twice"),
        ('{"format_version": ' + "9" * 5000 + "}", "format_version"),
        ({"format_version": None}, "is missing"),
        ({"format_version": 2, "novelty": 1}, "update pvt-xl"),
        ({"format_version": True}, "write 1"),
        ({"unit": "metric"}, 'did you mean "units"'),
        ({"units": "SI"}, "metric"),
        ({"property": "z"}, "not a property"),
        ({"equation": None}, 'lacks "equation"'),
        ({"equation": [1]}, "not text"),
        ({"equation": "2000"}, "uses no input"),
        ({"name": "PB_STANDING"}, "published correlation"),
        ({"name": '=HYPERLINK("x")'}, "cannot name"),
        ({"range": {"t": [250, 100]}}, "lowest, highest"),
        ({"range": {"t": ["1", 2]}}, "without quotes"),
        ({"range": {"t": [1, math.inf]}}, "2 numbers"),
        ({"range": {"temperature": [1, 2]}}, "unknown entry"),
        ({"held_out": {"aapre": -1, "samples": 3}}, "0 or more"),
        ({"interval_80": [1.1, 1.2]}, "two factors"),
        ({"settings": {"seed": [1]}}, "text or a number"),
        ({"networks": {"exp": [NEURON, OUTPUT]}}, "cannot name a network"),
        ({"networks": {"net": [NEURON]}}, "one linear neuron"),
        ({"networks": {"net": [NEURON | {"activation": ["relu"]}, OUTPUT]}}, "use tanh"),
        ({"networks": {"net": [NEURON | {"biases": [0, 1]}, OUTPUT]}}, "do not match"),
        ({"networks": {"net": [NEURON, OUTPUT]}, "equation": "net(T, RS)"}, "give it 1"),
    ],
    ids=lambda x: str(x)[:30],
)
def test_a_bad_file_is_named_with_its_fault(load, content, message):
    with pytest.raises(InputError, match=f"^model file .*model.json: .*({message})"):
        load(content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "absent.json", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            pvt_xl.load_model(path)
