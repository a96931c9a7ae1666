import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mecajoints.errors import InputError
from mecajoints.jobs import load_tables
from mecajoints.jobs.load_tables import loads_from_text, read_load_table
from mecajoints.joints import kind_named

pytestmark = pytest.mark.pure
KINDS = {"Gousset é": kind_named("weld"), "Key": kind_named("key")}
CLEAN = "joint,name,Fx [kN],Mz [N*m],z [mm]\nGousset é,Lift,1.5,1250.5,80\nGousset é,Wind,-2,,\n"


def assert_clean(found):
    loads = found["Gousset é"]
    assert list(found) == ["Gousset é"] and list(loads.names) == ["Lift", "Wind"]
    assert loads.force.tolist() == [[1500, 0, 0], [-2000, 0, 0]]
    assert loads.moment == pytest.approx(np.array([[0, 0, 1_250_500], [0, 0, 0]]))
    assert loads.at[0].tolist() == [0, 0, 80] and np.isnan(loads.at[1]).all()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Liaison;Cas de charge;Fx (kN);Mz en N.m;z (mm)\nGousset é;Lift;1,5;1 250,5;80\nGousset é;Wind;-2;;\n",
        'JOINT,NAME,FX [KN],MZ [Nm],Z [MM]\nGOUSSET É,Lift,"1,5","1\u202f250,5",80\n gousset é ,Wind,−2\n',
        "Loads of the frame\n\n\t\t\njoint\tname\tFx\tMz\tz\nGousset é\tLift\t1500 N\t1.2505 kNm\t8 cm\n\n"
        "Gousset é\tWind\t-200 daN\t\t\n\t\t\t\t\n",
        "sep=;\n;joint;name;Fx;Mz;z;\n;;;kN;N·m;mm;\n;Gousset é;Lift;1,5;1.250,5;80;\n;Gousset é;Wind;-2;;;\n",
        'joint,name,Fx_kN,Mz [N*m],z [mm],comment\nGousset é,Lift,1.5,"1,250.5",80,"a\nb"\n'
        "Gousset é,Wind,-2E0,,,=1+1\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_table_reads_alike_however_it_was_saved(tmp_path, text, encoding):
    (path := tmp_path / "loads.csv").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert_clean(read_load_table(path, KINDS))


def test_a_windows_code_page(tmp_path):
    (path := tmp_path / "loads.csv").write_bytes(CLEAN.encode("cp1252"))
    assert_clean(read_load_table(path, KINDS))


