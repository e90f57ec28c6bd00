import pytest


@pytest.fixture(autouse=True)
def no_hidden_fault(caplog):
    """A worksheet function turns a bug of ours into #VALUE!, which a test could take for the right answer."""
    yield
    assert [record.exc_info for record in caplog.get_records("call") if record.name == "pvt_xl"] == []
