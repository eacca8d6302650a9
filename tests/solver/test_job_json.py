import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cutplan import Item, Job, JobError, Settings, Stock
from cutplan.job_json import job_from_dict, job_to_dict

FACTORY_V = Path(__file__).parents[1] / "data" / "factory_v.json"


def data(item=(), **top):
    return {
        "stock": [{"name": "S", "length": 2750, "width": 1830}],
        "items": [{"name": "A", "length": 600, "width": 400, "demand": 2, **dict(item)}],
        **top,
    }


def faults(data):
    with pytest.raises(JobError) as caught:
        job_from_dict(data)
    return {fault.place: str(fault.text) for fault in caught.value.faults}


def test_factory_v_goes_there_and_back():
    job = job_from_dict(json.loads(FACTORY_V.read_text(encoding="utf-8")))
    assert sum(item.demand for item in job.items) == 19_540
    assert job_from_dict(json.loads(json.dumps(job_to_dict(job)))) == job


def test_defaults_are_written_out():
    job = Job([Item("A", 30, 11.25, np.int64(2))], [Stock("S", 96, 48)], Settings(unit="in"))
    written = json.loads(json.dumps(job_to_dict(job)))
    assert (written["settings"]["kerf"], written["settings"]["max_groups"]) == (0.125, None)
    assert job_from_dict(written) == job


def test_what_json_adds_is_taken_away():
    item = job_from_dict(data({"demand": 2.0, "batch": 7, "length": 600.1 + 0.2})).items[0]
    assert (repr(item.demand), item.batch, item.length) == ("2", "7", 600.3)


def test_only_a_filler_may_omit_its_demand():
    job = data()
    job["items"].append({"name": "B", "length": 50, "width": 50})
    assert list(faults(job)) == ["items[1].demand"]
    job["items"][1]["filler"] = True
    assert job_from_dict(job).items[1].demand == 0


def test_unknown_keys_suggest_the_nearest_beside_the_other_faults():
    found = faults(data({"rotat": False, "width": -1}, settings={"kerff": 3}, stok=[]))
    assert set(found) == {"stok", "settings.kerff", "items[0].rotat", "items[0].width"}
    assert '"rotate"' in found["items[0].rotat"]


def test_null_is_no_way_to_ask_for_a_default():
    assert list(faults(data(settings={"kerf": None, "max_groups": None}))) == ["settings.kerf"]


def test_other_formats_and_newer_versions_are_refused():
    assert "Update Cutplan" in faults(data(version=2, novelty=1))["version"]
    assert "not a job" in faults({"format": "cutplan-plan"})[""]


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("name"), inner),
    max_leaves=3,
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.data(), ANYTHING)
def test_any_value_anywhere_gives_a_job_or_faults(draw, value):
    job = job_to_dict(job_from_dict(data()))
    record = draw.draw(st.sampled_from([job, job["settings"], job["stock"][0], job["items"][0]]))
    record[draw.draw(st.sampled_from([*record, "material", "thickness", "cost"]))] = value
    try:
        read = job_from_dict(job)
    except JobError as error:
        assert str(error)
    else:
        assert job_from_dict(job_to_dict(read)) == read