def test_the_rest_of_a_column_settles_what_a_comma_is():
    assert loads_from_text("joint;Fx [kN]\nKey;1,250\nKey;2,5\n", KINDS)["Key"].force[:, 0].tolist() == [1250, 2500]
    assert loads_from_text("joint;Fx [N]\nKey;1,250\nKey;2,000.5\n", KINDS)["Key"].force[:, 0].tolist() == [
        1250,
        2000.5,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("joint,Fx\nKey,15\n", 'row 2, column "Fx": "15" needs a unit'),
        ("joint,Fx [N],z\nKey,15,2\n", 'row 2, column "z": "2" needs a unit'),
        ("joint,Fx [mm]\nKey,15\n", 'row 1, column "Fx .mm.": a force is expected'),
        ("joint;Fx [kN]\nKey;1,250\n", "row 2.*ambiguous"),
        ("joint;Fx [N];Fy [N]\nKey;1.250;2,5\n", "row 2.*ambiguous"),
        ("joint;Fx [N]\nKey;7\nKey;-1.250\n", "row 3.*ambiguous"),
        ("title\njoint,Fx [N]\nKey,1\nKee,2\n", 'row 4, column "joint": unknown joint "Kee"; did you mean Key'),
        ("joint,Fx [N]\nKey,1\n,2\n", "row 3.*unknown joint"),
        ("joint,Fx [N],Fy [N]\nKey,1,5,2\n", "row 2 has more cells"),
        ("joint,Fx [N],Fy [N]\nKey,1,2\nKey,1,5,\n", "row 3 has more cells"),
        ("joint,Fx [N]\nKey,#REF!\n", "row 2.*not a number"),
        ("joint,Fx [N]\nKey,nan\n", "row 2.*not a number"),
        ("joint,Fx [N]\nKey,1e999\n", "row 2.*not a finite"),
        ("joint,name,Fx [N]\nKey,Idle,\n", "row 2: no load"),
        ("joint,Fx [N],Fq [N]\nKey,1,2\n", 'unknown column "Fq'),
        ("joint,Fx [N],fx [kN]\nKey,1,2\n", "stands twice"),
        ("joint,Fx [N],\nKey,1,2\n", "row 2 has a value in a column with no title"),
        ("Key,Lift,5\njoint,name,Fx [N]\nKey,a,1\n", "row 1 holds a load"),
        ('joint,name,Fx [N]\nKey,"a,1\nKey,b,2\n', "cannot be read"),
        ("joint,power [kW]\nKey,5\n", "row 2.*needs a speed"),
        ("joint,tension [kN]\nKey,5\n", "row 2.*takes no such load"),
        ("Fx [N]\n5\n", 'needs a column "joint"'),
        ("joint,Fx [N]\n", "no row"),
        ("", "no header"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(text, cause):
    with pytest.raises(InputError, match=cause):
        loads_from_text(text, KINDS)


@pytest.mark.parametrize(
    "text",
    [
        "Heavy,100,0\nname,Fx [kN],Fy [kN]\nLight,1,0\n",
        "Heavy,100,0\nname,Fx [kN],Fy [kN]\n",
        "100\nFx [kN]\n1\n",
        "Heavy;;1 250,5\nname;Fx [N];Fy [N]\nLight;1;0\n",
        "Heavy,100 kN\nname,Fx\nLight,1 kN\n",
        "KEY,100\njoint,Fx [kN]\nKey,1\n",
        "Heavy,Key,100\nname,joint,Fx [kN]\nLight,Key,1\n",
        "Kee,100,5\njoint,Fx [kN],Fy [kN]\nKey,1,0\n",
    ],
)
def test_a_load_that_was_sorted_above_the_header_is_not_dropped(text):
    with pytest.raises(InputError, match="row 1 holds a load"):
        loads_from_text(text, {"Key": KINDS["Key"]})


@pytest.mark.parametrize("title", ["Key", "2024 loads", "Revision:,3", "Date,2024-03-01", "Crane,model 12,by A. Smith"])
def test_a_title_above_the_header_is_no_load(title):
    loads = loads_from_text(f"{title}\nname,Fx [kN]\nLi\x0bft,1\n", {"Key": KINDS["Key"]})["Key"]
    assert (loads.names, loads.force.tolist()) == (["Li ft"], [[1000, 0, 0]])


def test_a_table_past_the_limit_is_refused_before_it_is_parsed():
    assert load_tables.MOST_ROWS >= 1_000_000
    with pytest.raises(InputError, match="limit"):
        loads_from_text(CLEAN + "x\n" * (load_tables.MOST_ROWS + 100), KINDS)


PIECES = [
    "joint",
    "Key",
    "Fx [kN]",
    "torque",
    "cycles",
    "z",
    ",",
    ",",
    ";",
    "\t",
    "\n",
    "\n",
    '"',
    "1",
    "2,5",
    "-",
    "e",
    " N",
    ".",
]


@settings(max_examples=600)
@given(
    st.sampled_from(["", "joint,Fx [kN],cycles\n", "joint;z;torque\nKey;"]),
    st.lists(st.sampled_from(PIECES) | st.text(max_size=2)),
)
def test_random_text_gives_finite_loads_or_a_refusal(start, pieces):
    with contextlib.suppress(InputError):
        for loads in loads_from_text(start + "".join(pieces), KINDS).values():
            assert len(loads) and np.isfinite(loads.force).all() and np.isfinite(loads.scalar("torque")).all()
